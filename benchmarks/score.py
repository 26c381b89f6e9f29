"""`creditrules score`, a whole process, beside merely reading its file with `csv` and `float`."""

import os
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from benchmarks import firms, report

RULE_BASES = ("seven-ratios", "altman-z")
# A child's peak memory starts at its parent's, so a small process stands between.
_MEASURED = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
print(peak / (2**20 if sys.platform == "darwin" else 2**10))
"""


def main() -> None:
    count = report.rows(1_000_000)
    report.heading(f"creditrules score: {count:,} rows of statement items, whole process")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        file = firms.write_statements(folder / "firms.csv", count)
        bare = report.best_of(partial(firms.bare_read, file))
        seconds = {slug: _measure(file, slug, bare, slug) for slug in RULE_BASES}

        tenth = firms.write_statements(folder / "tenth.csv", count // 10)
        short = report.best_of(partial(_score, tenth, RULE_BASES[0]))
        report.figure(
            "Time for ten times the rows", seconds[RULE_BASES[0]] / short, "×", at_most=10
        )

        periods = firms.statements(count, periods=4)
        periods.write_csv(file)
        _measure(file, "nedosekin", bare, "nedosekin, four periods a firm", target=None)
        _measure(file, "scorecard", bare, "scorecard, four periods a firm", target=None)
        periods.write_csv(file, separator=";", decimal_comma=True)
        _measure(file, RULE_BASES[0], bare, "seven-ratios, decimal commas", target=None)


def _measure(file: Path, slug: str, bare: float, name: str, target: float | None = 1) -> float:
    peaks: list[float] = []
    seconds = report.best_of(lambda: peaks.append(_score(file, slug)))
    report.ratio(f"{name}: against the bare read", seconds, bare, at_least=target)
    report.figure(f"{name}: peak memory", max(peaks), "MB", at_most=1000)
    return seconds


def _score(file: Path, slug: str) -> float:
    """The peak memory in MB."""
    environment = {**os.environ, "CREDITRULES_HOME": str(file.parent), "DATABASE_URL": ""}
    command = [sys.executable, "-m", "creditrules", "score", str(file), "--rulebase", slug]
    command += ["--output", str(file.with_name("results.csv"))]
    return float(
        subprocess.check_output([sys.executable, "-c", _MEASURED, *command], env=environment)
    )
