import csv
import io
from datetime import UTC, datetime

import openpyxl
import polars as pl
import pytest

import scoring
from scoring import builtin
from scoring.formats import results
from scoring.formats.problem_rows import problem_rows, problems_csv
from scoring.formats.tables import read_table
from scoring.formats.template import blank_template
from scoring.results_table import render_remarks, score_table
from scoring.table import value_columns
from tests.formats.files import cells, known, read

NAMES = ["=1+1", "+SUM(A1)", "@cmd", "-2+3", "007", "http://a.example"]
ABOUT = results.About("Altman Z", 3, "ab" * 32, datetime(2025, 3, 1, 9, 30, tzinfo=UTC))


@pytest.fixture(scope="module")
def scored():
    header = (
        "firm_id,current_assets,current_liabilities,total_assets,retained_earnings,ebit,equity\n"
    )
    table = read(header + "".join(f"{name},1,1,100,0,-25,0\n" for name in NAMES)).table
    return render_remarks(score_table(scoring.load("altman-z-double-prime"), table))


def workbook(frames):
    output = io.BytesIO()
    results.write_xlsx(frames, output, ABOUT)
    return openpyxl.load_workbook(output)


def test_csv_guards_text_that_a_spreadsheet_would_run_and_leaves_numbers_alone(scored):
    text = b"".join(results.csv_chunks([scored[:2], scored[2:]])).decode()
    rows = list(csv.DictReader(io.StringIO(text)))
    assert [row["firm_id"] for row in rows] == [*("'" + name for name in NAMES[:4]), *NAMES[4:]]
    assert {row["score"] for row in rows} == {"-1.680000000"}  # 6.72 × −25 / 100
    assert read(text).table["firm_id"].to_list() == NAMES


def test_a_workbook_keeps_text_as_text_and_says_where_it_came_from(scored):
    book = workbook([scored])
    column = book["Results"]["A"][1:]
    assert [(cell.value, cell.data_type, cell.hyperlink) for cell in column] == [
        (n, "s", None) for n in NAMES
    ]
    assert book["Results"]["C2"].value == -1.68
    about = dict(book["About"].values)
    assert (about["Rule base"], about["Version"], about["Date"]) == (
        "Altman Z",
        "3",
        "2025-03-01 09:30 UTC",
    )


def test_a_name_that_looks_like_a_workbooks_own_xml_stays_text(scored):
    book = workbook([scored.with_columns(firm_id=pl.lit("<r>a & b</r>"))])
    assert book["Results"]["A2"].value.strip() == "<r>a & b</r>"


def test_rows_past_excels_limit_go_on_to_further_sheets(scored, monkeypatch):
    monkeypatch.setattr(results, "SHEET_ROWS", 5)
    book = workbook([scored[:3], scored[3:]])
    assert book.sheetnames == ["Results", "Results 2", "About"]
    assert [cell.value for sheet in book.worksheets[:2] for cell in sheet["A"][1:]] == NAMES
    assert dict(book["About"].values)["Rows"] == "6"


@pytest.mark.parametrize("slug", builtin.slugs())
def test_a_filled_template_is_read_without_a_word_and_feeds_every_variable(slug):
    definition = builtin.definition(slug)
    book = openpyxl.load_workbook(io.BytesIO(blank_template(definition)))
    sheet = book.worksheets[0]
    for cell in sheet[2]:
        sheet.cell(3, cell.column, {"firm_id": "007", "period": 2024}.get(cell.value, 1))
    output = io.BytesIO()
    book.save(output)
    reading = read_table(output.getvalue(), "a.xlsx", None, [definition])
    assert (reading.table["firm_id"].to_list(), reading.warnings) == (["007"], [])
    assert not scoring.compile(definition).coverage(value_columns(reading.table.columns)).absent


def test_a_templates_drop_downs_list_a_variables_steps():
    definition = builtin.definition("agency-rating")
    book = openpyxl.load_workbook(io.BytesIO(blank_template(definition)))
    sheet = book.worksheets[0]
    letter = next(cell.column_letter for cell in sheet[2] if cell.value == "credit_history")
    rule = next(
        each for each in sheet.data_validations.dataValidation if f"{letter}3" in each.sqref
    )
    name, cells_of_list = rule.formula1.split("!")
    listed = [row[0].value for row in book[name][cells_of_list.replace("$", "")]]
    assert listed == [step.name for step in definition.variable("credit_history").steps]


def test_problem_rows_give_their_reasons_and_read_back_the_same_once_mended():
    text = """firm_id;period;cash;net_sales;sales_growth_percent;credit_history;Sector
        sound;2024;1;2;3;H;Retail
        =1+1;H1 2024;1O;50;7,5%;6;Retail
        shifted;2024;1;5;2;3;4;Retail
        twice;2024;1,5;2;3;4;
        twice;2024;1,5;2;3;4;
    """
    table = read(text, interim="annualise").table
    rows = problem_rows(table, known())
    assert rows["source_row"].to_list() == [3, 4, 5, 6]
    for problem, said in zip(
        rows["problem"], ["“1O”", "more cells", "repeated", "repeated"], strict=True
    ):
        assert said in problem
    again = read(problems_csv(rows).replace(b",1O,", b",10,"))
    assert cells(again, "firm_id", "cash", "net_sales", "sales_growth_percent") == {
        "firm_id": ["=1+1", "shifted", "twice", "twice"],
        "cash": [10, None, 1.5, 1.5],
        "net_sales": [100, None, 2, 2],
        "sales_growth_percent": [0.075, None, 3, 3],
    }
    assert again.table.filter(pl.col("sales_growth_percent:percent")).height == 1
