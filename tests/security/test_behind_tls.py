"""A real server with CREDITRULES_TLS=1. The test stands where the proxy would, on loopback."""

import http.client
import re
from urllib.parse import urlencode, urlsplit

import pytest

from tests.support.processes import creditrules
from tests.support.site import CHEAP_PASSWORDS, Site, environment

HOST = "credit.bank.example"
SETTINGS = {"CREDITRULES_TLS": "1", "CREDITRULES_HOSTS": HOST}


def test_check_deploy_is_clean(tmp_path):
    command = ("check", "--deploy", "--fail-level", "WARNING")
    done = creditrules(*command, env=environment(tmp_path, **SETTINGS))
    assert (done.returncode, done.stderr) == (0, "")
    assert "no issues (0 silenced)" in done.stdout


@pytest.fixture
def server(migrated_home):
    running = Site(migrated_home, "--no-worker", "--no-demo", **SETTINGS, **CHEAP_PASSWORDS)
    yield running
    running.stop()


def send(server, path, form=None, **more):
    headers = {"Host": HOST, "X-Forwarded-Proto": "https", "X-Forwarded-For": "192.0.2.1"}
    headers |= {name.replace("_", "-"): value for name, value in more.items()}
    if form:
        headers["Content-Type"] = "application/x-www-form-urlencoded"
    connection = http.client.HTTPConnection(urlsplit(server.url).netloc)
    connection.request("POST" if form else "GET", path, form and urlencode(form), headers)
    response = connection.getresponse()
    response.text = response.read().decode()
    connection.close()
    return response


def test_behind_a_proxy_cookies_are_secure_and_each_client_is_throttled_alone(server):
    plain = send(server, "/accounts/login/", X_Forwarded_Proto="http")
    assert plain.getheader("Location") == f"https://{HOST}/accounts/login/"
    assert send(server, "/healthz", X_Forwarded_Proto="http").status == 200
    other_host = send(server, "/accounts/login/", Host="another.example")
    assert (other_host.status, "ALLOWED_HOSTS" in other_host.text) == (400, False), "DEBUG is on"

    page = send(server, "/accounts/login/")
    assert "max-age=31536000" in page.getheader("Strict-Transport-Security")
    token = re.search(r"csrftoken=(\w+);.*; Secure", page.getheader("Set-Cookie")).group(1)

    def sign_in(password, **more):
        form = {"username": "administrator", "password": password, "csrfmiddlewaretoken": token}
        more = {"Cookie": f"csrftoken={token}", "Origin": f"https://{HOST}", **more}
        return send(server, "/accounts/login/", form, **more)

    right = server.passwords["administrator"]
    assert sign_in(right, Origin="https://another.example").status == 403
    # A proxy that appends to the header leaves the client's own words in front of its own.
    tries = [sign_in("wrong", X_Forwarded_For=f"198.51.100.{n}, 192.0.2.1") for n in range(5)]
    assert [each.status for each in (*tries, sign_in(right))] == [200, 200, 200, 200, 429, 429]
    elsewhere = sign_in(right, X_Forwarded_For="192.0.2.2")
    assert elsewhere.status == 302
    assert re.search(
        r"sessionid=[^;]+;.*HttpOnly.*SameSite=Lax; Secure", elsewhere.getheader("Set-Cookie")
    )
