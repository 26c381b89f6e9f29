import numpy as np
import pytest

from tests.support.scoring import examples, score, system, with_variable

AUTO_M, AS_PRINTED = examples("weighted-criteria")


def s(a, b):
    def curve(x):
        t = min(max((x - a) / (b - a), 0), 1)
        return 2 * t**2 if t <= 0.5 else 1 - 2 * (1 - t) ** 2

    return a, b, curve


def line(*points, heights=(0, 1, 0)):
    return points[0], points[-1], lambda x: np.interp(x, points, heights[: len(points)])


def falling(a, b):
    return line(a, b, heights=(1, 0))


CRITERIA = [
    (5, line(1, 1.75, 2.5)), (6, line(0, 1, 2)), (6, line(0, 0.5, 1)), (6, line(0, 0.9, 1.8)),
    (5, s(0.2, 0.25)), (5, s(0.5, 1)), (9, s(1.5, 3)), (10, s(1, 5)), (4, s(0.05, 0.1)),
    (8, s(1, 6)), (9, s(1, 3)), (3, s(0.8, 1)), (5, s(0.3, 0.5)), (5, s(0.25, 0.85)),
    (7, s(0.25, 1)), (4, s(1, 5)), (3, s(1, 2)), (4, s(3, 5)), (5, s(2, 5)), (7, line(-20, 20)),
    (5, line(0.5, 1.5)), (3, line(0.2, 0.4)), (5, falling(30, 120)), (5, falling(0.05, 0.2)),
    (6, falling(30, 120)), (6, falling(0.05, 0.2)),
]  # fmt: skip


def gain(changes, over=AUTO_M):
    """What the changes add to Auto-M, in units of weight."""
    changed, before = score("weighted-criteria", AUTO_M | changes, over).score
    return (changed - before) * 146


def test_auto_m():
    result = score("weighted-criteria", AUTO_M, AS_PRINTED)
    assert result.score == pytest.approx([0.524918, 0.559164], abs=5e-7)
    assert result.grade.tolist() == result.national_class.tolist() == ["А", "А"]


def test_random_firms_agree_with_the_table_worked_one_by_one():
    random = np.random.default_rng(2)
    columns = [random.uniform(low, high, 200) for _, (low, high, _) in CRITERIA]
    expected = sum(
        weight * np.array([curve(x) for x in column])
        for (weight, (_, _, curve)), column in zip(CRITERIA, columns, strict=True)
    )
    result = system("weighted-criteria").evaluate({f"K{n}": x for n, x in enumerate(columns, 1)})
    assert result.score == pytest.approx(expected / 146, abs=1e-9)


def test_each_bound_belongs_to_the_lower_class():
    fuzzy = system("weighted-criteria")
    ranks = fuzzy.rank_of(np.array([0.3, 0.301, 0.38, 0.381, 0.43, 0.431, 0.49, 0.491]))
    assert "".join(fuzzy.definition.scale.keys[rank] for rank in ranks) == "ДГГВВББА"


@pytest.mark.parametrize(("risk", "peak"), [(None, 0.9), ("limited", 0.7), ("risky", 0.5)])
def test_the_peak_of_debt_to_equity_follows_the_industry_risk(risk, peak):
    assert gain({"debt_to_equity": peak, "industry_risk": risk}) == pytest.approx(6)
    assert gain({"debt_to_equity": 1.5 * peak, "industry_risk": risk}) == pytest.approx(3)


@pytest.mark.parametrize(("average", "factor"), [(1.2, 1.1), (2, 0.9), (1.5, 1)])
def test_a_ratio_is_adjusted_against_its_industry_average(average, factor):
    changes = {"current_ratio": 1.5, "current_ratio_industry_average": average}
    assert gain(changes) == pytest.approx(5 * (1.5 * factor - 1) / 0.75)


def test_the_industry_factors_are_editable():
    definition = system("weighted-criteria").definition
    printed = with_variable(definition, "current_ratio", industry={"below": 0.09, "above": 1.1})
    firm = AS_PRINTED | {"current_ratio_industry_average": 3}
    assert score(printed, firm).score[0] == pytest.approx(0.524918, abs=5e-7)


def test_with_negative_equity_its_computed_ratios_earn_nothing():
    blank = dict.fromkeys(("liabilities_to_equity", "equity_manoeuvrability", "debt_to_equity"))

    def items(equity):
        debts = {"total_liabilities": 1, "long_term_liabilities": 0.9, "short_term_debt": 0}
        shares = {"equity": 1, "non_current_assets": 0.5, **debts}
        return blank | {key: share * equity for key, share in shares.items()}

    assert gain(items(100)) == pytest.approx(18)
    assert gain(items(-100)) == pytest.approx(0)


def test_the_note_says_that_worn_assets_are_rewarded():
    assert "worn" in system("weighted-criteria").definition.variable("fixed_assets_wear").note
