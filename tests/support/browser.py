"""A real Chromium. A page fails its test on a console error or a request to another host."""

import os
import shutil
from collections import defaultdict
from urllib.parse import urlsplit

import pytest

from tests.support.machine import need

# The shell is Chromium without its window and toolbar, and takes about a quarter less time.
PROGRAMS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
QUIET = ["--disable-gpu", "--disable-background-networking", "--disable-component-update"]
# This takes the place of Playwright's own list, so the first three lines repeat what matters of it.
# The rest keep Chromium from drawing its toolbar as web pages, and from starting spare processes:
# those took a third of each test's time.
UNUSED_FEATURES = """
    AimEnabled AvoidUnnecessaryBeforeUnloadCheckSync DestroyProfileOnBrowserClose HttpsUpgrades
    LensOverlay MediaRouter NetworkTimeServiceQuerying OptimizationHints PaintHolding
    PreconnectToSearch Translate
    InitialWebUI PreloadTopChromeWebUI WebUIOmniboxAimPopup WebUIOmniboxFullPopup WebUIOmniboxPopup
    WebUIReloadButton RenderDocument SpareRendererForSitePerProcess
"""
QUIET.append("--disable-features=" + ",".join(UNUSED_FEATURES.split()))
# Any request to another host fails, so only failures need be watched, and not every request.
QUIET.append("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost")
# Drawing and fetching in the browser's own process spare the messages between processes.
QUIET += ["--in-process-gpu", "--enable-features=NetworkServiceInProcess2"]
# A page lives too briefly to repay optimising its scripts, or collecting its garbage often.
SHORT_LIVED = """
    --max-optimized-bytecode-size=0 --no-maglev --no-flush-bytecode
    --min-semi-space-size=32 --single-threaded-gc
"""
QUIET.append("--js-flags=" + " ".join(SHORT_LIVED.split()))
PATIENCE_MS = 30_000
DESKTOP = {"width": 1366, "height": 900}


@pytest.fixture(scope="session")
def browser():
    found = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, PROGRAMS)), None)
    program = need(found, "Chromium on the PATH, or named by CHROMIUM")
    from playwright.sync_api import Locator, expect, sync_playwright

    expect.set_options(timeout=PATIENCE_MS)
    click = Locator.click

    def click_and_load(locator, **options):
        """Playwright goes on as soon as the next page begins, before its scripts have run."""
        click(locator, **options)
        locator.page.wait_for_load_state()

    with sync_playwright() as playwright, pytest.MonkeyPatch.context() as patch:
        patch.setattr(Locator, "click", click_and_load)
        chromium = playwright.chromium.launch(executable_path=program, args=QUIET)
        yield chromium
        chromium.close()


@pytest.fixture(scope="session")
def spare_pages(browser):
    """By locale. A page that has been used has the styles and scripts parsed and compiled."""
    return defaultdict(list)


def _forget(page, site):
    """Leaves nothing of a test in the page. A page of another origin would end its process."""
    page.goto(f"{site.url}/static/icon.svg")
    page.evaluate("sessionStorage.clear(), localStorage.clear()")
    page.mouse.move(0, 0)
    page.context.clear_cookies()
    page.context.clear_permissions()


@pytest.fixture
def new_page(browser, site, spare_pages, request):
    """Each call is another person's browser, with no cookies and nothing stored."""
    opened, troubles = [], []

    def on_console(message):
        # A refusal is an answer that tests ask for; a missing file or a crash is not.
        refused = any(f"status of {status}" in message.text for status in (400, 403, 409))
        # Only the file that a spare page rests on names no icon.
        rested = message.location["url"].endswith("/favicon.ico")
        if message.type == "error" and not refused and not rested:
            troubles.append(f"{message.text} ({message.location['url']})")

    def on_error(error):
        troubles.append(f"{error}\n{error.stack}")

    def on_failure(request):
        if urlsplit(request.url).hostname not in (None, "127.0.0.1", "localhost"):
            troubles.append(f"a request to {request.url}")

    listeners = {"console": on_console, "pageerror": on_error, "requestfailed": on_failure}

    def open_page(viewport=DESKTOP, locale="en-GB"):
        spare = spare_pages[locale]
        # Playwright waits for what it clicks to stop moving, and Bootstrap scrolls slowly.
        page = spare.pop() if spare else browser.new_page(locale=locale, reduced_motion="reduce")
        opened.append((page, spare))
        page.set_viewport_size(viewport)
        page.set_default_timeout(PATIENCE_MS)
        for event, listener in listeners.items():
            page.on(event, listener)
        return page

    failed_before = request.session.testsfailed
    yield open_page
    for page, spare in reversed(opened):
        # A failed test may have left a key or a button held down.
        if request.session.testsfailed > failed_before:
            page.close()
        else:
            _forget(page, site)
            spare.append(page)
        for event, listener in listeners.items():
            page.remove_listener(event, listener)
    assert troubles == []


@pytest.fixture
def page(new_page):
    return new_page()
