"""Reading a revision's firm table, a range of firms at a time.

Firm codes are compared here and in Polars, by code point, and never in the database, whose
collation differs from one server to the next.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import Any, NamedTuple

import polars as pl
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from creditrules.portfolios.models import Block, Revision, Upload
from creditrules.portfolios.models.portfolios import UPLOAD_ORDER
from creditrules.portfolios.storage import merging, parquet
from creditrules.portfolios.storage.filings import ORDER
from creditrules.portfolios.storage.merging import CLEARED
from creditrules.prepared import prepared
from scoring.inputs.facts import with_restated
from scoring.table import ESTIMATE, FIRM_ID, HEADER, IDENTITY, ORIGIN, PARTIAL, PERCENT, TEXT

BLOCKS_PER_QUERY = 500


@dataclass(frozen=True)
class FirmRange:
    """The firms from `first` up to, but not including, `end`."""

    first: str = ""
    end: str | None = None

    @classmethod
    def of_chunk(cls, revision: Revision, index: int) -> "FirmRange":
        return cls(["", *revision.cuts][index], [*revision.cuts, None][index])

    @classmethod
    def of_firm(cls, firm_id: str) -> "FirmRange":
        return cls(firm_id, firm_id + "\0")

    def touches(self, first: str, last: str) -> bool:
        return last >= self.first and (self.end is None or first < self.end)

    def holds(self, first: str, last: str) -> bool:
        return first >= self.first and (self.end is None or last < self.end)

    @property
    def condition(self) -> pl.Expr:
        inside = pl.col(FIRM_ID) >= self.first
        return inside if self.end is None else inside & (pl.col(FIRM_ID) < self.end)


def chunk_of(revision: Revision, firm_id: str) -> int:
    return bisect_right(revision.cuts, firm_id)


class BlockEntry(NamedTuple):
    """A stored block without its data: its upload's place, and its first and last firm."""

    order: int
    pk: int
    first: str
    last: str
    sha256: str


class UploadsReader:
    """Reads a list of uploads as one table. The last of them need not be saved yet."""

    def __init__(self, uploads: Sequence[Upload]) -> None:
        self.uploads = uploads

    @classmethod
    def of(cls, revision: Revision) -> "UploadsReader":
        return cls(_uploads(revision.upload_ids))

    @cached_property
    def _entries(self) -> list[BlockEntry]:
        orders = {upload.table_id: order for order, upload in enumerate(self.uploads)}
        blocks = _block_entries(list(orders))
        entries = sorted(BlockEntry(orders[block[0]], *block[1:]) for block in blocks)
        listed = {
            order: parquet.digest(entry.sha256 for entry in own)
            for order, own in groupby(entries, lambda entry: entry.order)
        }
        if listed != {order: upload.sha256 for order, upload in enumerate(self.uploads)}:
            raise parquet.Damaged
        return entries

    def entries(self, firms: FirmRange) -> list[BlockEntry]:
        return [entry for entry in self._entries if firms.touches(entry.first, entry.last)]

    def fingerprint(self, firms: FirmRange) -> str:
        """The same for any two revisions that hold the same data for these firms."""
        return parquet.digest([repr(firms), *((e.pk, e.sha256) for e in self.entries(firms))])

    def table(self, firms: FirmRange, columns: Sequence[str] | None = None) -> pl.DataFrame:
        """The firms' rows, by firm and then oldest first; of the values, only `columns`."""
        data, inputs = self.parts(firms, columns)
        table = merging.merge(data)
        if inputs:
            origins = {order: origin(self.uploads[order]) for order in _orders(inputs)}
            laid = merging.overlay(table, pl.concat(inputs, how="diagonal"), origins)
            table = with_restated(table, laid)
        return table.drop(pl.selectors.ends_with(ORDER))

    def parts(
        self, firms: FirmRange, columns: Sequence[str] | None = None
    ) -> tuple[list[pl.DataFrame], list[pl.DataFrame]]:
        """Each upload's own rows: those of data, and those of expert inputs."""
        data: list[pl.DataFrame] = []
        inputs: list[pl.DataFrame] = []
        blocks = self._blocks(self.entries(firms))
        for order, group in groupby(blocks, lambda block: block[0].order):
            upload, own = self.uploads[order], list(group)
            frame = parquet.scan(block for _entry, block in own)
            if columns is not None:
                frame = frame.select(_with_companions(columns))
            if not firms.holds(own[0][0].first, own[-1][0].last):
                frame = frame.filter(firms.condition)
            rows = frame.with_columns(pl.lit(order, pl.Int32).alias(ORDER)).collect()
            if rows.height:
                (data if upload.kind == Upload.Kind.DATA else inputs).append(rows)
        return data, inputs

    def _blocks(
        self, entries: list[BlockEntry]
    ) -> Iterator[tuple[BlockEntry, tuple[int, str, bytes]]]:
        for start in range(0, len(entries), BLOCKS_PER_QUERY):
            wanted = entries[start : start + BLOCKS_PER_QUERY]
            found = {row[0]: row[1:] for row in _block_data([entry.pk for entry in wanted])}
            yield from ((entry, found[entry.pk]) for entry in wanted)


@prepared
def _uploads(keys: list[int]) -> QuerySet[Upload]:
    uploads = Upload.objects.filter(pk__in=keys).order_by(UPLOAD_ORDER)
    return uploads.select_related("created_by").defer("warnings", "reading")


@prepared
def _block_entries(tables: list[int]) -> QuerySet[Block, Any]:
    blocks = Block.objects.filter(table__pk__in=tables)
    return blocks.values_list("table", "pk", "first_firm", "last_firm", "sha256")


@prepared
def _block_data(keys: list[int]) -> QuerySet[Block, Any]:
    return Block.objects.filter(pk__in=keys).values_list("pk", *parquet.FIELDS)


def _orders(parts: list[pl.DataFrame]) -> list[int]:
    return [part[ORDER][0] for part in parts]


def _with_companions(columns: Sequence[str]) -> pl.Expr:
    suffixes = ("", ESTIMATE, PARTIAL, TEXT, PERCENT, ORIGIN, HEADER, CLEARED)
    names = [*IDENTITY, *(name + suffix for name in columns for suffix in suffixes)]
    return pl.selectors.by_name(names, require_all=False) | pl.selectors.starts_with(":")


def origin(upload: Upload) -> str:
    if upload.name:
        return upload.name
    return _("expert input by {user} on {date}").format(
        user=upload.created_by, date=timezone.localdate(upload.created_at).isoformat()
    )
