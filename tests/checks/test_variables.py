import pytest

from scoring.checks import check
from tests.support.scoring import define, formula, levels, matrix, score


def by_code(definition):
    return {each.code: each for each in check(definition).findings}


def test_values_that_no_term_covers_are_an_error_with_a_firm_that_falls_in_the_hole():
    terms = [
        {"key": "L", "shape": {"kind": "falling", "parameters": [0, 1]}},
        {"key": "H", "shape": {"kind": "rising", "parameters": [2, 3]}},
    ]
    definition = matrix("L bad", "H good", keys="a", variables=[{"key": "a", "terms": terms}])
    finding = by_code(definition)["uncovered_values"]
    assert (finding.level, str(finding.message)) == (
        "error",
        "a: no term covers the values from 1 to 2.",
    )
    assert score(definition, finding.example).status[0] == "unscored"


def test_boundaries_out_of_order_block_review():
    report = check(define("sum", [levels("a", cuts=(2, 1))]))
    assert report.has_errors
    assert [(each.code, each.variable) for each in report.findings] == [("out-of-order", "a")]


def test_unused_terms_and_variables_are_warnings():
    definition = matrix("L- bad", "H- good")
    found = by_code(definition)
    assert (found["unused_term"].variable, found["unused_variable"].variable) == ("a", "b")
    assert not check(definition).has_errors


def test_a_negation_uses_the_other_terms():
    definition = matrix("L bad", "H good", keys="a")
    rules = (definition.rules[0], definition.rules[1].replace(when={"a": "not L"}))
    assert by_code(definition.replace(rules=rules)) == {}


def test_a_misspelt_item_is_pointed_out():
    said = str(by_code(formula("cash / total_asets"))["unknown_name"].message)
    assert "Did you mean total_assets?" in said


@pytest.mark.parametrize(("expected", "passes"), [("good", True), ("bad", False), ("", False)])
def test_a_test_firm_that_gets_another_grade_blocks_review(expected, passes):
    firm = {"name": "Sound", "values": {"a": 3, "b": "H"}, "grade": expected}
    report = check(matrix("HH good", "LL bad", test_firms=[firm]))
    assert (report.test_firms[0].passed, report.has_errors) == (passes, not passes)
