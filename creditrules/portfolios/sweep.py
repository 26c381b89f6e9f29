"""The sweep: a thread in every worker that makes up for lost messages and lost workers."""

import logging
import os
import socket
import threading
import time
from collections.abc import Callable

from django.conf import settings
from django.db import connection
from django.db.models.functions import Now

from creditrules.portfolios.jobs import leases, waking, working
from creditrules.portfolios.models import Worker
from creditrules.portfolios.storage.writing import prune

SWEEPS_PER_LEASE = 10
PRUNE_EVERY_SECONDS = 3600

logger = logging.getLogger(__name__)


def workers_alive() -> bool:
    return Worker.objects.filter(alive_until__gt=Now()).exists()


class Sweep(threading.Thread):
    def __init__(self, is_idle: Callable[[], bool]) -> None:
        super().__init__(name="sweep", daemon=True)
        self._is_idle = is_idle
        self._worker = f"{socket.gethostname()} {os.getpid()}"
        self._stopped = threading.Event()
        self._next_pruning = time.monotonic()

    def run(self) -> None:
        while not self._stopped.is_set():
            try:
                self.once()
            except Exception as error:
                logger.warning("The sweep failed, and will try again: %r", error)
                connection.close()
            self._stopped.wait(settings.JOB_LEASE_SECONDS / SWEEPS_PER_LEASE)
        Worker.objects.filter(name=self._worker).delete()
        connection.close()

    def once(self) -> None:
        alive = {"alive_until": leases.from_now(settings.JOB_LEASE_SECONDS)}
        if not Worker.objects.filter(name=self._worker).update(**alive):
            Worker.objects.create(name=self._worker, **alive)
        working.give_up_abandoned()
        # A busy worker goes on to the next job by itself, and messages would only pile up.
        if self._is_idle() and working.is_work_waiting():
            waking.send()
        if time.monotonic() >= self._next_pruning:
            self._next_pruning += PRUNE_EVERY_SECONDS
            Worker.objects.filter(alive_until__lte=Now()).delete()
            prune()

    def stop(self) -> None:
        self._stopped.set()
        self.join(timeout=2)
