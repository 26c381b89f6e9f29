"""One firm through the API of a real `creditrules serve`, over HTTP on loopback."""

import http.client
import json
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

import scoring
from benchmarks import report
from benchmarks.firms import statements
from scoring import builtin

TARGET_MS = 20
REQUESTS = 300
PUBLISHES = 10
PROGRAM = (sys.executable, "-m", "creditrules")


class Client:
    def __init__(self, address: str, token: str) -> None:
        self.connection = http.client.HTTPConnection(address)
        self.headers = {"Authorization": f"Token {token}", "Content-Type": "application/json"}

    def send(self, method: str, path: str, body: object = None) -> Any:
        self.connection.request(method, path, body and json.dumps(body), self.headers)  # type: ignore[arg-type]
        response = self.connection.getresponse()
        answer = json.loads(response.read())
        if response.status >= 300:
            raise RuntimeError(f"{method} {path}: {answer}")
        return answer

    def post(self, path: str, body: object = None) -> Any:
        return self.send("POST", f"/api/v1/{path}/", body)

    def milliseconds(self, method: str, path: str, bodies: list[Any]) -> list[float]:
        self.send(method, path, bodies[0])
        times, unscored = [], 0
        for body in bodies:
            start = time.perf_counter()
            unscored += self.send(method, path, body).get("status") == "unscored"
            times.append(1000 * (time.perf_counter() - start))
        if unscored > len(bodies) / 4:
            raise RuntimeError(f"{path} left {unscored} firms unscored, which would flatter it.")
        return times


@contextmanager
def served() -> Iterator[tuple[Client, Client]]:
    """Two methodologists of a new installation on the embedded database."""
    with tempfile.TemporaryDirectory() as home:
        ours = ("CREDITRULES_", "DATABASE_URL", "CELERY_BROKER_URL")
        environment = {k: v for k, v in os.environ.items() if not k.startswith(ours)}
        environment["CREDITRULES_HOME"] = home

        def user(*arguments: str) -> str:
            return subprocess.check_output(
                [*PROGRAM, "user", *arguments], env=environment, text=True
            )

        tokens = []
        for name in ("methodologist", "reviewer"):
            user("add", name, "--role", "methodologist")
            tokens.append(user("token", name).strip())
        command = [*PROGRAM, "serve", "--port", "0", "--no-demo", "--no-worker"]
        with subprocess.Popen(
            command, env=environment, stdout=subprocess.PIPE, text=True
        ) as server:
            try:
                assert server.stdout is not None
                address = next(
                    m[1] for line in server.stdout if (m := re.search("//([^/]+)", line))
                )
                yield Client(address, tokens[0]), Client(address, tokens[1])
            finally:
                server.terminate()


def firms(slug: str, how_many: int) -> list[dict[str, Any]]:
    """Each is different. What one statement cannot give comes from the rule base's test firm."""
    table = statements(how_many).drop("firm_id", "period")
    definition = builtin.definition(slug)
    values = scoring.compile(definition).values(table)
    example = definition.test_firms[0].values
    given = {k: v for k, v in example.items() if k not in values or np.isnan(values[k]).all()}
    return [{"values": given | row} for row in table.to_dicts()]


def stale_answers(author: Client, reviewer: Client) -> int:
    """Requests, sent just after an approval, that an earlier version answered."""
    (firm,), stale = firms("altman-z", 1), 0
    for weight in range(2, 2 + PUBLISHES):
        draft = f"drafts/{author.post('rulebases/altman-z/drafts')['id']}"
        definition = author.send("GET", f"/api/v1/{draft}/definition/") | {"test_firms": []}
        definition["variables"][-1]["weight"] = weight
        author.send("PUT", f"/api/v1/{draft}/definition/?revision=1", definition)
        author.post(f"{draft}/submit", {"revision": 2, "reason": "Benchmark"})
        before = author.post("rulebases/altman-z/score", firm)["score"]
        number = reviewer.post(f"{draft}/approve", {"revision": 2})["number"]
        # Enough of them to reach each of the server's threads.
        answers = [author.post("rulebases/altman-z/score", firm) for _ in range(16)]
        stale += sum(each["version"] != number or each["score"] <= before for each in answers)
    return stale


def main() -> None:
    requests = report.rows(REQUESTS)
    with served() as (client, reviewer):
        bare = statistics.median(client.milliseconds("GET", "/healthz", [None] * requests))
        report.heading("One firm through the API: the median, and its ratio to /healthz")
        report.figure("/healthz, a request that does one query", bare, "ms")
        for slug, definition in builtin.definitions().items():
            if not definition.component:
                path, bodies = f"/api/v1/rulebases/{slug}/score/", firms(slug, requests)
                median = statistics.median(client.milliseconds("POST", path, bodies))
                report.figure(f"{slug} ({median / bare:.1f}×)", median, "ms", at_most=TARGET_MS)

        report.heading("seven-ratios")
        path, bodies = "/api/v1/rulebases/seven-ratios/score/", firms("seven-ratios", requests)
        slowest = statistics.quantiles(client.milliseconds("POST", path, bodies), n=20)[-1]
        report.figure("One firm, 95th percentile", slowest, "ms")
        explained = client.milliseconds("POST", path, [b | {"explain": True} for b in bodies])
        report.figure("One firm with its explanation, median", statistics.median(explained), "ms")
        batch = {"firms": firms("seven-ratios", 1000)}
        times = client.milliseconds("POST", path.replace("score", "score-batch"), [batch] * 5)
        report.figure("A batch of 1,000 firms, median", statistics.median(times), "ms")

        report.heading(f"After each of {PUBLISHES} publishes")
        report.figure("Answers by an old version", stale_answers(client, reviewer), at_most=0)


if __name__ == "__main__":
    main()
