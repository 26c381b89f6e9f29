import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from creditrules import hooks
from creditrules.rulebases import services
from creditrules.rulebases.queries import live_version
from tests.rulebases.pages import section, step, text, words
from tests.support.drafts import small_matrix, taking_score_of, with_boundary
from tests.support.hooks import replace_entries
from tests.support.replay import replayed

pytestmark = pytest.mark.django_db


@pytest.fixture
@replayed
def third(first, published_as, stricter):
    published_as(stricter)
    return published_as(with_boundary(stricter, "liquidity", 0, 2))


@pytest.mark.parametrize(
    ("query", "said"),
    [
        ("old=1&new=3", "from 1 to 2."),
        ("old=3&new=2", "from 2 to 1.5."),
        ("", "from 1.5 to 2."),
        ("old=2&new=2", "are the same"),
    ],
)
def test_any_two_versions_can_be_compared(third, as_auditor, query, said):
    assert said in words(
        section(as_auditor.get(f"/rulebases/small/compare/?{query}"), "difference")
    )


def test_going_back_shows_the_change_and_becomes_a_new_version(
    first, third, as_author, as_reviewer
):
    address = "/rulebases/small/versions/1/roll-back/"
    assert "from 2 to 1." in text(as_author.get(address))
    draft = as_author.post(address, {"reason": "Too strict"}, follow=True).context["draft"]
    step(as_reviewer, draft, "approve")
    assert (live_version("small").number, live_version("small").sha256) == (4, first.sha256)
    assert "Too strict Goes back to version 1." in text(as_author.get("/rulebases/small/history/"))
    assert "already the live ones" in text(as_author.post(address, {"reason": "Again"}))


def test_an_approval_by_the_author_stays_visible_after_the_switch_is_back_on(
    submitted, as_author, as_auditor, settings
):
    settings.SECOND_REVIEWER = False
    assert "The second pair of eyes is off" in text(as_author.get(submitted.get_absolute_url()))
    address = step(as_author, submitted, "approve").url
    settings.SECOND_REVIEWER = True
    assert "the second pair of eyes was off" in text(as_auditor.get(address))
    assert text(as_auditor.get("/rulebases/small/history/")).count("No second pair of eyes") == 1
    assert "1 version was approved by its own author" in text(as_auditor.get("/"))


def test_the_home_page_shows_what_waits_for_each_role(
    submitted, as_author, as_reviewer, as_auditor
):
    assert f"Drafts for you to review {submitted.label}" in text(as_reviewer.get("/"))
    own = text(as_author.get("/"))
    assert f"No draft waits for your review. Your drafts {submitted.label}" in own
    assert "Submitted by methodologist, approved by reviewer" in text(as_auditor.get("/"))


def test_a_draft_from_the_command_line_waits_for_every_methodologist(stricter, as_reviewer):
    draft = services.import_file(None, stricter.to_json().encode(), "small.json")
    assert f"{draft.label} Being edited command line" in text(as_reviewer.get("/"))


# With the session and the user. Other apps' panels and banners have pins of their own.
QUERIES = {
    "/": 6,
    "/rulebases/": 5,
    "/rulebases/small/": 6,
    "/rulebases/small/history/": 7,
    "/rulebases/small/compare/?old=1": 6,
    "/rulebases/small/versions/1/": 7,
    "/rulebases/drafts/{draft}/": 9,
}


def test_no_page_makes_more_queries_as_the_history_grows(
    submitted, published_as, methodologist, reviewer, as_author, monkeypatch
):
    own = [panel for panel in hooks.home_panels if ".rulebases." in panel.path]
    replace_entries(monkeypatch, hooks.home_panels, *own)
    for hook in (hooks.banners, hooks.review_panels, hooks.version_panels, hooks.usage_panels):
        replace_entries(monkeypatch, hook)
    replace_entries(monkeypatch, hooks.samples, list)

    def counts():
        found = {}
        for address in QUERIES:
            as_author.get(address.format(draft=submitted.pk))
            with CaptureQueriesContext(connection) as queries:
                assert as_author.get(address.format(draft=submitted.pk)).status_code == 200
            found[address] = len(queries)
        return found

    assert counts() == QUERIES
    for number in range(2):
        published_as(taking_score_of(f"down-{number}", "small"))
        live = published_as(small_matrix().replace(source=str(number)))
        services.roll_back(reviewer, submitted.base, "Why not")
        services.open_draft(methodologist, live.rule_base)
        services.comment(reviewer, submitted, "Hello")
    assert counts() == QUERIES
