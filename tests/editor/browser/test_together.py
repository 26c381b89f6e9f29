import pytest
from playwright.sync_api import expect

from tests.editor.driving import Editor, rows
from tests.support.drafts import small_matrix


@pytest.fixture
def pair(editing, site, page):
    """Two methodologists on one draft."""
    first = editing(small_matrix(), "variables/margin")
    site.sign_in(page, "reviewer", go_home=False)
    page.goto(f"{first.url}#variables/margin")
    second = Editor(page)
    for each in (first, second):
        expect(each.page.locator("#findings")).to_contain_text("nothing wrong")
    return first, second


def test_two_editors_at_once_lose_nothing(pair):
    first, second = pair
    second.go("rules")
    second.cell(2, 3).click()
    first.type("Value: Boundary 1", "0.25")
    first.saved()
    second.keys("p", "Enter")
    expect(second.trouble).to_contain_text("methodologist, at")
    expect(second.trouble).to_contain_text("0.25")
    expect(second.cell(2, 3)).to_have_text("poor")
    assert rows(first.stored())[1] == "H L fair"

    second.press("Reapply my edits on top")
    both = second.saved()
    assert (both.variable("margin").boundaries[0].at, rows(both)[1]) == (0.25, "H L poor")

    # Now both change one boundary, and the later one must choose.
    second.go("variables")
    second.page.get_by_role("link", name="Margin").click()
    second.type("Value: Boundary 1", "0.3")
    second.saved()
    first.type("Value: Boundary 1", "0.4")
    first.type("Name", "Net margin")
    first.press("Reapply my edits on top")
    expect(first.trouble).to_contain_text("You both changed the same places")
    first.press("Reapply, and keep theirs there")
    last = first.saved()
    margin = last.variable("margin")
    assert (margin.boundaries[0].at, margin.name, rows(last)[1]) == (0.3, "Net margin", "H L poor")


def test_an_edit_outlives_a_lost_sign_in(editing):
    editor = editing(small_matrix(), "settings")
    expect(editor.page.locator("#findings")).to_contain_text("nothing wrong")
    context = editor.page.context
    cookies = context.cookies()
    context.clear_cookies(name="sessionid")
    editor.type("Name", "Typed while signed out")
    expect(editor.trouble).to_contain_text("Sign in again")
    context.add_cookies(cookies)
    assert editor.saved().name == "Typed while signed out"
    expect(editor.trouble).to_have_count(0)
