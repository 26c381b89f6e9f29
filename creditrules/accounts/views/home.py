"""What waits for an administrator."""

from django.conf import settings
from django.http import HttpRequest
from django.template.loader import render_to_string

from creditrules.accounts import throttling
from creditrules.accounts.access import actor
from creditrules.accounts.models import Role, User


def panel(request: HttpRequest) -> str | None:
    if not actor(request).is_administrator:
        return None
    active, locked = list(User.objects.filter(is_active=True)), throttling.locked_names()
    counts = {role: sum(user.role == role for user in active) for role in Role}
    context = {
        "counts": [(role.label, count) for role, count in counts.items()],
        "locked": [user for user in active if user.username in locked],
        "never_signed_in": [user for user in active if user.last_login is None],
        "lacks_reviewer": settings.SECOND_REVIEWER and counts[Role.METHODOLOGIST] < 2,
        "second_reviewer": settings.SECOND_REVIEWER,
    }
    return render_to_string("accounts/home.html", context, request)
