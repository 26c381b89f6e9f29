"""What the first release stored must open whole in every later one. Never regenerate these files.

The database has a demo of five firms, and a portfolio "Corporates" under Altman's Z. Its run 11 is
of the uploaded file, run 12 follows an expert input, and run 14 a version with a bound of 3.2.
"""

import json
import lzma
from pathlib import Path
from urllib.request import Request, urlopen

import pytest

import scoring
from tests.support.scoring import examples, score
from tests.support.site import Site

FILES = Path(__file__).parent / "1"
# 1.2 × 0.3 + 1.4 × 0.4 + 3.3 × 0.15, before market value and sales.
COMMON = 1.415


@pytest.fixture(scope="module")
def api(tmp_path_factory):
    home = tmp_path_factory.mktemp("released")
    stored = lzma.decompress((FILES / "database.sqlite3.xz").read_bytes())
    (home / "creditrules.sqlite3").write_bytes(stored)
    site = Site(home, "--no-worker")
    token = site.run("user", "token", "auditor").strip()

    def ask(path, body=None):
        headers = {"Authorization": f"Token {token}", "Content-Type": "application/json"}
        request = Request(f"{site.url}/api/v1/{path}", body and json.dumps(body).encode(), headers)
        with urlopen(request) as response:
            content = response.read()
        return content if path.endswith("file/") else json.loads(content)

    yield ask
    site.stop()


def test_the_audit_chain_and_the_versions_are_intact(api):
    assert api("audit/verification/")["is_intact"]
    published = api("audit/events/?area=published")["results"][0]
    assert (published["actor"], published["reason"]) == ("reviewer", "Annual review")


@pytest.mark.parametrize(
    ("run", "first", "second_grade"),
    [
        (11, COMMON + 1.2 + 1.5, "very low"),
        (12, COMMON + 0.6 + 1.5, "very low"),
        (14, COMMON + 0.6 + 1.5, "possible"),
    ],
)
def test_each_run_keeps_its_results(api, run, first, second_grade):
    one, two, three = api(f"runs/{run}/results/")["results"]
    assert (one["score"], two["score"]) == pytest.approx((first, COMMON + 1.2 + 0.5))
    assert two["model_grade"] == second_grade
    assert "“15O” is not a number" in three["reason"]
    assert (one["flags"], api(f"runs/{run}/distribution/")["flags"]) == (None, None)


def test_todays_engine_gives_every_stored_grade_again(api):
    runs = api("runs/")["results"]
    assert len(runs) == 14
    for run in runs:
        for result in api(f"runs/{run['id']}/results/")["results"][:4]:
            assert api(f"runs/{run['id']}/recompute/", {"firm_id": result["firm_id"]})["matches"]


def test_the_file_the_override_the_open_draft_and_the_report_are_there(api):
    assert api("uploads/2/file/").endswith(b"\n009,2024,1000,500,200,400,15O,800,400,500\n")
    assert api("runs/14/results/")["results"][1]["grade"] == "high"
    assert api("drafts/2/rules/")["results"][0]["record"]["note"] == "Перевірити"
    assert api("lab/experiments/2/report/")["models"][0]["auc"] > 0.9


def test_a_workbook_opens():
    result = score(scoring.load(FILES / "agency-rating.xlsx"), *examples("agency-rating"))
    assert (result.grade[0], result.score[0]) == ("AA", pytest.approx(0.642857, abs=5e-7))


def test_a_json_file_opens_with_the_versions_that_it_pins():
    system = scoring.load(FILES / "mamdani-credit.json")
    assert system.definition.as_json() == json.loads((FILES / "mamdani-credit.json").read_bytes())
    assert set(system.upstream["financial-state"].upstream) == {"credit-trend", "nedosekin"}
