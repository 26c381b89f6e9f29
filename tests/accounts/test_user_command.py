import io
import re
import sys

import pytest
from django.core.management import CommandError, call_command

from creditrules.accounts.management.commands.user import Command
from creditrules.accounts.models import User
from creditrules.audit.models import Event
from tests.accounts.conftest import opens_the_api
from tests.support.processes import creditrules
from tests.support.site import environment


@pytest.fixture
def user(db, monkeypatch):
    monkeypatch.setattr(Command, "needs_database", False)

    def run(*arguments):
        call_command("user", *arguments, stdout=(output := io.StringIO()))
        return output.getvalue()

    return run


def test_in_an_empty_home_a_user_is_added_and_only_the_token_is_printed(tmp_path):
    def run(*arguments):
        return creditrules("user", *arguments, env=environment(tmp_path / "new"))

    assert run("add", "robot", "--role", "analyst").returncode == 0
    made = run("token", "robot")
    assert re.fullmatch(r"cr_[0-9a-f]{48}\n", made.stdout + made.stderr)


def test_each_step_in_a_users_life_is_audited_as_the_command_lines(user, sign_in):
    first = user("add", "robot", "--role", "Analyst").split()[-1]
    assert sign_in("robot", first).status_code == 302
    second = user("password", "robot").split()[-1]
    assert (sign_in("robot", first).status_code, sign_in("robot", second).status_code) == (200, 302)
    user("role", "robot", "auditor", "--reason", "Moved")
    secret = user("token", "robot").strip()
    assert opens_the_api(secret)
    user("disable", "robot")
    assert not opens_the_api(secret)
    assert user("list").split() == ["robot", "auditor", "disabled"]
    assert list(Event.objects.order_by("id").values_list("action", flat=True)) == [
        "user.added", "user.password_reset", "user.changed", "token.made", "token.revoked",
        "user.disabled",
    ]  # fmt: skip
    assert set(Event.objects.values_list("channel", "actor")) == {("command", None)}


def test_a_password_may_come_from_standard_input(user, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.StringIO(" chosen by a script \r\n"))
    assert user("add", "robot", "--role", "analyst", "--password-stdin") == ""
    assert User.objects.get().check_password(" chosen by a script ")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["token", "nobody"], "There is no user “nobody”"),
        (["add", "administrator", "--role", "analyst"], "already a user"),
        (["disable", "administrator"], "only administrator"),
        (["enable", "administrator"], "not disabled"),
    ],
)
def test_a_refusal_has_status_two(user, administrator, arguments, cause):
    with pytest.raises(CommandError, match=cause) as raised:
        user(*arguments)
    assert raised.value.returncode == 2
