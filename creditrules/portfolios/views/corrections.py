"""The corrections that touch a portfolio, the moves that they would make, and accepting them."""

from collections.abc import Mapping
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from creditrules.accounts.access import actor, requires
from creditrules.accounts.models import Role
from creditrules.errors import Refusal
from creditrules.portfolios import services
from creditrules.portfolios.forms.corrections import AcceptanceForm
from creditrules.portfolios.models import Portfolio, Rereading
from creditrules.portfolios.queries import corrections, rereadings
from creditrules.portfolios.queries.cautions import cautions
from creditrules.portfolios.views.common import find_portfolio, whole_number
from scoring.formats.errors import ReadError
from scoring.formats.options import TYPED, Options


def panel(request: HttpRequest) -> str | None:
    """For the home page."""
    touched = corrections.touched_portfolios()
    if not touched:
        return None
    return render_to_string("portfolios/home/corrections.html", {"touched": touched}, request)


@require_safe
def overview(request: HttpRequest, pk: int) -> HttpResponse:
    portfolio = find_portfolio(pk)
    context = {
        "portfolio": portfolio,
        "touches": corrections.touches(portfolio),
        "last": portfolio.rereadings.defer("files").first(),
    }
    return render(request, "portfolios/corrections/overview.html", context)


@require_POST
@requires(Role.ANALYST, Role.METHODOLOGIST)
def reread(request: HttpRequest, pk: int) -> HttpResponse:
    return _ask(request, find_portfolio(pk), {})


@require_safe
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    return _page(request, _find(pk), AcceptanceForm())


@require_POST
@requires(Role.ANALYST, Role.METHODOLOGIST)
def answer(request: HttpRequest, pk: int) -> HttpResponse:
    """Work it out again, with the answers given so far and any new ones."""
    last = _find(pk)
    in_use = last.portfolio.revision.upload_ids if last.portfolio.revision else ()
    answers = {int(key): each for key, each in last.answers.items() if int(key) in in_use}
    for file in rereadings.file_outcomes(last):
        key = file.upload.pk
        # A typed answer follows the list of choices, and wins.
        said = [each for each in request.POST.getlist(f"answer-{key}") if each.strip()]
        if file.option and said:
            try:
                given = Options.from_json(answers.get(key, {})).answered(file.option, said[-1])
            except ReadError as error:
                messages.error(request, str(error))
                return redirect(last)
            answers[key] = given.as_json()
    return _ask(request, last.portfolio, answers)


@require_POST
@requires(Role.ANALYST)
def accept(request: HttpRequest, pk: int) -> HttpResponse:
    rereading, form = _find(pk), AcceptanceForm(request.POST)
    if form.is_valid():
        try:
            services.accept_rereading(actor(request), rereading, form.cleaned_data["reason"])
        except Refusal as refusal:
            messages.error(request, str(refusal))
            return redirect(rereading)
        messages.success(
            request, _("The corrections are accepted. Earlier runs stay as they were.")
        )
        return redirect(rereading.portfolio)
    return _page(request, rereading, form)


def _find(pk: int) -> Rereading:
    return get_object_or_404(Rereading.objects.select_related("portfolio", "revision"), pk=pk)


def _ask(
    request: HttpRequest, portfolio: Portfolio, answers: Mapping[int, Mapping[str, Any]]
) -> HttpResponse:
    try:
        return redirect(services.request_rereading(actor(request), portfolio, answers))
    except Refusal as refusal:
        messages.error(request, str(refusal))
        return redirect("portfolios:corrections", portfolio.pk)


def _page(request: HttpRequest, rereading: Rereading, form: AcceptanceForm) -> HttpResponse:
    files = rereadings.file_outcomes(rereading)
    may_ask = actor(request).is_analyst or actor(request).is_methodologist
    context = {
        "portfolio": rereading.portfolio,
        "rereading": rereading,
        "is_outdated": rereadings.is_outdated(rereading),
        "corrections": corrections.named(rereading.tally.get("corrections", ())),
        "files": files,
        "left": [each for each in files if each.outcome != rereadings.READ],
        "can_answer": may_ask and not rereading.made_id and any(each.option for each in files),
        "typed_options": TYPED,
        "cautions": [each.render() for each in cautions(rereading)],
        "totals": rereadings.totals(rereading),
        "page": rereadings.moves(rereading, whole_number(request.GET.get("page"), 1)),
        "form": form,
    }
    return render(request, "portfolios/corrections/rereading.html", context)
