import os
import signal
import sys
import threading
import warnings
from argparse import ArgumentParser
from typing import Any

from django.conf import settings

from creditrules.audit import channels
from creditrules.ui import commands


class Command(commands.Command):
    help = "Run one Celery worker. For more throughput, start more."
    needs_database = True

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--until-input-ends",
            action="store_true",
            help="stop when standard input closes, so as never to outlive the parent process",
        )

    def handle(self, *args: Any, until_input_ends: bool, **options: Any) -> None:
        # Celery's advice to root names a flag that this command lacks.
        warnings.filterwarnings("ignore", "You're running the worker with superuser privileges")
        os.environ.setdefault("CELERY_SKIP_CHECKS", "1")
        from creditrules.celery import app

        if until_input_ends:
            threading.Thread(target=_stop_when_input_ends, daemon=True).start()
        channels.current.set(channels.Channel.WORKER)
        level = settings.LOGGING["root"]["level"]  # type: ignore[index]
        app.worker_main(
            [
                *("--quiet", "worker", "--pool=solo", "--concurrency=1", f"--loglevel={level}"),
                *("--without-gossip", "--without-mingle", "--without-heartbeat"),
            ]
        )


def _stop_when_input_ends() -> None:
    while os.read(sys.stdin.fileno(), 1024):
        pass
    os.kill(os.getpid(), signal.SIGTERM)
