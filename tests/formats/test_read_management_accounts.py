"""Statements as borrowers lay them out: sections, footnotes, plans and frequencies."""

import pytest

from scoring.formats.tables import ReadError
from tests.formats.files import archive, read, warnings, xlsx
from tests.formats.test_read_periods import asked, flows


def sheet(*lines):
    return "\n".join(lines).encode()


def sales(content, **options):
    return {end: amount for _, end, amount in flows(content, **options)}


@pytest.mark.parametrize(
    ("headings", "expected"),
    [
        ("Income statement;2024;2023", {"2024-12-31": 900, "2023-12-31": 600}),
        ("Діяльність;2024;2023", {"2024-12-31": 900, "2023-12-31": 600}),
        ("P&L;2024;2022", {"2024-12-31": 900, "2023-12-31": None, "2022-12-31": 600}),
        ("Trading;9M 2024;2023", {"2024-12-31": None, "2024-09-30": 1200, "2023-12-31": 600}),
        ("Staff;2010;1995", {"2024-12-31": 600, "2023-12-31": 900}),
        ("\nAudit date;15.03.2024;15.03.2025", {"2024-12-31": 600, "2023-12-31": 900}),
    ],
)
def test_a_section_has_its_own_periods(headings, expected):
    top = "Balance sheet;2023;2024", "Total assets;50;70", "Equity;20;30"
    assert sales(sheet(*top, headings, "Revenue;900;600")) == expected


@pytest.mark.parametrize(
    ("heading", "note"),
    [
        ("2024*", "* за 9 місяців"),
        ("2024*", "*Jan-Sep"),
        ("2024", "Note: 2024 figures are for nine months"),
    ],
)
def test_a_note_that_shortens_a_year_is_a_question(heading, note):
    content = sheet(f"Item;2023;{heading}", "Equity;20;30", "Revenue;600;900", note)
    assert asked(content).option == "period"
    assert sales(content, period="9M 2024") == {"2023-12-31": 600, "2024-09-30": 1200}


def test_so_is_such_a_note_under_rows_of_firms():
    content = sheet("Company;Year;Equity;Revenue", "A;2024*;30;900", "* nine months")
    assert asked(content).option == "period"
    assert sales(content, period="9M 2024") == {"2024-09-30": 1200}


@pytest.mark.parametrize(
    "note", ["Loans due in 6 months", "* audited", "Data for 12 months", "Звіт, форма № 2-м"]
)
def test_other_notes_ask_nothing(note):
    assert sales(sheet("Item;2024*", "Equity;30", "Revenue;900", note)) == {"2024-12-31": 900}


@pytest.mark.parametrize("title", ["Звіт за вересень 2024 р.", "Results for September 2024"])
def test_a_report_for_a_month_may_cover_only_that(title):
    content = sheet(title, "Стаття;Сума", "Equity;30", "Revenue;90")
    assert asked(content).option == "period"
    assert sales(content, period="01.09.2024-30.09.2024") == {"2024-09-30": 1080}
    assert sales(content, period="9M 2024") == {"2024-09-30": 120}


@pytest.mark.parametrize("headings", ["2023;2024", "31.12.2023;30.09.2024"])
def test_a_row_gives_the_months_of_each_column(headings):
    content = sheet(f"Item;{headings}", "Equity;20;30", "Months in period;12;9", "Revenue;600;900")
    assert sales(content) == {"2023-12-31": 600, "2024-09-30": 1200}


def test_a_column_of_frequencies_is_not_passed_over():
    rows = "A;2024-12-31;Quarterly;100", "B;2024-12-31;Annual;500"
    content = sheet("Company;Date;Frequency;Revenue", *rows)
    assert asked(content).option == "columns"
    found = flows(content, columns={"Frequency": "months covered"}, interim="quarterly")
    assert sorted(amount for *_, amount in found) == [400, 500]
    loans = sheet("Company;Date;Payment frequency;Revenue", *rows)
    assert sorted(amount for *_, amount in flows(loans)) == [100, 500]


def test_half_yearly_figures_in_december_are_no_sure_year():
    content = sheet("Company;Date;Period type;Revenue", "A;2024-12-31;Semi-annual;100")
    assert asked(content).option == "period"


@pytest.mark.parametrize(
    "top",
    [
        (";Actual;Budget;", "Item;2024;2025;2026"),
        (";Факт;План;Прогноз", "Стаття;2024;2024;2025"),
        (";2024;;2025", "Стаття;Факт;План;План"),
    ],
)
def test_plans_beside_actual_figures_are_left_out(top):
    content = sheet(*top, "Equity;20;30;40", "Revenue;600;900;950")
    assert [row[1:] for row in flows(content)] == [("2024-12-31", 600)]
    assert any("plan or a forecast" in each.render() for each in read(content).warnings)


@pytest.mark.parametrize(
    ("words", "unit"),
    [("тис. грн. без десяткового знака", 1000), ("грн з коп.", 1), ("гривні з копійками", 1)],
)
def test_words_about_rounding_do_not_hide_the_unit(words, unit):
    content = sheet(f"Одиниця виміру: {words}", "Стаття;2024", "Equity;30", "Revenue;90")
    assert read(content).unit == unit


def test_two_columns_for_one_day_are_named_as_such():
    with pytest.raises(ReadError, match="Two columns give “Revenue”"):
        read(sheet("Item;Q4 2024;FY24", "Equity;30;30", "Revenue;90;400"))


def test_single_months_are_not_offered_as_quarters():
    figures = "Equity;30;30", "Revenue;90;95"
    question = asked(sheet("Стаття;Жовтень 2024;Листопад 2024", *figures))
    assert [each.value for each in question.choices] == ["annualise", "as-is"]
    spans = sheet("Стаття;01.10.2024-31.10.2024;01.11.2024-30.11.2024", *figures)
    assert sales(spans) == {"2024-10-31": 1080, "2024-11-30": 1140}


@pytest.mark.parametrize(
    "rows",
    [
        [["Стаття", 2024], ["Equity", 30], ["Revenue", 900]],
        [["Company", "Year", "Equity", "Revenue"], ["A", 2024, 30, 900]],
    ],
)
def test_a_sheet_named_for_a_part_of_the_year_is_a_question(rows):
    for name in ("P&L 9 міс", "Q3", "9M"):
        assert asked(xlsx({name: rows})).option == "period"
        assert sales(xlsx({name: rows}), period="9M 2024") == {"2024-09-30": 1200}
    assert sales(xlsx({"Форма 2-м": rows})) == {"2024-12-31": 900}


def test_a_report_for_a_month_that_says_what_it_covers_asks_nothing():
    figures = "Стаття;Сума", "Equity;30", "Revenue;90"
    assert sales(sheet("Annual report for December 2024", *figures)) == {"2024-12-31": 90}
    running = "Звіт за вересень 2024 р. (наростаючим підсумком)"
    assert sales(sheet(running, *figures)) == {"2024-09-30": 120}


def test_a_row_of_distant_quarters_heads_no_section():
    content = sheet("Item;2023;2024", "Equity;20;30", "Lease;Q3 2027;Q3 2027", "Revenue;900;600")
    assert asked(content).option == "columns"


YEARLY = sheet("Company;Year;Equity;Revenue", "A;2024;30;900")


@pytest.mark.parametrize("name", ["zvit_9M_2024.csv", "P&L H12024.csv", "9 міс 2024.csv"])
@pytest.mark.parametrize(
    "content",
    [
        YEARLY,
        sheet("Company;Equity;Revenue", "A;30;900"),
        sheet("Item;2024", "Equity;30", "Revenue;900"),
        sheet("Item;Amount", "Equity;30", "Revenue;900"),
    ],
)
def test_a_file_named_for_a_part_of_the_year_is_a_question(name, content):
    assert asked(content, name=name).option == "period"
    assert sales(content, name=name, period="9M 2024") == {"2024-09-30": 1200}
    assert sales(content, name=name, period="2024") == {"2024-12-31": 900}


def test_other_names_of_files_ask_nothing():
    dated = sheet("Company;Date;Equity;Revenue", "A;2024-12-31;30;900")
    assert sales(dated, name="firms_q1_export.csv") == {"2024-12-31": 900}
    for name in ("3fa92024-9e1b-4dec-b3a1.csv", "export_Q1_2025.csv", "форма 2-м.csv"):
        assert sales(YEARLY, name=name) == {"2024-12-31": 900}


def test_one_answer_does_not_serve_files_named_for_different_periods():
    with pytest.raises(ReadError, match="different periods"):
        read(archive({"H1_2024.csv": YEARLY, "9M_2024.csv": YEARLY}), period="9M 2024")


@pytest.mark.parametrize(
    ("header", "actual", "plan"),
    [("Scenario", "", "Forecast"), ("Тип даних", "факт", "план"), ("Kind", "Actual", "Budget")],
)
def test_planned_rows_are_left_out(header, actual, plan):
    top, planned = f"Company;Year;{header};Equity;Revenue", f"A;2025;{plan};40;990"
    content = sheet(top, f"A;2024;{actual};30;900", planned)
    assert sales(content) == {"2024-12-31": 900}
    assert "plans or forecasts (1): 3" in warnings(read(content))


def test_a_sector_named_budget_is_no_plan():
    content = sheet("Company;Year;Sector;Revenue", "A;2024;Budget;900", "B;2023;Farms;600")
    assert sales(content) == {"2023-12-31": 600, "2024-12-31": 900}


def test_a_planned_sheet_is_read_only_by_name():
    top = ["Company", "Year", "Equity", "Revenue"]
    book = xlsx({"Факт": [top, ["A", 2024, 30, 900]], "Бюджет 2025": [top, ["A", 2025, 40, 990]]})
    assert sales(book) == sales(book, sheet="*") == {"2024-12-31": 900}
    assert "plans or forecasts: Бюджет 2025" in warnings(read(book))
    assert "plan or a forecast" in read(book, sheet="Бюджет 2025").table[":note"][0]


@pytest.mark.parametrize(
    "note",
    [
        "Data for Q4 are unaudited",
        "* Дані за 4 квартал не аудовані",
        "Results include a sale in Q3",
    ],
)
def test_a_remark_on_a_quarter_asks_nothing(note):
    assert sales(sheet("Item;2024", "Equity;30", "Revenue;900", note)) == {"2024-12-31": 900}


@pytest.mark.parametrize("note", ["* Q1, unaudited", "Data are for Q1 unaudited", "Data for Q3"])
def test_a_note_that_the_figures_are_a_quarters_still_asks(note):
    assert asked(sheet("Item;2024", "Equity;30", "Revenue;900", note)).option == "period"


def test_the_year_before_a_names_own_is_asked_about_too():
    content, name = sheet("Item;2023;2024", "Equity;20;30", "Revenue;600;900"), "9M 2024.csv"
    assert asked(content, name=name, period="9M 2024").option == "period"
    both = sales(content, name=name, period="9M 2023; 9M 2024")
    assert both == {"2023-09-30": 800, "2024-09-30": 1200}


@pytest.mark.parametrize("header", ["Revenue (TTM)", "LTM revenue", "revenue_ttm"])
def test_trailing_sales_are_not_annualised(header):
    content = sheet(f"Company;Period;Equity;{header}", "A;2024-03-31;30;900", "A;Q2 2024;30;950")
    assert sales(content) == {"2024-03-31": 900, "2024-06-30": 950}


def test_trailing_sales_stand_only_beside_a_whole_years_profit():
    top = "Company;Period;Net income;Revenue (TTM)"
    assert sales(sheet(top, "A;2024;30;900")) == {"2024-12-31": 900}
    reading = read(sheet(top, "A;H1 2024;30;900"))
    assert "net_sales" not in reading.table.columns
    assert "covers twelve months" in warnings(reading)


def test_a_ratio_may_end_in_x_but_an_amount_may_not():
    table = read(sheet("Company;Current ratio;Equity", "A;1,5x;2x", "B;2 ×;30", "C;0,8х;4")).table
    assert table["current_ratio"].to_list() == [1.5, 2, 0.8]
    assert table["equity"].to_list() == [None, 30, 4]


def test_trailing_sales_do_not_join_the_profit_of_half_a_year():
    def both(period):
        trailing = sheet("firm_id;Period;Revenue (TTM)", f"A;{period};900")
        return archive({"a.csv": trailing, "b.csv": sheet("firm_id;Period;EBIT", f"A;{period};30")})

    assert sales(both("2024")) == {"2024-12-31": 900}
    with pytest.raises(ReadError, match="different months"):
        read(both("2024-06-30"))


@pytest.mark.parametrize(
    ("name", "member"), [("9M_2024.zip", "a.csv"), ("a.zip", "9 міс 2024/a.csv")]
)
def test_a_part_of_a_year_in_the_name_of_an_archive_or_its_folder_is_a_question(name, member):
    content = archive({member: YEARLY})
    assert asked(content, name=name).option == "period"
    assert sales(content, name=name, period="9M 2024") == {"2024-09-30": 1200}
