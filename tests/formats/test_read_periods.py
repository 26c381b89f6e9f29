"""Each amount's period and the months that it covers are established, or asked."""

import pytest

from scoring.formats.problem_rows import problem_rows, problems_csv
from scoring.formats.tables import Options, Question, ReadError, read_tables
from scoring.formats.tables.periods import read_periods
from tests.formats.files import column, delimited, read, xlsx

SPANS = {
    ("2024-06-30", 6): """Січень-червень 2024; січень – червень 2024 р.; за Ciчень - Червень 2024;
        Jan-Jun 2024; January to June 2024; 01.01.2024-30.06.2024; з 01.01.2024 по 30.06.2024;
        01.01-30.06.2024; з 1 січня по 30 червня 2024 року; 2024-01-01 - 2024-06-30; 1H24; Н1 2024;
        перше півріччя 2024 року; 1-ше півріччя 2024; пів-річчя 2024; first half of 2024; 6M24;
        six months ended June 30, 2024; half-year ended 30 June 2024; YTD June 2024; Q2 2024 YTD;
        шість місяців, що закінчилися 30 червня 2024 року; 2024 січень-червень; за 6 мiс. 2024 p.;
        01.01.2024 - 01.07.2024; H1 2024 (unaudited); H1 2024, тис. грн; січень-\nчервень 2024;
        І п/р 2024; 1 пол. 2024 р.; Jan - Jun 24; 6 міс. 24; I півр. 24 р.""",
    ("2024-06-30", 3): """квітень-червень 2024; Apr-Jun 2024; three months ended 30 June 2024;
        quarter ended June 30, 2024; 01.04.2024-30.06.2024; 13 weeks ended 30 June 2024""",
    (
        "2024-06-30",
        12,
    ): "year ended 30 June 2024; July 2023 - June 2024; TTM Jun 2024; Jul-Jun 2024",
    ("2024-09-30", 9): """дев’ять місяців 2024 року; 9М 2024; три квартали 2024; 2024 р. (9 міс.);
        І-ІІІ кв. 2024; 01-09.2024; Jan–Sep '24; Jan–Sept 2024""",
    ("2024-12-31", None): """на 01.01.2025 р.; 1 січня 2025; 2025-01-01; на початок 2025 року;
        «31» грудня 20 24 р.; 31 гру-\nдня 2024; 31 12 2024; 31st of December 2024; Dec-24""",
    ("2024-12-31", 6): "II півріччя 2024; друге півріччя 2024 року; H2 2024; 2H24",
    (None, None): "H3 2024; 13 months 2024; січень 2023 - червень 2024; 2024E; Jan-Jun 30",
}


@pytest.mark.parametrize("span", SPANS)
def test_a_spelling_gives_the_last_day_and_the_months(span):
    texts = [text.strip() for text in SPANS[span].split(";")]
    found = {t: (p.end and p.end.isoformat(), p.months) for t, p in read_periods(texts).items()}
    assert found == dict.fromkeys(texts, span)


def flows(content, **options):
    """Each row's firm, last day and yearly sales, without history."""
    table = read(content, **options).table.sort("period_end")
    rows = [row for row in table.iter_rows(named=True) if not row.get(":history")]
    return [(row["firm_id"], str(row["period_end"]), row["net_sales"]) for row in rows]


def asked(content, **options):
    with pytest.raises(Question) as question:
        read(content, **options)
    return question.value


FIRM = ["Підприємство", "ТОВ «Травень 2000»", "за ЄДРПОУ", "39990011"]
HEADINGS = ["За звітний період", "За аналогічний період попереднього року"]


def form(*title, headings=HEADINGS):
    top = [
        ["Додаток 1 до наказу від 07.02.2013 № 73"],
        ["", "Дата (рік, місяць, число)", "2025 01 01"],
    ]
    lines = [["Дохід", 2000, 450, 300], ["Собівартість", 2050, 330, 240]]
    return xlsx({"S": [*top, FIRM, *title, ["Стаття", "Код рядка", *headings], *lines]})


@pytest.mark.parametrize(
    "title",
    [
        [["за", "півріччя", "20", "24", "р."]],
        [["за", "І", "півріччя", 20, 24, "року"]],
        [["Звіт за перше півріччя"], ["2024 року"]],
        [["Звiт про фiнансовi результати\nза сiчень-червень 2024 p."]],
        [["за II квартал 2024 року"]],
        [["Interim income statement"], ["For the six months ended 30 June 2024 (unaudited)"]],
        [["Період:", "01.01.2024", "-", "30.06.2024"], ["Сформовано 15.08.2024"]],
        [["ТОВ «Перше Травня» за 6 місяців 2024"], ["Дата: 15.08.2024"], ["Totals may not add"]],
        [["на", 30, "червня", 2024]],
    ],
)
def test_a_title_gives_the_period(title):
    table = read(form(*title)).table.sort("period_end")
    assert table.select("firm_id", "period", ":history", "net_sales", ":months").rows() == [
        ("39990011", "2023-06-30", True, 600, 6),
        ("39990011", "2024-06-30", False, 900, 6),
    ]


@pytest.mark.parametrize(
    "title",
    [
        [],
        [["за півріччя"]],
        [["ТОВ Нива, звіт за осінь 2024 року"]],
        [["за ІІІ півріччя 2024 року"]],
        [["за 1 сем. 2024 року"]],
        [["просп. Миру, 1 кв. 24"]],
        [["за осінь 2024 року"]],
        [["за 2023-2024 роки"]],
        [["на 31 червня 2024 р."]],
        [["за 2024 рік"], ["друге півріччя"]],
        [["на 30.06.2024"], ["за 9 місяців 2024"]],
    ],
)
def test_a_title_that_does_not_settle_the_period_is_a_question(title):
    assert asked(form(*title)).option == "period"
    assert asked(form(*title), period="soon").option == "period"
    assert flows(form(*title), period="9M 2024") == [("39990011", "2024-09-30", 600)]


def test_the_option_does_not_overrule_a_period_that_the_file_gives():
    assert flows(form(["за 2024 рік"]), period="9M 2023") == [("39990011", "2024-12-31", 450)]


@pytest.mark.parametrize(
    "headings",
    [
        ["За звiтний перiод", "За аналогiчний перiод попереднього року"],
        ["За звіт-\nний\nперіод, тис. грн", "За аналогічний період попе-реднього року"],
        ["Поточний рік", "Минулий рік"],
        ["Reporting period", "Prior year"],
        ["За звітний період (2024)", "Попередній рік (2023)"],
    ],
)
def test_relative_headings_are_no_firms(headings):
    assert flows(form(["за 2024 рік"], headings=headings)) == [("39990011", "2024-12-31", 450)]


def across(*top):
    return delimited([*top, ["Revenue", 300, 450], ["Equity", 1, 2]], ";")


@pytest.mark.parametrize(
    "top",
    [
        [["Item", "Січень-червень 2023", "Січень-червень 2024"]],
        [["", "Six months ended June 30,", ""], ["Item", 2023, 2024]],
        [["", 2023, 2024], ["Item", "H1", "H1"]],
        [["Results for the six months ended June 30"], ["Item", 2023, 2024]],
        [["Звіт за півріччя 2024 року"], ["Item", 2023, 2024]],
        [["Звіт за півріччя 2024 року"], ["Item", "30.06.2023", "30.06.2024"]],
        [["Item", "firms H1 2023", "firms H1 2024"]],
    ],
)
def test_spans_in_headings_are_periods(top):
    assert flows(across(*top)) == [("firms", "2023-06-30", 600), ("firms", "2024-06-30", 900)]


@pytest.mark.parametrize(
    "top",
    [
        [["Item", "Осінь 2023", "Осінь 2024"]],
        [["Item", "III півріччя 2023", "III півріччя 2024"]],
        [["Item", "Базовий", "Звітний"]],
        [["Item", "2022/23", "2023/24"]],
        [["Item", "І півріччя", "9 місяців"]],
        [["Станом на 30.06.2024"], ["Item", 2023, 2024]],
    ],
)
def test_headings_that_are_not_understood_are_asked_in_order(top):
    assert asked(across(*top)).option == "period"
    answered = flows(across(*top), period="2023; H1 2024")
    assert answered == [("firms", "2023-12-31", 300), ("firms", "2024-06-30", 900)]


def test_a_heading_among_periods_is_no_firm():
    assert asked(across(["Item", 2023, "Sommer 2024"])).option == "period"


def test_a_titles_cells_are_not_firms():
    assert flows(across(FIRM, ["Показник", 2023, 2024])) == [
        ("39990011", "2023-12-31", 300),
        ("39990011", "2024-12-31", 450),
    ]


def test_a_firm_may_be_named_like_a_month():
    assert column(across(["Item", "Травень", "Нива"]), "firm_id") == ["Травень", "Нива"]


def test_each_form_on_a_sheet_has_its_own_title():
    rows = [
        FIRM,
        ["Баланс на 01.07.2024"],
        ["Актив", "Код рядка", "На початок звітного періоду", "На кінець звітного періоду"],
        ["Баланс", 1300, 10, 20],
        ["Капітал", 1495, 5, 6],
        ["Звіт за квітень-червень 2024 р."],
        ["Стаття", "Код рядка", *HEADINGS],
        ["Дохід", 2000, 100, 50],
    ]
    table = read(delimited(rows, ";")).table.filter(**{":history": False})
    assert table.select("period", "total_assets", "net_sales").rows() == [("2024-06-30", 20, 400)]


def test_two_lengths_that_end_on_one_day_are_refused():
    with pytest.raises(ReadError, match="differ in length"):
        read(across(["Item", "Apr-Jun 2024", "Jan-Jun 2024"]))


@pytest.mark.parametrize(
    "text",
    [
        "id;PERIOD_YEAR;PERIOD_MONTH;sales\nA;2024;6;450",
        "TIN;Y;M;R2000G3\nA;2024;6;450",
        "id;Рік;Період;sales\nA;2024;півріччя;450",
        "id;Period Ending;sales\nA;2024-06-30;450",
        "id;date;Months covered;sales\nA;2024-06-30;3;225",
        "id;Fiscal Year;Fiscal Period;Report Date;sales\nA;2024;FY;2024-06-30;900",
        "id;Fiscal Year;Fiscal Period;Report Date;sales\nA;2025;Q1;2024-06-30;225",
        "Звіти за січень-червень 2024 р.\nid;sales\nA;450",
        "id;H1 2024;\n;sales;equity\nA;450;1",
        "id;Period start;Period end;sales\nA;2024-04-01;2024-06-30;225",
        "id;Date;Period type;sales\nA;2024-06-30;Annual;900",
        "id;Рік;Півріччя;sales\nA;2024;1;450",
        "Звіти за І півріччя\nid;year;sales\nA;2024;450",
    ],
)
def test_a_rows_period_may_come_in_parts(text):
    assert flows(text) == [("A", "2024-06-30", 900)]


def test_y_and_m_are_ordinary_columns_outside_the_tax_services_tables():
    assert column("id,y,m,cash\nA,2024,6,1\n", "period") == [""]


@pytest.mark.parametrize(
    "text",
    [
        "id;Closing;sales\nA;30.06.2024;450",
        "id;Date;Months;sales\nA;2024-06-30;6;450",
        "id;year;half;sales\nA;2024;1;450",
        "id;year;Звітний міс.;sales\nA;2024;6;450",
    ],
)
def test_a_column_that_seems_to_hold_periods_is_asked_about(text):
    question = asked(text)
    yes, no = (Options().answered("columns", choice.value).columns for choice in question.choices)
    assert flows(text, columns=yes) == [("A", "2024-06-30", 900)]
    assert "" in [each.key for each in read(text, columns=no).columns]


def test_other_dates_and_lengths_are_not_asked_about():
    text = "id;Founded;Months in business;Years;sales\nA;12.03.2001;6;3;450"
    assert column(text, "net_sales") == [450]


def test_a_column_of_parts_without_a_year_is_a_question():
    text = "id,period,sales\nA,H1,450\n"
    assert asked(text).option == "period"
    assert flows(text, period="H1 2024") == [("A", "2024-06-30", 900)]


def test_the_tax_services_earlier_columns_are_history():
    text = "TIN;Y;M;R1300G3;R1300G4;R2000G3;R2000G4\n39990011;2024;6;80;100;45;30\n"
    table = read(text).table.sort("period_end")
    assert table.select("period", ":history", "total_assets", "net_sales").rows() == [
        ("2023-06-30", True, None, 60),
        ("2023-12-31", True, 80, None),
        ("2024-06-30", False, 100, 90),
    ]


def quarters(periods, sales):
    return delimited([["id", "period", "sales"], *zip("AAAA", periods, sales, strict=False)])


NAMED = ["Q1 2024", "Q2 2024", "Q3 2024", "Q4 2024"]
DATED = ["2024-03-31", "2024-06-30", "2024-09-30", "2024-12-31"]


@pytest.mark.parametrize("periods", [NAMED, DATED])
def test_quarters_are_asked_about_unless_they_grow_as_running_totals(periods):
    single = quarters(periods, [30, 30, 33, 36])
    assert "quarterly" in [choice.value for choice in asked(single).choices]
    assert column(single, "net_sales", interim="quarterly") == [120, 120, 132, 144]
    assert column(single, ":months", interim="quarterly") == [3] * 4
    assert column(single, "net_sales", interim="annualise") == [120, 60, 44, 36]
    assert column(quarters(periods, [30, 60, 93, 129]), "net_sales") == [120, 120, 124, 129]


def test_a_lone_quarter_is_asked_about_unless_it_is_the_first_or_a_form():
    assert asked(quarters(["Q4 2024"], [30])).option == "interim"
    assert column(quarters(["Q1 2024"], [30]), "net_sales") == [120]
    assert column("id,period,2000\nA,Q2 2024,30\n", "net_sales") == [60]


@pytest.mark.parametrize(
    "text",
    [
        "Quarterly results\nItem,2024-12-31\nRevenue,30\nEquity,1\n",
        "id,Date,Period type,sales\nA,2024-12-31,Quarterly,30\n",
    ],
)
def test_a_word_about_quarters_puts_a_date_in_doubt(text):
    assert asked(text).option == "interim"
    assert column(text, "net_sales", interim="quarterly") == [120]


def test_a_whole_year_is_no_quarter():
    assert column(quarters(["2023", "Q2 2024"], [90, 30]), "net_sales", interim="quarterly") == [
        90,
        120,
    ]


@pytest.mark.parametrize("order", [1, -1])
def test_a_length_survives_the_join_to_a_balance_sheet(order):
    files = [
        ("a", b"id,period,equity\nA,2024-06-30,1\n"),
        ("b", b"id,period,sales\nA,Apr-Jun 2024,5\n"),
    ]
    assert read_tables(files[::order]).table["net_sales"].to_list() == [20]


def test_a_balance_sheet_in_line_codes_does_not_vouch_for_anothers_quarter():
    files = [("a", b"id,period,1495\nA,Q2 2024,1\n"), ("b", b"id,period,sales\nA,Q2 2024,5\n")]
    with pytest.raises(Question, match="one quarter"):
        read_tables(files)


def test_a_single_quarter_among_problem_rows_reads_back_the_same():
    table = read("id,period,sales,equity\nA,Q2 2024,30,x\n", interim="quarterly").table
    assert column(problems_csv(problem_rows(table, [])), "net_sales") == [120]


@pytest.mark.parametrize("header", ["Кількість місяців", "Number of months", "Період, міс."])
def test_a_count_of_months_beside_a_year_is_asked_about(header):
    content = xlsx({"S": [["firm_id", "Рік", header, "net_sales"], ["A", 2024, 6, 450]]})
    assert header in str(asked(content))
    assert flows(content, columns={header: "month"}) == [("A", "2024-06-30", 900)]


@pytest.mark.parametrize("header", ["FYE", "Fiscal Year Ended", "Дата закінчення періоду"])
def test_a_column_of_closing_days_is_the_period(header):
    content = xlsx({"S": [["firm_id", header, "net_sales"], ["A", "31.12.2024", 450]]})
    assert flows(content) == [("A", "2024-12-31", 450)]


@pytest.mark.parametrize("detail", [["Reg. No", "39990011"], ["Currency", "UAH"]])
def test_a_firms_details_above_the_years_are_not_firms(detail):
    years = [2022, 2023, 2024]
    rows = [
        ["Company", "Willow", *detail],
        ["Item", *years],
        ["Revenue", 7, 7, 7],
        ["EBIT", 4, 5, 6],
    ]
    assert flows(xlsx({"S": rows})) == [("Willow", f"{year}-12-31", 7) for year in years]


def test_shortened_headings_of_a_balance_sheet_are_read():
    top = [FIRM, ["на 31.12.2024"], ["Актив", "Код рядка", "На поч. періоду", "На кін. періоду"]]
    table = read(xlsx({"S": [*top, ["Запаси", 1100, 5, 6], ["Баланс", 1300, 80, 90]]})).table
    assert table.sort("period_end").select(":history", "total_assets").rows() == [
        (True, 80),
        (False, 90),
    ]
