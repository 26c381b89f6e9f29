from datetime import date

import polars as pl
import pytest

import scoring
from scoring.formats.tables import read_tables
from scoring.results_table import score_table
from tests.formats.files import archive, filing, read, warnings

BALANCE = {
    "A1195": 40,
    "B1195": 50,
    "A1300": 100,
    "B1300": 300,
    "B1095": 250,
    "B1495": 300,
    "B1900": 300,
}
INCOME = {"A2000": 600, "B2000": 400, "A2090": 20}


def lines(**values):
    header = ",".join(name.replace("_", "") for name in values)
    return read(f"firm_id,{header}\nA,{','.join(map(str, values.values()))}\n")


def items(reading, *names):
    return reading.table.sort("period", descending=True).select(names).rows()


def test_in_a_filed_form_a_blank_line_is_zero_and_a_blank_form_is_missing():
    reading = lines(_1195=5, _1695="", _2000="", _2350="-")
    assert items(reading, "current_liabilities", "net_sales", "net_income") == [(0, None, None)]


def test_a_line_marked_as_not_available_is_zero_but_not_in_silence():
    reading = lines(_1195=5, _1695="н/д")
    assert items(reading, "current_liabilities") == [(0,)]
    assert "not available" in warnings(reading)
    assert not lines(_1195=5, _1695="-").warnings


def test_of_which_lines_are_not_added():
    reading = lines(_1100=10, _1101=4, _1110=1, _1135=7, _1136=7, _1165=3, _1167=3)
    assert items(reading, "inventory", "receivables", "cash") == [(11, 7, 3)]


@pytest.mark.parametrize("sign", ["{}", "-{}", "({})"])
def test_costs_and_losses_count_the_same_with_any_sign(sign):
    cost, loss = sign.format(120), sign.format(20)
    reading = lines(_2000=100, _2050=cost, _2090="", _2095=loss, _2350="", _2355=loss)
    assert items(reading, "cost_of_goods_sold", "gross_profit", "net_income") == [(120, -20, -20)]


def test_a_short_form_lacks_lines_rather_than_having_zeros():
    blank = dict.fromkeys(("_2090", "_2095", "_2190", "_2195", "_2250", "_2515", "_2295"), "")
    reading = lines(_2000=100, _2120=10, _2050=70, _2180=45, _2290=-5, **blank)
    names = ("short_form", "operating_profit", "pre_tax_profit", "interest_expense", "gross_profit")
    assert items(reading, *names) == [(1, -5, -5, None, None)]


def test_a_line_that_is_no_number_spoils_its_item_and_is_named():
    reading = lines(_1595=1, _1695="1O", _1700="")
    assert items(reading, "total_liabilities", "total_liabilities:text") == [
        (None, "1O (line_1695)")
    ]


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({}, []),
        ({"_1195": 5}, ["Assets"]),
        ({"_1695": 9}, ["Equity"]),
        ({"_1900": 11, "_1495": 6}, ["The"]),
    ],
)
def test_a_balance_that_does_not_add_up_is_a_warning(change, said):
    sound = {"_1095": 6, "_1195": 4, "_1300": 10, "_1495": 5, "_1595": 2, "_1695": 3, "_1900": 10}
    reading = lines(**sound | change)
    assert [w.english().split()[0] for w in reading.warnings if "row 2 (A)" in w.english()] == said
    assert ":fault" not in reading.table.columns


@pytest.mark.parametrize(
    "forms",
    [
        {"S0100115": BALANCE, "S0100215": INCOME},
        {"S0110014": {"A1300_3": 100, "A1300_4": 300, "B2000_3": 600, "B2000_4": 400}},
        {"S0111007": {"A1300_3": 100, "A1300_4": 300, "B2000_3": 600, "B2000_4": 400}},
        {
            "J0900108": {"R1300G3": 100, "R1300G4": 300},
            "J0900207": {"R2000G3": 600, "R2000G4": 400},
        },
        {"J0901107": {"R1300G3": 100, "R1300G4": 300, "R2000G3": 600, "R2000G4": 400}},
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "windows-1251"])
def test_filings_make_one_row_whose_earlier_column_feeds_averages(forms, encoding):
    sent = {f"{form}.xml": filing(form, body, encoding=encoding) for form, body in forms.items()}
    reading = read_tables(sent.items())
    system = scoring.load("nedosekin")
    results = score_table(system, reading.table)
    assert results.select("firm_id", "firm_name", "period").rows() == [
        ("00012345", "ТОВ Нива", "2024-12-31")
    ]
    assert system.values(reading.table)["sales_to_assets"][0] == 600 / ((100 + 300) / 2)
    assert read(archive(sent)).table.equals(reading.table)


def test_an_interim_filing_is_annualised():
    reading = read(filing("S0100215", INCOME, month=9))
    assert items(reading, "period", "net_sales")[0] == ("2024-09-30", 800)


def test_a_filed_period_beats_the_next_years_earlier_column():
    sent = {
        "a.xml": filing("S0100215", INCOME),
        "b.xml": filing("S0100215", {"A2000": 9}, year=2023),
    }
    assert items(read(archive(sent)), "net_sales", ":history") == [(600, False), (9, False)]


def test_the_people_named_in_a_filing_are_not_kept():
    reading = read(filing("S0100115", BALANCE | {"FIRM_RUK": "director", "FIRM_BUH": "accountant"}))
    assert "director" not in reading.table.write_csv()
    assert "accountant" not in reading.table.write_csv()


def test_real_filings_are_read(shared):
    names = ("balance-S0100115.xml", "income-S0100215.xml", "small-S0110014.xml")
    sent = [(name, (shared / "formats/statements" / name).read_bytes()) for name in names]
    table = read_tables(sent).table.sort("firm_id", "period")
    assert table.select("firm_id", ":history", "short_form").rows() == [
        ("12345678", True, 1),
        ("12345678", False, 1),
        ("31316718", True, 0),
        ("31316718", False, 0),
    ]
    balance = (shared / "formats/statements/balance-S0100115.xml").read_bytes()
    assert b"<A1300>%d" % table["total_assets"][2] in balance
    assert b"<B1300>%d" % table["total_assets"][3] in balance


def test_every_line_can_be_kept_and_a_row_says_when_it_was_filed():
    sent = {
        "1.xml": filing("S0100115", BALANCE, filed="05062025"),
        "2.xml": filing("S0100215", INCOME),
        "3.csv": b"firm_id,period,1195,1621,2000\nA,2024,5,,\n",
    }
    table = read_tables(sent.items(), keep_lines=True).table.filter(
        ~pl.col("period").str.contains("2023")
    )
    assert table.select(
        "line_1195", "line_1621", "line_2000", ":filed", ":income_filed"
    ).rows() == [
        (50, 0, 600, date(2025, 6, 5), date(2025, 3, 1)),
        (5, 0, None, None, None),
    ]
    assert "line_1195" not in read_tables(sent.items()).table.columns
