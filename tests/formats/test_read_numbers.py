import math
from decimal import Decimal

import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import scoring
from scoring.formats.tables import Question, delimited
from scoring.formats.tables.cells import parse
from scoring.formats.tables.decimal_marks import DecimalMarks
from scoring.formats.tables.numbers import Numbers
from tests.formats.files import cells, column, read, warnings

STYLES = [(".", g) for g in ("", ",", " ", "\u00a0", "'")] + [
    (",", g) for g in ("", ".", " ", "\u00a0", "\u202f", "’")
]
MINUSES = ["-{}", "−{}", "({})", "{}-", "– {}"]
decimals = st.builds(
    lambda digits, places: Decimal(digits).scaleb(-places),
    st.integers(-(10**12), 10**12) | st.integers(-5000, 5000),
    st.integers(0, 5),
)


def written(value, style, minus="-{}"):
    mark, group = style
    text = f"{abs(value):,f}".translate({ord(","): group, ord("."): mark})
    return minus.format(text) if value < 0 else text


def file(*texts, header="equity", sign=";"):
    return f"firm_id{sign}{header}\n" + "".join(f"F{n}{sign}{t}\n" for n, t in enumerate(texts))


def read_column(texts, answer=""):
    numbers = Numbers("equity", given=answer)
    numbers.add(pl.Series(texts))
    return numbers.values(DecimalMarks([numbers], [], answer, "").of(numbers))


@settings(max_examples=120)
@given(
    st.lists(decimals, min_size=1, max_size=5), st.sampled_from(STYLES), st.sampled_from(MINUSES)
)
def test_a_column_in_one_style_is_read_exactly_or_asked_about(values, style, minus):
    texts = [written(value, style, minus) for value in values]
    try:
        found = read_column(texts)
    except Question:
        found = read_column(texts, "point" if style[0] == "." else "comma")
    assert found.numbers.to_list() == [float(value) for value in values]


@settings(max_examples=40)
@given(st.lists(st.text("0123456789.,' -+()%eE−x", max_size=9), min_size=50, max_size=50))
def test_whatever_is_read_as_a_number_has_exactly_the_cells_digits(texts):
    for text, row in zip(texts, parse(pl.Series(texts)).iter_rows(named=True), strict=True):
        for mark, sign in (("point", "."), ("comma", ",")):
            if row[mark] is not None and "e" not in text.lower():
                digits = "".join(c for c in text if c.isdigit() or c == sign).replace(",", ".")
                negative = any(c in text for c in "-−(")
                value = float(digits) * (-1 if negative else 1) / (100 if "%" in text else 1)
                assert row[mark] == pytest.approx(value), text
                assert "x" not in text


@pytest.mark.parametrize(
    "text",
    [
        "1,23,4",
        "12 34",
        "1.2.3",
        "--5",
        "5-3",
        "(-5)",
        "1e999",
        "0x10",
        "1_000",
        "12a",
        "1/2",
        "<5",
        "inf",
    ],
)
def test_a_near_miss_is_text_and_never_a_number(text):
    assert cells(read(file("0.5", text)), "equity", "equity:text") == {
        "equity": [0.5, None],
        "equity:text": [None, text],
    }


def test_currency_signs_exponents_and_infinity_are_numbers():
    texts = ["$1,234.50", "-$5", "($7.25)", "1 200 грн", "1.5E+03", "+4", ".5", "inf", "'12"]
    found = column(file(*texts, header="quick_ratio"), "quick_ratio")
    assert found == [1234.5, -5, -7.25, 1200, 1500, 4, 0.5, math.inf, 12]


def test_blanks_in_their_many_spellings_are_missing():
    texts = ["", " ", "-", "–", "—", "n/a", "N/A", "н/д", "?", "NaN", "NULL", "#N/A", "#ДЕЛ/0!"]
    reading = read(file("1", *texts))
    assert reading.table["equity"].to_list() == [1, *[None] * len(texts)]
    assert "equity:text" not in reading.table.columns
    assert "spreadsheet error" in warnings(reading)


@pytest.mark.parametrize(
    ("text", "point", "comma"),
    [
        (file("1,234", "15"), 1234, 1.234),
        (file("1.234", "15"), 1.234, 1234),
        (file('"1,234"', "15", sign=","), 1234, 1.234),
    ],
)
def test_a_number_that_nothing_settles_is_a_question_with_an_option(text, point, comma):
    with pytest.raises(Question, match="234” in the column “equity”") as asked:
        read(text)
    assert asked.value.option == "decimal"
    assert column(text, "equity", decimal="point") == [point, 15]
    assert column(text, "equity", decimal="comma") == [comma, 15]


@pytest.mark.parametrize(
    ("other", "value"), [("0,5", 1.234), ("0,125", 1.234), ("2,000,000", 1234), ("2.5", 1234)]
)
def test_another_cell_or_another_column_settles_it(other, value):
    assert column(file("1,234", other), "equity")[0] == value
    assert column(file(f"1,234;{other}", header="equity;cash"), "equity") == [value]


def test_the_last_row_of_a_long_file_settles_the_first(monkeypatch):
    monkeypatch.setattr(delimited, "CHUNK_BYTES", 2000)
    assert column(file(*["1.234"] * 500, "2.000,5"), "equity") == [1234] * 500 + [2000.5]


@pytest.mark.parametrize("plain", ["12", "0.5"])
@pytest.mark.parametrize(
    ("cell", "value"), [("n/a", None), ("(3)", -3), ("NaN", None), ("7.25", 7.25)]
)
def test_an_odd_cell_deep_in_a_plain_column_is_read_like_any_other(monkeypatch, plain, cell, value):
    monkeypatch.setattr(delimited, "CHUNK_BYTES", 500)
    around = [float(plain)] * 150
    assert column(file(*[plain] * 150, cell, *[plain] * 150), "equity") == [*around, value, *around]


def test_commas_between_cells_imply_a_decimal_point():
    assert column(file("1.234", sign=","), "equity") == [1.234]


@pytest.mark.parametrize("header", ["kved", "account"])
def test_a_column_of_codes_does_not_settle_the_numbers(header):
    with pytest.raises(Question):
        read(file("1,234;64.92", header=f"equity;{header}"))


def test_columns_that_disagree_settle_nothing_for_a_third():
    with pytest.raises(Question):
        read(file("1,234;0.5;0,5", header="equity;cash;inventory"))


def test_a_cell_in_the_other_style_is_not_a_number_and_casts_doubt():
    reading = read(file("0.5", "1.25", "1,7", "1,234", "3"))
    assert reading.table["equity"].to_list() == [0.5, 1.25, None, None, 3]
    assert "mixes decimal points and decimal commas" in warnings(reading)


def test_an_option_that_the_file_contradicts_is_reported():
    reading = read(file("1,234;0.5", header="equity;cash"), decimal="comma")
    assert cells(reading, "equity", "cash") == {"equity": [1.234], "cash": [0.5]}
    assert "“cash”" in warnings(reading)


def values(text):
    return scoring.load("weighted-criteria").values(read(text).table)


@pytest.mark.parametrize(
    "text",
    [
        file("15%;20 %", "(7,5%);-2,5%", header="profit_to_costs;sales_growth_percent"),
        file("15;20", "-7,5;-2,5", header="Profit to costs, %;Sales growth, %"),
        "firm_id;profit_to_costs;Sales growth\n;%;%\nA;15;20\nB;-7,5;-2,5\n",
        "profit_to_costs;Sales growth\n%;%\n15;20\n-7,5;-2,5\n",
        file("0,15;20", "-0,075;-2,5", header="profit_to_costs;sales_growth_percent"),
    ],
)
def test_percent_is_a_fraction_unless_the_variable_is_itself_in_percent(text):
    found = values(text)
    assert list(found["profit_to_costs"]) == [0.15, -0.075]
    assert list(found["sales_growth_percent"]) == [20, -2.5]


def test_small_values_under_a_percent_header_are_a_question():
    text = file("0.15", header="profit_to_costs (%)")
    with pytest.raises(Question, match="says percent"):
        read(text)
    assert column(text, "profit_to_costs", percent="fraction") == [0.15]
    assert column(text, "profit_to_costs", percent="percent") == [0.0015]


def test_a_forgotten_percent_sign_is_reported():
    assert "only some cells" in warnings(read(file("15%", "12", header="profit_to_costs")))


def test_an_items_share_in_percent_is_not_the_item():
    assert "equity" not in read(file("40;1", header="Equity, %;cash")).table.columns


def test_headers_in_different_units_are_brought_to_one():
    reading = read(file("500;2;700", header="Cash, thousand UAH;Equity, млн грн;Запаси (тис. грн)"))
    assert cells(reading, "cash", "equity", "inventory") == {
        "cash": [500],
        "equity": [2000],
        "inventory": [700],
    }
    assert "multiplied by 1000" in warnings(reading)


def test_costs_printed_in_brackets_are_amounts():
    reading = read(file("(50)", "(20)", header="Interest expense"))
    assert reading.table["interest_expense"].to_list() == [50, 20]
    assert "written with a minus" in warnings(reading)
