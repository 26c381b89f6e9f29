import math

import pytest

from tests.support.scoring import examples, score, system, with_variable

FIRMS = examples("peer-rating")
NORMS = [2, 0.3, 0.23, 1, 0.5, 3, 0.15, 0.3, 0.6, 1, 0.7, 1, 0.5]
WEIGHTS = [1.05, 1.06, 1.3, 1.11, 0.92, 0.94, 1.06, 1.11, 0.83, 0.86, 0.81, 0.9, 1.2]


def standardised(firm):
    values = [float(value) for value in list(firm.values())[1:]]
    values[-2:] = [1 - value for value in values[-2:]]
    return [v / norm * weight for v, norm, weight in zip(values, NORMS, WEIGHTS, strict=True)]


def test_the_four_firms_and_their_places():
    ratings = score("peer-rating", *FIRMS).score.tolist()
    assert ratings == pytest.approx([3.1861, 3.6103, 3.3844, 2.9074], abs=5e-5)
    assert [sorted(ratings, reverse=True).index(each) + 1 for each in ratings] == [3, 1, 2, 4]


def test_the_weighted_mean_is_an_option():
    definition = system("peer-rating").definition
    mean = definition.replace(summation=definition.summation.replace(total="mean"))
    assert score(mean, FIRMS[0]).score[0] == pytest.approx(
        sum(standardised(FIRMS[0])) / sum(WEIGHTS)
    )


def test_a_loss_is_not_rewarded_by_squaring():
    loss, nothing = (FIRMS[0] | {"return_on_assets": value} for value in (-3, 0))
    expected = math.hypot(*standardised(nothing))
    assert score("peer-rating", loss, nothing).score == pytest.approx([expected] * 2)


def test_an_indicator_may_have_a_cap():
    capped = with_variable(system("peer-rating").definition, "current_ratio", cap=1.5)
    expected = math.hypot(*standardised(FIRMS[0] | {"current_ratio": 3}))
    assert score(capped, FIRMS[0] | {"current_ratio": 80}).score[0] == pytest.approx(expected)


def test_a_firm_at_every_norm_keeps_its_rating_when_indicators_are_dropped():
    at_norms = dict(zip(list(FIRMS[0])[1:], [*NORMS[:-2], 0, 0.5], strict=True))
    result = score("peer-rating", at_norms, at_norms | {"autonomy": None, "full_liquidity": None})
    assert result.score == pytest.approx([math.hypot(*WEIGHTS)] * 2)
    assert "dropped" in result.notes[1]
