"""Real `creditrules worker` processes that a test can hold, freeze and kill.

`main` is that command, with traps that files in a folder set off.
"""

import os
import signal
import subprocess
import time
from urllib.parse import quote

from tests.support import forking, processes

LEASE_SECONDS = 2
PATIENCE_SECONDS = 120

_servers = {}


def until(condition, what):
    """Wait for something that must happen, however busy the machine."""
    end = time.monotonic() + PATIENCE_SECONDS
    while not (found := condition()):
        assert time.monotonic() < end, f"Gave up waiting until {what}"
        time.sleep(0.1)
    return found


def state(pid):
    """The letter that `ps` gives, or nothing if there is no such process."""
    found = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True)
    return found.stdout.strip()[:1]


def database_url():
    from django.db import connection

    own = connection.settings_dict
    if connection.vendor == "sqlite":
        return f"sqlite:///{own['NAME']}"
    user, password, host = (quote(own[key] or "", safe="") for key in ("USER", "PASSWORD", "HOST"))
    port = f":{own['PORT']}" if own["PORT"] else ""
    return f"postgres://{user}:{password}@{host}{port}/{own['NAME']}"


class Workers:
    """They use the database and the broker that the test's own process uses."""

    def __init__(self, folder):
        self.folder, self.processes = folder, []
        self.log = folder / "workers.log"

    def spawn(self, module, *arguments, lease=LEASE_SECONDS):
        environment = os.environ | {
            "DJANGO_SETTINGS_MODULE": "creditrules.settings",
            "DATABASE_URL": database_url(),
            "CREDITRULES_JOB_LEASE_SECONDS": str(lease),
            "CELERY_SKIP_CHECKS": "1",
        }
        server, arguments = _server(environment, self.log), (self.folder, *arguments)
        self.processes.append(forking.Process(server, module, arguments, environment, self.log))
        return self.processes[-1]

    def start(self, count=1, lease=LEASE_SECONDS):
        started = [self.spawn(__name__, lease=lease) for _ in range(count)]
        for process in started:
            swept = self.folder / f"swept-{process.pid}"
            until(lambda p=process, f=swept: f.exists() or p.poll() is not None, "a worker is up")
            assert process.poll() is None, self.log.read_text()
        return started

    def hold(self, at="scoring"):
        """The first worker to get there, with the chunk of firm F010, waits to be released."""
        (self.folder / "hold").write_text(at)

    def held(self):
        (file,) = until(lambda: list(self.folder.glob("held-*")), "a worker is held")
        return next(each for each in self.processes if file.name == f"held-{each.pid}")

    def release(self):
        for file in self.folder.glob("held-*"):
            file.unlink()

    def poison(self, how):
        """The chunk of firm F010 always ends in an "error" or a "crash". "" cures it."""
        (self.folder / "poison").write_text(how)

    def tasks_done(self):
        return len(_read(self.folder / "tasks"))

    def freeze(self, process):
        from django.db import transaction

        # On SQLite this holds the one write lock, so that the worker is not frozen holding it.
        with transaction.atomic():
            process.send_signal(signal.SIGSTOP)
            until(lambda: state(process.pid) == "T", "the worker is frozen")

    def thaw(self, process):
        process.send_signal(signal.SIGCONT)

    def stop(self):
        for process in self.processes:
            process.kill()
            process.wait()
            process.end_input()


def _server(environment, log):
    """A fork server that has set Django up by this environment, without opening its database."""
    # Celery reads the broker's address from the environment each time, and pytest names the test.
    own = ("CELERY_BROKER_URL", "PYTEST_CURRENT_TEST")
    key = frozenset(item for item in environment.items() if item[0] not in own)
    if key not in _servers:
        address = processes.new_address()
        server = processes.start("tests.support.worker_server", (address,), environment, log)
        _servers[key] = address, server
    return _servers[key][0]


def _read(file):
    return file.read_text() if file.exists() else ""


def _set_traps(folder):
    from celery import signals

    from creditrules.jobs.leases import Claim
    from creditrules.jobs.sweep import Sweep
    from creditrules.portfolios.storage import results

    score, finish, sweep = results.score, Claim.finish, Sweep.once

    def wait_if_held(at):
        held = folder / f"held-{os.getpid()}"
        try:
            if _read(folder / "hold") == at:
                (folder / "hold").rename(held)
        except FileNotFoundError:
            return
        while held.exists():
            time.sleep(0.02)

    def trapped_score(system, table):
        if "F010" in table["firm_id"]:
            wait_if_held("scoring")
            if _read(folder / "poison") == "crash":
                os.kill(os.getpid(), signal.SIGKILL)
            if _read(folder / "poison") == "error":
                raise ArithmeticError("poisoned")
        return score(system, table)

    def trapped_finish(claim, **fields):
        finish(claim, **fields)
        if claim.job.index == 1:
            wait_if_held("committing")

    def noted_sweep(self):
        try:
            sweep(self)
        finally:
            (folder / f"swept-{os.getpid()}").touch()

    def count_task(**_arguments):
        with (folder / "tasks").open("a") as file:
            file.write(".")

    results.score, Claim.finish, Sweep.once = trapped_score, trapped_finish, noted_sweep
    signals.task_postrun.connect(count_task, weak=False)


def main(folder):
    from django.core.management import call_command

    from creditrules.management.commands.worker import Command

    _set_traps(folder)
    Command.needs_database = False
    call_command(Command(), until_input_ends=True)
