import numpy as np
import pytest

import scoring
from scoring.builtin import slugs
from scoring.items import ITEMS
from tests.support.scoring import define, formula, levels, matrix, score, system


def points(**fields):
    """The mean of two variables' points, from 1 to 3."""
    return define("sum", [levels("a", **fields), levels("b")], summation={"total": "mean"})


@pytest.mark.parametrize(
    ("policy", "expected", "said"),
    [
        ({"missing": "worst"}, 2, "taken at the worst: a"),
        ({"missing": "value", "missing_value": 1.5}, 2.5, "the set value: a"),
        ({"missing": "drop"}, 3, "rescaled: a"),
    ],
)
def test_a_missing_value_follows_its_policy_and_the_result_says_so(policy, expected, said):
    result = score(points(**policy), {"a": None, "b": 5})
    assert result.score[0] == expected
    assert said in result.notes[0]


def test_by_default_a_missing_value_leaves_the_firm_unscored_with_no_number():
    result = score(points(), {"a": None, "b": 5}, {"a": 0, "b": 5})
    assert result.score == pytest.approx([np.nan, 2], nan_ok=True)
    assert result.reason[0].startswith("No value for: a.")


@pytest.mark.parametrize("missing", ["unscored", "worst", "drop"])
def test_no_policy_stands_in_for_a_cell_that_is_not_a_number(missing):
    result = score(points(missing=missing), {"a": 1, "b": 1}, {"a": "1O", "b": 1})
    assert result.status.tolist() == ["scored", "unscored"]
    assert result.reason[1] == "Row 2, column a: “1O” is not a number."


def test_a_bad_cell_in_a_column_that_the_firm_does_not_need_does_no_harm():
    assert score(formula("x * 2"), {"result": 5, "x": "?!", "remark": "text"}).score[0] == 5


def test_a_grade_is_never_made_of_assumptions_alone():
    lenient = define("sum", [levels("a", missing="worst"), levels("b", missing="worst")])
    assert score(lenient, {"a": None, "b": None}).status[0] == "unscored"


def test_a_cell_wins_over_the_formula_unless_it_is_blank():
    definition = formula("x * 2", aliases=["K1"])
    firms = [{"result": 1, "x": 5}, {"K1": 2, "x": 5}, {"result": None, "x": 5}]
    assert score(definition, *firms).score.tolist() == [1, 2, 10]


def test_two_columns_that_disagree_about_one_variable_are_refused():
    result = score(formula("x", aliases=["K1"]), {"result": 1, "K1": 1}, {"result": 1, "K1": 2})
    assert result.status.tolist() == ["scored", "unscored"]


def test_cyrillic_low_is_not_latin_high():
    firm = {f"U{number}": "H" for number in range(1, 11)}
    look_alike = dict.fromkeys(firm, "\N{CYRILLIC CAPITAL LETTER EN}")
    assert score("agency-rating", firm, look_alike).grade.tolist() == ["AAA", "C"]


@pytest.mark.parametrize(("outside", "expected"), [("allow", 7), ("clamp", 5), ("refuse", np.nan)])
def test_a_value_out_of_range(outside, expected):
    result = score(formula("x", low=0, high=5, outside=outside), {"x": 7})
    assert result.score[0] == pytest.approx(expected, nan_ok=True)


@pytest.mark.parametrize(
    ("item", "firm", "expected", "estimated"),
    [
        ("cash", {"current_assets": 100, "inventory": 30, "receivables": 50}, 20, True),
        ("equity", {"total_assets": 100, "total_liabilities": 70}, 30, False),
        ("total_liabilities", {"total_assets": 100, "equity": 30}, 70, False),
        ("equity", {"total_assets": 100}, np.nan, False),
        ("non_current_assets", {"total_assets": 100, "current_assets": 40}, 60, False),
        ("gross_profit", {"net_sales": 9, "cost_of_goods_sold": 5}, 4, False),
        ("operating_profit", {"pre_tax_profit": 9, "interest_expense": 2}, 11, False),
        ("ebit", {"pre_tax_profit": 9}, np.nan, False),
        ("ebit", {"pre_tax_profit": 9, "short_form": 1}, 9, True),
        ("ebitda", {"ebit": 9, "depreciation_amortization": 3}, 12, False),
    ],
)
def test_an_absent_item_is_worked_out_and_an_estimate_says_so(item, firm, expected, estimated):
    result = score(formula(item), firm)
    assert result.score[0] == pytest.approx(expected, nan_ok=True)
    assert result.notes[0].startswith("Estimated") == estimated


def test_arrays_may_be_lists_text_masked_or_single_precision():
    fuzzy = scoring.compile(define("sum", [levels("a", cuts=(0.1, 0.225))]))
    masked = np.ma.array([0.225, 5], mask=[False, True])
    for column in ([0.225, None], ["0.225", ""], np.array([0.225, np.nan], np.float32), masked):
        assert fuzzy.evaluate({"a": column}).score == pytest.approx([3, np.nan], nan_ok=True)


def test_columns_of_unequal_length_are_refused():
    with pytest.raises(ValueError, match="differ in length"):
        scoring.compile(matrix("HH good")).evaluate({"a": [1, 2], "b": [1]})


@pytest.mark.parametrize("slug", slugs())
def test_a_firm_gets_the_same_result_alone_as_among_others(slug):
    random, fuzzy = np.random.default_rng(6), system(slug)
    given = [v for v in fuzzy.definition.variables if not v.formula]
    columns = {key: random.choice([np.nan, 0, -5, *range(1, 40)], 25) for key in ITEMS}
    columns |= {v.key: random.choice([s.value for s in v.steps] or [0, 0.1, 1], 25) for v in given}
    before = {key: column.copy() for key, column in columns.items()}
    together = fuzzy.evaluate(columns)
    for row in range(25):
        alone = fuzzy.evaluate({key: column[row : row + 1] for key, column in columns.items()})
        assert alone.frame().row(0) == together.frame().row(row)
    assert all(together.reason[together.status == "unscored"])
    np.testing.assert_equal(columns, before)
    assert len(fuzzy.evaluate({key: [] for key in columns}).grade) == 0


def test_the_columns_that_a_file_lacks_are_named():
    names = ["total_assets", "current_assets", "current_liabilities", "retained_earnings"]
    names += ["ebit", "net_sales", "equity"]
    lacking = system("altman-z").coverage(names)
    assert not lacking.can_score
    assert "market_value to compute it" in str(lacking.message)
    assert system("altman-z-prime").coverage(names).can_score
