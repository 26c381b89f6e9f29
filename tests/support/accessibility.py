"""What axe, and a narrow screen, find wrong with the page on show."""

from pathlib import Path

from tests.support.machine import need

AXE = Path(__file__).resolve().parents[2] / "node_modules/axe-core/axe.min.js"
TABLET = {"width": 820, "height": 900}
# Only what is serious or critical counts, and a rule's findings all have the rule's impact.
_VIOLATIONS = """async () => {
    const slight = axe.getRules().map((each) => each.ruleId)
        .filter((id) => ["minor", "moderate"].includes(axe.utils.getRule(id).impact));
    const rules = Object.fromEntries(slight.map((id) => [id, {enabled: false}]));
    const found = await axe.run({rules, resultTypes: ["violations"], selectors: false});
    return found.violations;
}"""
_OVERFLOWING = """[...document.querySelectorAll("body *")]
    .filter((each) => each.getBoundingClientRect().right > innerWidth)
    .slice(0, 3).map((each) => each.outerHTML.slice(0, 150))"""


def barriers(page):
    need(AXE.is_file(), "axe-core: run npm ci")
    if not page.evaluate("'axe' in window"):
        page.add_script_tag(url=f"/static/axe/{AXE.name}")
    found = [f"{each['id']}: {each['nodes'][0]['html']}" for each in page.evaluate(_VIOLATIONS)]
    if page.evaluate("document.documentElement.scrollWidth > innerWidth"):
        found.append(f"The page is wider than the screen: {page.evaluate(_OVERFLOWING)}")
    return found
