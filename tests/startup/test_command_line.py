"""The program's help and version, and the guard on Django's commands."""

import io
import re
import sqlite3
import subprocess
import sys
import tomllib
from contextlib import closing
from pathlib import Path

import pytest
from axes.models import AccessAttempt
from django.core.management import (
    BaseCommand,
    CommandError,
    call_command,
    get_commands,
    load_command_class,
)
from django.db import OperationalError, connection
from django.db.migrations.recorder import MigrationRecorder
from django.test.utils import CaptureQueriesContext

from creditrules import cli, command_list
from creditrules.audit import queries, services
from creditrules.audit.models import Event
from tests.support.processes import creditrules
from tests.support.site import environment

ROOT = Path(__file__).resolve().parents[2]
VERSION = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["version"]
OURS = {name for name, app in get_commands().items() if app.startswith("creditrules")}


@pytest.fixture
def program(monkeypatch, capsys):
    """The exit status, standard output and standard error of `creditrules`, in this process."""

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["creditrules", *arguments])
        # A command ends by closing the connection, which holds the test's transaction.
        monkeypatch.setattr("django.db.connections.close_all", lambda: None)
        try:
            cli.main()
        except SystemExit as end:
            return end.code, *capsys.readouterr()
        return 0, *capsys.readouterr()

    return run


def test_every_installed_command_is_classified_once():
    assert sorted(command_list.ALL) == sorted(get_commands())
    assert set(command_list.OWN) == OURS


@pytest.mark.parametrize("arguments", [(), ("--help",), ("-h",), ("help",)])
def test_the_help_gives_a_line_to_each_of_our_commands_and_to_no_other(program, arguments):
    status, out, _err = program(*arguments)
    assert status == 0
    assert set(re.findall(r"^  (\w+)   +[A-Z]", out, re.MULTILINE)) == OURS
    assert "creditrules help django" in out


def test_djangos_commands_have_a_help_page_and_a_place_in_the_docs(program):
    others = get_commands().keys() - OURS
    assert others <= set(re.findall(r"\w+", program("help", "django")[1]))
    docs = (ROOT / "docs" / "deployment.md").read_text("utf-8")
    assert others - set(command_list.ALLOWED) <= set(re.findall(r"`(\w+)", docs))


@pytest.mark.parametrize("argument", ["--help", "--version", "mistyped"])
def test_help_and_version_start_no_django_and_make_no_home(tmp_path, argument):
    command = [sys.executable, "-X", "importtime", "-m", "creditrules", argument]
    env = environment(tmp_path / "home")
    done = subprocess.run(command, env=env, capture_output=True, text=True)
    assert "creditrules.cli" in done.stderr
    assert "django" not in done.stderr
    assert not (tmp_path / "home").exists()


@pytest.mark.parametrize("before", ["", "audit", "audit verify", "score", "check"])
def test_the_version_is_ours_after_any_command(program, before):
    assert program(*before.split(), "--version") == (0, f"{VERSION}\n", "")


def test_a_version_with_a_value_is_a_slip_and_fails(program):
    status, out, err = program("rulebase", "export", "altman-z", "--output", "x", "--version", "1")
    assert (status, out) == (2, "")
    assert "unrecognized arguments: --version 1" in err


@pytest.mark.parametrize(
    ("typed", "hint"),
    [("srve", "Did you mean serve?"), ("Audit", "mean audit?"), ("--port", "after the command")],
)
def test_a_mistyped_command_is_an_error(program, typed, hint):
    for arguments in ([typed], ["help", typed]):
        status, out, err = program(*arguments)
        assert (status, out) == (2, "")
        assert f"no command '{typed}'" in err
        assert hint in err


@pytest.mark.parametrize("name", sorted(OURS))
def test_a_commands_help_has_only_its_own_options(program, name):
    status, out, _err = program("help", name)
    assert status == 0
    assert out.startswith(f"usage: creditrules {name}")
    assert not re.search("--(settings|traceback|verbosity|pythonpath|no-color|skip-checks)", out)
    assert load_command_class(get_commands()[name], name).get_version() == VERSION


def test_djangos_options_still_work_on_our_commands(program, db):
    with pytest.raises(CommandError, match="must end in"):
        program("audit", "--traceback", "--no-color", "-v0", "export", "--output", "log.txt")


@pytest.mark.parametrize(
    ("line", "instead"),
    [
        ("changepassword analyst", "creditrules user password NAME"),
        ("createsuperuser --noinput --username root", "user add NAME --role administrator"),
        ("axes_reset", "creditrules user unlock NAME"),
        ("axes_reset_ip 127.0.0.1", "creditrules user unlock NAME"),
        ("axes_reset_ip_username 127.0.0.1 analyst", "creditrules user unlock NAME"),
        ("axes_reset_username analyst", "creditrules user unlock NAME"),
        ("loaddata users.json", "creditrules rulebase import"),
        ("flush --noinput", "CREDITRULES_HOME"),
        ("testserver users.json", "creditrules serve"),
        ("migrate --fake", "creditrules prepare"),
        ("migrate --fake-initial", "creditrules prepare"),
        ("migrate audit --prune --plan", "creditrules prepare"),
    ],
)
def test_a_write_around_the_log_is_refused_before_any_query(program, db, line, instead):
    with CaptureQueriesContext(connection) as made:
        status, out, err = program(*line.split())
    assert (status, out, len(made)) == (2, "", 0)
    assert "around the audit log" in err
    assert instead in err


def test_a_migration_can_be_planned_backwards_but_not_undone(program, db):
    applied = MigrationRecorder(connection).applied_migrations().keys()
    status, _out, err = program("migrate", "audit", "zero", "--skip-checks")
    assert (status, "restore a backup" in err) == (2, True)
    assert MigrationRecorder(connection).applied_migrations().keys() == applied
    status, out, _err = program("migrate", "audit", "zero", "--plan", "--skip-checks")
    assert (status, "Undo Create model Event" in out) == (0, True)


def test_a_command_that_nobody_classified_refuses():
    class Command(BaseCommand):
        def handle(self, *args, **options):
            raise AssertionError("It ran.")

    with pytest.raises(CommandError, match=r"command_list\.py"):
        call_command(Command())


def test_code_cannot_lift_a_lock_out_around_the_log_either(db):
    AccessAttempt.objects.create(username="analyst", failures_since_start=5)
    with pytest.raises(CommandError, match="user unlock"):
        call_command("axes_reset")
    assert AccessAttempt.objects.count() == 1


@pytest.mark.parametrize("name", ["axes_reset_logs", "axes_reset_failure_logs", "dbshell"])
def test_a_command_that_nothing_replaces_runs_and_leaves_an_event(db, monkeypatch, name):
    output = io.StringIO()
    monkeypatch.setattr(connection.client, "runshell", lambda _parameters: output.write("prompt"))
    call_command(name, stdout=output)
    assert output.getvalue() in ("No logs found.\n", "prompt")
    (event,) = queries.events(queries.EventFilter(area="users"))
    assert (event.action, event.channel) == ("installation.command_run", "command")
    assert f"“{name}”" in event.text


def test_a_shell_is_recorded_first_and_without_its_code(program, db):
    code = "from creditrules.audit.models import Event; print(Event.objects.count(), 'a secret')"
    assert program("shell", "-v0", "-c", code) == (0, "1 a secret\n", "")
    assert "secret" not in str(Event.objects.get().hashed_fields())


def test_a_shell_that_cannot_be_recorded_does_not_open(program, db, monkeypatch):
    def locked():
        raise OperationalError("database is locked")

    monkeypatch.setattr(services, "lock", locked)
    status, out, err = program("shell", "-v0", "-c", "print('open')")
    assert (status, out, "database is locked" in err) == (2, "", True)


@pytest.mark.parametrize(
    "start", [["manage.py"], ["-m", "creditrules"], ["-m", "django"]], ids=" ".join
)
def test_the_guard_holds_however_the_command_is_started(tmp_path, start):
    """`python -m django` is `django-admin`."""
    command = [sys.executable, *start, "changepassword", "x", "--settings=creditrules.settings"]
    env = environment(tmp_path)
    done = subprocess.run(command, env=env, cwd=ROOT, capture_output=True, text=True)
    assert (done.returncode, "creditrules user password NAME" in done.stderr) == (2, True)


def test_before_the_first_start_a_shell_opens_and_writes_nothing(tmp_path):
    done = creditrules("shell", "-v0", "-c", "print('open')", env=environment(tmp_path))
    assert done.stdout == "open\n"
    with closing(sqlite3.connect(tmp_path / "creditrules.sqlite3")) as database:
        assert database.execute("SELECT name FROM sqlite_master").fetchall() == []
