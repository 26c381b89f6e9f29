from django.contrib.staticfiles import finders
from playwright.sync_api import expect

from creditrules.jobs import services as jobs
from creditrules.portfolios import services as portfolios
from scoring.table import table_from_records
from tests.support.accessibility import TABLET, barriers
from tests.support.drafts import small_matrix, with_boundary, with_rule


def test_files_are_imported_and_approved_on_a_tablet_with_no_barriers(site, new_page):
    author, reviewer = new_page(viewport=TABLET), new_page(viewport=TABLET)
    site.sign_in(author, "methodologist")
    site.sign_in(reviewer, "reviewer")
    first = small_matrix("imported-on-a-tablet")
    second = with_rule(with_boundary(first, "liquidity", 0, 1.5), 2, then="good")
    for number, definition in enumerate((first, second), 1):
        author.goto(f"{site.url}/rulebases/import/")
        file = {"name": "a.json", "mimeType": "text/plain", "buffer": definition.to_json().encode()}
        author.set_input_files("[name=file]", file)
        author.get_by_role("button", name="Import").click()
        author.get_by_label("Reason for the change").fill("From a file")
        author.keyboard.press("Tab")
        author.keyboard.press("Enter")
        expect(author.locator("h1")).to_contain_text("Waiting for review")

        reviewer.goto(site.url)
        reviewer.get_by_role("link", name="Imported-on-a-tablet, draft").click()
        expect(reviewer.locator("td.changed")).to_have_count(number - 1)
        expect(reviewer.locator("#decision")).to_be_visible()
        assert barriers(reviewer) == []
        reviewer.get_by_role("button", name="Approve and publish").click()
        expect(reviewer.locator("h1")).to_contain_text(f"version {number} Live")

    author.goto(f"{site.url}/rulebases/")
    assert barriers(author) == []


def test_the_reviewer_is_cautioned_until_the_impact_is_whole(
    page, submitted, analyst, methodologist, as_reviewer
):
    def upload(name):
        firms = table_from_records([{"firm_id": "A", "liquidity": 1.2, "margin": 0.5}])
        portfolios.add_upload(analyst, name, firms, rule_bases=[submitted.rule_base])

    def is_cautioned():
        page.set_content(as_reviewer.get(submitted.get_absolute_url()).text)
        page.add_style_tag(path=finders.find("css/rulebases.css"))
        return page.locator("#decision").get_by_text("is not fully known").is_visible()

    page.goto("about:blank")
    assert is_cautioned(), "no portfolio was counted"
    upload("Counted")
    portfolios.request_impact(methodologist, submitted)
    assert is_cautioned(), "no worker has taken it"
    jobs.drain()
    assert not is_cautioned()
    upload("Left out")
    assert is_cautioned()
