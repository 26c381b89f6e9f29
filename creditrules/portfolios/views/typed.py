"""Figures typed into a form: a whole firm to rate, or expert inputs for a stored one."""

from typing import Any

import polars as pl
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import urlencode
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST

from creditrules.accounts.access import actor, requires
from creditrules.accounts.models import Role
from creditrules.errors import Conflict, Refusal
from creditrules.portfolios import services
from creditrules.portfolios.forms.inputs import EVERY_PERIOD, ExpertInputsForm
from creditrules.portfolios.forms.questions import firm_questions
from creditrules.portfolios.forms.typed import TypedFirmForm
from creditrules.portfolios.presenters.links import firm_link
from creditrules.portfolios.queries.firms import has_period
from creditrules.portfolios.queries.portfolios import rating_rule_bases, scoring_states
from creditrules.portfolios.queries.units import TYPED, Money
from creditrules.portfolios.views.common import find_firm, find_portfolio, posted
from scoring import explanation
from scoring.language import Message
from scoring.table import FIRM_ID, HEADER, PERIOD, ROW, table_from_records


@require_http_methods(["GET", "HEAD", "POST"])
def explain(request: HttpRequest) -> HttpResponse:
    """Stores nothing, so it is for every role. POST keeps a borrower's figures out of addresses."""
    return _page(request, _form(request))


@require_POST
@requires(Role.ANALYST)
def add(request: HttpRequest) -> HttpResponse:
    form = _form(request)
    if form.is_valid():
        try:
            link = _store(request, form)
        except Refusal as refusal:
            form.add_error("portfolio", str(refusal))
        else:
            messages.success(request, _("The firm is added to the portfolio."))
            return redirect(link)
    return _page(request, form, adding=True)


def _form(request: HttpRequest) -> TypedFirmForm:
    slug = request.POST.get("rulebase") or request.GET.get("rulebase")
    return TypedFirmForm(posted(request), slug)


def _page(request: HttpRequest, form: TypedFirmForm, *, adding: bool = False) -> HttpResponse:
    context: dict[str, Any] = {"form": form, "adding": adding}
    context["is_empty"] = "rate" in request.POST and form.is_valid() and not form.values
    if form.is_bound and not set(form.errors) - {"portfolio"} and form.values:
        # A fault names its box. A row's number would be taken for a line of a form.
        labels = {q.column + HEADER: pl.lit(str(form[q.name].label)) for q in form.questions}
        table = table_from_records([form.record])
        table = table.with_columns(pl.lit(None, pl.Int64).alias(ROW), **labels)
        context["explanation"] = explanation.explain(form.version.system, table)
        others = (each.live for each in form.offered if each.live and each != form.rule_base)
        told = (explanation.explain(each.system, table, lifts=False) for each in others)
        context["others"] = [each for each in told if each.status == "scored"]
    return render(request, "portfolios/typed.html", context)


def _store(request: HttpRequest, form: TypedFirmForm) -> str:
    record, name = form.record, form.cleaned_data["new_portfolio"]
    portfolio = form.portfolios.get(form.cleaned_data["portfolio"])
    if bool(portfolio) == bool(name):
        raise Refusal(_("Either choose a portfolio or name a new one."))
    if FIRM_ID not in record:
        raise Refusal(_("Give the firm's code."))
    if portfolio and has_period(portfolio, record) and not form.cleaned_data["replace"]:
        form.would_replace = True
        raise Conflict(_("The portfolio already has this firm and period."))
    # One firm is no reason to score a whole portfolio by another rule base.
    rule_bases = [] if portfolio else [form.rule_base]
    upload = services.add_firm(actor(request), portfolio or name, record, rule_bases)
    for warning in map(Message.from_json, upload.warnings):
        if warning.template == TYPED:
            messages.warning(request, warning.render())
    period, slug = record.get(PERIOD, ""), form.rule_base.slug
    return firm_link(upload.portfolio_id, record[FIRM_ID], period=period, rulebase=slug)


@require_http_methods(["GET", "HEAD", "POST"])
@requires(Role.ANALYST)
def expert_inputs(request: HttpRequest, pk: int) -> HttpResponse:
    portfolio = find_portfolio(pk)
    firm, used = (
        find_firm(request, portfolio),
        [each.rule_base for each in scoring_states(portfolio)],
    )
    every = dict.fromkeys([*used, *rating_rule_bases()])
    form = ExpertInputsForm(
        posted(request), firm, firm_questions(r.live.definition for r in every if r.live)
    )
    slug = request.GET.get("rulebase")
    back = (
        f"{firm.links['firm']}&{urlencode({'rulebase': slug})}" if slug else firm.links["dossier"]
    )
    if form.is_valid():
        try:
            _save(request, form)
        except Refusal as refusal:
            form.refuse(refusal)
        else:
            messages.success(request, _("The inputs are saved as a new revision of the data."))
            return redirect(back)
    first = {each.label for each in every if each.slug == slug} or {each.label for each in used}
    context = {"portfolio": portfolio, "firm": firm, "form": form, "back": back}
    context["money"] = Money.of_portfolio(portfolio).sentence
    return render(request, "portfolios/inputs.html", context | {"sections": form.sections(first)})


def _save(request: HttpRequest, form: ExpertInputsForm) -> None:
    firm, values = form.firm, form.values
    if not values:
        raise Refusal(_("Nothing was changed. Fill in at least one value."))
    period = "" if form.cleaned_data["scope"] == EVERY_PERIOD else firm.period
    reason = form.cleaned_data["reason"]
    services.set_inputs(actor(request), firm.portfolio, firm.code, values, period, reason)
