"""The paper publishes no rules. These tests hold ours to what any credit policy needs."""

from itertools import product

import numpy as np
import pytest

from scoring.terms import Fuzzifier, Input, span
from tests.support.scoring import score, system

TABLES = ["credit-trend", "financial-state", "mamdani-credit"]
SOUND = {
    "declared_bankrupt": "no",
    "repayment_record": "flawless",
    "documents": "complete",
    "financial_state": "good",
    "collateral": "first-class",
}


def by_terms(slug):
    """The result for every combination of terms, and the shape that lays them out worst first."""
    criteria = system(slug).definition.criteria
    terms = [[term.key for term in variable.worst_to_best] for variable in criteria]
    keys = [variable.key for variable in criteria]
    firms = [dict(zip(keys, each, strict=True)) for each in product(*terms)]
    return score(slug, *firms), [len(each) for each in terms]


def random_firms(slug, size=3000):
    random = np.random.default_rng(4)
    return {
        v.key: random.choice([step.value for step in v.steps], size)
        if v.steps and v.key != "collateral"
        else random.uniform(*span(v), size)
        for v in system(slug).definition.criteria
    }


@pytest.mark.parametrize("slug", TABLES)
def test_each_table_is_complete(slug):
    assert set(by_terms(slug)[0].status) == {"scored"}
    assert set(system(slug).evaluate(random_firms(slug)).status) == {"scored"}


@pytest.mark.parametrize("slug", TABLES)
def test_no_table_is_worse_for_a_better_term(slug):
    result, shape = by_terms(slug)
    scores = result.score.reshape(shape)
    assert scores.flat[0] < scores.flat[-1]
    assert all((np.diff(scores, axis=axis) >= 0).all() for axis in range(len(shape)))


def test_a_declared_bankrupt_gets_the_last_class():
    firms = random_firms("mamdani-credit") | {"declared_bankrupt": ["yes"] * 3000}
    result = system("mamdani-credit").evaluate(firms)
    assert set(result.grade) == {"Д"}
    assert result.score.max() < 0.2
    assert score("mamdani-credit", SOUND).grade[0] == "А"


@pytest.mark.parametrize(
    ("slug", "key", "value", "degrees"),
    [
        ("credit-trend", "equity_to_assets_change", -0.025, [0.5, 0.5, 0]),
        ("credit-trend", "equity_to_assets_change", 0.9, [0, 0, 1]),
        ("credit-trend", "cash_ratio_change", 0.025, [0, 0.75, 0.25]),
        ("credit-trend", "inventory_days_change", -0.1, [1, 0, 0]),
        ("financial-state", "late_payment_probability", 0.025, [0.5, 0.5, 0, 0]),
        ("financial-state", "late_payment_probability", 0.06, [0, 1, 0, 0]),
        ("financial-state", "late_payment_probability", 0.085, [0, 0.5, 0.5, 0]),
        ("financial-state", "late_payment_probability", 0.45, [0, 0, 0.25, 0.75]),
        ("financial-state", "risk_of_loss", 0.375, [0.75, 0.25, 0]),
        ("mamdani-credit", "collateral", 0, [1, 0, 0, 0, 0]),
        ("mamdani-credit", "collateral", 0.7, [0, 0, 0.5, 0.5, 0]),
    ],
)
def test_the_terms_are_the_papers(slug, key, value, degrees):
    fuzzifier = Fuzzifier(system(slug).definition.variable(key))
    assert np.ravel(fuzzifier.memberships(Input(np.array([float(value)])))) == pytest.approx(
        degrees
    )


@pytest.mark.parametrize(
    ("history", "record"), [(3, "bad"), (4, "no data"), (5, "no data"), (6, "flawless")]
)
def test_the_credit_history_stands_in_for_the_repayment_record(history, record):
    derived = SOUND | {"repayment_record": None, "credit_history": history}
    scores = score("mamdani-credit", derived, SOUND | {"repayment_record": record}).score
    assert scores[0] == scores[1]


def test_the_chain_runs_from_two_years_of_statements():
    items = {"total_assets": 1000, "current_assets": 700, "current_liabilities": 200}
    items |= {"receivables": 200, "inventory": 100, "cost_of_goods_sold": 730, "net_sales": 1200}
    items |= {"net_income": 400, "late_payment_probability": 0, "firm_id": "a"}
    firm = SOUND | items | {"financial_state": None}
    earlier = firm | {"period": 2023, "equity": 700, "cash": 200, "inventory": 300}
    result = score("mamdani-credit", firm | {"period": 2024, "equity": 800, "cash": 400}, earlier)

    state = result.upstream["financial-state"]
    trend = state.upstream["credit-trend"]
    changes = [trend.readings[v.key].quantity.values[0] for v in trend.definition.criteria]
    assert changes == pytest.approx([0.1, 1, (150 - 100) / 180])
    assert state.upstream["nedosekin"].score[0] == pytest.approx(0.1)
    assert result.grade.tolist() == ["А", ""]
    assert "earlier period" in result.reason[1]
