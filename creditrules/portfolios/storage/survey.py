"""Working out what a new revision holds, and where its chunks begin."""

from collections.abc import Sequence
from typing import Any

import polars as pl
from django.conf import settings

from creditrules.portfolios.models import Revision, Upload
from creditrules.portfolios.storage import merging, parquet
from creditrules.portfolios.storage.filings import ORDER
from creditrules.portfolios.storage.reading import FirmRange, UploadsReader
from creditrules.portfolios.storage.writing import firm_starts
from scoring.table import FIRM_ID, PERIOD, PERIOD_END

GROWTH_BEFORE_SPLIT = 1.5
COUNTS = ("rows", "firms", "replaced", "unmatched")


def survey(uploads: Sequence[Upload], previous: Revision | None) -> dict[str, Any]:
    """The fields of a revision of these uploads.

    Earlier cuts stay where they were, so that chunks whose data is unchanged keep their results.
    """
    reader = UploadsReader(uploads)
    counts = dict.fromkeys(COUNTS, 0)
    cuts: list[str] = []
    periods = []
    earlier = previous.cuts if previous else []
    for first, end in zip(["", *earlier], [*earlier, None], strict=True):
        data, inputs = reader.parts(FirmRange(first, end), columns=())
        table = merging.merge(data)
        real = table.filter(merging.gets_result(table))
        counts["rows"] += real.height
        counts["firms"] += real[FIRM_ID].n_unique()
        counts["replaced"] += (
            sum(int(merging.gets_result(part).sum()) for part in data) - real.height
        )
        counts["unmatched"] += sum(_unmatched(real, part) for part in inputs)
        periods.append(real.select(PERIOD_END, PERIOD).unique())
        cuts += [first, *_splits(table[FIRM_ID])]
    ordered = pl.concat(periods).sort(PERIOD_END, PERIOD)[PERIOD].unique(maintain_order=True)
    return {**counts, "cuts": cuts[1:], "periods": ordered.to_list(), **_contents(uploads)}


def amend(uploads: Sequence[Upload], previous: Revision) -> dict[str, Any]:
    """`survey` without reading the data, for typed inputs that are known to match a firm."""
    same = {name: getattr(previous, name) for name in (*COUNTS, "cuts", "periods")}
    return {**same, **_contents(uploads)}


def _contents(uploads: Sequence[Upload]) -> dict[str, Any]:
    return {
        "columns": list(dict.fromkeys(name for upload in uploads for name in upload.columns)),
        "sha256": revision_hash(uploads),
    }


def revision_hash(uploads: Sequence[Upload]) -> str:
    return parquet.digest(f"{upload.kind} {upload.sha256}" for upload in uploads)


def _splits(firms: pl.Series) -> list[str]:
    if len(firms) <= settings.CHUNK_ROWS * GROWTH_BEFORE_SPLIT:
        return []
    return firms.gather(firm_starts(firms, settings.CHUNK_ROWS)).to_list()


def _unmatched(table: pl.DataFrame, inputs: pl.DataFrame) -> int:
    numbered = inputs.drop(ORDER).with_row_index(":input")
    return inputs.height - merging.match_inputs(table, numbered)[":input"].n_unique()
