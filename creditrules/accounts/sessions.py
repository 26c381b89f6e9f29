"""Django's sessions and password backend, with the two look-ups of every page prepared."""

from datetime import datetime
from typing import Any

from django.contrib.auth import BACKEND_SESSION_KEY
from django.contrib.auth.backends import ModelBackend
from django.contrib.sessions.backends import db
from django.contrib.sessions.models import Session
from django.db.models import QuerySet
from django.utils import timezone

from creditrules.accounts.models import User
from creditrules.prepared import prepared

_DJANGO_BACKEND = "django.contrib.auth.backends.ModelBackend"


@prepared
def _unexpired(key: str | None, now: datetime) -> QuerySet[Session, str]:
    sessions = Session.objects.filter(session_key=key, expire_date__gt=now)
    return sessions.values_list("session_data", flat=True)


@prepared
def _active(pk: int) -> QuerySet[User]:
    return User.objects.filter(pk=pk, is_active=True).order_by()


class SessionStore(db.SessionStore):
    """The class's name salts the stored data."""

    def load(self) -> dict[str, Any]:
        found = _unexpired(self.session_key, timezone.now())
        if not found:
            self._session_key = None
            return {}
        data: dict[str, Any] = self.decode(found[0])
        # An upgrade signs nobody out.
        if data.get(BACKEND_SESSION_KEY) == _DJANGO_BACKEND:
            data[BACKEND_SESSION_KEY] = f"{__name__}.{PasswordBackend.__name__}"
        return data


class PasswordBackend(ModelBackend):
    def get_user(self, user_id: int) -> User | None:
        return next(iter(_active(user_id)), None)
