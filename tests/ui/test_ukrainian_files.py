"""A file written for a reader of one language is read back the same in the other."""

import io

import openpyxl
import pytest
from django.utils import translation

import scoring
from scoring import builtin
from scoring.formats.rulebases import read_definition, write_definition
from scoring.formats.tables import read_table
from scoring.formats.template import blank_template
from scoring.items import ITEMS
from scoring.table import value_columns

both_ways = pytest.mark.parametrize(("written_in", "read_in"), [("uk", "en"), ("en", "uk")])
A_SLUG_FOR_EACH_METHOD = sorted({builtin.definition(s).method: s for s in builtin.slugs()}.values())


@both_ways
@pytest.mark.parametrize("slug", A_SLUG_FOR_EACH_METHOD)
def test_a_rule_bases_workbook_comes_back_whole(slug, written_in, read_in):
    definition = builtin.definition(slug)
    with translation.override(written_in):
        data = write_definition(definition, "xlsx").data
    sheets = openpyxl.load_workbook(io.BytesIO(data), read_only=True).sheetnames
    assert {"uk": "Змінні", "en": "Variables"}[written_in] in sheets
    with translation.override(read_in):
        back = read_definition(data, "back.xlsx")
    assert (back.definition.sha256, back.notes) == (definition.sha256, ())


@both_ways
@pytest.mark.parametrize("slug", ["agency-rating", "scorecard", "weighted-criteria"])
def test_a_filled_template_feeds_every_variable(slug, written_in, read_in):
    definition = builtin.definition(slug)
    with translation.override(written_in):
        book = openpyxl.load_workbook(io.BytesIO(blank_template(definition)))
    sheet, lists = book.worksheets
    assert sheet["A1"].value == {"uk": "Код підприємства", "en": "Firm code"}[written_in]
    steps = {variable.key: variable.steps for variable in definition.variables if variable.steps}
    for cell in sheet[2]:
        typed = {"firm_id": "007", "period": 2024}.get(cell.value, 1)
        second_choice = lists.cell(2, cell.column).value
        sheet.cell(3, cell.column, second_choice if cell.value in steps else typed)
    book.save(filled := io.BytesIO())
    with translation.override(read_in):
        reading = read_table(filled.getvalue(), "filled.xlsx", None, [definition])
    assert (reading.table["firm_id"].to_list(), reading.warnings) == (["007"], [])
    system = scoring.compile(definition)
    assert not system.coverage(value_columns(reading.table.columns)).absent
    values = system.values(reading.table)
    assert [values[key][0] for key in steps] == [each[1].value for each in steps.values()]


def test_a_statement_item_is_found_under_the_name_that_ukrainian_pages_give_it():
    with translation.override("uk"):
        names = [translation.gettext(name) for name in ITEMS.values()]
    text = ";".join(["firm_id", *names]) + "\n" + ";".join(["a", *"1" * len(names)])
    columns = read_table(text.encode(), "firms.csv", None, []).table.columns
    assert ITEMS.keys() - set(columns) == set()
