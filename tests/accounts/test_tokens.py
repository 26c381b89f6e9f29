import hashlib

import pytest
from django.contrib.sessions.models import Session

from creditrules.accounts import services
from creditrules.accounts.models import Token
from creditrules.audit.models import Event
from creditrules.errors import Forbidden
from tests.accounts.conftest import opens_the_api, shown_secret


def make(client, name="Loan system"):
    return client.post("/accounts/profile/tokens/", {"name": name})


def test_a_token_is_shown_once_and_only_its_hash_is_kept(analyst, client_of):
    client = client_of(analyst)
    secret = shown_secret(make(client))
    assert opens_the_api(secret)
    assert Token.objects.get().sha256 == hashlib.sha256(secret.encode()).hexdigest()
    kept = [*Token.objects.values(), *Event.objects.values(), Session.objects.get().get_decoded()]
    assert secret not in str(kept) + client.get("/accounts/profile/").text


def test_neither_the_hash_nor_the_prefix_opens_the_api(analyst):
    services.make_token(None, analyst)
    token = Token.objects.get()
    assert [opens_the_api(each) for each in (token.sha256, token.prefix, "", "é")] == [False] * 4


def test_reloading_the_page_makes_no_second_token(analyst, client_of):
    client = client_of(analyst)
    make(client)
    assert "already a token named" in make(client).text
    assert Token.objects.count() == 1


@pytest.mark.parametrize("who", ["analyst", "administrator"])
def test_a_revoked_token_is_refused_at_once(request, analyst, client_of, who):
    secret, other = services.make_token(None, analyst), services.make_token(None, analyst)
    user = request.getfixturevalue(who)
    token = Token.objects.get(sha256=Token.hash_of(secret))
    client_of(user).post(f"/accounts/tokens/{token.pk}/revoke/")
    assert (opens_the_api(secret), opens_the_api(other)) == (False, True)
    assert (Event.objects.first().action, Event.objects.first().actor) == ("token.revoked", user)


def test_nobody_else_can_revoke_a_token(analyst, methodologist, client_of):
    secret = services.make_token(None, analyst)
    response = client_of(methodologist).post(f"/accounts/tokens/{Token.objects.get().pk}/revoke/")
    assert response.status_code == 403
    assert opens_the_api(secret)


def test_an_administrator_cannot_make_a_token_in_another_name(analyst, administrator):
    with pytest.raises(Forbidden):
        services.make_token(administrator, analyst)
