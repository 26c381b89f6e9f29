import pytest
from playwright.sync_api import expect

import scoring
from creditrules.rulebases.starters import starter
from scoring import builtin
from tests.editor.driving import Editor, rows
from tests.support.accessibility import TABLET, barriers
from tests.support.drafts import small_matrix


def test_a_three_variable_rule_base_is_built_from_nothing(site, page):
    site.sign_in(page, "methodologist", go_home=False)
    page.goto(f"{site.url}/rulebases/new/")
    page.get_by_label("Name", exact=True).fill("Built from nothing")
    page.get_by_role("button", name="Create and edit").click()
    editor, dialog = Editor(page), page.get_by_role("dialog")

    editor.press("Add a variable")
    dialog.get_by_label("Start from a standard ratio").select_option("return_on_equity")
    editor.press("Add")
    expect(editor.notice).to_contain_text("split the portfolio's firms evenly")
    editor.type("Value: Boundary 1", "0")
    editor.type("Value: Boundary 2", "10%")

    editor.press("Add a variable")
    dialog.get_by_label("Name").fill("Debt load")
    dialog.get_by_label("Terms").select_option("2")
    dialog.get_by_label("Order of merit").select_option("lower")
    editor.press("Add")
    expect(dialog).to_have_count(0)
    expect(editor.field("Key")).to_have_value("debt_load")
    formula = editor.field("Formula")
    formula.press_sequentially("total_liab")
    formula.press("Enter")
    formula.press_sequentially(" / / 2")
    expect(page.locator(".formula-fault mark")).to_have_text("/")
    editor.type("Formula", formula.input_value().replace("/ 2", "total_assets"))

    editor.go("rules")
    editor.cell(1, 2).click()
    editor.keys("h", "Tab", "l", "Enter")
    editor.cell(3, 1).click()
    editor.keys("l", "Tab", "h", "Tab", "l", "Tab", "b", "Enter")
    expect(page.locator("#effect")).to_contain_text("Firm-periods tried")

    built = editor.saved()
    assert rows(built) == ["H H L A", "M - - B", "L H L B"]
    assert built.variable("return_on_equity").worst_when == "equity <= 0"
    firms = {
        "current_ratio": [3, 3, 0.5, 0.5],
        "return_on_equity": [0.3, 0.3, 0.3, 0.3],
        "total_liabilities": [10, 90, 10, 90],
        "total_assets": [100] * 4,
    }
    assert list(scoring.compile(built).evaluate(firms).grade) == ["A", "B", "B", "C"]


def test_a_dragged_boundary_moves_the_shares_and_grades_and_is_undone_in_one_step(editing):
    editor = editing(builtin.definition("agency-rating"), "variables/quick_ratio")
    share = editor.page.locator(".shares li").last
    spread = editor.page.locator("#effect .spread")
    before, grades = share.text_content(), spread.get_attribute("aria-label")

    editor.drag("Boundary 3", 150)
    at = editor.saved().variable("quick_ratio").boundaries[2].at
    assert at > 1.1
    expect(editor.field("Value: Boundary 3")).to_have_value(str(at))
    expect(share).not_to_have_text(before)
    expect(spread).not_to_have_attribute("aria-label", grades)

    editor.drag("Boundary 3", -500)
    assert 0.75 < editor.saved().variable("quick_ratio").boundaries[2].at < 0.8
    editor.keys("Control+Z", "Control+Z")
    assert editor.saved().variable("quick_ratio").boundaries[2].at == 1
    expect(share).to_have_text(before)

    editor.page.get_by_role("slider", name="Boundary 1").press("ArrowLeft")
    assert 0.48 < editor.saved().variable("quick_ratio").boundaries[0].at < 0.5


def test_a_variable_changes_group_by_drag_and_by_key_and_the_quotas_count_again(editing):
    editor = editing(builtin.definition("agency-rating"), "groups")
    page = editor.page
    quota = page.locator(".quota-line", has=editor.field("A, Critical: percent at H or better"))
    expect(quota).to_have_text("2 of 3")
    page.locator(".lane li", has_text="Cash ratio").drag_to(
        page.get_by_role("group", name="Critical")
    )
    expect(quota).to_have_text("3 of 4")
    page.locator(".lane li", has_text="Quick ratio").press("ArrowLeft")
    expect(quota).to_have_text("3 of 5")
    editor.type("A, Critical: percent at H or better", "61")
    expect(quota).to_have_text("4 of 5")
    saved = editor.saved()
    assert {"cash_ratio", "quick_ratio"} < {each.key for each in saved.members("critical")}
    assert (
        next(q for q in saved.quotas if (q.grade, q.group) == ("A", "critical")).shares["H"] == 61
    )


def test_removing_something_in_use_says_what_uses_it(editing):
    editor = editing(small_matrix(), "variables/margin")
    dialog = editor.page.get_by_role("dialog")
    editor.press("Remove L")
    expect(dialog).to_contain_text("rows of the matrix: 2, 4")
    editor.press("Close")
    editor.press("Remove")
    expect(dialog).to_contain_text("test firms: Sound")
    editor.press("Remove it anyway")
    assert rows(editor.saved()) == ["H good", "H fair", "L fair", "L poor"]


def test_a_ukrainian_page_shows_and_takes_the_decimal_comma_and_its_own_letters(editing):
    editor = editing(builtin.definition("agency-rating"), "variables/cash_ratio", locale="uk")
    boundary = editor.page.locator(".variable table .is-number").first
    expect(boundary).to_have_value("0,2")
    boundary.fill("0,2,1")
    boundary.press("Enter")
    expect(boundary).to_have_attribute("aria-invalid", "true")
    boundary.fill("0,15")
    boundary.press("Enter")
    editor.go("rules")
    expect(editor.cell(2, 4)).to_have_text("В")
    expect(editor.cell(2, 5)).to_have_text("С")
    assert editor.saved().variable("cash_ratio").boundaries[0].at == 0.15


@pytest.mark.parametrize("slug", ["mamdani-credit", "peer-rating"])
def test_every_section_is_accessible_on_a_tablet_and_looking_changes_nothing(editing, slug):
    editor = editing(builtin.definition(slug), viewport=TABLET)
    page, before = editor.page, editor.stored()
    page.get_by_role("button", name="Checks").click()
    expect(page.locator("#findings")).to_contain_text("nothing wrong")
    for tab in page.locator(".editor-tabs a").all():
        tab.click()
        expect(tab).to_have_attribute("aria-current", "page")
        expect(page.locator(".editor-section .editor-panel").first).to_be_visible()
        expect(page.locator(".is-waiting")).to_have_count(0)
        assert barriers(page) == []
    assert editor.saved() == before


def test_a_sugeno_output_takes_a_multiple_of_another_rule_bases_score(editing):
    editor = editing(starter("sugeno", "Sugeno", "sugeno"))
    editor.field("Source").select_option("altman-z")
    expect(editor.field("Its version")).to_have_value("1")
    editor.go("output")
    editor.type("× Current ratio: H", "0.1")
    saved = editor.saved()
    # Z is 1.0 * sales to assets here, and 4 is wholly "high": 1 + 0.1 * 4.
    firm = {each.key: [0] for each in saved.pins[0].definition.variables}
    firm["sales_to_closing_assets"] = [4]
    assert scoring.compile(saved).evaluate(firm).score[0] == pytest.approx(1.4)


def test_a_standard_ratios_range_comes_and_goes_with_its_formula_but_a_typed_one_stays(editing):
    editor = editing(builtin.definition("nedosekin"), "variables/equity_to_assets")

    def range_after(formula):
        editor.type("Formula", formula)
        variable = editor.saved().variable("equity_to_assets")
        return variable.possible_low, variable.possible_high

    assert range_after("total_liabilities / total_assets") == (0, None)
    assert range_after("100 * equity / total_assets") == (None, None)
    editor.page.get_by_text("Range and special cases").click()
    editor.type("A given value can be up to", "100")
    assert range_after("100 * cash / total_assets") == (None, 100)
