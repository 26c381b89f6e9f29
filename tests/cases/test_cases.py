import csv
import io
import tomllib
from pathlib import Path

import pytest

from scoring.command.score import main

FOLDER = Path(__file__).parent
CASES = tomllib.loads((FOLDER / "cases.toml").read_text(encoding="utf-8"))["case"]


def same(row, firm, period, score):
    dated = not period or period in (row["period"], row["period"] + "-12-31")
    return firm in ("", row["firm_id"]) and dated and abs(float(row["score"]) - score) < 1e-3


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["score"].split()[0])
def test_the_files_get_the_scores_that_were_worked_out(case, monkeypatch, capsysbinary):
    monkeypatch.chdir(FOLDER)
    status = main([*case["score"].split(), "--rulebase", case.get("by", "altman-z-double-prime")])
    out, said = (text.decode() for text in capsysbinary.readouterr())
    rows = list(csv.DictReader(io.StringIO(out)))
    scored = [row for row in rows if row["score"]]
    assert status in (0, 2), said
    if case.get("or_ask") and not scored:
        assert all(row["reason"] for row in rows) if rows else said
        return
    assert len(scored) == len(case["rows"]), (case["why"], said)
    for wanted in case["rows"]:
        assert any(same(row, *wanted) for row in scored), (case["why"], scored)
    assert len({row["firm_id"] for row in scored}) == len({firm for firm, _, _ in case["rows"]})
