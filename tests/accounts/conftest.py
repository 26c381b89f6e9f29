import re

import pytest
from django.test import Client

from tests.conftest import PASSWORD


@pytest.fixture
def sign_in(db):
    """Through the form. Gives the response, whose `client` holds the session."""

    def send(name, password=PASSWORD, **more):
        return Client().post("/accounts/login/", {"username": name, "password": password}, **more)

    return send


def shown_secret(response):
    return re.search(r'id="secret"[^>]* value="([^"]+)"', response.text).group(1)


def is_signed_in(client):
    return client.get("/accounts/profile/").status_code == 200


def opens_the_api(secret):
    response = Client().get("/api/v1/me/", headers={"Authorization": f"Token {secret}"})
    return {200: True, 401: False}[response.status_code]
