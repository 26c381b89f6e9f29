"""What the reader warns of at upload must also stand beside each grade that it bears on."""

import pytest

from scoring.formats.tables import read_tables
from scoring.system import System
from tests.formats.files import filing, read
from tests.portfolios.uploading.samples import by_formula

NOTE = "Counted without lines that the file does not have"


def scored(formula, reading):
    return System(by_formula(formula)).evaluate(reading.table)


def test_only_a_grade_that_uses_the_partial_item_is_flagged():
    reading = read("firm_id,line_1100,line_1300,inventory\nA,5,10,\nB,5,10,6")
    used = scored("inventory / total_assets", reading)
    assert list(used.score) == [0.5, 0.6]
    assert list(used.flags) == ["estimated", ""]
    assert [NOTE in note for note in used.notes] == [True, False]
    assert list(scored("total_assets", reading).flags) == ["", ""]


@pytest.mark.parametrize(
    ("item", "lines", "flagged"),
    [
        ("net_income", {2350: 5}, False),
        ("total_liabilities", {1595: 2, 1695: 3}, True),
        ("total_liabilities", {1595: 2, 1695: 3, 1495: 5, 1300: 10}, False),
        ("total_liabilities", {1595: 2, 1695: 3, 1495: 4, 1300: 10}, True),
        ("receivables", {1125: 1, 1135: 1, 1155: 1, 2000: 9}, False),
        ("receivables", {1125: 1, 1135: 1, 1155: 1, 2000: 9, 2090: 2}, True),
        ("operating_profit", {2000: 9, 2050: 4, 2180: 1}, True),
        ("operating_profit", {2000: 9, 2050: 4, 2180: 1, 2120: 0}, False),
    ],
)
def test_a_line_that_cannot_change_the_item_raises_nothing(item, lines, flagged):
    header = ",".join(f"line_{code}" for code in lines)
    result = scored(item, read(f"firm_id,{header}\nA,{','.join(map(str, lines.values()))}"))
    assert result.score[0] > 0
    assert (NOTE in result.notes[0]) == flagged


def test_a_line_that_a_filing_leaves_out_is_blank():
    result = scored("inventory", read(filing("S0100115", {"B1100": 5, "B1300": 5}), "a.xml"))
    assert (result.score[0], NOTE in result.notes[0]) == (5, False)


def test_a_row_that_joins_nothing_is_flagged():
    files = [("a.csv", b"firm_id,equity\nA,1\nB,1"), ("b.csv", b"firm_id,cash\nA,2\nC,3")]
    result = scored("cash", read_tables(files))
    assert (result.score[2], list(result.flags)) == (3, ["", "", "data_doubt"])
    assert "has none for its firm and period" in result.notes[2]


@pytest.mark.parametrize("header", ["equity_to_assets", "Equity ratio", "value"])
def test_a_given_share_of_equity_shows_negative_equity_where_no_item_does(header):
    reading = read(f"firm_id,{header},equity\nA,-0.2,\nB,0.2,\nC,-0.2,5")
    assert list(scored("equity / total_assets", reading).flags) == ["negative_equity", "", ""]
