import pytest

pytestmark = pytest.mark.django_db


def test_the_language_follows_the_browser_until_it_is_switched(client):
    def language():
        return client.get("/accounts/login/", headers={"accept-language": "uk"})["Content-Language"]

    assert language() == "uk"
    switched = client.get("/accounts/login/?next=/lab/&language=en")
    assert switched["Location"] == "/accounts/login/?next=%2Flab%2F"
    assert language() == "en"


def test_the_language_switch_leads_to_no_other_host(client):
    response = client.get("/", {"language": "uk"}, PATH_INFO="//elsewhere.invalid/")
    assert not response["Location"].startswith("//")


def test_health_needs_no_user(client):
    assert client.get("/healthz").json() == {"status": "ok"}


def test_a_missing_page_keeps_the_navigation(client_of, analyst):
    response = client_of(analyst).get("/nowhere/")
    assert response.status_code == 404
    assert "Sign out" in response.text
