import pytest

from tests.support.scoring import levels, matrix, score

BLURRED = [levels("a", blur=0.5), levels("b", blur=0.5)]
# a is H to 0.8 and M to 0.2; b is H to 0.4 and M to 0.6.
FIRM = {"a": 2.3, "b": 1.9}


@pytest.mark.parametrize(
    ("inference", "good", "bad"),
    [
        ({"conjunction": "min"}, 0.4, 0.6),
        ({"conjunction": "product"}, 0.32, 0.48),
        ({"conjunction": "product", "aggregation": "sum"}, 0.32 + 0.08, 0.48),
        ({"conjunction": "min", "aggregation": "sum"}, 0.4 + 0.2, 0.6),
    ],
)
def test_the_best_supported_grade_wins_and_a_tie_goes_to_the_worse(inference, good, bad):
    definition = matrix("HH good", "MH good", "HM bad", variables=BLURRED, inference=inference)
    result = score(definition, FIRM)
    assert result.score[0] == pytest.approx(good / (good + bad))
    assert result.grade[0] == "bad"


def test_a_rules_weight_scales_its_strength():
    definition = matrix("HH good", "HM bad", variables=BLURRED)
    lighter = definition.replace(
        rules=(definition.rules[0], definition.rules[1].replace(weight=0.5))
    )
    assert score(lighter, FIRM).grade[0] == "good"


def test_a_firm_that_fires_no_rule_is_unscored_and_takes_nothing_from_the_one_before():
    result = score(matrix("HH good", "LL bad"), {"a": 3, "b": 3}, {"a": 3, "b": 0})
    assert result.grade.tolist() == ["good", ""]
    assert result.reason[1] == "No rule fires for these values."


def test_under_best_grade_met_a_cell_means_that_term_or_better_to_at_least_a_half():
    definition = matrix("MH good", method="best_grade", variables=BLURRED)
    result = score(definition, {"a": 9, "b": 2}, FIRM, {"a": 0.9, "b": 9})
    assert result.grade.tolist() == ["good", "bad", "bad"]
    assert result.score == pytest.approx([0.5, 0.4, 0.4])


def test_a_stop_factor_caps_the_grade_only_where_its_inputs_say_so():
    stop = {"condition": "arrears > 90", "cap": "bad", "reason": "Long arrears."}
    firms = [{"a": 3, "b": 3, "arrears": days} for days in (91, 90, None, "many")]
    result = score(matrix("HH good", stop_factors=[stop]), *firms)
    assert result.grade.tolist() == ["bad", "good", "good", ""]
    assert (result.score[0], result.reason[0]) == (1, "Stop factor: Long arrears.")
