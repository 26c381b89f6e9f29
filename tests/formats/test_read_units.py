import pytest

from scoring.formats.errors import Question, ReadError
from scoring.formats.tables import read_tables
from tests.formats.files import cells, column, filing, known, read, warnings


def together(*texts):
    data = [text.encode() if isinstance(text, str) else text for text in texts]
    return read_tables([(f"file{n}", each) for n, each in enumerate(data)], None, known())


@pytest.mark.parametrize("heading", ["Од. вим.", "Одиниці виміру", "Unit", "Unit of measure"])
def test_a_column_of_units_beside_the_items_is_obeyed(heading):
    reading = read(
        f"Показник;{heading};2024\nTotal assets;млн грн;1,5\nEquity;тис. грн;400\n"
        "Cash;тис. грн;20\nreturn_on_assets;%;12,5\nquick_ratio;коеф.;0,67\n"
    )
    assert cells(reading, "total_assets", "equity", "return_on_assets", "quick_ratio") == {
        "total_assets": [1500],
        "equity": [400],
        "return_on_assets": [0.125],
        "quick_ratio": [0.67],
    }


def test_line_2000_has_a_unit_like_any_other():
    text = "Код рядка;Од. вим.;2024\n1300;тис. грн;900\n1495;тис. грн;400\n2000;млн грн;5\n"
    assert column(text, "net_sales") == [5000]


def test_files_in_different_units_are_brought_to_the_firsts():
    reading = together("id;Equity, тис. грн\nA;400\n", "id;EBIT, млн грн\nA;0,5\n")
    assert cells(reading, "equity", "ebit") == {"equity": [400], "ebit": [500]}
    assert "“file1” is multiplied by 1000" in warnings(reading)


def test_a_filing_is_in_thousands():
    balance = filing("S0100115", {"B1300": 1000, "B1495": 400})
    reading = together(balance, "ЄДРПОУ;Рік;Market value, млн грн\n12345;2024;2\n")
    assert reading.table["market_value"].drop_nulls().to_list() == [2000]


def test_an_amount_with_no_unit_beside_one_that_has_it_is_a_question():
    text = "id;Market value, млн грн;Equity\nA;2;400\n"
    with pytest.raises(Question, match="“Equity” has amounts that state none") as asked:
        read(text)
    assert asked.value.option == "unit"
    reading = read(text, unit="thousands")
    assert cells(reading, "market_value", "equity") == {"market_value": [2], "equity": [0.4]}
    assert reading.unit == 1e6


@pytest.mark.parametrize(
    "texts",
    [
        ["id;Market value (USD);Equity (UAH)\nA;25;400\n"],
        ["id;Market value, $;Equity, тис. грн\nA;25;400\n"],
        ["id;Market value;Equity\nA;$25;400 грн\n"],
        ["id;Market value (USD)\nA;25\n", "id;Equity, грн\nA;400\n"],
    ],
)
def test_a_firms_amounts_in_two_currencies_are_refused(texts):
    with pytest.raises(ReadError, match=r"is in USD, but .* is in UAH"):
        together(*texts)


@pytest.mark.parametrize(
    "texts",
    [
        ["id;Cash;Equity\nA;$1;$25\nB;2 грн;400 грн\n"],
        ["id;Equity, грн;Exposure, $\nA;25;1\nB;400;2\n"],
        ["id;Equity (USD)\nA;25\n", "id;Equity (UAH)\nB;400\n"],
    ],
)
def test_currencies_that_meet_in_no_ratio_may_differ(texts):
    assert together(*texts).table["equity"].to_list() == [25, 400]


def test_a_percentage_is_not_an_amount():
    reading = read("id,ebit\nA,8%\nB,80\nC,x\n")
    assert cells(reading, "ebit", "ebit:text") == {
        "ebit": [None, 80, None],
        "ebit:text": ["8%", None, "x"],
    }


def test_liabilities_with_a_ledgers_minus_are_noted_on_their_row():
    reading = read("id,total_liabilities,equity\nA,-600,400\nB,600,-400\n")
    assert "is negative, and is read as it stands. See row 2 (A)." in warnings(reading)


@pytest.mark.parametrize(
    "text",
    [
        "id,fiscal_year,period_end,ebit\nA,2024,2024-06-30,80\n",
        "id,year,date,ebit\nA,2024,2025-03-31,80\n",
    ],
)
def test_a_date_that_may_end_a_financial_year_is_not_annualised_unasked(text):
    with pytest.raises(Question, match="twelve months"):
        read(text)
    with pytest.raises(Question, match="twelve months"):
        together(text.replace("ebit", "cash"), text)
    assert column(text, "ebit", interim="as-is") == [80]


def test_a_date_beside_its_calendar_year_is_still_annualised():
    assert column("id,year,date,ebit\nA,2024,2024-06-30,80\n", "ebit") == [160]


def test_a_code_that_lost_its_zeros_in_one_years_file_is_the_same_firm():
    reading = together("id,year,cash\n00032106,2023,1\n", "id,year,cash\n32106,2024,2\n")
    assert reading.table["firm_id"].to_list() == ["00032106", "00032106"]
