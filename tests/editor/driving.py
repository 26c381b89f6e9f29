"""The editor in a real browser, as a methodologist drives it."""

import re

from playwright.sync_api import expect

from creditrules.rulebases.forms import AS_NEW
from scoring.definition import Definition


class Editor:
    def __init__(self, page):
        self.page = page
        self.grid = page.get_by_role("grid")
        self.notice = page.locator(".editor-notice")
        self.trouble = page.locator(".trouble")
        page.wait_for_selector(".editor-bar")
        # The newest portfolio is on show, and other tests add theirs. The demo comes before "None".
        portfolios = page.locator(".editor-bar select")
        demo = portfolios.locator("option").nth(-2).get_attribute("value")
        if portfolios.input_value() != demo:
            portfolios.select_option(demo)
            page.reload()
            expect(portfolios).to_have_value(demo)
        self.url = page.url.partition("#")[0]

    @classmethod
    def importing(cls, site, page, definition, place=""):
        """On a new rule base, as whoever is signed in."""
        file = {
            "name": "rules.json",
            "mimeType": "text/plain",
            "buffer": definition.to_json().encode(),
        }
        form = {"file": file, "into": AS_NEW}
        sent = post(page, f"{site.url}/rulebases/import/", multipart=form, max_redirects=0)
        number = re.search(r"/drafts/(\d+)/", sent.headers["location"])[1]
        page.goto(f"{site.url}/editor/{number}/#{place}")
        return cls(page)

    def go(self, section):
        self.page.locator(f".editor-tabs a[href='#{section}']").click()

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def field(self, label):
        return self.page.get_by_label(label, exact=True)

    def type(self, label, text):
        self.field(label).fill(text)
        self.field(label).press("Enter")

    def keys(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)

    def cell(self, row, column):
        return self.grid.locator(f"[data-row='{row - 1}'] [data-column='{column - 1}']")

    def paste(self, text):
        self.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
        self.page.evaluate("(text) => navigator.clipboard.writeText(text)", text)
        self.keys("Control+V")

    def copy(self):
        self.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
        self.keys("Control+C")
        return self.page.evaluate("navigator.clipboard.readText()")

    def drag(self, name, pixels):
        handle = self.page.get_by_role("slider", name=name, exact=True).locator("circle")
        handle.hover()
        box = handle.bounding_box()
        self.page.mouse.down()
        self.page.mouse.move(box["x"] + box["width"] / 2 + pixels, box["y"], steps=4)
        self.page.mouse.up()

    def saved(self):
        """The draft as the server has it, once the page says that all is saved."""
        self.keys("Control+S")
        expect(self.page.locator(".save-status")).to_have_attribute("data-state", "saved")
        return self.stored()

    def stored(self):
        answer = post(self.page, f"{self.url}latest/", data={})
        return Definition.model_validate(answer.json()["definition"])


def post(page, url, **options):
    token = next(each["value"] for each in page.context.cookies() if each["name"] == "csrftoken")
    return page.request.post(url, headers={"X-CSRFToken": token}, **options)


def rows(definition):
    """Each row as its terms in the variables' order, and its conclusion."""
    return [
        " ".join([*(rule.when.get(each.key, "-") for each in definition.criteria), rule.then])
        for rule in definition.rules
    ]
