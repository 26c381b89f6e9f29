"""Units and currencies that number formats, numbers and line codes state."""

import io

import pytest
from odf import opendocument
from odf import table as ods_table

from scoring.formats.errors import Question, ReadError
from tests.formats.files import cells, ods, read, warnings, xls, xlsx

ROWS = [["firm_id", "equity", "cash"], ["A", -1500.25, 2000]]


def formatted(rows=ROWS, **formats):
    def change(book):
        for place, code in formats.items():
            book.active[place].number_format = code

    return xlsx({"Sheet": rows}, change)


def changed_ods(change):
    book, output = opendocument.load(io.BytesIO(ods({"Sheet": ROWS}))), io.BytesIO()
    change(book)
    book.write(output)
    return output.getvalue()


@pytest.mark.parametrize(
    ("code", "currencies", "unit", "cash"),
    [
        ('"$"#,##0', {"USD"}, 1, 2000),
        ('"$"#,##0_);("$"#,##0)', {"USD"}, 1, 2000),
        ("[$€-2] #,##0.00;[Red]-[$€-2] #,##0.00", {"EUR"}, 1, 2000),
        ('#,##0 "грн"', {"UAH"}, 1, 2000),
        (r"#,##0\ [$₴-422]", {"UAH"}, 1, 2000),
        ('#,##0 "тис. грн"', {"UAH"}, 1000, 2000),
        ('#,##0, "тис. грн"', {"UAH"}, 1000, 2),
        (r"_-* #,##0\ _₴_-", set(), None, 2000),
        ("[$-409]#,##0", set(), None, 2000),
    ],
)
def test_a_number_format_states_its_currency(code, currencies, unit, cash):
    reading = read(formatted(B2=code, C2=code))
    assert (reading.currencies, bool(reading.unit)) == (currencies, bool(unit))
    found = reading.table.select("equity", "cash").row(0)
    wanted = [each * cash / 2000 * (unit or 1) for each in ROWS[1][1:]]
    assert [each * (reading.unit or 1) for each in found] == pytest.approx(wanted)


def test_two_currencies_in_formats_are_refused_in_each_kind_of_workbook():
    def in_currencies(book):
        found = book.getElementsByType(ods_table.TableCell)[-2:]
        for cell, code in zip(found, ("USD", "EUR"), strict=True):
            cell.setAttribute("valuetype", "currency")
            cell.setAttribute("currency", code)

    dollars, euros = '"$"#,##0', "[$€-2] #,##0"
    for book in (
        formatted(B2=dollars, C2=euros),
        xls({"Sheet": ROWS}, {1: dollars, 2: euros}),
        changed_ods(in_currencies),
    ):
        with pytest.raises(ReadError, match="is in USD, but “cash” is in EUR"):
            read(book)


def test_firms_may_differ_in_currency_but_one_firms_periods_may_not():
    dollars, euros = '"$"0', "[$€-2]0"
    firms = formatted([*ROWS, ["B", 1, 2]], B2=dollars, C2=dollars, B3=euros, C3=euros)
    assert read(firms).currencies == {"USD", "EUR"}
    years = [["Item", 2023, 2024], ["Equity", 1, 2], ["Cash", 3, 4]]
    with pytest.raises(ReadError, match="one currency"):
        read(formatted(years, B2=dollars, B3=dollars, C2=euros, C3=euros))


def test_hidden_columns_are_mentioned():
    def hide(book):
        book.active.column_dimensions.group("C", "XFD", hidden=True)

    def hide_in_ods(book):
        (sheet,) = book.getElementsByType(ods_table.Table)
        sheet.insertBefore(ods_table.TableColumn(visibility="collapse"), sheet.firstChild)
        sheet.insertBefore(ods_table.TableColumn(numbercolumnsrepeated=2), sheet.firstChild)

    for book in (xlsx({"Sheet": ROWS}, hide), changed_ods(hide_in_ods)):
        assert warnings(read(book)) == "Hidden columns are read like the others (1): C."


@pytest.mark.parametrize("header", ["Units", "Одиниця"])
def test_a_column_of_numeric_units_is_applied_or_asked_about(header):
    reading = read(f"firm_id,{header},equity\nA,1000,5\nB,1000000,7\nC,1,9")
    assert (reading.table["equity"] * reading.unit).to_list() == pytest.approx([5e3, 7e6, 9])
    for odd in ("100", "", "2000"):
        with pytest.raises(Question) as asked:
            read(f"firm_id,{header},equity\nA,1000,5\nB,{odd},7")
        assert asked.value.option == "unit"
    assert read(f"firm_id,{header},equity\nA,1,5\nB,2,7").unit is None


def test_a_line_code_with_a_unit_is_that_line():
    reading = read("firm_id;1300 (грн);1495 (грн);2000, тис. грн\nA;5000;100;7")
    assert cells(reading, "total_assets", "net_sales") == {
        "total_assets": [5000],
        "net_sales": [7000],
    }


@pytest.mark.parametrize("code", [1300, 2000])
def test_a_line_code_with_an_unknown_unit_is_asked_about(code):
    with pytest.raises(Question, match="is not clear from “сотні грн”"):
        read(f"firm_id;{code}, сотні грн;1495, грн\nA;5000;7")


@pytest.mark.parametrize(
    "title",
    [
        "$ in millions except market cap",
        "(in millions; except per share data and market value in thousands)",
        "млн грн (крім ринкової капіталізації)",
    ],
)
@pytest.mark.parametrize(
    "table",
    [
        [["firm_id", "Equity", "Cash", "Market cap"], ["A", 400, 30, 100000]],
        [["Item", "2024"], ["Equity", 400], ["Cash", 30], ["Market cap", 100000]],
    ],
)
def test_an_item_that_the_title_leaves_out_of_its_unit_is_asked_about(title, table):
    book = xlsx({"Sheet": [[title], *table]})
    with pytest.raises(Question, match="Market cap"):
        read(book)
    reading = read(book, unit="thousands")
    assert (reading.unit, reading.table.select("equity", "market_value").row(0)) == (
        1e6,
        (400, 100),
    )


@pytest.mark.parametrize(
    ("title", "unit"),
    [
        ("In millions, except cash dividends per share", 1e6),
        ("Одиниця виміру: грн. коп.", 1),
        ("тысяч гривен", 1e3),
    ],
)
def test_a_title_that_needs_no_question(title, unit):
    assert read(xlsx({"Sheet": [[title], *ROWS]})).unit == unit


def test_thousands_of_an_unknown_currency_are_not_passed_over():
    with pytest.raises(Question, match="тис"):
        read(xlsx({"Sheet": [["тис.гр."], *ROWS]}))


@pytest.mark.parametrize("code", ['0.0"％"', '0.0" pct"', '0.0" per cent"'])
def test_a_format_may_spell_its_percent_sign(code):
    reading = read(formatted([["firm_id", "net_margin"], ["A", 1.5]], B2=code))
    assert reading.table["net_margin"].to_list() == [0.015]
