"""A run's results as they are stored, and kept in memory for paging.

A result block has the columns in `SCHEMA`, by firm and then oldest first. The grade, class and
decision follow from `rank` and the version's scale. `flags` is null in a block of format 1,
which did not record them.
"""

import threading
from collections import OrderedDict
from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import TYPE_CHECKING, Any

import polars as pl
from django.utils.translation import gettext as _

from creditrules.errors import Refusal
from creditrules.portfolios.models import RESULT_FORMAT, Impact, Run
from creditrules.portfolios.storage import merging, parquet
from scoring.table import FIRM_ID, FIRM_NAME, PERIOD, PERIOD_END

if TYPE_CHECKING:
    from scoring.system import System

EXPOSURE, FLAGS = "exposure", "flags"
SCHEMA: dict[str, Any] = {
    FIRM_ID: pl.String,
    FIRM_NAME: pl.String,
    PERIOD: pl.String,
    PERIOD_END: pl.Date,
    "latest": pl.Boolean,
    EXPOSURE: pl.Float64,
    "score": pl.Float64,
    "rank": pl.Int16,
    "reason": pl.String,
    "notes": pl.String,
    FLAGS: pl.String,
}
TOLERANCE = 1e-9
"""Scores this close are the same."""
CACHED_ROWS = 3_000_000


def score(system: "System", table: pl.DataFrame) -> pl.DataFrame:
    """The results of a table that holds all rows of its firms."""
    real = merging.gets_result(table)
    if not real.any():
        return pl.DataFrame(schema=SCHEMA)
    own = [name for name in (FIRM_ID, FIRM_NAME, PERIOD, PERIOD_END, EXPOSURE) if name in table]
    results = system.evaluate(table).frame().hstack(table.select(own)).filter(real)
    end = pl.col(PERIOD_END)
    results = results.with_columns(
        *(pl.lit(None).alias(name) for name in (FIRM_NAME, EXPOSURE) if name not in own),
        latest=end.eq_missing(end.last().over(FIRM_ID)),
    )
    results = results.select(pl.col(name).cast(kind) for name, kind in SCHEMA.items())
    return results.with_columns(pl.when(pl.col(EXPOSURE).is_finite()).then(EXPOSURE))


def scan(blocks: Iterable[Sequence[Any]]) -> pl.LazyFrame:
    """A run's blocks. One that was scored across an upgrade has both formats."""
    return parquet.scan(blocks, RESULT_FORMAT, SCHEMA)


class _Cache:
    """The frames read last. Finished work never changes, so none goes stale."""

    def __init__(self) -> None:
        self._frames: OrderedDict[tuple[str, datetime], pl.DataFrame] = OrderedDict()
        self._lock = threading.Lock()

    def get(self, batch: Run | Impact) -> pl.DataFrame:
        # The time tells apart two rows that had one key, before and after a restore.
        key = (str(batch), batch.created_at)
        with self._lock:
            frame = self._frames.get(key)
        if frame is None:
            fields = (f"block__{name}" for name in parquet.FIELDS)
            blocks = batch.chunks.order_by("index").values_list(*fields)
            is_run = isinstance(batch, Run)
            frame = (scan(blocks) if is_run else parquet.scan(blocks, RESULT_FORMAT)).collect()
        with self._lock:
            self._frames[key] = frame
            self._frames.move_to_end(key)
            while len(self._frames) > 1 and sum(map(len, self._frames.values())) > CACHED_ROWS:
                self._frames.popitem(last=False)
        return frame

    def clear(self) -> None:
        with self._lock:
            self._frames.clear()


cache = _Cache()


def load(batch: Run | Impact) -> pl.DataFrame:
    """All of a finished run's or impact's blocks as one frame."""
    if batch.state != batch.State.DONE:
        raise Refusal(_("There are no results yet: the scoring has not finished."))
    return cache.get(batch)
