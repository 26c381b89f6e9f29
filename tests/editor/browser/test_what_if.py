from playwright.sync_api import expect

from scoring import builtin
from tests.support.drafts import small_matrix


def test_a_firm_is_moved_lifted_and_kept_as_a_test_firm(editing):
    editor = editing(small_matrix(), "try")
    page = editor.page
    grade = page.locator("[data-verdict=draft] header .chip")
    expect(grade).to_have_text("good")
    editor.type("Margin", "0.05")
    expect(grade).to_have_text("fair")
    expect(page.locator("[data-verdict=draft] .is-decisive")).to_contain_text("Row 2.")
    expect(page.locator(".lifts li")).to_contain_text("Margin: 0.05 → 0.1")
    editor.press("Try it: gives good")
    expect(grade).to_have_text("good")

    page.locator(".regions path", has_text="poor").click()
    expect(grade).to_have_text("poor")
    editor.press("Keep as a test firm")
    expect(editor.notice).to_contain_text("Kept as")
    kept = editor.saved().test_firms[-1]
    assert kept.grade == "poor"
    assert kept.values["liquidity"] < 1
    assert kept.values["margin"] < 0.1


def test_a_moved_bound_fails_a_test_firm_until_its_new_grade_is_expected(editing):
    editor = editing(builtin.definition("altman-z"), "scale")
    editor.drag("Bound of “very low”", 400)
    assert editor.saved().scale.grades[0].bound > 3
    # How far that drag went depends on the portfolio under the axis.
    editor.type("Score from: very low", "5")
    editor.press("open the test firms")
    expect(editor.page.locator(".is-failed")).to_have_text("Fails: possible (4.115)")
    editor.press("Expect this from now on")
    assert editor.saved().test_firms[0].grade == "possible"
    expect(editor.page.locator(".is-passed")).to_have_count(2)
