import numpy as np
import pytest

import scoring
from tests.support.scoring import examples, score, system

SLOPES = {
    "equity_to_assets": (0.1, 0.2, 0.25, 0.3, 0.45, 0.5, 0.6, 0.7),
    "working_capital_to_current_assets": (-0.005, 0, 0.09, 0.11, 0.3, 0.35, 0.45, 0.5),
    "quick_ratio": (0.5, 0.6, 0.7, 0.8, 0.9, 1, 1.3, 1.5),
    "cash_ratio": (0.01, 0.03, 0.08, 0.1, 0.3, 0.35, 0.5, 0.6),
    "sales_to_assets": (0.12, 0.14, 0.18, 0.2, 0.3, 0.4, 0.5, 0.8),
    "return_on_assets": (-1e-13, 0, 0.006, 0.01, 0.06, 0.1, 0.225, 0.4),
}
NODES = (0.9, 0.7, 0.7, 0.5, 0.5, 0.3, 0.3, 0.1)


@pytest.fixture
def firms():
    random = np.random.default_rng(3)
    return {key: random.uniform(s[0] - 0.05, s[-1] + 0.05, 500) for key, s in SLOPES.items()}


def risks(firms):
    return [np.interp(firms[key], slopes, NODES) for key, slopes in SLOPES.items()]


def test_the_two_periods_of_nedosekins_example():
    result = score("nedosekin", *examples("nedosekin"))
    assert result.score == pytest.approx([0.393667, 0.483333], abs=5e-7)
    assert result.grade.tolist() == ["low", "medium"]


def test_random_firms_agree_with_interpolation_between_the_nodes(firms):
    assert system("nedosekin").evaluate(firms).score == pytest.approx(np.mean(risks(firms), axis=0))


def test_fishburns_weights_follow_the_order_of_the_variables(firms):

    definition = system("nedosekin").definition
    ranked = definition.replace(summation=definition.summation.replace(weighting="fishburn"))
    expected = np.average(risks(firms), axis=0, weights=[6, 5, 4, 3, 2, 1])
    assert scoring.compile(ranked).evaluate(firms).score == pytest.approx(expected)


def test_a_higher_score_is_worse_and_the_two_worst_grades_decline():
    fuzzy = system("nedosekin")
    ranks = fuzzy.rank_of(np.array([0.2, 0.21, 0.4, 0.41, 0.6, 0.61, 0.8, 0.81]))
    assert ranks.tolist() == [0, 1, 1, 2, 2, 3, 3, 4]
    grades = fuzzy.definition.scale.grades
    assert [grade.key for grade in grades if grade.decision == "decline"] == ["high", "extreme"]


def test_sales_and_profit_are_over_average_assets():
    years = [
        {"firm_id": "a", "period": 2024, "total_assets": 300, "net_sales": 100, "net_income": 10},
        {"firm_id": "a", "period": 2023, "total_assets": 100, "net_sales": 100, "net_income": 10},
    ]
    readings = score("nedosekin", *years).readings
    assert readings["sales_to_assets"].quantity.values.tolist() == [0.5, 1]
    assert readings["return_on_assets"].quantity.values.tolist() == [0.05, 0.1]
