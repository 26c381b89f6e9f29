"""A real `creditrules serve`, with its worker, in a home of its own."""

import os
import re
import shutil
import signal
import subprocess
import sys

import pytest
from django.core.files import locks

from tests.support import processes
from tests.support.workers import until

DATABASE = "creditrules.sqlite3"
CHEAP_PASSWORDS = {"DJANGO_SETTINGS_MODULE": "tests.support.site_settings"}
_NOT_INHERITED = ("DJANGO_", "CREDITRULES_", "DATABASE_URL", "CELERY_BROKER_URL")


def environment(home, **settings):
    """For a process on the embedded database and broker, whatever the tests run on."""
    inherited = {k: v for k, v in os.environ.items() if not k.startswith(_NOT_INHERITED)}
    return inherited | {"CREDITRULES_HOME": str(home), **settings}


class Site:
    def __init__(self, home, *arguments, cold=False, **settings):
        """`cold` starts a new interpreter, as a user does."""
        self.home = home
        self.environment = environment(home, **settings)
        self.log, output = home / "serve.log", home / "serve.out"
        output.write_text("")
        arguments = ("serve", "--port", "0", *arguments)
        if cold:
            command = [sys.executable, "-m", "creditrules", *arguments]
            with output.open("a") as out, self.log.open("a") as log:
                self.process = subprocess.Popen(
                    command, env=self.environment, stdout=out, stderr=log
                )
        else:
            self.process = processes.start(
                processes.__name__, arguments, self.environment, self.log, output
            )

        def address():
            self.output = output.read_text()
            assert self.process.poll() is None, f"serve ended:\n{self.output}{self.log.read_text()}"
            return re.search(r"(http://[^/]+)/", self.output)

        try:
            self.url = until(address, "the site is up").group(1)
        except BaseException:
            self.process.kill()
            raise
        self.passwords = dict(re.findall(r"^  (\w+) +(\S+)$", self.output, re.MULTILINE))
        self._cookies = {}

    def sign_in(self, page, name, *, go_home=True):
        """Through the form the first time; the session is then used again."""
        page.context.clear_cookies()
        if name in self._cookies:
            page.context.add_cookies(self._cookies[name])
            if go_home:
                page.goto(self.url)
            return
        page.goto(f"{self.url}/accounts/login/")
        page.fill("[name=username]", name)
        page.fill("[name=password]", self.passwords[name])
        page.press("[name=password]", "Enter")
        page.wait_for_url(f"{self.url}/")
        self._cookies[name] = page.context.cookies()

    def run(self, *arguments):
        """A command's standard output."""
        return processes.creditrules(*arguments, env=self.environment, check=True).stdout

    def stop(self):
        self.process.send_signal(signal.SIGINT)
        try:
            status = self.process.wait(30)
        finally:
            self.process.kill()
        assert status is not None, "Ctrl-C did not stop serve"
        return status


@pytest.fixture(scope="session")
def migrated_database(tmp_path_factory, worker_id):
    """An SQLite file with every table and nothing in them, made once for all of xdist's workers."""
    own = tmp_path_factory.getbasetemp()
    home = (own if worker_id == "master" else own.parent) / "migrated"
    with home.with_suffix(".lock").open("w") as lock:
        locks.lock(lock, locks.LOCK_EX)
        if not (home / "whole").exists():
            command = ("migrate", "--skip-checks", "-v0")
            processes.creditrules(*command, env=environment(home), check=True)
            (home / "whole").touch()
    return home / DATABASE


@pytest.fixture
def migrated_home(tmp_path, migrated_database):
    """`tmp_path` as a home that has its tables, for a test that is not about making them."""
    shutil.copy(migrated_database, tmp_path / DATABASE)
    return tmp_path


@pytest.fixture(scope="session")
def site(tmp_path_factory, migrated_database):
    home = tmp_path_factory.mktemp("site")
    shutil.copy(migrated_database, home / DATABASE)
    settings = {"DJANGO_SETTINGS_MODULE": "tests.support.site_settings"}
    running = Site(home, "--demo-firms", "150", **settings)
    yield running
    running.stop()
    assert "Traceback" not in running.log.read_text(), running.log.read_text()
