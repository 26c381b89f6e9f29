import numpy as np
import polars as pl
import pytest

import scoring
from scoring import flags
from scoring.definition import Pin
from scoring.formats.statements.lines import COSTS
from scoring.formats.tables import read_tables
from scoring.table import table_from_records
from tests.support.drafts import small_matrix, with_variable

# The rule base reads these two and nothing else.
GRADED = {"liquidity": 2.0, "margin": 0.2}
SYSTEM = scoring.compile(small_matrix())


def flags_of(system=SYSTEM, **values):
    return system.evaluate(table_from_records([values])).flags[0]


def read(text):
    return read_tables([("book.csv", text.encode())], known=[SYSTEM.definition]).table


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ({}, ""),
        ({"market_value": 100_000_000, "total_assets": 1000}, "unit_doubt"),
        ({"market_value": 20_000, "total_assets": 1000}, ""),
        ({"declared_bankrupt": 1}, "bankrupt"),
        ({"declared_bankrupt": "Yes"}, "bankrupt"),
        ({"Визнано банкрутом": "так"}, "bankrupt"),
        ({"declared_bankrupt": "no"}, ""),
        ({"declared_bankrupt": "since May"}, "conduct_unread"),
        ({"worst_arrears_days": 30}, ""),
        ({"worst_arrears_days": 31}, "arrears"),
        ({"equity": 0}, ""),
        ({"equity": -1}, "negative_equity"),
        ({"total_assets": 100, "total_liabilities": 101}, "negative_equity"),
        ({"net_sales": 0}, "no_sales"),
        ({"net_sales": None}, ""),
        *(({cost: -1}, "negative_cost") for cost in COSTS),
        ({"total_assets": 1000, "equity": 400, "total_liabilities": 599}, ""),
        ({"total_assets": 1000, "equity": 400, "total_liabilities": 500}, "unbalanced"),
        ({"total_assets": 1000, "current_assets": 400, "non_current_assets": 500}, "unbalanced"),
        ({"total_assets": 1000, "current_assets": 1100}, "unbalanced"),
        ({"total_liabilities": 500, "current_liabilities": 600, "total_assets": 900}, "unbalanced"),
        (
            {"net_sales": -5, "equity": -1, "declared_bankrupt": 1},
            "bankrupt;negative_equity;no_sales",
        ),
    ],
)
def test_a_fact_is_flagged_scored_or_not_and_changes_no_grade(values, expected):
    result = SYSTEM.evaluate(table_from_records([GRADED | values, values]))
    assert result.flags.tolist() == [expected, expected]
    assert result.grade.tolist() == ["good", ""]


def test_a_stand_in_for_a_missing_value_is_flagged_through_an_upstream_rule_base():
    inner = with_variable(small_matrix(), "liquidity", missing="value", missing_value=2.0)
    outer = with_variable(small_matrix("outer"), "liquidity", upstream=inner.slug)
    system = scoring.compile(outer.replace(pins=(Pin(version=1, definition=inner),)))
    assert flags_of(system, margin=0.2) == "estimated"
    assert flags_of(system, **GRADED) == ""


def test_the_readers_warnings_become_flags():
    table = read(
        "firm_id,period,liquidity,margin,1095,1195,1200,1300,1495,1595,1695,1900,cash\n"
        "held for sale,2024,2,0.2,50,30,20,100,60,10,30,100,1\n"
        "sides,2024,2,0.2,70,30,0,100,60,10,30,100.2,1\n"
        "twice,2024,2,0.2,70,30,0,100,60,10,30,100,1\n"
        "twice,2024,2,0.2,70,30,0,100,60,10,30,100,2\n"
        "error,2024,2,0.2,70,30,0,100,60,10,30,100,#REF!\n"
    )
    found = SYSTEM.evaluate(table).flags.tolist()
    assert found == ["", "unbalanced", "repeated", "repeated", "data_doubt"]


def test_the_cells_of_a_shifted_row_raise_no_flag():
    table = read("firm_id,liquidity,margin,equity\nA,2,0.2,-1\nB,2,0.2,-1,7\nC,2,0.2,1\n")
    assert SYSTEM.evaluate(table).flags.tolist() == ["negative_equity", "", ""]


def test_a_weak_fit_is_flagged():
    system = scoring.load("seven-ratios")
    rng = np.random.default_rng(0)
    result = system.evaluate({v.key: rng.uniform(0, 1, 200) for v in system.definition.criteria})
    noted = ["No rule fits" in each for each in result.notes]
    assert any(noted)
    assert ["weak_fit" in each for each in result.flags] == noted


def test_columns_for_flags_are_read_under_any_usual_header():
    table = read("firm_id,liquidity,margin,DeclaredBankrupt,WorstArrearsDays\nA,2,0.2,yes,45\n")
    assert SYSTEM.evaluate(table).flags[0] == "bankrupt;arrears"


def test_a_tables_own_flags_join_the_engines():
    table = table_from_records([GRADED | {"equity": -1}, GRADED])
    table = flags.with_flag(table, flags.UNIT_DOUBT, pl.col("equity") < 0)
    assert SYSTEM.evaluate(table).flags.tolist() == ["negative_equity;unit_doubt", ""]
