from datetime import timedelta

from axes.models import AccessAttempt
from django.utils import timezone

from creditrules.audit.models import Event
from tests.accounts.conftest import is_signed_in
from tests.conftest import PASSWORD


def guess(sign_in, name, times=5, **more):
    return [sign_in(name, "a wrong guess", **more).status_code for _ in range(times)]


def test_the_right_password_leads_to_the_page_that_was_asked_for(analyst, client):
    form = {"username": "analyst", "password": PASSWORD, "next": "/audit/"}
    assert client.post("/accounts/login/", form).url == "/audit/"


def test_signing_in_never_leads_to_another_site(analyst, client):
    form = {"username": "analyst", "password": PASSWORD, "next": "https://elsewhere.invalid/"}
    assert client.post("/accounts/login/", form).url == "/"


def test_five_wrong_passwords_lock_out_even_the_right_one(analyst, sign_in):
    assert guess(sign_in, "analyst") == [200, 200, 200, 200, 429]
    response = sign_in("analyst")
    assert (response.status_code, response["Retry-After"]) == (429, "900")
    assert "Wait 15 minutes" in response.text
    assert not is_signed_in(response.client)


def test_an_unknown_name_is_answered_as_a_known_one_is(sign_in):
    assert guess(sign_in, "nobody") == [200, 200, 200, 200, 429]


def test_a_lock_out_holds_neither_other_users_nor_other_addresses(analyst, auditor, sign_in):
    guess(sign_in, "analyst", REMOTE_ADDR="192.0.2.1")
    assert sign_in("auditor", REMOTE_ADDR="192.0.2.1").status_code == 302
    assert sign_in("analyst", REMOTE_ADDR="192.0.2.2").status_code == 302


def test_a_header_cannot_claim_another_address(analyst, sign_in):
    guess(sign_in, "analyst")
    assert sign_in("analyst", headers={"X-Forwarded-For": "192.0.2.9"}).status_code == 429


def test_the_lock_out_ends_by_itself(analyst, sign_in):
    guess(sign_in, "analyst")
    AccessAttempt.objects.update(attempt_time=timezone.now() - timedelta(minutes=16))
    assert sign_in("analyst").status_code == 302


def test_an_administrator_sees_a_lock_out_and_lifts_it(analyst, administrator, client_of, sign_in):
    guess(sign_in, "analyst")
    client = client_of(administrator)
    assert "Locked out" in client.get("/").text
    client.post(f"/accounts/users/{analyst.pk}/unlock/")
    assert "Locked out" not in client.get("/").text
    assert sign_in("analyst").status_code == 302
    assert Event.objects.get().action == "user.unlocked"


def test_odd_names_are_only_wrong(sign_in):
    for name in ("", "a\0b", "я" * 500):
        assert sign_in(name, "x").status_code == 200


def test_signing_out_ends_the_session(analyst, sign_in):
    client = sign_in("analyst").client
    assert is_signed_in(client)
    client.post("/accounts/logout/")
    assert not is_signed_in(client)
