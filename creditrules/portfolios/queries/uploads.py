"""What needs attention in an upload: its problem rows, and amounts that seem in another unit."""

from collections.abc import Iterable

import polars as pl

from creditrules.portfolios.models import Revision, Upload
from creditrules.portfolios.queries.portfolios import published_versions
from creditrules.portfolios.queries.results import ResultFilter, export_frames
from creditrules.portfolios.storage.reading import FirmRange, UploadsReader
from scoring.definition import Definition
from scoring.formats.problem_rows import Unscored, problem_rows
from scoring.formats.statements.lines import line_code
from scoring.formats.tables.header_meanings import Vocabulary
from scoring.inputs.unit_doubt import SUSPECT_FACTOR
from scoring.items import ITEMS
from scoring.language import Message, Sentence
from scoring.table import FIRM_ID, PERIOD_END, ROW, SOURCE

COMPARED = ("total_assets", "net_sales")
SAMPLED_CHUNKS, SAMPLED_ROWS = 3, 2000

_LARGER = Sentence(
    "upload.unit_larger",
    "Check the unit: “{item}” is typically {factor} times larger than the portfolio has for the "
    "same firms. Amounts are not converted, so averages and growth would be wrong.",
)
_SMALLER = Sentence(
    "upload.unit_smaller",
    "Check the unit: “{item}” is typically {factor} times smaller than the portfolio has for the "
    "same firms. Amounts are not converted, so averages and growth would be wrong.",
)
_CHUNK, _STORED_END, _STORED = ":chunk", ":stored_end", ":stored"


def upload_problems(upload: Upload) -> pl.DataFrame:
    """Its damaged or doubtful rows, and those that the portfolio's current runs leave unscored."""
    data, inputs = UploadsReader([upload]).parts(FirmRange())
    table = (data or inputs)[0]
    if order := [name for name in (SOURCE, ROW) if name in table.columns]:
        table = table.sort(order, maintain_order=True)
    unscored: list[Unscored] = []
    for assignment in upload.portfolio.assignments.select_related("current__revision"):
        run = assignment.current
        if data and run and upload.pk in run.revision.upload_ids:
            frames = export_frames(run, ResultFilter(status="unscored"))
            unscored.append((run.version.definition, pl.concat(frames)))
    known = [version.definition for version in published_versions()]
    return problem_rows(without_spare_lines(table, known), known, unscored)


def without_spare_lines(table: pl.DataFrame, known: Iterable[Definition]) -> pl.DataFrame:
    """For people to read and mend. A line that no rule base names would repeat its item."""
    named = Vocabulary(known, {}).names
    keys = {column: column.partition(":")[0] for column in table.columns}
    return table.drop(column for column, key in keys.items() if line_code(key) and key not in named)


def unit_warnings(table: pl.DataFrame, revision: Revision, firms: pl.Series) -> list[Message]:
    """`firms` are the codes that the revision has."""
    items = [key for key in COMPARED if key in table.columns and key in revision.columns]
    if not items:
        return []
    shared = table.select(FIRM_ID, PERIOD_END, *items).filter(
        pl.col(FIRM_ID).is_in(firms.implode()), pl.any_horizontal(pl.col(items) > 0)
    )
    if shared.is_empty():
        return []
    ours, stored = _sample(shared, revision, items)
    for key in items:
        ratio = _typical_ratio(ours, stored, key) if key in stored.columns else None
        if ratio and (factor := max(ratio, 1 / ratio)) >= SUSPECT_FACTOR:
            text = _LARGER if ratio > 1 else _SMALLER
            return [Message(text, item=Message(ITEMS[key]), factor=float(f"{factor:.2g}"))]
    return []


def _sample(
    shared: pl.DataFrame, revision: Revision, items: list[str]
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Some of the upload's rows, and their firms' stored ones, from the chunks that have most."""
    cuts = pl.Series(revision.cuts, dtype=pl.String)
    shared = shared.with_columns(cuts.search_sorted(shared[FIRM_ID], "right").alias(_CHUNK))
    counts = shared[_CHUNK].value_counts().sort("count", _CHUNK, descending=True)
    chunks = counts[_CHUNK].head(SAMPLED_CHUNKS).to_list()
    ours = shared.filter(pl.col(_CHUNK).is_in(chunks))
    ours = ours.sample(min(ours.height, SAMPLED_ROWS), seed=0)
    reader = UploadsReader.of(revision)
    parts = [reader.table(FirmRange.of_chunk(revision, index), items) for index in chunks]
    return ours, pl.concat(parts, how="diagonal").join(ours, on=FIRM_ID, how="semi")


def _typical_ratio(ours: pl.DataFrame, stored: pl.DataFrame, key: str) -> float | None:
    """The median, each row against its firm's nearest period."""
    theirs = stored.select(
        FIRM_ID, pl.col(PERIOD_END).alias(_STORED_END), pl.col(key).alias(_STORED)
    )
    theirs = theirs.filter(pl.col(_STORED) > 0).unique([FIRM_ID, _STORED_END], keep="last")
    pairs = ours.filter(pl.col(key) > 0).with_row_index().join(theirs, on=FIRM_ID)
    gap = (pl.col(PERIOD_END) - pl.col(_STORED_END)).dt.total_days().abs()
    # The same period comes last: this upload may be there to mend it.
    nearest = pairs.sort(gap == 0, gap, _STORED_END, nulls_last=True).unique("index", keep="first")
    logarithm = (pl.col(key).log() - pl.col(_STORED).log()).median().clip(-100, 100)
    ratio: float | None = nearest.select(logarithm.exp()).item()
    return ratio
