"""`creditrules serve` as real processes."""

import os
import signal
import socket
import sqlite3
import time
from contextlib import closing
from urllib.request import urlopen

import pytest

from tests.support.processes import creditrules
from tests.support.site import CHEAP_PASSWORDS, Site, environment
from tests.support.workers import state


def query(home, sql):
    with closing(sqlite3.connect(home / "creditrules.sqlite3")) as database:
        return database.execute(sql).fetchall()


def wait_for(condition):
    deadline = time.monotonic() + 90
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.1)
    return found


def workers(home):
    return {int(name.split()[-1]) for (name,) in query(home, "SELECT name FROM jobs_worker")}


def is_running(pid):
    return state(pid) not in ("", "Z")


@pytest.fixture
def start(tmp_path):
    started = []

    def start(*arguments, **options):
        started.append(Site(tmp_path, *arguments, **options))
        return started[-1]

    yield start
    for site in started:
        site.process.kill()


def test_the_first_start_sets_everything_up_and_a_later_one_changes_nothing(start, tmp_path):
    site = start("--demo-firms", "20", cold=True, **CHEAP_PASSWORDS)
    assert site.url.startswith("http://127.0.0.1:")
    assert urlopen(f"{site.url}/healthz").status == 200
    roles = [role for (role,) in query(tmp_path, "SELECT role FROM accounts_user ORDER BY role")]
    assert roles == ["administrator", "analyst", "auditor", "methodologist", "methodologist"]
    assert len(set(site.passwords.values())) == 5
    assert query(tmp_path, "SELECT synthetic FROM portfolios_portfolio") == [(1,)]
    key = tmp_path / "secret-key"
    assert key.stat().st_mode & 0o077 == 0

    (worker,) = wait_for(lambda: workers(tmp_path))
    assert site.stop() == 0
    assert not is_running(worker)
    assert site.log.read_text() == ""

    def stored():
        tables = ("accounts_user", "audit_event", "rulebases_version", "portfolios_run")
        return key.read_text(), [query(tmp_path, f"SELECT * FROM {table}") for table in tables]

    before = stored()
    assert start("--no-worker").passwords == {}
    assert stored() == before


@pytest.mark.usefixtures("migrated_home")
def test_a_dead_worker_is_replaced_and_none_outlives_the_server(start, tmp_path):
    site = start("--no-demo")
    assert list(site.passwords) == ["administrator"]
    (first,) = wait_for(lambda: workers(tmp_path))
    os.kill(first, signal.SIGKILL)
    (second,) = wait_for(lambda: workers(tmp_path) - {first})
    site.process.kill()
    wait_for(lambda: not is_running(second))


def serve(home, *arguments, **settings):
    return creditrules("serve", *arguments, env=environment(home, **settings))


@pytest.mark.usefixtures("migrated_home")
def test_a_port_in_use_is_refused_before_any_password_is_spent(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = serve(tmp_path, "--port", taken.getsockname()[1])
    assert (done.returncode, done.stdout) == (2, "")
    assert "Try --port" in done.stderr
    assert query(tmp_path, "SELECT * FROM accounts_user") == []


def test_a_misspelt_setting_does_not_switch_the_second_reviewer_off(tmp_path):
    done = serve(tmp_path, CREDITRULES_SECOND_REVIEWER="ture")
    assert done.stderr == "CREDITRULES_SECOND_REVIEWER must be 1 or 0, not 'ture'.\n"
