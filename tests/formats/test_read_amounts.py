"""Units in titles, headings and cells; what a header means; workbooks as they look."""

import io

import pytest
import xlsxwriter
import xlwt
from odf import opendocument
from odf.table import TableRow

from scoring.formats.errors import Question, ReadError
from scoring.formats.problem_rows import problem_rows
from scoring.formats.tables import Options, read_tables
from scoring.inputs.columns import Columns
from scoring.inputs.quantity import Fault
from tests.formats.files import cells, column, known, ods, read, warnings, xls, xlsx

SIDEWAYS = "Item;2024\nTotal assets;1000\nEquity;400\n"
UPRIGHT = "id;Total assets;Equity\nA;1000;400\n"


def asked(content, **options):
    with pytest.raises(Question) as question:
        read(content, **options)
    return question.value


@pytest.mark.parametrize("table", [SIDEWAYS, UPRIGHT])
@pytest.mark.parametrize(
    ("title", "unit", "currency"),
    [
        ("Одиниця виміру: тис. грн з одним десятковим знаком", 1e3, "UAH"),
        ("Одиниця виміру:;млн грн", 1e6, "UAH"),
        ("Баланс (у тисячах гривень)", 1e3, "UAH"),
        ("Баланс, тиc.грн", 1e3, "UAH"),  # A Latin c.
        ("Усі суми наведено в млн дол. США", 1e6, "USD"),
        ("(In millions, except per share data)", 1e6, None),
        ("Balance sheet in thousands of U.S. dollars", 1e3, "USD"),
        ("€'000", 1e3, "EUR"),
        ("Currency: USD\nAll numbers in thousands", 1e3, "USD"),
        ("Amounts in £", 1, "GBP"),
        ("Заявка на кредит 5 млн грн", None, None),
        ("ТОВ «Мільйон»", None, None),
        ("Dollar General", None, None),
        ("Ticker;MM", None, None),
        ("Одиниця виміру;тис. грн;Контрольна сума;123", 1e3, "UAH"),
        ("Валюта балансу та капітал", None, None),
    ],
)
def test_a_title_gives_the_unit_and_currency(table, title, unit, currency):
    reading = read(f"{title}\n{table}", delimiter="semicolon")
    assert (reading.unit, reading.currencies) == (unit, {currency} - {None})
    assert cells(reading, "total_assets", "equity") == {"total_assets": [1000], "equity": [400]}


@pytest.mark.parametrize(
    "text",
    [
        "Item;2024, тис. грн\nTotal assets;1000\nEquity;400\n",
        "Показник, тис. грн;2024\nTotal assets;1000\nEquity;400\n",
        "Item;2024\n;тис. грн\nTotal assets;1000\nEquity;400\n",
        "Item;2024\nCurrency;UAH\nUnits;thousands\nTotal assets;1000\nEquity;400\n",
        SIDEWAYS + "Усі суми в тис. грн\n",
        "id;year;Total assets;Equity;Од. вим.\nA;2024;1000;400;тис. грн\n",
        "id;year;Total assets (UAH '000);Equity, ₴k\nA;2024;1000;400\n",
    ],
)
def test_a_heading_gives_the_unit_and_is_still_read(text):
    reading = read(text)
    assert (reading.unit, reading.currencies) == (1e3, {"UAH"})
    assert cells(reading, "period", "equity") == {"period": ["2024"], "equity": [400]}


def test_columns_and_statements_of_one_sheet_may_differ_in_unit():
    text = "Item;2023, тис. грн;2024, млн грн\nTotal assets;900;1,5\nEquity;(400);0,5\n"
    assert column(text, "equity") == [-400, 500]
    text = f"Баланс, тис. грн\n{SIDEWAYS}Звіт про фінансові результати, грн\nEBIT;80000\n"
    assert cells(read(text), "equity", "ebit") == {"equity": [400], "ebit": [80]}


def test_rows_may_differ_in_unit():
    text = "id;year;Equity;Unit\nA;2023;400;thousands\nA;2024;0,5;millions\n"
    assert column(text, "equity") == [400, 500]


def test_firms_may_have_names_like_units():
    reading = read("Item;Mill;CAD\nTotal assets;900;1000\nEquity;300;400\n")
    assert cells(reading, "firm_id", "equity") == {"firm_id": ["Mill", "CAD"], "equity": [300, 400]}


def test_an_exposure_keeps_its_own_unit_under_a_title():
    assert column("Баланс, тис. грн\nid;Equity;Exposure, грн\nA;1;2000\n", "exposure") == [2]


def test_an_unknown_items_unit_is_only_its_own():
    assert read(f"{SIDEWAYS}Shares, thousands;15\nEBIT;80\n").unit is None


@pytest.mark.parametrize(
    "text",
    [
        f"Одиниця виміру: умовні одиниці\n{SIDEWAYS}",
        f"Rs. in lakhs\n{UPRIGHT}",
        f"In thousands\nIn millions\n{UPRIGHT}",
        "Item;2024, сотні грн\nTotal assets;1000\nEquity;400\n",
        "id;Total assets, тис. грн;Equity (crore)\nA;1000;400\n",
        "In thousands\nid;Total assets;Equity ($)\nA;1000;400\n",
        "id;Total assets;Equity\nA;1M;400\n",
        "id;Total assets;Equity ₩\nA;1000;400\n",
    ],
)
def test_a_unit_that_is_not_understood_is_asked_for(text):
    assert asked(text, delimiter="semicolon").option == "unit"
    reading = read(text, unit="thousands", delimiter="semicolon")
    assert reading.unit == 1e3
    assert cells(reading, "total_assets", "equity") == {"total_assets": [1000], "equity": [400]}


def test_a_file_with_no_unit_is_not_joined_unasked_to_one_that_has_it():
    files = [("a", "id;Equity, тис. грн\nA;400\n".encode()), ("b", b"id;EBIT\nA;80000\n")]
    with pytest.raises(Question, match="“b” has amounts that state none"):
        read_tables(files)
    assert read_tables(files, Options(unit="ones")).table["ebit"].to_list() == [80]


def test_a_bare_currency_is_a_unit_of_one():
    text = "id,Equity ($m),Sales (USDm),Market cap ($)\nA,400,900,100000000\n"
    assert column(text, "market_value") == [100]


def test_a_renamed_column_keeps_its_unit():
    text = "id;Cash, тис. грн;Own funds, млн грн\nA;20;0,4\n"
    assert column(text, "equity", columns={"Own funds, млн грн": "equity"}) == [400]


@pytest.mark.parametrize(
    "text",
    [
        "тис. грн\nid;Equity;Market cap (USD m)\nA;400;2\n",
        "Item;2023, $m;2024, €m\nTotal assets;900;1000\nEquity;400;500\n",
        "id;year;Equity;Currency\nA;2023;400;USD\nA;2024;500;UAH\n",
    ],
)
def test_two_currencies_are_refused_wherever_they_stand(text):
    with pytest.raises(ReadError, match="in one currency"):
        read(text)


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ("1.2B", 1.2e9),
        ("$480M", 480e6),
        ("(15k)", -15e3),
        ("-€2.5bn", -2.5e9),
        ("1,5 млрд", 1.5e9),
        ("480 млн грн", 480e6),
        ("1 200 тис. грн.", 1.2e6),
    ],
)
def test_an_amount_may_have_its_unit_after_it(cell, value):
    assert column(f"id;Equity\nA;{cell}\nB;0\n", "equity") == [value, 0]
    assert column(f"id;Equity, millions\nA;{cell}\nB;7\n", "equity") == [value / 1e6, 7]


def test_a_ratio_has_no_unit_after_it():
    assert column("id;current_ratio\nA;2M\n", "current_ratio:text") == ["2M"]


@pytest.mark.parametrize(
    "blank", ["( - )", "(—)", "[ – ]", "(   )", "()", "{-}", "(--)", "( _ )", "(-,-)", "（-）"]
)
def test_a_dash_in_any_brackets_is_a_blank_loss(blank):
    assert column(f"id;line_2350;line_2355\nA;410;{blank}\n", "net_income") == [410]


@pytest.mark.parametrize(
    ("header", "key"),
    [
        ("Equity ratio", "equity_to_assets"),
        ("Inventories, days", "inventory_days"),
        ("Дебіторська заборгованість, днів", "receivables_days"),
        ("Current ratio, times", "current_ratio"),
        ("Total Revenue", "net_sales"),
        ("Revenue, net", "net_sales"),
        ("Capital and reserves", "equity"),
        ("Усього оборотних активів", "current_assets"),
        ("Earnings before interest and taxes (EBIT)", "ebit"),
        ("Cost of revenue", "cost_of_goods_sold"),
        ("Total stockholders' equity", "equity"),
        ("Income before income taxes", "pre_tax_profit"),
    ],
)
def test_what_a_header_means(header, key):
    assert read(f"id;{header}\nA;0,5\n").columns[1].key == key


def test_a_ratio_of_an_item_that_a_grade_needs_is_asked_about():
    text = "id;Total assets;Sales ratio\nA;1000;0,9\n"
    question = asked(text)
    assert question.option == "columns"
    assert {"Sales ratio=net_sales", "Sales ratio="} <= {each.value for each in question.choices}
    assert "net_sales" not in read(text, columns={"Sales ratio": ""}).table
    assert column("id;Sales;Sales ratio\nA;900;0,9\n", "net_sales") == [900]
    assert asked("Item;Unit;2024\nEquity;;400\nCash;;3\nSales;times;2\n").option == "columns"


def test_a_formula_that_was_never_calculated_is_no_figure():
    output = io.BytesIO()
    with xlsxwriter.Workbook(output) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["id", "EBIT", "cash", "equity"])
        sheet.write_row(1, 0, ["A", "=1+1", 0])
        sheet.write_formula(1, 3, "=2+2", None, 4)
    table = read(output.getvalue()).table
    assert table.select("ebit", "cash", "equity").row(0) == (None, 0, 4)
    reason = Fault("text", "ebit").message(Columns(table), 0).english()
    assert reason.startswith("Row 2, column EBIT: the formula was never calculated.")


@pytest.mark.parametrize("code", ['0.0"%"', r"0.0\%", '0.0" %"'])
def test_a_format_that_only_adds_a_percent_sign_counts(code):
    rows = {"S": [["id", "net_margin"], ["A", 1.5]]}
    book = xlsx(rows, lambda book: setattr(book["S"]["B2"], "number_format", code))
    assert column(book, "net_margin") == column(xls(rows, {1: code}), "net_margin") == [0.015]


def test_a_format_that_shows_thousands_agrees_with_its_title():
    rows = {"S": [["тис. грн"], ["id", "equity", "cash"], ["A", 400_000, 20]]}
    book = xlsx(rows, lambda book: setattr(book["S"]["B3"], "number_format", "#,##0,"))
    assert cells(read(book), "equity", "cash") == {"equity": [400], "cash": [20]}


def xlsx_hiding_row_3(rows):
    return xlsx({"S": rows}, lambda book: setattr(book["S"].row_dimensions[3], "hidden", True))


def xls_hiding_row_3(rows):
    book, output = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("S")
    for number, row in enumerate(rows):
        for place, cell in enumerate(row):
            sheet.write(number, place, cell)
    sheet.row(2).hidden = True
    book.save(output)
    return output.getvalue()


def ods_hiding_row_3(rows):
    book, output = opendocument.load(io.BytesIO(ods({"S": rows}))), io.BytesIO()
    book.getElementsByType(TableRow)[2].setAttribute("visibility", "collapse")
    book.write(output)
    return output.getvalue()


@pytest.mark.parametrize("book", [xlsx_hiding_row_3, xls_hiding_row_3, ods_hiding_row_3])
def test_hidden_rows_are_read_and_mentioned(book):
    reading = read(book([["id", "equity"], ["A", 1], ["B", 2]]))
    assert reading.table.height == 2
    assert "Hidden rows are read like the others (1): 3." in warnings(reading)


@pytest.mark.parametrize("header", ["Власний капітал, тис. грн", "Рядок 1495"])
def test_a_bad_cell_is_named_by_the_users_header(header):
    table = read(f"id;{header}\nA;багато\n").table
    assert (
        f"column {header}: “багато" in Fault("text", "equity").message(Columns(table), 0).english()
    )
    assert problem_rows(table, known())["problem"][0].startswith(f"Column {header}: “багато")
