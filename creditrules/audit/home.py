"""The auditor's home panel, and the administrator's view of what was done to users."""

from django.http import HttpRequest
from django.template.loader import render_to_string

from creditrules.accounts.access import actor
from creditrules.audit.entries import entries
from creditrules.audit.queries import EventFilter, events

_LATEST = 5


def panel(request: HttpRequest) -> str | None:
    user = actor(request)
    if not (user.is_auditor or user.is_administrator):
        return None
    latest = events(EventFilter(area="" if user.is_auditor else "users"))[:_LATEST]
    return render_to_string("audit/home.html", {"rows": entries(latest)}, request)
