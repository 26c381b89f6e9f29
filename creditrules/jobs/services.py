"""Doing jobs one after another, and all that other apps need to queue, cancel and retry them.

An app with work derives a model from `Job`, registers a `JobKind` with `hooks.job_kinds`, and
calls `wake()` in the transaction that makes a row.
"""

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.conf import settings
from django.db import DatabaseError, InterfaceError, OperationalError, connection
from django.utils import timezone

from creditrules import hooks
from creditrules.errors import Refusal
from creditrules.jobs import leases
from creditrules.jobs.leases import Claim, Lost, cancel, retry, writing
from creditrules.jobs.models import Job, Jobs, State
from creditrules.jobs.waking import wake
from creditrules.prepared import prepared
from scoring.language import Message, Sentence, wordless

__all__ = [
    "JobKind",
    "cancel",
    "drain",
    "give_up_abandoned",
    "is_work_waiting",
    "retry",
    "wake",
    "work_once",
    "writing",
]

logger = logging.getLogger(__name__)

RENEWALS_PER_LEASE = 4


@dataclass(frozen=True)
class JobKind:
    """A model whose rows are jobs, and how to do one. Register it with `hooks.job_kinds`."""

    model: type[Job]
    perform: Callable[[Claim[Any]], None]
    """It must end in `claim.finishing()`."""
    failed: Callable[[Any, Message], None] | None = None
    """Runs in the transaction that gives a job up."""
    ordering: tuple[str, ...] = ("pk",)

    @property
    def jobs(self) -> Jobs:
        return self.model._default_manager.order_by(*self.ordering)

    @cached_property
    def waiting(self) -> Callable[[], list[int]]:
        """Gives the key of a job that can be claimed, if there is one."""
        return prepared(
            lambda: leases.claimable(self.jobs).order_by().values_list("pk", flat=True)[:1]
        )

    @cached_property
    def abandoned(self) -> Callable[[], list[Job]]:
        return prepared(lambda: leases.abandoned(self.jobs))


def work_once() -> bool:
    """Make one attempt at the most pressing job. False if there is none."""
    for kind in hooks.job_kinds:
        if kind.waiting() and (claim := leases.claim_next(kind.jobs)):
            with suppress(Lost):
                _attempt(kind, claim)
            return True
    return False


def drain() -> None:
    """Do all waiting work in this process."""
    give_up_abandoned()
    while work_once():
        pass


def is_work_waiting() -> bool:
    return any(kind.waiting() for kind in hooks.job_kinds)


def give_up_abandoned() -> None:
    for kind in hooks.job_kinds:
        for job in kind.abandoned():
            cause = Sentence(
                "job.abandoned",
                "A worker stopped or froze on every attempt. It may have run out of memory.",
            )
            with suppress(Lost):
                _give_up(kind, Claim(job, job.attempt), Message(cause))


def _attempt(kind: JobKind, claim: Claim[Any]) -> None:
    try:
        with _renewing(claim):
            kind.perform(claim)
    except Lost:
        raise
    except Refusal as refusal:
        _give_up(kind, claim, Message(wordless("{cause}"), cause=str(refusal)))
    except (KeyboardInterrupt, SystemExit):
        # Being told to stop is not the job's fault: hand it back with its attempt.
        with suppress(Lost, DatabaseError, InterfaceError):
            last = claim.job.last_attempt + 1
            claim.update(state=State.QUEUED, lease_until=None, last_attempt=last)
        raise
    except BaseException as error:  # A panic in Polars is no Exception.
        logger.exception("Attempt %d at %s failed", claim.attempt, claim.job)
        _set_back(kind, claim, error)


def _set_back(kind: JobKind, claim: Claim[Any], error: BaseException) -> None:
    if isinstance(error, OperationalError | InterfaceError) and not connection.in_atomic_block:
        connection.close()
    if claim.attempt < claim.job.last_attempt:
        claim.update(state=State.QUEUED, lease_until=None)
    else:
        cause = f"{type(error).__name__}: {error}".replace("\0", "")[:500]
        text = Sentence(
            "job.attempts_failed", "Every attempt ended in an error. The last was: {cause}"
        )
        _give_up(kind, claim, Message(text, cause=cause))


def _give_up(kind: JobKind, claim: Claim[Any], cause: Message) -> None:
    with leases.writing_under_lease():
        claim.update(state=State.FAILED, error=cause.as_json(), finished_at=timezone.now())
        if kind.failed:
            kind.failed(claim.job, cause)


@contextmanager
def _renewing(claim: Claim[Any]) -> Iterator[None]:
    """Keep the lease for as long as this process is alive and at the job."""
    ended = threading.Event()

    def renew() -> None:
        while not ended.wait(settings.JOB_LEASE_SECONDS / RENEWALS_PER_LEASE):
            try:
                claim.renew()
            except Lost:
                return
            except (DatabaseError, InterfaceError) as error:
                logger.warning("The lease of %s was not renewed: %r", claim.job, error)
            finally:
                connection.close()

    threading.Thread(target=renew, name="lease", daemon=True).start()
    try:
        yield
    finally:
        ended.set()
