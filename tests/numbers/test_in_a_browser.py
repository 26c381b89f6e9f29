"""The editor's twin of the grammar, and what only a real clipboard can show."""

import json
import random
import struct

import pytest
from django.utils import translation
from playwright.sync_api import expect

from scoring import numbers
from tests.editor.driving import Editor
from tests.numbers.cases import LANGUAGES, UNITS, cases, in_python
from tests.support.drafts import small_matrix, with_variable

CALL = """async ([name, calls]) => {
    const numbers = await import("/static/js/editor/numbers.js");
    return JSON.stringify(JSON.parse(calls).map((values) => {
        try { return numbers[name](...values); } catch (error) { return error.message; }
    }));
}"""
PIECES = [*"0159", "00", "12", "234", ",234", ",000", " 567", ".250", *"..,, %e"]
ODDITIES = [
    *"+-−–E_x'\t\n\r\x1c\x85\u00a0\u202f\u2028\u200b\ufeff٣😀",
    "e-7",
    "e308",
    " %",
    "9" * 17,
]
TWO_CELLS = ("90\t180\r\n", "90\r\n180\r\n", "90\n180")
NOTHING_PASTED = "Nothing was pasted: these are several cells"


def generated_texts(chance):
    for _ in range(6000):
        pools = chance.choices([PIECES, ODDITIES], [7, 1], k=chance.randint(1, 5))
        yield "".join(map(chance.choice, pools)), chance.choice(UNITS)


def generated_numbers(chance):
    any_bits = (struct.unpack("d", chance.randbytes(8))[0] for _ in range(300))
    usual = (round(chance.uniform(-2000, 2000), chance.randrange(5)) for _ in range(300))
    return [each for each in (*any_bits, *usual, 1e21, 1e-7, 5e-324) if each - each == 0]


def paste(page, box, text):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.evaluate("(text) => navigator.clipboard.writeText(text)", text)
    box.select_text()
    box.press("Control+V")


@pytest.mark.parametrize("language", LANGUAGES)
def test_javascript_passes_the_cases_and_agrees_with_python(site, new_page, language):
    page, chance = new_page(locale=language), random.Random(0)
    site.sign_in(page, "auditor")
    page.add_script_tag(url="/catalogue.js")

    def in_javascript(name, calls):
        return json.loads(page.evaluate(CALL, [name, json.dumps(calls)]), parse_int=float)

    listed = cases(language)
    found = in_javascript("readNumber", [case[:2] for case in listed])
    for (text, unit, meant), got in zip(listed, found, strict=True):
        kind, words = in_python(text, unit, language)
        assert (kind, got) == (meant, words if isinstance(meant, str) else meant), text

    texts = list(generated_texts(chance))
    kinds, wanted = zip(*(in_python(*each, language) for each in texts), strict=True)
    found = in_javascript("readNumber", texts)
    assert [each for each in zip(texts, wanted, found, strict=True) if each[1] != each[2]] == []
    assert sum(isinstance(kind, float) for kind in kinds) > 1000
    assert {meant for *_, meant in listed if isinstance(meant, str)} <= set(kinds)

    values = generated_numbers(chance)
    written = in_javascript("writeNumber", [[value] for value in values])
    with translation.override(language):
        assert [numbers.read(text) for text in written] == values
        written += map(numbers.write, values)
    assert in_javascript("readNumber", [[text] for text in written]) == values * 2


def test_the_editor_reads_each_box_in_its_unit_and_refuses_several_cells(site, page):
    site.sign_in(page, "methodologist", go_home=False)
    definition = with_variable(small_matrix(), "margin", percent=True)
    editor = Editor.importing(site, page, definition, "variables/liquidity")
    boundary, error = editor.field("Value: Boundary 1"), page.locator(".entry-error")
    for typed, shown in (("0,25", "0.25"), ("1,234.5", "1234.5"), ("25%", "0.25")):
        editor.type("Value: Boundary 1", typed)
        expect(boundary).to_have_value(shown)
    for cells in TWO_CELLS:
        paste(page, boundary, cells)
        expect(error).to_contain_text(NOTHING_PASTED)
        boundary.press("Enter")
        expect(error).to_have_count(0)
    expect(boundary).to_have_value("0.25")
    paste(page, editor.field("Blur, ±: Boundary 1"), "90\r\n")
    editor.keys("Enter")

    page.goto(f"{editor.url}#variables/margin")
    expect(boundary).to_have_value("0.1")
    editor.type("Value: Boundary 1", "25%")

    editor.go("rules")
    editor.cell(1, 4).dblclick()
    paste(page, editor.grid.get_by_role("combobox"), "0.5\n1")
    expect(editor.notice).to_contain_text(NOTHING_PASTED)
    editor.keys("Escape")
    editor.paste("50%\n0,25\n")

    editor.go("try")
    for name, shown in (("Liquidity", "0.3"), ("Margin", "30")):
        editor.type(name, "30%")
        expect(editor.field(name)).to_have_value(shown)
    paste(page, editor.field("Margin"), TWO_CELLS[1])
    expect(error).to_contain_text(NOTHING_PASTED)

    saved = editor.saved()
    assert [each.boundaries[0].at for each in saved.variables] == [0.25, 25]
    assert saved.variables[0].boundaries[0].blur == 90
    assert [rule.weight for rule in saved.rules] == [0.5, 0.25, 1, 1]


def test_a_form_refuses_several_cells_and_keeps_what_it_held(site, page):
    site.sign_in(page, "analyst", go_home=False)
    page.goto(f"{site.url}/portfolios/try/?rulebase=altman-z")
    box, error = page.locator("[name=value-net_sales]"), page.locator(".field-error")
    box.fill("70")
    for cells in TWO_CELLS:
        paste(page, box, cells)
        expect(error).to_contain_text(NOTHING_PASTED)
    expect(box).to_have_value("70")
    paste(page, box, "90 180\r\n")
    expect(box).to_have_value("90 180")
    expect(error).to_have_count(0)
