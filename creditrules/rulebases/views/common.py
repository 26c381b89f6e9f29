"""Finding what an address names, and what the pages of drafts and versions share."""

from typing import Any, TypeVar

from django.contrib import messages
from django.db.models import QuerySet
from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from creditrules import hooks
from creditrules.prepared import prepared
from creditrules.rulebases.models import Draft, RuleBase, Version
from creditrules.rulebases.presenters.findings import Findings
from creditrules.rulebases.queries import readiness
from scoring.checks import check

SAMPLE_ROWS = 20_000

Subject = Draft | Version
"""What a page is about, where drafts and versions have the same page."""
Context = dict[str, Any]

form_page = require_http_methods(["GET", "HEAD", "POST"])

T = TypeVar("T")


def find_rule_base(slug: str) -> RuleBase:
    found = _or_404(_rule_base(slug))
    if found.live:
        found.live.rule_base = found
    return found


def find_version(slug: str, number: int) -> Version:
    versions = find_rule_base(slug).versions.select_related("author", "reviewer")
    return get_object_or_404(versions, number=number)


def find_draft(pk: int) -> Draft:
    return _or_404(_draft(pk))


def _or_404(found: list[T]) -> T:
    if not found:
        raise Http404
    return found[0]


@prepared
def _rule_base(slug: str) -> QuerySet[RuleBase]:
    related = RuleBase.objects.select_related("live__author", "live__reviewer")
    return related.defer("live__content").filter(slug=slug)


@prepared
def _draft(pk: int) -> QuerySet[Draft]:
    related = ("rule_base__live", "base", "restores", "created_by", "submitted_by")
    unread = ("rule_base__live__content", "base__content", "restores__content")
    return Draft.objects.select_related(*related).defer(*unread).filter(pk=pk)


def find_subject(*, pk: int | None = None, slug: str = "", number: int = 0) -> Subject:
    return find_version(slug, number) if pk is None else find_draft(pk)


def frame_context(subject: Subject, tab: str) -> Context:
    """What the heading and the tabs of a draft's or a version's page need."""
    definition, rule_base = subject.definition, subject.rule_base
    is_live = isinstance(subject, Version) and subject.pk == rule_base.live_id
    rules = rule_base.get_absolute_url() if is_live else subject.url("rules")
    tabs = [("rules", _("Methodology"), rules)]
    if isinstance(subject, Draft):
        tabs.insert(0, ("review", _("Review"), subject.get_absolute_url()))
    else:
        tabs.append(("review", _("Approval and checks"), subject.get_absolute_url()))
    tabs.append(("export", _("Download"), subject.url("export")))
    tabs.append(("history", _("History"), reverse("rulebases:history", args=[rule_base.slug])))
    return {
        "subject": subject,
        "draft" if isinstance(subject, Draft) else "version": subject,
        "rule_base": rule_base,
        "definition": definition,
        "is_live": is_live,
        "rules_url": rules,
        "tabs": tabs,
        "tab": tab,
    }


def checks_context(request: HttpRequest, subject: Subject, earlier: Version | None) -> Context:
    """The checker's report; with `?sample=`, on a portfolio's firms as well."""
    samples = hooks.samples.only() if subject.definition.traits.has_rules else []
    chosen = next((each for each in samples if each.key == request.GET.get("sample")), None)
    table = hooks.sample_table.only(chosen.key, SAMPLE_ROWS) if chosen else None
    report = readiness.check_report(subject) if table is None else check(subject.definition, table)
    findings = Findings(report, readiness.check_report(earlier) if earlier else None)
    return {"findings": findings, "samples": samples, "sample": chosen}


def announce_proposal(request: HttpRequest, draft: Draft) -> None:
    """Tell the user whether a draft that was made for them went straight to review."""
    if draft.state == Draft.State.SUBMITTED:
        messages.success(request, _("Submitted for review. No grade changes until it is approved."))
    else:
        messages.warning(request, _("The draft is open, but it cannot be reviewed yet."))
