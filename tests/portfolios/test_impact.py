from collections import Counter

import pytest

from creditrules.errors import Conflict, Forbidden, Refusal
from creditrules.jobs import services as jobs
from creditrules.portfolios import queries, services
from creditrules.portfolios.models import Run
from creditrules.rulebases import services as governance
from scoring.definition import Grade
from tests.portfolios.firms import current, expected, firm, firms, grade_of, grades, rules, submit
from tests.support.drafts import with_rule, with_variable
from tests.support.replay import replayed

MOVERS = [each for each in firms() if each["liquidity"] == 1.25]
FLIPS = [each for each in MOVERS if not each["margin"]]


def worked_out(draft):
    jobs.drain()
    (impact,) = queries.impacts(draft)
    return impact


@pytest.fixture
@replayed
def draft(methodologist, book):
    return submit(methodologist, rules(1.5))


def test_submitting_works_out_the_migration_and_leaves_live_grades_alone(draft, book):
    live = current(book)
    assert queries.impact_summary(queries.impacts(draft)[0]) is None
    summary = queries.impact_summary(worked_out(draft))
    cells = {(c.before.key, c.after.key): c.firms for row in summary.matrix for c in row if c.firms}
    assert cells == Counter((grade_of(each), grade_of(each, 1.5)) for each in firms())
    for total, own in ((summary.all, firms()), (summary.down, MOVERS), (summary.to_decline, FLIPS)):
        assert (total.firms, total.exposure) == (len(own), sum(each["exposure"] for each in own))
    assert (summary.moved, summary.up.firms, summary.to_lend.firms) == (summary.down, 0, 0)
    assert (current(book), Run.objects.count()) == (live, 1)
    assert grades(live) == expected(firms())


def test_the_firms_that_move_come_flips_first_each_with_why(draft):
    page = queries.impact_movers(worked_out(draft), size=4)
    assert [mover.firm_id for mover in page.rows] == ["F021", "F009", "F017", "F013"]
    assert (page.total, page.pages, page.rows[0].flip) == (6, 2, "decline")
    assert "Liquidity, at 1.25, is now “low”, and was “high”." in page.rows[0].why


def test_only_a_firms_latest_period_counts(methodologist, upload, small):
    upload("Book", firm("A", 1.25, period="2023"), firm("A", 2.0), rule_bases=[small])
    summary = queries.impact_summary(worked_out(submit(methodologist, rules(1.5))))
    assert (summary.all.firms, summary.moved.firms, summary.all.exposure) == (1, 0, None)


def test_a_firm_that_gains_a_grade_is_counted(methodologist, upload, small):
    upload("Book", firm("A", None), rule_bases=[small])
    lenient = with_variable(rules(), "liquidity", missing="worst")
    summary = queries.impact_summary(worked_out(submit(methodologist, lenient)))
    assert (summary.newly_scored.firms, summary.before[-1]) == (1, None)


def test_a_grade_added_to_the_scale_moves_only_the_firms_that_get_it(methodologist, book):
    scale = rules().scale
    scale = scale.replace(grades=[Grade(key="prime", decision="lend"), *scale.grades])
    draft = submit(methodologist, with_rule(rules().replace(scale=scale), 1, then="prime"))
    summary = queries.impact_summary(worked_out(draft))
    assert summary.moved.firms == summary.up.firms == [*map(grade_of, firms())].count("good")


def test_a_new_rule_base_is_tried_on_the_portfolios_it_could_score(methodologist, book, upload):
    upload("Other data", {"firm_id": "A", "sales": 1})
    impact = worked_out(submit(methodologist, rules().replace(slug="fresh")))
    summary = queries.impact_summary(impact)
    assert (impact.portfolio, summary.before, summary.moved.firms) == (book, [None], 0)
    assert [cell.firms for cell in summary.matrix[0]] == [12, 10, 2]
    assert queries.impact_movers(impact).rows == []


def test_an_impact_is_outdated_by_new_data_and_can_be_asked_again(
    methodologist, draft, book, upload
):
    first = worked_out(draft)
    assert services.request_impact(methodologist, draft) == [first]
    assert not queries.is_outdated(first)
    upload(book, firm("G", 1.25))
    assert queries.is_outdated(worked_out(draft))
    services.request_impact(methodologist, draft)
    assert queries.impact_summary(worked_out(draft)).moved.firms == len(MOVERS) + 1


def test_an_edit_voids_the_impact_and_cancels_its_work(methodologist, draft):
    (stale,) = queries.impacts(draft)
    draft = governance.save_draft(methodologist, draft, rules(2.5), draft.revision)
    assert queries.impacts(draft) == []
    services.request_impact(methodologist, draft)
    stale.refresh_from_db()
    assert stale.state == "cancelled"


def test_a_failed_impact_says_why_and_can_be_asked_again(methodologist, draft, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr("creditrules.portfolios.storage.results.score", lambda *_: 1 / 0)
        assert "ZeroDivisionError" in worked_out(draft).failure
    services.request_impact(methodologist, draft)
    assert queries.impact_summary(worked_out(draft)).moved.firms == len(MOVERS)


def test_an_impact_needs_a_methodologist_and_an_open_draft_that_scores(
    methodologist, analyst, draft
):
    with pytest.raises(Forbidden):
        services.request_impact(analyst, draft)
    broken = with_variable(rules(), "margin", formula="1 +")
    draft = governance.save_draft(methodologist, draft, broken, draft.revision)
    with pytest.raises(Refusal, match="cannot score anything yet"):
        services.request_impact(methodologist, draft)
    with pytest.raises(Conflict, match="closed"):
        services.request_impact(methodologist, governance.discard(methodologist, draft))
