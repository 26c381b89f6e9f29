from datetime import timedelta

import pytest
from django.contrib.sessions.models import Session
from django.utils import timezone

from creditrules.accounts.models import User


@pytest.fixture
def signed_in(client, analyst, settings):
    """By Django's own engine and backend, as the first release did it."""
    ours, settings.SESSION_ENGINE = settings.SESSION_ENGINE, "django.contrib.sessions.backends.db"
    client.force_login(analyst, "django.contrib.auth.backends.ModelBackend")
    settings.SESSION_ENGINE = ours
    assert client.get("/").status_code == 200
    return client


def test_a_session_ends_when_it_expires(signed_in):
    Session.objects.update(expire_date=timezone.now() - timedelta(seconds=1))
    assert signed_in.get("/").status_code == 302


def test_a_session_ends_when_its_user_is_inactive(signed_in):
    User.objects.update(is_active=False)
    assert signed_in.get("/").status_code == 302
