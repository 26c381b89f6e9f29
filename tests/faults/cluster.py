"""A PostgreSQL server of the tests' own, which they may crash. It listens on no port."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from tests.support.machine import need


def _programs():
    found = [shutil.which("pg_ctl"), *Path("/usr/lib/postgresql").glob("*/bin/pg_ctl")]
    return Path(need(next(filter(None, found), None), "PostgreSQL's server programs")).parent


class Cluster:
    def __init__(self):
        self.programs = _programs()
        # Not under pytest's folder, which only its owner may enter: PostgreSQL refuses root.
        self.folder = Path(tempfile.mkdtemp(prefix="creditrules-pg-"))
        self.user = "nobody" if os.geteuid() == 0 else None
        if self.user:
            shutil.chown(self.folder, self.user)
        self._run("initdb", "--username=tests", "--auth=trust", "--encoding=UTF8", "--no-sync")
        self.start()

    def start(self):
        options = f"-c listen_addresses= -c fsync=off -k {self.folder}"
        self._run("pg_ctl", "start", "--wait", "--log", self.folder / "log", "-o", options)

    def crash(self):
        self._run("pg_ctl", "stop", "--mode=immediate")

    def remove(self):
        if (self.folder / "data" / "postmaster.pid").exists():
            self.crash()
        shutil.rmtree(self.folder)

    def _run(self, program, *arguments):
        done = subprocess.run(
            [self.programs / program, "-D", self.folder / "data", *arguments],
            user=self.user,
            cwd=self.folder,
            env={"LC_ALL": "C"},
            capture_output=True,
            text=True,
        )
        assert done.returncode == 0, done.stdout + done.stderr
