"""One rule base: its methodology, its history, and the drafts that start from it."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from creditrules import hooks
from creditrules.accounts.access import actor, requires
from creditrules.accounts.models import Role
from creditrules.rulebases import services
from creditrules.rulebases.models import Draft, Version
from creditrules.rulebases.presenters.document import Document
from creditrules.rulebases.queries import shipped_update, upstream
from creditrules.rulebases.views.common import (
    announce_proposal,
    find_rule_base,
    find_subject,
    frame_context,
)

_RECENT_VERSIONS = 4
_PAGE = 50


@require_safe
def detail(request: HttpRequest, slug: str) -> HttpResponse:
    rule_base = find_rule_base(slug)
    if (live := rule_base.live) is None:
        return redirect("rulebases:history", slug)
    links = upstream.pin_statuses(live.definition)
    stale = [link for link in links if link.is_stale]
    context = {
        **frame_context(live, "rules"),
        "document": Document(live.definition, request.GET),
        "versions": rule_base.versions.select_related("author")[:_RECENT_VERSIONS],
        "drafts": rule_base.drafts.open().select_related("created_by"),
        "links": links,
        "stale": stale,
        "adoption": stale and _adoption(live),
        "dependants": [(v, v.definition.pin(slug)) for v in upstream.dependants(rule_base)],
        "usage": hooks.usage_panels.render(request, rule_base),
        "has_shipped_update": shipped_update(rule_base) is not None,
    }
    return render(request, "rulebases/detail.html", context)


def _adoption(live: Version) -> Draft | None:
    adopted = upstream.with_live_pins(live.definition)
    return Draft.objects.open().filter(base=live, sha256=adopted.sha256).first()


@require_safe
def rules(request: HttpRequest, **address: Any) -> HttpResponse:
    subject = find_subject(**address)
    context = frame_context(subject, "rules") | {
        "document": Document(subject.definition, request.GET)
    }
    return render(request, "rulebases/rules.html", context)


@require_safe
def history(request: HttpRequest, slug: str) -> HttpResponse:
    rule_base = find_rule_base(slug)
    versions = rule_base.versions.select_related("author", "reviewer", "restores")
    drafts = rule_base.drafts.exclude(state=Draft.State.PUBLISHED)
    drafts = drafts.select_related("created_by")
    context = {
        **(frame_context(rule_base.live, "history") if rule_base.live else {"tab": "history"}),
        "rule_base": rule_base,
        "numbers": range(rule_base.live.number if rule_base.live else 0, 0, -1),
        "versions": _page(request, versions.defer("restores__content"), "page"),
        "drafts": _page(request, drafts, "drafts"),
    }
    return render(request, "rulebases/history.html", context)


def _page(request: HttpRequest, records: Any, parameter: str) -> object:
    return Paginator(records, _PAGE).get_page(request.GET.get(parameter))


@require_POST
@requires(Role.METHODOLOGIST)
def open_draft(request: HttpRequest, slug: str) -> HttpResponse:
    rule_base, user = find_rule_base(slug), actor(request)
    draft = None
    if live := rule_base.live:
        # Looking into the editor twice should not leave two drafts behind.
        own = rule_base.drafts.open().filter(created_by=user, base=live)
        draft = own.filter(revision=1, sha256=live.sha256).first()
    return redirect("editor:edit", (draft or services.open_draft(user, rule_base)).pk)


@require_POST
@requires(Role.METHODOLOGIST)
def adopt_upstream(request: HttpRequest, slug: str) -> HttpResponse:
    draft = services.adopt_upstream(actor(request), find_rule_base(slug))
    announce_proposal(request, draft)
    return redirect(draft)


@require_POST
@requires(Role.METHODOLOGIST)
def open_shipped(request: HttpRequest, slug: str) -> HttpResponse:
    draft = services.open_shipped(actor(request), find_rule_base(slug))
    messages.success(request, _("This release's edition is now a draft."))
    return redirect(draft)
