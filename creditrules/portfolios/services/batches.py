"""What runs and impacts share: making their chunks, and gathering what the chunks give."""

from collections.abc import Callable
from importlib.metadata import version
from typing import Any, TypeVar

import polars as pl
from django.db.models import Count, Q, QuerySet
from django.utils import timezone

from creditrules.jobs import services as jobs
from creditrules.jobs.leases import Claim, writing_under_lease
from creditrules.jobs.models import OPEN_STATES, State
from creditrules.portfolios.models import RESULT_FORMAT, Impact, ResultBlock, Run
from creditrules.portfolios.storage import parquet
from creditrules.portfolios.storage.reading import FirmRange, UploadsReader
from creditrules.prepared import prepared
from scoring import editions
from scoring.language import Message

B = TypeVar("B", Run, Impact)
Outcome = tuple[pl.DataFrame, dict[str, Any]]
"""A chunk's rows to store, and its tally."""

MOST_WAKE_UPS = 8
RELEASE = version("creditrules")


def make_chunks(batch: B) -> None:
    chunk = batch.chunks.model
    count = batch.revision.chunk_count
    batch.chunks.bulk_create(chunk(batch=batch, index=index) for index in range(count))
    jobs.wake(min(count, MOST_WAKE_UPS))


def work_chunk(
    claim: Claim[Any],
    batch: B,
    rules: str,
    compute: Callable[[pl.DataFrame], Outcome],
    complete: Callable[[B], None],
) -> None:
    """Store a chunk's block, and `complete` the batch if it was the last.

    `rules` tells this work from any other that could give a different block for the same data.
    """
    if batch.edition != editions.EDITION:
        _start_again(batch)
    reader, firms = (
        UploadsReader.of(batch.revision),
        FirmRange.of_chunk(batch.revision, claim.job.index),
    )
    fingerprint = parquet.digest(
        (editions.EDITION, editions.libraries(), rules, reader.fingerprint(firms))
    )
    block = next(iter(_stored_block(fingerprint)), None)
    if block is None:
        rows, tally = compute(reader.table(firms))
        block = ResultBlock(
            fingerprint=fingerprint, tally=tally, format=RESULT_FORMAT, **parquet.encode(rows)
        )
    with writing_under_lease():
        if block.pk is None:
            block.save()
        claim.finish(block=block)
        done = batch.chunks.aggregate(done=Count("pk", Q(state=State.DONE)))["done"]
        batch.progress = done / batch.revision.chunk_count
        if done == batch.revision.chunk_count:
            batch.state, batch.finished_at = State.DONE, timezone.now()
        else:
            batch.state = State.RUNNING
        batch.save(update_fields=("state", "progress", "finished_at"))
        if batch.state == State.DONE:
            complete(batch)


def _start_again(batch: B) -> None:
    """An upgrade came while it was unfinished. No batch may mix two editions' results."""
    with writing_under_lease():
        earlier = type(batch).objects.filter(pk=batch.pk).exclude(edition=editions.EDITION)
        if earlier.update(edition=editions.EDITION, libraries=editions.libraries()):
            batch.chunks.filter(state=State.DONE).update(state=State.CANCELLED, block=None)
            jobs.retry(batch.chunks.all())
    batch.refresh_from_db(fields=("edition", "libraries"))


@prepared
def _stored_block(fingerprint: str) -> QuerySet[ResultBlock]:
    return ResultBlock.objects.filter(fingerprint=fingerprint).only("pk").order_by("pk")[:1]


def stop(batch: B, state: State, cause: Message | None = None) -> bool:
    """End an unfinished batch. Its finished chunks are kept for a retry."""
    open_batch = type(batch).objects.filter(pk=batch.pk, state__in=OPEN_STATES)
    error = cause.as_json() if cause else None
    stopped = open_batch.update(state=state, error=error, finished_at=timezone.now())
    jobs.cancel(batch.chunks.all())
    batch.refresh_from_db(fields=("state", "error", "finished_at"))
    return bool(stopped)


def resume(batch: B) -> bool:
    """Queue again what a failed or cancelled batch left undone."""
    ended = type(batch).objects.filter(pk=batch.pk, state__in=(State.FAILED, State.CANCELLED))
    if not ended.update(state=State.QUEUED, error=None, finished_at=None):
        return False
    jobs.retry(batch.chunks.all())
    batch.refresh_from_db(fields=("state", "error", "finished_at"))
    return True
