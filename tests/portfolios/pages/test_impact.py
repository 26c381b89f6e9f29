import pytest

from creditrules.jobs import services as jobs
from creditrules.rulebases import services as governance
from tests.portfolios import firms
from tests.support.replay import replayed


@pytest.fixture
def reader(visit, reviewer):
    return visit(reviewer)


@pytest.fixture
@replayed
def submitted(book, methodologist):
    return firms.submit(methodologist, firms.rules(1.5))


def panel(reader, draft):
    return reader.open(draft.get_absolute_url()).one("#impact")


def test_the_review_page_shows_progress_and_then_the_migration(reader, submitted):
    polled = panel(reader, submitted)["data-poll"]
    jobs.work_once()
    assert reader.open(polled).one("progress")["value"] == "0.33"
    jobs.drain()
    shown = reader.open(polled).one("#impact")
    assert "data-poll" not in shown.attributes
    assert [list(row.values()) for row in shown.one(".migration").rows] == [
        ["good", "8", "↓ 4", "·"],
        ["fair", "·", "8", "↓ 2"],
        ["poor", "·", "·", "2"],
    ]
    figures = [each.text for each in shown.all(".figure-box")]
    assert "Downgraded 6 Exposure 666" in figures
    assert "From lend to decline 2 Exposure 230" in figures


def test_firms_whose_decision_flips_come_first_each_with_why(reader, submitted):
    jobs.drain()
    rows = panel(reader, submitted).one(".movers").rows
    assert [(row["Firm"].split()[0], row["New decision"]) for row in rows[:3]] == [
        ("F021", "Decline"),
        ("F009", "Decline"),
        ("F017", "—"),
    ]
    assert all("Liquidity, at 1.25, is now “low”, and was “high”." in row["Why"] for row in rows)


def test_every_firm_that_moves_can_be_reached(reader, upload, small, methodologist):
    movers = [firms.firm(f"M{n:02}", 1.25, firm_name="<b>Mover") for n in range(30)]
    upload("<b>Movers", *movers, rule_bases=[small])
    draft = firms.submit(methodologist, firms.rules(1.5))
    jobs.drain()
    url = panel(reader, draft).link("See all 30 firms that move").partition("#")[0]
    first = reader.open(url)
    pages = first, reader.open(url + first.link("Next"))
    assert len({firm for page in pages for firm in page.one(".movers").column("Firm")}) == 30


def test_a_methodologist_asks_for_the_impact_before_submitting(reader, me, book, methodologist):
    draft = governance.propose(methodologist, firms.rules(1.1))
    assert panel(me, draft).buttons == []
    reader.send(panel(reader, draft).one("form")["action"])
    jobs.drain()
    shown = panel(reader, draft)
    assert "No firm changes its grade, class or decision." in shown.text
    assert shown.buttons == []


def test_an_impact_on_earlier_data_says_so_and_can_be_renewed(
    reader, submitted, book, upload, small
):
    upload(book, firms.firm("NEW", 1.25))
    upload("Later", firms.firm("A"), rule_bases=[small])
    shown = panel(reader, submitted)
    assert "has changed since this was worked out" in shown.text
    assert "not yet counted: Later." in shown.text
    reader.send(shown.one("form")["action"])
    jobs.drain()
    shown = panel(reader, submitted)
    assert (shown.all(".alert"), "Downgraded 7" in shown.text) == ([], True)


def test_a_failed_impact_is_never_shown_as_no_change(reader, submitted, failing):
    failing()
    shown = panel(reader, submitted)
    assert "The impact on this portfolio is not known." in shown.one(".alert-danger").text
    assert shown.buttons == ["Work it out again"]


def test_a_new_rule_base_shows_the_grades_that_it_would_give(reader, upload, methodologist):
    upload("Book", *firms.firms())
    draft = firms.submit(methodologist, firms.rules())
    jobs.drain()
    assert panel(reader, draft).one(".migration").rows == [
        {"good": "12", "fair": "10", "poor": "2"}
    ]


def test_the_auditor_later_sees_what_the_reviewer_saw(visit, auditor, reviewer, submitted):
    jobs.drain()
    governance.approve(reviewer, submitted, submitted.revision)
    jobs.drain()
    shown = panel(visit(auditor), submitted)
    assert (shown.all(".alert"), "Downgraded 6" in shown.text) == ([], True)
