"""Real processes that start quickly: each is forked from one that has the libraries loaded.

That one has no settings and no connection, so each process sets Django up by its own environment.
"""

import atexit
import gc
import os
import shutil
import subprocess
import sys
import tempfile
from importlib import import_module
from pathlib import Path

from tests.support import forking

_ADDRESS = "TESTS_FORK_SERVER"
LIBRARIES = [
    "celery.app.amqp",
    "celery.app.control",
    "celery.app.log",
    "celery.apps.worker",
    "celery.backends.base",
    "celery.bin.celery",
    "celery.concurrency.solo",
    "celery.events.dispatcher",
    "celery.fixups.django",
    "celery.worker.autoscale",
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
    "scoring.learning.induction",
    "scoring.learning.search",
    "scoring.learning.selection",
    "scoring.learning.tuning",
    "scoring.learning.validation",
    "scoring.system",
    "sqlalchemy.dialects.mssql",
    "sqlalchemy.dialects.mysql",
    "sqlalchemy.dialects.postgresql",
    "sqlalchemy.dialects.sqlite",
    "waitress",
    "xlsxwriter",
]


def _load():
    gc.set_threshold(50_000)
    for name in LIBRARIES:
        import_module(name)
    # Pydantic would build this validator in every process, at its first use.
    import_module("scoring.definition").Definition.model_rebuild()
    assert not import_module("django.conf").settings.configured, "A library read the settings"


def new_address():
    folder = tempfile.mkdtemp(prefix="creditrules-")
    atexit.register(shutil.rmtree, folder)
    return f"{folder}/forks"


def fork_server():
    """Its address. It starts at the first call, and serves the processes started after that too."""
    if _ADDRESS not in os.environ:
        os.environ[_ADDRESS] = new_address()
        command = [sys.executable, "-m", __name__]
        server = subprocess.Popen(command, stdin=subprocess.PIPE, cwd=Path(__file__).parents[2])
        atexit.register(server.communicate)
    return os.environ[_ADDRESS]


def start(module, arguments, environment, log, output=None, cwd="."):
    return forking.Process(fork_server(), module, arguments, environment, log, output, cwd)


def main(*arguments):
    """The `creditrules` program."""
    sys.argv = ["creditrules", *map(str, arguments)]
    import_module("creditrules.cli").main()


def creditrules(*arguments, **options):
    return run(__name__, *arguments, **options)


def run(module, *arguments, env, cwd=".", check=False):
    """Runs a module's `main` to its end, as `subprocess.run` would."""
    with tempfile.TemporaryDirectory() as folder:
        output, errors = Path(folder, "output"), Path(folder, "errors")
        process = start(module, arguments, env, errors, output, cwd)
        process.end_input()
        try:
            status = process.wait(300)
        finally:
            process.kill()
        assert status is not None, f"{arguments} did not end"
        said = output.read_text("utf-8"), errors.read_text("utf-8")
    assert status == 0 or not check, "".join(said)
    return subprocess.CompletedProcess(arguments, status, *said)


if __name__ == "__main__":
    forking.serve(os.environ[_ADDRESS], _load)
    # Nothing is left to save, and taking the libraries apart is slow.
    os._exit(0)
