"""Storing files and firm tables. Each piece is a transaction of its own, so none is long."""

import hashlib
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import timedelta
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl
from django.conf import settings
from django.db.models import Model, QuerySet
from django.utils import timezone

from creditrules.portfolios.models import Block, FilePart, StagedFile, StoredFile, StoredTable
from creditrules.portfolios.storage import parquet
from scoring.table import FIRM_ID, PERIOD_END

PART_BYTES = 2 * 1024 * 1024
BLOCKS_PER_CHUNK = 5
UNOWNED_LIFE = timedelta(days=1)

Content = bytes | Path | Iterable[bytes]


def store_file(content: Content, name: str) -> StoredFile:
    file = StoredFile.objects.create(name=name)
    sha256 = hashlib.sha256()
    with removed_on_error(file):
        for part in _parts(content):
            FilePart.objects.create(file=file, data=zlib.compress(part, 1))
            sha256.update(part)
            file.size += len(part)
        file.sha256 = sha256.hexdigest()
        file.save()
    return file


def _parts(content: Content) -> Iterator[bytes]:
    if isinstance(content, Path):
        with content.open("rb") as stream:
            yield from iter(lambda: stream.read(PART_BYTES), b"")
        return
    waiting = b""
    for piece in [content] if isinstance(content, bytes) else content:
        waiting += piece
        whole = len(waiting) - len(waiting) % PART_BYTES
        yield from (waiting[start : start + PART_BYTES] for start in range(0, whole, PART_BYTES))
        waiting = waiting[whole:]
    if waiting:
        yield waiting


def store_table(table: pl.DataFrame) -> tuple[StoredTable, str]:
    """The stored table and its hash."""
    stored = StoredTable.objects.create()
    with removed_on_error(stored):
        hashes = [Block.objects.create(table=stored, **block).sha256 for block in _blocks(table)]
    return stored, parquet.digest(hashes)


def table_hash(table: pl.DataFrame) -> str:
    return parquet.digest(block["sha256"] for block in _blocks(table))


def _blocks(table: pl.DataFrame) -> Iterator[dict[str, Any]]:
    order = table.select(pl.arg_sort_by(FIRM_ID, PERIOD_END, maintain_order=True)).to_series()
    size = max(settings.CHUNK_ROWS // BLOCKS_PER_CHUNK, 1)
    for start, end in pairwise([0, *firm_starts(table[FIRM_ID].gather(order), size), len(order)]):
        rows = table[order[start:end]]
        firms = rows[FIRM_ID]
        yield {"first_firm": firms[0], "last_firm": firms[-1], **parquet.encode(rows)}


def firm_starts(firms: pl.Series, size: int) -> list[int]:
    """Where to cut sorted firm codes into pieces of about `size` rows, never within a firm."""
    starts = (firms != firms.shift()).arg_true().to_numpy()
    places = np.searchsorted(starts, np.arange(size, len(firms), size))
    return [int(start) for start in np.unique(starts[places[places < len(starts)]])]


@contextmanager
def removed_on_error(stored: StoredFile | StoredTable | None) -> Iterator[None]:
    try:
        yield
    except BaseException:
        if stored is not None:
            remove(stored)
        raise


def remove(stored: StoredFile | StoredTable) -> None:
    """Delete a file or table, unless something owns it."""
    if isinstance(stored, StoredFile):
        _remove(_unowned_files().filter(pk=stored.pk), stored.pieces.all())
    else:
        _remove(StoredTable.objects.filter(pk=stored.pk, upload=None), stored.blocks.all())


def _remove(owner: QuerySet[Model], pieces: QuerySet[Model]) -> None:
    if owner.exists():
        for pk in list(pieces.values_list("pk", flat=True)):
            pieces.filter(pk=pk).delete()
        owner.delete()


def _unowned_files() -> QuerySet[StoredFile]:
    return StoredFile.objects.filter(upload=None, staged=None)


def prune() -> None:
    """Remove previews that nobody confirmed, and what a crashed upload left behind."""
    old = timezone.now() - UNOWNED_LIFE
    for staged in StagedFile.objects.filter(created_at__lt=old):
        staged.delete()
    for file in _unowned_files().filter(created_at__lt=old):
        remove(file)
    for table in StoredTable.objects.filter(upload=None, created_at__lt=old):
        remove(table)
