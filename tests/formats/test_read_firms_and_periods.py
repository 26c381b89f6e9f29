import pytest

import scoring
from scoring.formats.tables import Question
from scoring.formats.tables.periods import read_periods
from tests.formats.files import cells, column, read, warnings

SPELLINGS = {
    "2024-12-31": """2024; 2024.0; FY2024; FY 2024; 2024 р.; за 2024 рік; 2024-12-31; 31.12.2024;
        31.12.24; 31/12/2024; 31-12-2024; 2024/12/31; 20241231; 2024-12-31 00:00:00; 45657;
        2024-12-31T00:00:00Z; 31 Dec 2024; 31-Dec-24; December 31, 2024; 31 грудня 2024 р.; FY24;
        станом на 31.12.2024; Q4 2024; 2024-12; 12.2024; Dec 2024; Tuesday, December 31, 2024""",
    "2024-06-30": """2024Q2; 2024-Q2; Q2 2024; 2 кв. 2024; II квартал 2024 року; ІІ кв 2024;
        H1 2024; І півріччя 2024; 6M 2024; 6 місяців 2024; червень 2024;
        202406; 30.6.2024; Q2'24""",
    None: "31.02.2024; 2024-13-01; Q5 2024; 2023-2024; soon; 24; 12345678",
}


@pytest.mark.parametrize("end", SPELLINGS)
def test_periods_are_read_in_their_usual_spellings(end):
    texts = [text.strip() for text in SPELLINGS[end].split(";")]
    found = {text: p.end and p.end.isoformat() for text, p in read_periods(texts).items()}
    assert found == dict.fromkeys(texts, end)


def dated(*dates):
    return "firm_id,date,cash\n" + "".join(f"F{n},{date},1\n" for n, date in enumerate(dates))


def test_the_column_settles_whether_the_day_comes_first():
    assert column(dated("01/04/2024", "31/12/2024"), "period")[0] == "2024-03-31"
    assert column(dated("01/04/2024", "12/31/2024"), "period")[0] == "2024-01-04"
    assert column(dated("01.04.2024"), "period") == ["2024-03-31"]


@pytest.mark.parametrize("dates", [["01/04/2024"], ["31/12/2024", "12/31/2024"]])
def test_an_order_that_nothing_settles_is_a_question(dates):
    with pytest.raises(Question) as asked:
        read(dated(*dates))
    assert asked.value.option == "dates"
    assert column(dated("01/04/2024"), "period", dates="month-first") == ["2024-01-04"]


def test_a_row_with_no_real_date_is_damaged():
    assert [bool(f) for f in column(dated("2024-12-31", "2024-02-30"), ":fault")] == [False, True]


@pytest.mark.parametrize(
    "text",
    ["year,quarter,cash\n2024,2,1", "period,year,cash\nQ2,2024,1", "Рік,Місяць,cash\n2024,6,1"],
)
def test_a_year_and_its_part_may_be_in_two_columns(text):
    assert column(text, "period") == ["2024-06-30"]


def test_interim_flows_are_annualised_and_balances_are_not():
    reading = read("firm_id,period,net_sales,cash\nA,2023,1000,5\nA,2024-09-30,900,7\n")
    assert cells(reading, "net_sales", "cash") == {"net_sales": [1000, 1200], "cash": [5, 7]}
    assert "annualised" in warnings(reading)


def test_periods_that_look_like_financial_years_are_a_question():
    text = "firm_id,period,net_sales\nA,2023-06-30,100\nA,2024-06-30,120\n"
    with pytest.raises(Question, match="does not end in December"):
        read(text)
    assert column(text, "net_sales", interim="as-is") == [100, 120]
    assert "twelve months" in warnings(read(text, interim="as-is"))
    assert column(text, "net_sales", interim="annualise") == [200, 240]


def test_codes_keep_their_leading_zeros_and_state_codes_get_them_back():
    assert column('firm_id,cash\n007,1\n"=""0042""",2\n7,3\n', "firm_id") == ["007", "0042", "7"]
    assert column("ЄДРПОУ,cash\n3382,1\n3383.0,1\n", "firm_id") == ["00003382", "00003383"]
    assert column("firm_id,1195\n3382,1\n1316718,2\n", "firm_id") == ["00003382", "01316718"]
    assert column("firm_id,1195\n1,1\n2,2\n", "firm_id") == ["1", "2"]


def test_codes_that_only_look_like_numbers_stay_as_they_are():
    assert column("firm_id,cash\n1.1,1\n1.10,2\n1E5,3\nNA,4\n", "firm_id") == [
        "1.1",
        "1.10",
        "1E5",
        "NA",
    ]


def test_a_name_is_one_firm_however_its_letters_are_composed():
    assert column("firm,cash\nКиїв,1\nКиі\u0308в,2\n", "firm_id") == ["Київ", "Київ"]


def test_a_code_that_a_spreadsheet_rounded_is_damaged():
    assert "rounded the firm's code" in warnings(read("firm_id,cash\n3.13167E+07,1\n"))


def test_with_no_code_a_firm_goes_by_its_name_or_else_its_number():
    assert column("Company,cash\nНива,1\n", "firm_id") == ["Нива"]
    assert column("cash,equity\n1,2\n\n3,4\n", "firm_id") == ["1", "2"]
    assert column(",cash\nНива,1\nЗоря,2\n", "firm_id") == ["Нива", "Зоря"]


def test_a_row_without_a_code_is_kept_and_reported():
    reading = read("firm_id,cash\nA,1\n,2\nB,4\n")
    assert reading.table["firm_id"].to_list() == ["A", "#3", "B"]
    assert "no firm code" in warnings(reading)


def test_a_repeated_firm_and_period_is_reported_in_any_spelling():
    reading = read("firm_id,period,cash\nA,2024,1\nA,2023,2\nB,2024,3\nA,31.12.2024,4\n")
    assert [bool(note) for note in reading.table[":note"]] == [True, False, False, True]
    assert "row 2 (A 2024), row 5 (A 2024-12-31)" in warnings(reading)


def test_a_variable_may_be_given_as_a_terms_name():
    system = scoring.load("agency-rating")
    keys = [variable.key for variable in system.definition.criteria]
    rows = [keys, ["H"] * 10, ["very low"] * 10, ["Н"] * 10, ["L"] * 10]
    result = system.evaluate(read("\n".join(map(",".join, rows))).table)
    assert list(result.grade) == ["AAA", "C", "C", "C"]
