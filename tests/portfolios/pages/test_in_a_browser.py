"""With a real server and worker."""

import subprocess
from shutil import which

from playwright.sync_api import expect

from tests.portfolios.pages.statements import ITEMS
from tests.support.accessibility import TABLET, barriers
from tests.support.machine import need


def open_demo(site, page, user="analyst"):
    site.sign_in(page, user, go_home=False)
    page.goto(f"{site.url}/portfolios/")
    page.get_by_role("link", name="Demo portfolio (synthetic firms)").click()


def test_a_typed_firm_is_scored_corrected_overridden_and_confirmed(site, page):
    site.sign_in(page, "analyst", go_home=False)
    page.goto(f"{site.url}/portfolios/try/")
    page.get_by_label("Firm code").fill("07/<b>&")
    with page.expect_navigation():
        page.get_by_label("Rule base", exact=True).select_option(label="Altman Z")
    for name, value in ITEMS.items():
        page.fill(f"[name=value-{name}]", str(value))
    verdict = page.locator(".verdict-sentence")
    page.fill("[name=value-net_sales]", "2000")
    page.keyboard.press("Enter")
    expect(verdict).to_contain_text("“very low”, with a score of 3.31")
    page.fill("[name=value-net_sales]", "1 000")
    page.keyboard.press("Enter")
    expect(verdict).to_contain_text("“high”, with a score of 2.31")
    page.get_by_label("Or a new portfolio's name").fill("Typed in a browser")
    page.get_by_role("button", name="Add the firm").click()
    expect(page.get_by_role("link", name="Propose an override")).to_be_visible()

    page.get_by_role("link", name="Expert inputs").click()
    page.get_by_role("heading", name="Statement items").click()
    page.get_by_label("Net sales", exact=True).fill("400")
    page.get_by_role("button", name="Save and score again").click()
    expect(verdict).to_contain_text("“very high”, with a score of 1.71")

    page.get_by_role("link", name="Propose an override").click()
    page.get_by_label("Grade to give instead").select_option("possible")
    page.get_by_label("Reason").fill("The parent guarantees the loan")
    page.get_by_role("button", name="Send for approval").click()
    site.sign_in(page, "methodologist")
    page.get_by_role("link", name="07/<b>&").click()
    page.get_by_role("button", name="Approve").click()
    expect(page.locator(".in-force h2")).to_contain_text("possible Lend")

    firm_page = page.url
    site.sign_in(page, "auditor", go_home=False)
    page.goto(firm_page)
    page.get_by_role("link", name="Grade on a date").click()
    page.get_by_role("button", name="Recompute and confirm").click()
    expect(page.get_by_text("The recomputed grades match the stored ones.")).to_be_visible()


def test_the_memo_prints_with_its_versions_and_is_marked_synthetic_on_every_sheet(site, page):
    need(which("pdftotext"), "pdftotext, from poppler")
    open_demo(site, page)
    page.get_by_role("link", name="DEMO0007").click()
    page.get_by_role("link", name="Dossier").click()
    expect(page.locator("#sources")).to_be_visible()
    printed = subprocess.run(
        ["pdftotext", "-raw", "-", "-"],
        input=page.pdf(format="A4"),
        capture_output=True,
        check=True,
    )
    sheets = ["".join(each.split()) for each in printed.stdout.decode().split("\f")[:-1]]
    assert all("Synthetic" in sheet for sheet in sheets)
    assert "Scorecard,version" in sheets[-1]
    assert "Rateafirm" not in sheets[0]


def test_the_pages_fit_a_tablet_and_axe_finds_nothing_serious(site, new_page):
    page = new_page(viewport=TABLET)
    open_demo(site, page)
    demo, firm = page.url, "?firm=DEMO0007&rulebase=peer-rating"
    for path in ("?search=DEMO000", f"firm/{firm}", f"firm/dossier/{firm}", f"firm/inputs/{firm}"):
        page.goto(demo + path)
        assert barriers(page) == [], path
