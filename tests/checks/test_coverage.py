import random

import pytest

from scoring.checks import check
from tests.support.scoring import define, levels, matrix, score


def test_the_commonest_gaps_among_real_firms_are_offered_as_rows():
    firms = {"a": [3, 3, 0, 1.5, 1.5, 1.5, 0, None], "b": [3, 0, 0, 3, 3, 3, 3, 1]}
    coverage = check(matrix("H- good", "LL bad"), firms).coverage
    assert (coverage.combinations, coverage.sampled) == (9, False)
    assert coverage.uncovered_combinations == pytest.approx(5 / 9)
    assert (coverage.firms, coverage.uncovered_firms) == (7, 4 / 7)
    gaps = [(gap.rule.when, gap.firms) for gap in coverage.gaps]
    assert gaps == [({"a": "M", "b": "H"}, 3), ({"a": "L", "b": "H"}, 1)]


def test_26_variables_are_sampled_and_the_finding_says_so():
    keys = "abcdefghijklmnopqrstuvwxyz"
    report = check(matrix("H" + "-" * 25 + " good", "L" + "-" * 24 + "L bad", keys=keys))
    assert (report.coverage.combinations, report.coverage.sampled) == (3**26, True)
    assert report.coverage.uncovered_combinations == pytest.approx(5 / 9, abs=0.02)
    (finding,) = (each for each in report.findings if each.code == "uncovered_combinations")
    assert "sample" in str(finding.message)


def test_one_duplicate_is_found_among_5000_rows_of_30_columns():
    chance, keys = random.Random(7), [f"v{number}" for number in range(30)]
    rows = [
        "".join(chance.choices("LMH", k=30)) + chance.choice([" good", " bad"]) for _ in range(4999)
    ]
    findings = check(matrix(*rows, rows[1233], keys=keys)).findings
    assert [each.rows for each in findings if each.code == "duplicate_rule"] == [(1234, 5000)]


def reversals(definition):
    return [f for f in check(definition).findings if f.code == "better_input_worse_grade"]


def test_a_better_input_that_gives_a_worse_grade_is_shown_by_two_firms():
    definition = matrix("L- bad", "M- good", "HL bad", "HM good", "HH good")
    (finding,) = reversals(definition)
    assert (finding.variable, finding.rows, finding.sampled) == ("a", (2, 3), False)
    assert finding.better_example["a"] > finding.example["a"]
    firms = (finding.example, finding.better_example)
    assert score(definition, *firms).grade.tolist() == ["good", "bad"]


def test_a_weight_with_the_wrong_sign_is_found_in_a_sum():
    definition = define("sum", [levels("a"), levels("b", weight=-1)])
    assert [each.variable for each in reversals(definition)] == ["b"]
