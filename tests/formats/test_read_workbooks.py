from datetime import date, datetime
from decimal import Decimal

import polars as pl
import pytest

from scoring.formats.tables import Question, ReadError
from tests.formats import files
from tests.formats.files import CLEAN, ROWS, cells, column, ods, parquet, read, warnings, xls, xlsx

WRITERS = pytest.mark.parametrize("write", [xlsx, xls, ods])


@WRITERS
def test_a_workbook_reads_as_the_clean_file_whatever_its_name(write):
    assert cells(read(write({"Firms": ROWS}), "firms.csv")) == CLEAN


@WRITERS
def test_a_table_may_begin_anywhere_under_a_title(write):
    rows = [[], [None, "Borrowers"], [], *([None, None, *row] for row in ROWS)]
    reading = read(write({"Firms": [*rows, [None, None, "Total", None, None, 1236079.75]]}))
    assert cells(reading) == CLEAN
    assert reading.table[":row"].to_list() == [5, 6, 7]


@WRITERS
def test_a_number_cell_is_never_in_doubt_and_does_not_settle_a_text_cell(write):
    assert column(write({"S": [["cash"], [1.234], ["2,5"]]}), "cash") == [1.234, 2.5]
    with pytest.raises(Question):
        read(write({"S": [["cash"], [2.5], ["1,234"]]}))


def test_percent_cells_are_marked_in_every_kind_of_workbook():
    def as_percent(book):
        book["S"]["B2"].number_format = "0.0%"

    sheets = {"S": [["firm_id", "sales_growth_percent"], ["A", 0.225]]}
    for data in (xlsx(sheets, as_percent), xls(sheets, {1: "0%"}), ods(sheets, percent=[1])):
        assert cells(read(data), "sales_growth_percent", "sales_growth_percent:percent") == {
            "sales_growth_percent": [0.225],
            "sales_growth_percent:percent": [True],
        }


def test_a_code_keeps_the_zeros_that_its_format_shows():
    assert column(xls({"S": [["id", "cash"], [3382, 1]]}, {0: "00000000"}), "firm_id") == [
        "00003382"
    ]


def test_dates_are_periods_and_a_number_turned_into_a_date_is_no_number():
    data = xlsx({"S": [["date", "cash"], [datetime(2024, 12, 31), date(2024, 5, 1)]]})
    assert cells(read(data), "period", "cash:text") == {
        "period": ["2024-12-31"],
        "cash:text": ["2024-05-01"],
    }


def test_an_error_is_blank_but_never_a_zero_line_and_an_uncalculated_formula_is_no_blank():
    rows = [["id", "cash", 1195, 1300, "equity"], ["A", "#DIV/0!", "#REF!", 9, "=1+1"]]
    table = read(xlsx({"S": rows})).table
    assert table.select("cash", "current_assets", "equity").row(0) == (None, None, None)
    assert "cash:text" not in table.columns
    assert table["current_assets:text"][0]
    assert table["equity:text"][0]


def test_a_code_merged_over_a_firms_rows_belongs_to_each():
    rows = [["firm_id", "year", "cash"], ["A", 2023, 1], [None, 2024, 2], ["B", 2024, 3]]
    data = xlsx({"S": rows}, lambda book: book["S"].merge_cells("A2:A3"))
    assert column(data, "firm_id") == ["A", "A", "B"]


@WRITERS
def test_the_one_sheet_with_firms_is_found_among_others(write):
    notes = [["About this file"], ["Author", "Risk department"], ["Version", 3]]
    reading = read(write({"Notes": notes, "Firms": ROWS, "Empty": []}))
    assert cells(reading) == CLEAN
    assert "not read: Notes." in warnings(reading)


def test_several_sheets_of_firms_are_a_question():
    data = xlsx({"2023": [["id", "cash"], ["A", 1]], "2024": [["id", "cash"], ["A", 2]]})
    with pytest.raises(Question) as asked:
        read(data)
    assert [choice.value for choice in asked.value.choices] == ["2023", "2024", "*"]
    assert column(data, "cash", sheet="2024") == [2]
    assert cells(read(data, sheet="*"), "period", "cash") == {
        "period": ["2023", "2024"],
        "cash": [1, 2],
    }
    with pytest.raises(ReadError, match="no sheet “2025”"):
        read(data, sheet="2025")


def test_a_firms_two_forms_on_two_sheets_make_one_row():
    balance = [["Item", 2024], ["Cash", 1], ["Equity", 2]]
    income = [["Item", 2024], ["Net sales", 3], ["Net income", 4]]
    reading = read(xlsx({"Balance": balance, "Income": income}), "Нива.xlsx")
    assert reading.table.select("firm_id", "cash", "net_income").rows() == [("Нива", 1, 4)]


def test_a_printed_form_on_a_fine_grid_keeps_a_sign_whose_brackets_stand_apart():
    gap = [None] * 9
    rows = [
        ["Звіт про фінансові результати за 2024 рік"],
        ["Стаття", *gap, "Код рядка", None, "За звітний період"],
        ["Чистий дохід", *gap, 2000, None, 100.5],
        ["Фінансовий результат", *gap, 2290, "(", 7.125, ")"],
        ["Чистий прибуток (збиток)", *gap, 2350, "(", 8, ")"],
    ]
    table = read(xlsx({"S": rows})).table
    assert table.select("period", "net_sales", "pre_tax_profit", "net_income").rows() == [
        ("2024", 100.5, -7.125, -8)
    ]


def test_a_sheet_for_each_firm_gives_its_name():
    sheet = [["Item", 2024], ["Cash", 1], ["Equity", 2]]
    assert column(xlsx({"Нива": sheet, "Зоря": sheet}), "firm_id", sheet="*") == ["Нива", "Зоря"]


def test_parquet_reads_as_the_clean_file():
    assert cells(read(parquet(CLEAN | {"period": [2023, 2024, 2024]}))) == CLEAN


def test_parquet_types_keep_their_values():
    data = parquet(
        {
            "firm_id": [7.0],
            "date": [datetime(2024, 12, 31, 12)],
            "cash": pl.Series([0.225], dtype=pl.Float32),
            "equity": [Decimal("1.234")],
            "inventory": [float("nan")],
            "bankrupt": [True],
            "0": [[1, 2]],
        }
    )
    names = ("firm_id", "period", "cash", "equity", "inventory", "bankrupt")
    assert read(data).table.select(names).row(0) == ("7", "2024-12-31", 0.225, 1.234, None, 1)


def test_an_archive_may_hold_tables():
    assert (
        cells(read(files.archive({"a/firms.xlsx": xlsx({"S": ROWS}), "read me.pdf": "x"}))) == CLEAN
    )
