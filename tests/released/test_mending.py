"""A home that the first release made is mended through the upgrade. Never regenerate its file.

"Micro firms" (1) is graded by operating margin, sound from 0.05. In order, it got: a micro firm's
filing with sales of 4500, cost of sales 3300 and other costs 1500; three shops, read with a column
mapped; an expert input for shop 25; and shop 33 typed in again. Run 4 is its last.
"Turnover" (2, run 5) is sales over average assets, and its firm "gap" has no assets in 2023.
"Typed" (3) has one typed firm.
"""

import json
import lzma
from pathlib import Path
from urllib.request import Request, urlopen

import pytest

from scoring.editions import EDITION
from tests.support.site import DATABASE, Site
from tests.support.workers import until


@pytest.fixture(scope="module")
def api(tmp_path_factory):
    home = tmp_path_factory.mktemp("mending")
    stored = Path(__file__).parent / "1" / "micro-firm.sqlite3.xz"
    (home / DATABASE).write_bytes(lzma.decompress(stored.read_bytes()))
    site = Site(home)
    token = site.run("user", "token", "analyst").strip()

    def ask(path, body=None):
        headers = {"Authorization": f"Token {token}", "Content-Type": "application/json"}
        data = None if body is None else json.dumps(body).encode()
        with urlopen(Request(f"{site.url}/api/v1/{path}", data, headers)) as response:
            answer = json.load(response)
        return answer.get("results", answer)

    yield ask
    site.stop()


def done(api, path):
    until(lambda: api(path)["state"] not in ("queued", "running"), f"{path} has ended")
    found = api(path)
    assert found["state"] == "done", found["failure"]
    return found


def mend(api, portfolio):
    """The rereading, its moves, and the run that accepting it gives."""
    path = f"rereadings/{api(f'portfolios/{portfolio}/rereadings/', {})['id']}/"
    rereading, moves = done(api, path), api(path + "moves/")
    made = api(path + "accept/", {"reason": "The upgrade"})
    (run,) = api(f"runs/?portfolio={portfolio}&revision={made['number']}")
    return rereading, moves, done(api, f"runs/{run['id']}/")


def grades(api, run):
    return {row["firm_id"]: row["grade"] for row in api(f"runs/{run}/results/")}


def test_a_micro_firm_is_mended_and_the_old_run_stays(api):
    old = api("runs/4/")
    assert (old["edition"], old["libraries"], api("uploads/1/")["edition"]) == (1, {}, 1)
    reach = {each["correction"]["key"]: each["portfolios"] for each in api("corrections/")}
    assert reach["micro_form"] == [1]
    sound = dict.fromkeys(["00000017", "00000025", "00000033", "39990011"], "sound")
    assert grades(api, 4) == sound

    rereading, (move,), run = mend(api, 1)

    assert [(each["name"], each["outcome"]) for each in rereading["files"]] == [
        ("micro-firm.xml", "read"),
        ("shops.csv", "read"),
    ]
    # (4500 − 3300 − 1500) / 4500 is a loss. The input and the typed shop still follow the file.
    assert (move["firm_id"], move["before"], move["flip"]) == ("39990011", "sound", "decline")
    assert grades(api, run["id"]) == sound | {"39990011": "weak"}
    assert (run["is_current"], run["edition"]) == (True, EDITION)
    assert "polars" in run["libraries"]
    assert api("portfolios/1/revisions/")[0]["uploads"] == [7, 8, 3, 4]
    assert api("portfolios/1/corrections/") == []
    assert (grades(api, 4), api("runs/4/")["sha256"]) == (sound, old["sha256"])
    for number in (4, run["id"]):
        assert api(f"runs/{number}/recompute/", {"firm_id": "39990011"})["verdict"] == "matches"
    assert api("audit/verification/")["is_intact"]


def test_a_difference_in_the_engine_is_named_and_mended(api):
    assert api("runs/5/recompute/", {"firm_id": "whole"})["verdict"] == "matches"
    check = api("runs/5/recompute/", {"firm_id": "gap"})
    assert (check["matches"], check["intact"], check["verdict"]) == (False, True, "corrected")
    assert [each["key"] for each in check["corrections"]] == ["earlier_period"]
    assert "latest earlier period that has the item" in api("audit/events/")[0]["text"]

    _rereading, (move,), run = mend(api, 2)

    assert (move["firm_id"], move["period"], move["old_score"]) == ("gap", "2024", 300 / 300)
    assert move["score"] == 300 / ((100 + 300) / 2)
    assert api(f"runs/{run['id']}/recompute/", {"firm_id": "gap"})["verdict"] == "matches"
