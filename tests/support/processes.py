"""Real processes that start quickly: each is forked from one that has the libraries loaded.

That one has no settings and no connection, so each process sets Django up by its own environment.
"""

import gc
import multiprocessing
import os
import subprocess
import sys
import tempfile
from importlib import import_module
from pathlib import Path

_LIBRARIES = [
    __name__,
    "celery.app.amqp",
    "celery.app.control",
    "celery.app.log",
    "celery.apps.worker",
    "celery.backends.base",
    "celery.bin.celery",
    "celery.fixups.django",
    "celery.worker.components",
    "celery.worker.consumer",
    "celery.worker.strategy",
    "django.contrib.admin",
    "django.core.management",
    "django.db.backends.postgresql.base",
    "django.db.backends.sqlite3.base",
    "django.db.migrations.executor",
    "django.test",
    "kombu.transport.sqlalchemy",
    "kombu.transport.sqlalchemy.models",
    "rest_framework.compat",
    "scipy.cluster.hierarchy",
    "scipy.optimize",
    "scoring.checks",
    "scoring.command.score",
    "scoring.difference",
    "scoring.explanation",
    "scoring.formats.rulebases",
    "scoring.formats.tables",
    "scoring.learning.search",
    "scoring.learning.selection",
    "scoring.learning.validation",
    "scoring.system",
    "sqlalchemy.dialects.mssql",
    "sqlalchemy.dialects.mysql",
    "sqlalchemy.dialects.postgresql",
    "sqlalchemy.dialects.sqlite",
    "waitress",
    "xlsxwriter",
]
# This module is the first that the fork server loads.
gc.set_threshold(50_000)
_context = multiprocessing.get_context("forkserver")
_context.set_forkserver_preload(_LIBRARIES)


class Process:
    """Runs a module's `main`. Its input ends at `end_input`, or when the tests die."""

    def __init__(self, module, arguments, environment, log, output=None, cwd="."):
        theirs, self._input = _context.Pipe(duplex=False)
        given = (module, arguments, environment, log, output or log, cwd, theirs)
        self._run = _context.Process(target=_run, args=given)
        self._run.start()
        theirs.close()
        self.pid = self._run.pid

    def poll(self):
        return self._run.exitcode

    def wait(self, timeout=None):
        self._run.join(timeout)
        return self.poll()

    def send_signal(self, number):
        if self.poll() is None:
            os.kill(self.pid, number)

    def terminate(self):
        self._run.terminate()

    def kill(self):
        self._run.kill()

    def end_input(self):
        self._input.close()


def _run(module, arguments, environment, log, output, cwd, pipe):
    gc.freeze()
    os.environ.clear()
    os.environ.update(environment)
    os.dup2(pipe.fileno(), 0)
    sys.stdin = os.fdopen(0)
    for descriptor, path in ((1, output), (2, log)):
        with path.open("a") as file:
            os.dup2(file.fileno(), descriptor)
    os.chdir(cwd)
    assert not import_module("django.conf").settings.configured, "A library read the settings"
    import_module(module).main(*arguments)


def main(*arguments):
    """The `creditrules` program."""
    sys.argv = ["creditrules", *map(str, arguments)]
    import_module("creditrules.cli").main()


def creditrules(*arguments, env, cwd=".", check=False):
    """Runs the program to its end, as `subprocess.run` would."""
    with tempfile.TemporaryDirectory() as folder:
        output, errors = Path(folder, "output"), Path(folder, "errors")
        process = Process(__name__, arguments, env, errors, output, cwd)
        process.end_input()
        try:
            status = process.wait(300)
        finally:
            process.kill()
        assert status is not None, f"{arguments} did not end"
        said = output.read_text("utf-8"), errors.read_text("utf-8")
    assert status == 0 or not check, "".join(said)
    return subprocess.CompletedProcess(arguments, status, *said)
