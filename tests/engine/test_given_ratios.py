"""Ready-made ratios: their possible ranges, and how they stand to the row's own items."""

import json

import numpy as np
import pytest

import scoring
from scoring import builtin, editions, whatif
from scoring.definition import Definition, Pin, problems
from scoring.ratios import BY_FORMULA
from scoring.system import System
from scoring.table import table_from_records
from tests.support.scoring import define, score

NEDOSEKIN = builtin.definition("nedosekin")
# Equity to assets is 0.15, the quick ratio 0.21, the cash ratio 0.01, return on assets −0.02.
ITEMS = {
    "total_assets": 1000,
    "equity": 150,
    "current_assets": 300,
    "current_liabilities": 500,
    "receivables": 100,
    "cash": 5,
    "net_sales": 500,
    "net_income": -20,
}
RATIOS = {
    "equity_to_assets": 0.619,
    "working_capital_to_current_assets": 0.2,
    "quick_ratio": 0.9,
    "cash_ratio": 0.2,
    "sales_to_assets": 0.5,
    "return_on_assets": 0.04,
}


@pytest.mark.parametrize(
    ("firm", "cause"),
    [
        (RATIOS | {"equity_to_assets": 61.9}, "column equity_to_assets: the value is impossible"),
        (ITEMS | {"Quick ratio": 21}, "column quick_ratio: the value is about 100 times"),
        (ITEMS | {"return_on_assets": -2.2}, "about 100 times"),
        (ITEMS | {"quick_ratio": 0.0021}, "about a hundredth"),
    ],
)
def test_a_ratio_that_cannot_be_true_costs_only_its_firm(firm, cause):
    result = score(NEDOSEKIN, firm, RATIOS)
    assert list(result.status) == ["unscored", "scored"]
    assert cause in result.reason[0]


@pytest.mark.parametrize(
    "firm",
    [
        RATIOS | {"equity_to_assets": -71.4, "cash_ratio": -0.2, "return_on_assets": 811},
        RATIOS | {"equity_to_assets": 1.002},
        RATIOS | {"equity_to_assets": "very high"},
        ITEMS | {"equity": 2000},
    ],
)
def test_what_is_odd_but_possible_or_was_computed_is_scored(firm):
    assert score(NEDOSEKIN, firm).status[0] == "scored"


@pytest.mark.parametrize(
    ("given", "flagged"),
    [
        ({"quick_ratio": 0.21}, False),
        ({"quick_ratio": 0.28}, False),
        ({"cash_ratio": 0.0}, False),
        ({"quick_ratio": 2.1}, True),
        ({"return_on_assets": 0.02}, True),
        ({"return_on_assets": 2}, True),
    ],
)
def test_another_large_gap_is_scored_as_given_and_flagged(given, flagged):
    result = score(NEDOSEKIN, ITEMS | given)
    ((key, value),) = given.items()
    assert (result.status[0], result.readings[key].as_typed(0)) == ("scored", value)
    assert ("ratio_conflict" in result.flags[0]) == flagged


def test_a_bad_item_that_the_given_ratio_replaces_does_not_matter():
    assert score(NEDOSEKIN, RATIOS | {"cash": "?"}).status[0] == "scored"


def test_a_value_tried_over_a_firm_need_not_agree_with_its_items():
    # The cash ratio is 0.004, so the axis passes through 100 times that.
    grid = whatif.surface(
        System(NEDOSEKIN), ITEMS | {"cash": 2}, "cash_ratio", "equity_to_assets", 20
    )
    assert any(0.3 < x < 0.5 for x in grid.x)
    assert np.min(grid.rank) >= 0


def test_trying_one_ratio_does_not_excuse_another():
    firm = ITEMS | {"quick_ratio": 21}
    grid = whatif.surface(System(NEDOSEKIN), firm, "cash_ratio", "equity_to_assets", 3)
    assert np.max(grid.rank) == -1


def test_advice_stays_within_what_is_possible():
    system = scoring.load("altman-z-double-prime")
    firm = {variable.key: 0.0 for variable in system.definition.variables}
    # Only working capital of 1.09 times the assets would reach 1.10 by itself.
    lifts = whatif.lifts(system, firm | {"ebit_to_assets": -0.9})
    advised = {change.variable for lift in lifts for change in lift.changes}
    assert "ebit_to_assets" in advised
    assert "working_capital_to_assets" not in advised


def without_ranges(definition):
    bare = [v.replace(possible_low=None, possible_high=None) for v in definition.variables]
    return definition.replace(variables=bare)


def test_a_definition_is_written_in_the_lowest_format_that_holds_it():
    old = without_ranges(NEDOSEKIN)
    pinning = old.replace(slug="other", pins=[Pin(version=1, definition=NEDOSEKIN)])
    assert [json.loads(d.to_json())["format"] for d in (old, NEDOSEKIN, pinning)] == [1, 2, 2]
    assert Definition.from_json(pinning.to_json()) == pinning


def test_a_possible_range_must_run_upwards():
    (found,) = problems(define("sum", [{"key": "a", "possible_low": 1, "possible_high": 0}]))
    assert "possible values" in str(found.message)


def test_every_built_in_standard_ratio_has_its_range():
    variables = [v for each in builtin.definitions().values() for v in each.variables]
    pairs = [(v, BY_FORMULA[v.formula]) for v in variables if v.formula in BY_FORMULA]
    assert len(pairs) > 40
    for variable, ratio in pairs:
        assert variable.possible_low == ratio.possible_low, variable.key
        assert variable.possible_high == ratio.possible_high, variable.key


@pytest.mark.parametrize(
    ("slug", "value"), [("agency-rating", 6), ("weighted-criteria", 4), ("mamdani-credit", 4)]
)
def test_only_the_agency_takes_never_having_borrowed_for_a_clean_record(slug, value):
    words = ("never borrowed", "кредитів не було", "on time", "nothing was due")
    values = scoring.load(slug).values(table_from_records({"credit_history": w} for w in words))
    assert values["credit_history"].tolist() == [value, value, 6, 4]
    if slug == "mamdani-credit":
        assert values["repayment_record"].tolist() == [2, 2, 3, 2]


def test_the_named_correction_excuses_only_the_rows_that_it_changed():
    (correction,) = (c for c in editions.engine_corrections(1) if c.key == "given_ratios")
    table = table_from_records(ITEMS | {"quick_ratio": each} for each in (21, 2.1, 0.21, None))
    assert correction.bears_on(NEDOSEKIN, table).to_list() == [True, True, False, False]
    assert not correction.touches(NEDOSEKIN, editions.Stored(list(ITEMS)))
