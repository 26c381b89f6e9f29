"""A portfolio's grades by one rule base: the page with its chart and table, and its downloads."""

from dataclasses import replace
from typing import Any

from django.http import FileResponse, HttpRequest, HttpResponse, StreamingHttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from creditrules.errors import Refusal
from creditrules.portfolios import queries
from creditrules.portfolios.forms.grades import ResultFilterForm
from creditrules.portfolios.models import Run
from creditrules.portfolios.presenters import peers
from creditrules.portfolios.presenters.exports import csv_response, xlsx_response
from creditrules.portfolios.presenters.grades import (
    commonest_reasons,
    decision_shares,
    flag_links,
    grade_chart,
    headings,
    result_rows,
)
from creditrules.portfolios.presenters.portfolios import Progress
from creditrules.portfolios.queries import ResultFilter
from creditrules.portfolios.queries.portfolios import runs_with_details, scoring_states
from creditrules.portfolios.views.common import find_portfolio, whole_number

PAGE_SIZE = 50


@require_safe
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    portfolio = find_portfolio(pk)
    states = scoring_states(portfolio)
    run: Run | None
    if "run" in request.GET:
        run = get_object_or_404(
            runs_with_details(), portfolio=pk, pk=whole_number(request.GET["run"])
        )
        state = next((each for each in states if each.rule_base == run.rule_base), None)
    else:
        slug = request.GET.get("rulebase")
        asked = (each for each in states if each.rule_base.slug == slug)
        state = next(asked, states[0] if states else None)
        run = state.current if state else None
    context: dict[str, Any] = {
        "portfolio": portfolio,
        "scoring_states": states,
        "scoring_state": state,
        "run": run,
        "progress": Progress.of(states, state.pending if state else None),
    }
    if run and run.state == Run.State.DONE:
        context |= _results(request, run)
    return render(request, "portfolios/detail.html", context)


def _results(request: HttpRequest, run: Run) -> dict[str, Any]:
    """The context of a finished run's chart and table."""
    form, definition = ResultFilterForm(run, request.GET), run.version.definition
    number = whole_number(request.GET.get("page"), 1)
    page = queries.results_page(run, form.filter, form.sort, number, PAGE_SIZE)
    counts_firms = form.filter.latest or bool(form.filter.period)
    # The chart is of the whole period: under a filter, its shares would mislead.
    whole, summary = ResultFilter(period=form.filter.period, latest=form.filter.latest), page
    if replace(form.filter, grade="") != whole:
        summary = queries.results_page(run, whole, size=1)
    counts = summary.counts
    return {
        "definition": definition,
        "form": form,
        "page": page,
        "rows": result_rows(run, page.rows),
        "headings": headings(form.sort),
        "counts_firms": counts_firms,
        "chart": grade_chart(request.GET, definition, counts, counts_firms),
        "shares": decision_shares(request.GET, counts),
        "flag_counts": flag_links(request.GET, summary.flag_counts or []),
        "reasons": commonest_reasons(run, form.filter) if form.filter.status == "unscored" else [],
        "has": {
            "flags": summary.flag_counts is not None,
            "place": peers.is_standardised(definition),
            "names": any(result.firm_name for result in page.rows),
            "periods": any(run.revision.periods),
            "classes": not form["national_class"].is_hidden,
            "exposure": any(each.exposure is not None for each in page.counts),
            "reasons": any(result.stored_reason for result in page.rows),
        },
    }


@require_safe
def as_csv(request: HttpRequest, pk: int) -> StreamingHttpResponse:
    return csv_response(*_run_and_filter(request, pk))


@require_safe
def as_xlsx(request: HttpRequest, pk: int) -> FileResponse:
    return xlsx_response(*_run_and_filter(request, pk))


def _run_and_filter(request: HttpRequest, pk: int) -> tuple[Run, ResultFilter, str]:
    run = get_object_or_404(runs_with_details(), pk=pk)
    form = ResultFilterForm(run, request.GET)
    if form.errors:
        raise Refusal(" ".join(str(each) for errors in form.errors.values() for each in errors))
    return run, form.filter, form.sort
