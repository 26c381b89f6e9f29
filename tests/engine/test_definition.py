import hashlib

import pytest

import scoring
from scoring.definition import Definition, DefinitionError, Pin, criteria_needed
from tests.support.scoring import define, formula, levels, matrix, score


def test_the_canonical_form_is_fixed_since_stored_versions_are_known_by_its_hash():
    text = '{"format":1,"method":"sum","slug":"z","variables":[{"key":"я","weight":2.0}]}'
    spelled = '{"variables": [{"weight": 2, "norm": 1, "key": "я"}], "slug": "z", "method": "sum",'
    definition = Definition.from_json(spelled + '"format": 1}')
    assert definition.to_json() == text
    assert definition.sha256 == hashlib.sha256(text.encode()).hexdigest()


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("{", "not valid JSON"),
        ("[]", "no format number"),
        ('{"format": 3}', "has format 3"),
        ('{"format": 1, "slug": "a", "slug": "b"}', "given twice"),
        ('{"format": 1, "slug": "a", "method": "sum", "rule": []}', "rule"),
        ('{"format": 1, "slug": "a", "method": "sum", "summation": {"divisor": NaN}}', "divisor"),
    ],
)
def test_a_file_that_is_no_rule_base_is_refused_with_the_cause(text, said):
    with pytest.raises(DefinitionError, match=said):
        Definition.from_json(text)


def test_every_problem_is_reported_at_once():
    variables = [levels("a", cuts=(2, 1)), levels("b", formula="1 +")]
    with pytest.raises(DefinitionError) as error:
        scoring.compile(matrix("HX good", "LL awful", variables=variables))
    found = {(problem.code, problem.rows) for problem in error.value.problems}
    assert {code for code, _ in found} == {"out-of-order", "formula", "unknown-term", "conclusion"}
    assert {("unknown-term", (1,)), ("conclusion", (2,))} < found


def test_variables_in_a_cycle_are_refused_by_name():
    variables = [{"key": "first", "formula": "second"}, {"key": "second", "formula": "first + 1"}]
    with pytest.raises(DefinitionError, match=r"first.*second"):
        scoring.compile(define("sum", variables))


def test_a_chained_score_comes_from_the_pinned_definition():
    inner = formula("x * 2").replace(slug="inner")
    outer = define("sum", [{"key": "z", "upstream": "inner", "weight": 10}])
    with pytest.raises(DefinitionError, match="inner"):
        scoring.compile(outer)
    result = score(outer.replace(pins=(Pin(version=3, definition=inner),)), {"x": 4}, {"x": None})
    assert result.score[0] == 80
    assert "No score from: inner." in result.reason[1]


@pytest.mark.parametrize(
    ("share", "of", "needed"), [(60, 5, 3), (33, 3, 1), (87, 3, 3), (7, 100, 7)]
)
def test_a_share_of_criteria_is_rounded_up_exactly(share, of, needed):
    assert criteria_needed(share, of) == needed
