"""Every route and method, for every role and for a stranger."""

import json
import re
from urllib.parse import urlencode

import pytest
from django.core.handlers.base import BaseHandler
from django.db import connection, transaction
from django.test import Client, RequestFactory
from django.test.client import closing_iterator_wrapper

from creditrules.ui.middleware import POLICY
from tests.security.access import ANYONE, OWN_AFFAIRS, USERS, access
from tests.security.world import World, routes

ACCESS = access()
METHODS = ("GET", "POST", "PUT", "PATCH", "DELETE")
ABSENT = ("api:nowhere", "api:quota", "api:output-term")
"""Those whose thing the world lacks."""

_WRITE = re.compile(r'(?:INSERT (?:OR \w+ )?INTO|UPDATE|DELETE FROM) "?(\w+)')
_INLINE = re.compile(r"<style|<[^<>]+ (?:style|on[a-z]+)=|<script(?![^>]*(?:src=|/json))")


def test_the_table_knows_every_route_and_no_other():
    names = [name for name, _ in routes()]
    assert set(names) == set(ACCESS), "Bring tests/security/access.py up to date."
    assert len(names) == len(ACCESS), "Each route needs a name of its own."


class Visitor:
    def __init__(self, name, user, world):
        self.name, self.world = name, world
        client = Client()
        if user:
            client.force_login(user, "django.contrib.auth.backends.ModelBackend")
        self.cookies = client.cookies.output(attrs=[], header="", sep=";")
        # Every middleware, without the test client's copies of each template's context.
        self.handler, self.requests = BaseHandler(), RequestFactory()
        self.handler.load_middleware()
        self.headers = {"Authorization": f"Token {world.token}"} if user else {}

    def send(self, name, pattern, method, *, forged=False):
        """The response and the tables that it wrote to. Nothing is kept."""
        written = set()

        def watch(execute, sql, *more):
            if write := _WRITE.search(sql):
                written.add(write[1])
            return execute(sql, *more)

        body, headers = self.world.body(name), {"Cookie": self.cookies}
        data, kind = urlencode(body), "application/x-www-form-urlencoded"
        if is_api(name):
            data, kind = json.dumps(body), "application/json"
            headers = headers if forged else self.headers
        address = f"{self.world.address(name, pattern)}?{urlencode(self.world.query(name))}"
        request = self.requests.generic(method, address, data, kind, headers=headers)
        request._dont_enforce_csrf_checks = not forged
        with transaction.atomic(), connection.execute_wrapper(watch):
            response = self.handler.get_response(request)
            if response.streaming:
                parts = closing_iterator_wrapper(response.streaming_content, response.close)
                response.streaming_content = parts
            response.body = response.getvalue()
            transaction.set_rollback(True)
        return response, written

    def faults(self, name, pattern, method):
        allowed = ACCESS[name].get("GET" if method == "HEAD" else method, ())
        response, written = self.send(name, pattern, method)
        status = response.status_code
        to_sign_in = response.get("Location", "").startswith("/accounts/login/?next=")
        if self.name in allowed:
            fine = (200, 204) if method == "GET" else (200, 201, 202, 204, 302, 400, 409, 415)
            if status not in ((404, *fine) if name in ABSENT else fine) or to_sign_in:
                yield f"should be let in, and got {status}"
        elif self.name == "stranger" and ANYONE not in ACCESS[name].values():
            if not (status == 401 if is_api(name) else to_sign_in):
                yield f"should be asked to sign in, and got {status}"
        elif status not in ((403,) if allowed else (403, 405)):
            yield f"should be refused, and got {status}"
        if self.name not in allowed or method == "GET":
            unexpected = written
        else:
            unexpected = written - OWN_AFFAIRS.get(name, set()) if allowed >= USERS else ()
        if unexpected:
            yield f"wrote to {sorted(unexpected)}"
        if response.get("Content-Security-Policy") != POLICY:
            yield "has no content security policy"
        if "html" in response.get("Content-Type", "") and _INLINE.search(response.body.decode()):
            yield "has a script or style that the policy would block"
        if self.name in allowed and method != "GET" and name != "api:nowhere":
            response, written = self.send(name, pattern, method, forged=True)
            if response.status_code != 403 or written:
                yield f"takes a session without a CSRF token: {response.status_code}"


def is_api(name):
    return name.startswith("api:") and name != "api:docs"


@pytest.mark.parametrize("who", sorted(ANYONE))
def test_each_route_lets_in_only_those_that_it_is_for(
    request, who, methodologist, reviewer, analyst, administrator, auditor
):
    user = None if who == "stranger" else request.getfixturevalue(who)
    visitor = Visitor(who, user, World(user, methodologist, reviewer, analyst))
    faults = [
        f"{method} {name} {fault}"
        for name, pattern in routes()
        if name in ACCESS
        # HEAD is answered as GET is, so it is sent only where it must be refused.
        for method in (*METHODS, *(() if who in ACCESS[name].get("GET", ()) else ("HEAD",)))
        for fault in visitor.faults(name, pattern, method)
    ]
    assert not faults, "\n".join(faults)
