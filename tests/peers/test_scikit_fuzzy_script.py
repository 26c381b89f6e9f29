import ast
import csv
import io
import subprocess
import sys

import numpy as np
import pytest

import scoring
from scoring import builtin, skfuzzy
from scoring.formats.rulebases import read_definition, write_definition
from tests.exchange.samples import LOAN_FLL
from tests.support.random_definitions import AWKWARD_TEXTS, random_definition, random_firms

# As on a machine without creditrules.
ALONE = (
    "import atexit, gc, runpy, sys; gc.disable(); atexit.register(gc.freeze); "
    "sys.modules['scoring'] = sys.modules['creditrules'] = None; "
    "del sys.argv[0]; runpy.run_path(sys.argv[0], run_name='__main__')"
)


def run(folder, definition, rows):
    (folder / "rules.py").write_bytes(write_definition(definition, "py").data)
    with (folder / "firms.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)
    command = [sys.executable, "-c", ALONE, "rules.py", "firms.csv"]
    done = subprocess.run(command, cwd=folder, capture_output=True, timeout=120, check=False)
    return done, list(csv.DictReader(io.StringIO(done.stdout.decode())))


def test_the_script_gives_the_papers_scores_and_says_what_it_leaves_out(tmp_path):
    example = (builtin.FIXTURES / "examples" / "seven-ratios.csv").read_text(encoding="utf-8")
    done, rows = run(tmp_path, builtin.definition("seven-ratios"), csv.reader(io.StringIO(example)))
    found = {row["firm_id"]: (row["score"], row["provisional_grade"]) for row in rows}
    assert found["mixed"] == ("0.027002", "low")
    assert found["strong"][1] == "high"
    assert "net_sales <= 0" in done.stderr.decode()


def test_names_stay_text_and_the_script_agrees_with_the_engine(tmp_path):
    definition = random_definition(3, awkward=True).replace(name="'''\"\"\"\nraise SystemExit(9) #")
    firms = random_firms(definition, 0, 20)
    names = ["=1+1", "Фірма, «А»", *map(str, range(18))]
    done, rows = run(
        tmp_path, definition, [["firm_id", *firms], *zip(names, *firms.values(), strict=True)]
    )
    assert done.returncode == 0, done.stderr
    assert [row["firm_id"] for row in rows[:2]] == ["'=1+1", "Фірма, «А»"]
    ours, width = (
        scoring.compile(definition).evaluate(firms),
        definition.output.high - definition.output.low,
    )
    np.testing.assert_allclose(
        [float(row["score"] or "nan") for row in rows], ours.score, 0, width * 3e-4
    )
    assert np.isfinite(ours.score).any()


def test_a_file_without_a_needed_column_is_refused(tmp_path):
    done, rows = run(tmp_path, builtin.definition("seven-ratios"), [["X1;X2"], ["1;2"]])
    assert (done.returncode, rows) == (2, [])
    assert "sales_to_current_liabilities" in done.stderr.decode()


@pytest.mark.parametrize("name", [" ".join(AWKWARD_TEXTS[:20]), " ".join(AWKWARD_TEXTS[20:])[:200]])
def test_a_rule_bases_words_are_only_ever_a_literal(name):
    def parts(definition):
        body = ast.parse(write_definition(definition, "py").data).body
        literal = next(node for node in body if isinstance(node, ast.Assign))
        return ast.literal_eval(literal.value), [ast.dump(n) for n in body if n is not literal]

    literal, code = parts(random_definition(1, awkward=True).replace(name=name))
    assert literal["name"] == name
    assert code == parts(random_definition(2))[1]


def test_no_firm_gets_a_made_up_score_or_spoils_the_others():
    model = skfuzzy.compile(read_definition(LOAN_FLL.encode(), "loan.fll").definition)
    for _ in range(2):
        # Good; fires no rule; not a number; good again; far beyond the range.
        found = model.evaluate({"liquidity": [2, 2, np.nan, 2, np.inf], "debt": [0, 1, 0, 0, -50]})
        np.testing.assert_allclose(found.score, [75, np.nan, np.nan, 75, 75])
        assert found.reason[:3] == ["", "No rule fires.", "liquidity has no value."]


def test_five_hundred_rules_are_composed_at_once(shared, monkeypatch):
    monkeypatch.delattr("skfuzzy.control.ControlSystem.addrule")
    monkeypatch.delattr("skfuzzy.control.controlsystem.RuleOrderGenerator")
    system = scoring.load(shared / "formats/fuzzy/bench-500.fll")
    firms = random_firms(system.definition, 0, 10)
    found = skfuzzy.compile(system.definition).evaluate(firms)
    np.testing.assert_allclose(found.score, system.evaluate(firms).score, 0, 0.01)
