"""The product's main loop, through the pages of every role, with a real worker."""

from playwright.sync_api import expect

from tests.editor.driving import Editor

# A new matrix grades by the current ratio: A from 2, B from 1, and otherwise C, which declines.
FIRMS = """firm_id,period,current_assets,current_liabilities,exposure
ALFA,2024,300,100,1000
BETA,2024,120,100,2500
GAMA,2024,170,100,4000
DELTA,2024,50,100,8000
"""
FIRST = {"ALFA": "A", "BETA": "B", "GAMA": "B", "DELTA": "C"}
REASON = "Thin liquidity led to last year's defaults"


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def submit(page, reason):
    page.get_by_role("link", name="Review and submit").click()
    page.get_by_label("Reason for the change").fill(reason)
    press(page, "Submit for review")
    expect(page.locator("#decision")).to_contain_text("another methodologist must approve it")


def approve(page, number):
    press(page, "Approve and publish")
    expect(page.get_by_role("heading", level=1)).to_contain_text(f"version {number}")


def expect_grades(page, portfolio, grades):
    page.goto(portfolio)
    for firm, grade in grades.items():
        row = page.locator("table.results tr", has_text=firm)
        expect(row.locator(".chip").first).to_have_text(grade)


def test_a_boundary_is_changed_reviewed_approved_audited_and_rolled_back(site, new_page):
    roles = ("methodologist", "reviewer", "analyst", "auditor")
    author, reviewer, analyst, auditor = pages = [new_page() for _ in roles]
    for page, role in zip(pages, roles, strict=True):
        site.sign_in(page, role, go_home=False)
    rule_base = f"{site.url}/rulebases/journey/"

    author.goto(f"{site.url}/rulebases/new/")
    author.get_by_label("Name", exact=True).fill("Journey")
    press(author, "Create and edit")
    submit(author, "A first version")
    reviewer.goto(author.url)
    approve(reviewer, 1)

    analyst.goto(f"{site.url}/uploads/new/")
    file = {"name": "firms.csv", "mimeType": "text/csv", "buffer": FIRMS.encode()}
    analyst.get_by_label("Files", exact=True).set_input_files(file)
    analyst.get_by_label("The new portfolio's name").fill("Journey's borrowers")
    press(analyst, "Preview")
    analyst.locator("[data-slug=journey]").wait_for()
    for choice in analyst.locator("[name=rule_bases]").all():
        choice.set_checked(choice.get_attribute("data-slug") == "journey")
    press(analyst, "Store and score")
    analyst.wait_for_url("**/portfolios/**")
    portfolio = analyst.url
    expect_grades(analyst, portfolio, FIRST)

    author.goto(rule_base)
    press(author, "Open a draft")
    editor = Editor(author)
    editor.field("Portfolio").select_option(label="Journey's borrowers")
    editor.type("Value: Boundary 1", "1.5")
    expect(author.locator("#effect .moves")).to_have_text("Get a worse grade1From lend to decline1")
    submit(author, REASON)

    reviewer.goto(author.url)
    expect(reviewer.locator("#difference")).to_contain_text("from 1 to 1.5")
    mover = reviewer.locator("#impact table.movers tbody tr")
    expect(mover).to_have_count(1)
    for fact in ("BETA", "2,500", "Current ratio"):
        expect(mover).to_contain_text(fact)
    expect_grades(analyst, portfolio, FIRST)
    approve(reviewer, 2)
    expect_grades(analyst, portfolio, FIRST | {"BETA": "C"})

    auditor.goto(f"{rule_base}versions/2/")
    for fact in (REASON, "Authorsmethodologist", "Approved byreviewer", "from 1 to 1.5"):
        expect(auditor.get_by_role("main")).to_contain_text(fact)
    expect(auditor.get_by_role("button", name="Open a draft")).to_have_count(0)
    auditor.goto(f"{site.url}/audit/")
    edit = auditor.locator("table.timeline tr", has_text="from 1 to 1.5").last
    expect(edit).to_contain_text("methodologist")

    author.goto(f"{rule_base}versions/1/")
    author.get_by_role("link", name="Go back to this version").click()
    author.get_by_label("Reason for going back").fill("It declined sound firms")
    press(author, "Submit for review")
    author.wait_for_url("**/drafts/**")
    reviewer.goto(author.url)
    approve(reviewer, 3)
    expect_grades(analyst, portfolio, FIRST)
    analyst.get_by_role("link", name="BETA").click()
    expect(analyst.locator("#versions .chip", has_not_text="Earlier")).to_have_text(["B", "C", "B"])
