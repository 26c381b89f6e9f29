"""The one Celery task, and the sweep that starts and stops with each worker."""

import logging
import time
from typing import Any

from celery import signals
from celery.worker import state
from django.db import InterfaceError, OperationalError, connection

from creditrules import garbage, hooks
from creditrules.celery import app
from creditrules.jobs import broker, waking
from creditrules.jobs.services import work_once
from creditrules.jobs.sweep import Sweep

TURN_SECONDS = 20
"""A solo worker answers its broker only between tasks, so none runs much longer than this."""

logger = logging.getLogger(__name__)
_sweeps: list[Sweep] = []


@app.task(name=waking.TASK, ignore_result=True, acks_late=False)
def work() -> None:
    """Do waiting jobs. A message that comes twice, or for nothing, finds none."""
    end = time.monotonic() + TURN_SECONDS
    try:
        while not _is_stopping() and work_once():
            if time.monotonic() > end:
                waking.send()
                break
    except (OperationalError, InterfaceError) as error:
        logger.warning("The database does not answer; the sweep will try again: %r", error)
    finally:
        if not connection.in_atomic_block:
            connection.close()


def _is_stopping() -> bool:
    return state.should_stop is not None or state.should_terminate is not None


@signals.worker_init.connect
def prepare(**_arguments: Any) -> None:
    broker.prepare()
    for function in hooks.worker_preloads:
        function.load()
    garbage.collect_as_usual()


@signals.worker_ready.connect
def start_sweep(sender: Any, **_arguments: Any) -> None:
    slots = sender.controller.concurrency
    sweep = Sweep(is_idle=lambda: len(state.reserved_requests) < slots, work=work.run)
    _sweeps.append(sweep)
    sweep.start()


@signals.worker_shutdown.connect
def stop_sweep(**_arguments: Any) -> None:
    while _sweeps:
        _sweeps.pop().stop()
