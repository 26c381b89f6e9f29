"""A client that holds every answer to the OpenAPI document."""

import json
import re
from functools import cache

from django.test import Client
from jsonschema_rs import Draft202012Validator

from creditrules.accounts import services
from creditrules.api.views.service import document
from tests.support.replay import replayed

ROOT = "/api/v1/"


@cache
def _token_maker(username):
    """A fresh token is a fresh event, after which no fixture would find its recording."""
    return replayed(lambda user: services.make_token(None, user))


class Api:
    def __init__(self, user):
        self.token = _token_maker(user.username)(user=user)
        self.client = Client(headers={"Authorization": f"Token {self.token}"})

    def send(self, method, path, body=None, expected=200, /, headers=None, form=None, **query):
        """The JSON that comes back, or the response itself if it is a file."""
        options = {"headers": headers, "query_params": query}
        if form is not None:
            response = self.client.post(ROOT + path, form, **options)
        else:
            data = (
                body if isinstance(body, str | bytes) else "" if body is None else json.dumps(body)
            )
            response = self.client.generic(method, ROOT + path, data, "application/json", **options)
        assert response.status_code == expected, response.getvalue()[:2000]
        self.response = response
        _hold_to_the_document(method, response)
        is_json = response.get("Content-Type") == "application/json"
        return response.json() if is_json else response

    def get(self, path, expected=200, /, **query):
        return self.send("GET", path, None, expected, **query)

    def rows(self, path, /, **query):
        return self.get(path, **query)["results"]

    def post(self, path, /, body=None, status=200, **more):
        return self.send("POST", path, body, status, **more)

    def refusal(self, method, path, /, body=None, status=400, **more):
        return self.send(method, path, body, status, **more)["error"]


def _hold_to_the_document(method, response):
    path = "/" + re.sub(r"<\w+:(\w+)>", r"{\1}", response.resolver_match.route)
    operation = document()["paths"].get(path, {}).get(method.lower())
    if operation is None:
        schema = {"$ref": "#/components/schemas/Error"}
    else:
        promised = operation["responses"][str(response.status_code)]
        if "content" not in promised:
            assert not response.content
            return
        media_type = response["Content-Type"].partition(";")[0]
        schema = promised["content"][media_type]["schema"]
        if media_type != "application/json":
            return
    _validator(json.dumps(schema)).validate(response.json())


@cache
def _validator(schema):
    return Draft202012Validator(json.loads(schema) | {"components": document()["components"]})
