"""A firm's pages: one grade explained, and the dossier, which printed is the credit memo."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from creditrules.errors import NotFound
from creditrules.portfolios import queries
from creditrules.portfolios.models import Portfolio, Run
from creditrules.portfolios.presenters import peers, trends
from creditrules.portfolios.presenters.dossier import (
    by_class,
    by_decision,
    flag_codes,
    opinions_of,
    waiting_overrides,
)
from creditrules.portfolios.presenters.firms import (
    Firm,
    agrees,
    linked_grades,
    tab_link,
    version_rows,
)
from creditrules.portfolios.presenters.links import firm_link, rating_link
from creditrules.portfolios.presenters.overrides import firm_overrides
from creditrules.portfolios.presenters.portfolios import Progress
from creditrules.portfolios.queries.portfolios import (
    ScoringState,
    rating_rule_bases,
    runs_with_details,
    scoring_states,
)
from creditrules.portfolios.views.common import find_firm, find_portfolio, whole_number
from creditrules.rulebases.models import RuleBase


@require_safe
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    portfolio, run = find_portfolio(pk), None
    states = scoring_states(portfolio)
    if "run" in request.GET:
        whole = runs_with_details().filter(portfolio=pk, state=Run.State.DONE)
        run = get_object_or_404(whole, pk=whole_number(request.GET["run"]))
    firm = find_firm(request, portfolio, run) if run else _present_firm(request, portfolio, states)
    history = queries.firm_results(portfolio, firm.code)
    rule_base = run.rule_base if run else _rule_base(request, firm, states)
    state = next((each for each in states if each.rule_base == rule_base), None)
    run = run or (state.current if state else None)
    stored = [each for each in history if each.run == run]
    if run and not stored:
        stored = queries.run_results(run, firm.code)
    rating = firm.rating(stored) or firm.unstored(rule_base)
    explanation = rating.explain()
    periods, versions = version_rows(history, rating)
    proposals = firm_overrides(portfolio, firm.code)
    context = {
        "portfolio": portfolio,
        "firm": firm,
        "rating": rating,
        "result": rating.result,
        "run": rating.run,
        "definition": rating.definition,
        "explanation": explanation,
        "agrees": agrees(rating.result, explanation),
        "scoring_state": state,
        "progress": state and state.pending and Progress.of(states, state.pending),
        "tabs": [(each.rule_base, tab_link(firm, each.rule_base)) for each in states],
        "period_links": [(p, rating_link(rating.run, firm.code, p)) for p in firm.periods[::-1]],
        "repeats": linked_grades(rating.repeats, rating),
        "periods": periods,
        "versions": versions,
        "league": peers.league(rating.result),
        "is_past": rating.run.pk is not None and not rating.run.is_current,
        "waiting": [each for each in proposals if each.is_waiting],
        "overrides": [each for each in proposals if not each.is_waiting],
    }
    return render(request, "portfolios/firm.html", context)


def _present_firm(request: HttpRequest, portfolio: Portfolio, states: list[ScoringState]) -> Firm:
    """A withdrawn firm stays in the current grades, so on its page, until the re-score ends."""
    try:
        return find_firm(request, portfolio)
    except NotFound:
        slug = request.GET.get("rulebase")
        current = next((s.current for s in states if slug in (None, s.rule_base.slug)), None)
        if current is None or current.revision_id == portfolio.revision_id:
            raise
        return find_firm(request, portfolio, current)


def _rule_base(request: HttpRequest, firm: Firm, states: list[ScoringState]) -> RuleBase:
    """The one asked for; else the portfolio's first; else the first that can score the firm."""
    slug, used = request.GET.get("rulebase"), [each.rule_base for each in states]
    found = next((each for each in used if slug in (None, each.slug)), None)
    if found is None and slug:
        found = next((each for each in RuleBase.objects.published() if each.slug == slug), None)
    elif found is None:
        every_other = rating_rule_bases()
        found = min(every_other, key=lambda r: firm.unstored(r).result.score is None, default=None)
    if found is None:
        raise NotFound(_("There is no such rule base."))
    return found


@require_safe
def dossier(request: HttpRequest, pk: int) -> HttpResponse:
    portfolio, now = find_portfolio(pk), timezone.now()
    firm, states = find_firm(request, portfolio), scoring_states(portfolio)
    opinions = opinions_of(firm, states)
    graded = [each for each in opinions if each.is_graded]
    decisions, periods = by_decision(graded), trends.shown_periods(firm)
    context = {
        "portfolio": portfolio,
        "firm": firm,
        "now": now,
        "progress": Progress.of(states),
        "period_links": [
            (period, firm_link(pk, firm.code, "dossier", period=period))
            for period in reversed(firm.periods)
        ],
        "opinions": opinions,
        "flag_codes": flag_codes(opinions),
        "graded": graded,
        "ungraded": [each for each in opinions if each.rating.result.score is None],
        "decisions": decisions,
        "deciding": sum(map(len, decisions.values())),
        "classes": by_class(graded),
        "overridden": [each for each in graded if each.rating.result.override],
        "waiting": waiting_overrides(firm),
        "has_unstored": any(each.rating.run.pk is None for each in graded),
        "is_repeated": any(each.rating.repeats for each in opinions),
        "periods": periods,
        "trends": trends.trends([each.rating for each in graded], periods),
        "figures": trends.key_figures(firm),
    }
    return render(request, "portfolios/dossier.html", context)
