import pytest

from scoring import builtin
from scoring.checks import check
from scoring.definition import Inference
from tests.support.scoring import levels, matrix, score


def found(definition, code):
    return [each for each in check(definition).findings if each.code == code]


def test_rows_11_and_21_are_kinder_than_the_quotas_and_the_rest_illustrate_them():
    definition = builtin.definition("agency-rating")
    kinder = found(definition, "differs_from_quotas")
    assert [(each.level, each.rows) for each in kinder] == [("warning", (11,)), ("warning", (21,))]
    firms = [each.example for each in kinder]
    assert score(definition, *firms).grade.tolist() == ["BBB", "CCC"]
    assert score(definition.replace(rules=()), *firms).grade.tolist() == ["BB", "C"]

    (note,) = found(definition, "illustrates_quotas")
    assert (note.level, set(note.rows)) == ("note", set(range(1, 22)) - {11, 21})
    assert [each for each in check(definition).findings if each.level != "note"] == kinder


def test_read_exactly_rows_15_and_18_conflict():
    exact = builtin.definition("agency-rating").replace(
        method="strongest_rule", quotas=(), test_firms=(), inference=Inference()
    )
    assert [each.rows for each in found(exact, "conflicting_rules")] == [(15, 18)]
    assert check(exact).coverage.uncovered_combinations == 1 - 269 / 4**10


@pytest.mark.parametrize(
    ("rows", "code", "level", "named"),
    [
        (["HH good", "LL bad", "HH good"], "duplicate_rule", "warning", (1, 3)),
        (["HH good", "HH bad"], "conflicting_rules", "error", (1, 2)),
        (["H- good", "-L bad"], "conflicting_rules", "warning", (1, 2)),
        (["H- good", "LL bad", "HM good"], "shadowed_rule", "warning", (1, 3)),
        (["-L bad", "HL good"], "shadowed_rule", "warning", (1, 2)),
    ],
)
def test_a_finding_names_its_rows_and_gives_a_firm_that_fits_them(rows, code, level, named):
    definition = matrix(*rows)
    (finding,) = found(definition, code)
    assert (finding.level, finding.rows) == (level, named)
    for row in named:
        alone = definition.replace(rules=(definition.rules[row - 1],))
        assert score(alone, finding.example).status[0] == "scored"


def test_a_row_whose_term_no_value_can_have_is_impossible():
    variables = [levels("a", low=0, high=1.5, outside="clamp"), levels("b")]
    definition = matrix("LL bad", "HH good", variables=variables)
    assert [each.rows for each in found(definition, "impossible_rule")] == [(2,)]


def test_a_sound_matrix_has_no_findings():
    rows = [f"{a}{b} {'bad' if 'L' in a + b else 'good'}" for a in "LMH" for b in "LMH"]
    assert check(matrix(*rows)).findings == ()
