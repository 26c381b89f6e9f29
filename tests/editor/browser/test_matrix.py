import random

from playwright.sync_api import expect

from scoring import builtin
from tests.editor.driving import rows
from tests.support.drafts import small_matrix


def test_rows_are_pasted_from_excel_with_ukrainian_letters_or_not_at_all(editing):
    editor = editing(builtin.definition("agency-rating"), "rules/22")
    expect(editor.grid).to_be_focused()
    editor.paste("В\tВ\tB\r\n")
    expect(editor.notice).to_contain_text("Line 1, cell 3")
    expect(editor.notice).to_contain_text("Latin and Cyrillic")

    editor.paste("В\tС\tН\tДН\t-\t\tв\tс\tн\tдн\tCCC\t0,9\r\n" + "Н\t" * 10 + "B\r\n")
    expect(editor.notice).to_contain_text("Rows added: 2")
    saved = editor.saved()
    assert rows(saved)[21:] == ["H M L VL - - H M L VL CCC", "L " * 10 + "B"]
    assert saved.rules[21].weight == 0.9

    editor.paste("№\tU10\tU6\tGrade\n1\tH\tС\tBB\n")
    expect(editor.notice).to_contain_text("mix Cyrillic terms with the Latin H")
    assert rows(editor.saved())[21] == "M M L VL - - H M L H BB"


def test_the_matrix_is_edited_by_keyboard_alone_and_every_step_is_undone(editing):
    start = ["H H good", "H L fair", "L H fair", "L L poor"]
    editor = editing(small_matrix(), "rules/1")
    expect(editor.page.locator(".row-sentence")).to_contain_text(
        "If Liquidity is high and Margin is high"
    )
    editor.keys("Shift+ArrowDown", "Shift+ArrowDown", "Control+D")
    editor.keys("Control+End", "Home", "ArrowUp", "Control+Shift+D", "Delete", "Alt+ArrowUp", "Tab")
    editor.page.keyboard.type("not h")
    editor.keys("Tab", "Enter", "ArrowDown", "ArrowDown", "Enter")
    editor.keys("Control+Home", "Control+Delete", "x", "Enter")
    expect(editor.notice).to_contain_text("“x” is not one of the choices")
    editor.keys("Escape")
    edited = ["H L fair", "H H fair", "- not H fair", "L L poor"]
    assert rows(editor.saved()) == edited

    editor.keys(*["Control+Z"] * 7)
    assert rows(editor.saved()) == start
    editor.keys(*["Control+Y"] * 7)
    assert rows(editor.saved()) == edited


def test_a_conflict_is_found_marked_on_its_rows_and_can_be_tried(editing):
    editor = editing(small_matrix(), "rules/5")
    page = editor.page
    editor.paste("H\tL\tpoor")
    error = page.locator("#findings [data-level=error]")
    expect(error).to_contain_text("Rows 2 and 5 have the same terms")
    expect(
        editor.grid.get_by_role("rowheader").filter(has=page.get_by_title("Error"))
    ).to_have_count(2)
    error.get_by_text("An example firm").click()
    editor.press("Try this firm")
    expect(page.locator("[data-verdict=draft] header .chip")).to_have_text("poor")

    editor.press("row 2")
    expect(editor.grid).to_be_focused()
    editor.keys("Control+Delete", "Control+Delete")
    editor.press("Add as a row")
    expect(editor.grid).to_be_focused()
    editor.keys("f", "Enter")
    assert rows(editor.saved()) == ["H H good", "L L poor", "H L poor", "L H fair"]
    expect(page.locator("#findings")).to_contain_text("nothing wrong")


def test_5000_rows_by_30_columns_are_pasted_saved_and_copied_back_with_few_rows_drawn(editing):
    small = small_matrix()
    variables = [small.variables[0].replace(key=f"x{n}", name=f"Ratio {n}") for n in range(30)]
    editor = editing(small.replace(variables=variables, rules=(), test_firms=()), "rules/1")
    chance = random.Random(0)
    lines = [[*chance.choices("LH", k=30), chance.choice(small.scale.keys)] for _ in range(5000)]
    editor.paste("\n".join(map("\t".join, lines)))
    editor.keys("Control+End", "Home", "ArrowUp", "Delete")
    lines[-1][0] = "-"
    expect(editor.cell(5000, 1)).to_have_text("–")
    assert editor.grid.get_by_role("row").count() < 60
    assert rows(editor.saved()) == list(map(" ".join, lines))

    editor.keys("Control+A")
    heading, *copied = editor.copy().splitlines()
    assert heading.split("\t")[29:31] == ["x29", "then"]
    assert [line.split("\t")[1:31] for line in copied] == [line[1:] for line in lines]
