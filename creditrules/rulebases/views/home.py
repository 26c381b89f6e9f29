"""What waits for a methodologist or an auditor on the home page."""

from django.conf import settings
from django.db.models import Q
from django.http import HttpRequest
from django.template.loader import render_to_string

from creditrules.accounts.access import actor
from creditrules.accounts.models import Role
from creditrules.rulebases.models import Draft, Version
from creditrules.rulebases.queries import upstream
from creditrules.rulebases.queries.shipped import with_shipped_updates

_RECENT_VERSIONS = 6


def methodologist_panel(request: HttpRequest) -> str | None:
    user = actor(request)
    if user.role != Role.METHODOLOGIST:
        return None
    drafts = Draft.objects.open().select_related("rule_base__live", "submitted_by")
    drafts = drafts.defer("rule_base__live__content")
    # A draft from the command line has no author yet, and would otherwise wait for nobody.
    own = list(drafts.filter(Q(authors=user) | Q(authors=None)))
    waiting = drafts.filter(state=Draft.State.SUBMITTED).order_by("submitted_at")
    to_review = list(waiting.exclude(authors=user) if settings.SECOND_REVIEWER else waiting)
    own.sort(key=lambda draft: draft.state != Draft.State.RETURNED)
    context = {
        "to_review": to_review,
        "own": [draft for draft in own if draft not in to_review],
        "stale": upstream.stale_versions(),
        "offered": with_shipped_updates(),
    }
    return render_to_string("rulebases/home_methodologist.html", context, request)


def auditor_panel(request: HttpRequest) -> str | None:
    if actor(request).role != Role.AUDITOR:
        return None
    changed = Version.objects.exclude(approval=Version.Approval.BUILTIN)
    recent = changed.select_related("author", "reviewer").order_by("-pk")
    context = {
        "versions": recent[:_RECENT_VERSIONS],
        "unreviewed": changed.filter(approval=Version.Approval.UNREVIEWED).count(),
        "second_reviewer": settings.SECOND_REVIEWER,
    }
    return render_to_string("rulebases/home_auditor.html", context, request)
