import numpy as np
import pytest

from tests.support.scoring import score, system

# The ends of the 2-point band, the worse first.
BANDS = {
    "current_ratio": (1, 1.5),
    "quick_ratio": (0.75, 1.25),
    "gross_margin": (0.015, 0.05),
    "operating_margin": (0.015, 0.05),
    "net_margin": (0.015, 0.05),
    "return_on_assets": (0.05, 0.15),
    "return_on_equity": (0.1, 0.2),
    "sales_growth_two_years": (0.05, 0.2),
    "liabilities_to_equity": (1.2, 0.8),
    "liabilities_to_assets": (1.2, 0.8),
    "liabilities_to_ebitda": (5, 1.5),
    "interest_coverage": (1, 1.5),
    "debt_service_coverage": (1.2, 2),
    "receivables_days": (120, 60),
    "inventory_days": (180, 90),
    "payables_days": (90, 30),
    "earnings_per_share": (10, 50),
    "price_to_earnings": (20, 25),
    "altman_z": (1.8, 2.99),
}
BEST = {key: better + (better - worse) / 10 for key, (worse, better) in BANDS.items()} | {
    "external_rating": "A or better",
    "worst_arrears_days": 0,
}
RATIO = 70 / 18


def lost(*changes):
    """How far each change takes the best firm below 100."""
    return (100 - score("scorecard", *(BEST | each for each in changes)).score).tolist()


@pytest.mark.parametrize("key", BANDS)
def test_a_band_earns_two_points_with_both_ends_included(key):
    worse, better = BANDS[key]
    step, point = (better - worse) / 1000, (10 if key == "altman_z" else RATIO) / 3
    values = (worse - step, worse, better, better + step)
    assert lost(*({key: x} for x in values)) == pytest.approx([2 * point, point, point, 0])


def test_arrears_and_the_external_rating_share_a_weight_of_20():
    arrears = lost(*({"worst_arrears_days": days} for days in (29, 30, 89, 90)))
    assert arrears == pytest.approx([0, 10 / 3, 10 / 3, 20 / 3])
    ratings = lost(*({"external_rating": r} for r in ("AA", "A", "BBB", "B", "CCC", "D")))
    assert ratings == pytest.approx([0, 0, 10 / 3, 10 / 3, 20 / 3, 20 / 3])


def test_the_grades():
    fuzzy = system("scorecard")
    ranks = fuzzy.rank_of(np.array([91, 90.9, 76, 75.9, 55, 54.9]))
    assert "".join(fuzzy.definition.scale.keys[rank] for rank in ranks) == "ABBCCD"
    assert [g.decision for g in fuzzy.definition.scale.grades] == ["lend"] * 3 + ["decline"]


def test_missing_factors_are_dropped_and_all_weights_rescaled_together():
    changes = {"external_rating": None, "price_to_earnings": None, "altman_z": 1}
    assert lost(changes) == pytest.approx([100 * (20 / 3) / (90 - RATIO)])


def test_with_less_than_half_the_weight_the_firm_is_unscored():
    keys = list(BANDS)
    result = score("scorecard", *(BEST | dict.fromkeys(keys[:count]) for count in (12, 13)))
    assert 12 * RATIO < 50 < 13 * RATIO
    assert result.status.tolist() == ["scored", "unscored"]
    assert result.reason[1].startswith("Too little of the weight")


def test_a_ratio_over_negative_equity_or_ebitda_earns_one_point():
    over_equity = {"equity": -10, "net_income": -5, "total_liabilities": 110}
    over_equity |= {"return_on_equity": None, "liabilities_to_equity": None}
    over_ebitda = {"ebitda": -1, "total_liabilities": 110, "liabilities_to_ebitda": None}
    assert lost(over_equity, over_ebitda) == pytest.approx([RATIO * 4 / 3, RATIO * 2 / 3])


def test_altmans_score_comes_from_the_statements():
    items = {"total_assets": 100, "current_assets": 0, "current_liabilities": 0, "ebit": 0}
    items |= {"retained_earnings": 0, "market_value": 0, "total_liabilities": 50, "altman_z": None}
    firms = [items | {"net_sales": sales} for sales in (170, 250, 310)]
    assert lost(*firms) == pytest.approx([20 / 3, 10 / 3, 0])


def test_growth_needs_the_period_two_years_before():
    sales = {2021: 100, 2023: 130, 2024: 150}
    years = [{"firm_id": "a", "period": year, "net_sales": x} for year, x in sales.items()]
    growth = score("scorecard", *years).readings["sales_growth_two_years"].quantity.values
    assert growth == pytest.approx([np.nan, 0.3, np.nan], nan_ok=True)
