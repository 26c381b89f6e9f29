import pytest
from axes.models import AccessAttempt

from creditrules.audit.models import Event
from tests.accounts.conftest import is_signed_in
from tests.conftest import PASSWORD

NEW = "нове довге гасло 7"


def change(client, present=PASSWORD, new=NEW, again=None):
    form = {"present": present, "new": new, "again": again or new}
    return client.post("/accounts/profile/password/", form)


def test_a_new_password_signs_other_browsers_out(auditor, client_of, sign_in):
    here, elsewhere = client_of(auditor), client_of(auditor)
    assert change(here).status_code == 302
    assert (is_signed_in(here), is_signed_in(elsewhere)) == (True, False)
    assert (sign_in("auditor").status_code, sign_in("auditor", NEW).status_code) == (200, 302)
    event = Event.objects.get()
    assert (event.action, event.actor, event.before, event.after) == (
        "user.password_changed", auditor, None, None,
    )  # fmt: skip


@pytest.mark.parametrize(
    ("form", "cause"),
    [
        ({"present": "not the one"}, "This is not your password."),
        ({"again": "something else"}, "The two passwords differ."),
        ({"new": "short"}, "too short"),
        ({"new": "password123"}, "too common"),
    ],
)
def test_a_refused_password_changes_nothing(analyst, client_of, form, cause):
    assert cause in change(client_of(analyst), **form).text
    analyst.refresh_from_db()
    assert analyst.check_password(PASSWORD)
    assert not Event.objects.exists()


def test_guessing_the_present_password_is_throttled_and_not_stored(analyst, client_of):
    client = client_of(analyst)
    statuses = [change(client, "a wrong guess").status_code for _ in range(5)]
    assert (statuses[-1], change(client).status_code) == (429, 429)
    stored = AccessAttempt.objects.get().post_data
    assert "guess" not in stored
    assert "гасло" not in stored
