"""A PostgreSQL server of the tests' own, which they may crash. It listens on no port."""

import os
import shutil
import signal
import subprocess
import tempfile
from pathlib import Path

from tests.support.machine import need
from tests.support.workers import until


def _programs():
    found = [shutil.which("pg_ctl"), *Path("/usr/lib/postgresql").glob("*/bin/pg_ctl")]
    return (
        Path(need(next(filter(None, found), None), "PostgreSQL's server programs")).resolve().parent
    )


class Cluster:
    def __init__(self):
        self.programs = _programs()
        # Not under pytest's folder, which only its owner may enter: PostgreSQL refuses root.
        self.folder = Path(tempfile.mkdtemp(prefix="creditrules-pg-"))
        self.user = "nobody" if os.geteuid() == 0 else None
        if self.user:
            shutil.chown(self.folder, self.user)
        options = ("--username=tests", "--auth=trust", "--encoding=UTF8", "--no-sync")
        assert self._launch("initdb", *options).wait() == 0, self._log()
        self.start()

    def start(self):
        # A child and no daemon, so that whatever interrupts the tests stops it too.
        options = ("-c", "listen_addresses=", "-c", "fsync=off", "-k", self.folder)
        self.server = self._launch("postgres", *options)
        asking = [
            self.programs / "pg_isready",
            "-q",
            "-h",
            self.folder,
            "-U",
            "tests",
            "-p",
            "5432",
        ]

        def is_ready():
            assert self.server.poll() is None, self._log()
            return subprocess.run(asking).returncode == 0

        until(is_ready, "PostgreSQL is up")

    def crash(self):
        """An immediate shutdown: no checkpoint, and recovery at the next start."""
        self.server.send_signal(signal.SIGQUIT)
        self.server.wait()

    def remove(self):
        self.crash()
        shutil.rmtree(self.folder)

    def _launch(self, program, *arguments):
        with (self.folder / "log").open("a") as log:
            return subprocess.Popen(
                [self.programs / program, "-D", self.folder / "data", *arguments],
                user=self.user,
                cwd=self.folder,
                env={"LC_ALL": "C"},
                stdout=log,
                stderr=log,
            )

    def _log(self):
        return (self.folder / "log").read_text()
