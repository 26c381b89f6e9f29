from playwright.sync_api import expect

from tests.lab.test_commands import written
from tests.learning.firms import drawn
from tests.support.accessibility import TABLET, barriers


def test_a_methodologist_goes_from_a_file_to_a_wary_draft_at_review(site, new_page, tmp_path):
    page = new_page(viewport=TABLET)

    def press(name):
        page.get_by_role("button", name=name, exact=True).click()

    site.sign_in(page, "methodologist", go_home=False)
    page.goto(f"{site.url}/lab/new/")
    page.get_by_role("link", name="Upload labelled firms").click()
    page.get_by_label("Files").set_input_files(written(tmp_path / "lab-loans.csv", **drawn(600)))
    press("Preview")
    with page.expect_navigation():
        press("Store")

    page.goto(f"{site.url}/lab/new/")
    press("Open the study")
    page.get_by_label("Name of the new rule base").fill("Learnt in a browser")
    page.get_by_label("Boundaries of Debt").fill("2.5")
    assert not barriers(page)
    press("Learn rules")
    expect(page.locator("#made")).to_contain_text("Debt high > 2.5", timeout=60_000)
    assert not barriers(page)

    trusting, first = page.inner_text("#suspicion-type-i"), page.url
    for _ in range(40):
        page.get_by_label("From trusting to suspicious").press("ArrowRight")
    assert float(page.inner_text("#suspicion-type-i")[:-1]) < float(trusting[:-1])
    asked = page.get_by_label("N, for costs or a target").input_value()
    press("Set it in the draft")
    page.wait_for_url(lambda url: not url.startswith(first))
    expect(page.locator("#made")).to_contain_text(f"At most {float(asked):g}%", timeout=60_000)

    wary = page.inner_text("#suspicion-type-ii")
    page.get_by_role("link", name="Open the draft").click()
    expect(page.locator("#validation")).to_contain_text(wary)
