"""An unquoted 1,000 in a comma-separated file is two cells, and shifts the rest of its row.

Where rows end in blanks, the row's length need not show it.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

import numpy as np
import polars as pl

from scoring.formats.anomalies import Anomaly, has, with_anomaly
from scoring.formats.tables.header_meanings import is_amount
from scoring.formats.tables.mapping import MappedColumn
from scoring.formats.tables.period_columns import is_period_column
from scoring.formats.tables.sheets import Row
from scoring.formats.tables.synonyms import INDUSTRY_CODE
from scoring.table import IDENTITY

_HEAD = r"^\s*[-−+(]?[$€£₴]?[0-9]{1,3}$"
_TAIL = r"^[0-9]{3}(\.[0-9]+)?\)?\s*$"


def could_be_split(row: Row) -> bool:
    """Two neighbours would make a number with a thousands separator."""
    return any(re.match(_TAIL, tail) and re.match(_HEAD, head) for head, tail in pairwise(row))


def has_padded_group(chunk: bytes) -> bool:
    """Whether a comma is followed by just three digits, the first a zero. Quick on clean files."""
    letters, pair = np.frombuffer(chunk, np.uint8), np.frombuffer(b",0", np.uint16)[0]
    for offset in (0, 1):
        count = max(len(chunk) - offset - 3, 0) // 2
        commas = np.flatnonzero(np.frombuffer(chunk, np.uint16, count, offset) == pair) * 2 + offset
        for step, digit in ((2, True), (3, True), (4, False), (-1, True)):
            found = letters[commas + step]
            commas = commas[((found >= ord("0")) & (found <= ord("9"))) == digit]
        if len(commas):
            return True
    return False


def with_splits_marked(
    blocks: Iterable[pl.DataFrame], mapped: Sequence[MappedColumn]
) -> Iterator[pl.DataFrame]:
    """Nobody writes a figure as 000 or 050, so after one to three digits it is their thousands."""
    pairs = [(head, tail) for head, tail in pairwise(mapped) if _holds_figures(head)]
    for block in blocks:
        found = [rows for pair in pairs if (rows := _split_rows(block, *pair)) is not None]
        yield (
            with_anomaly(block, Anomaly.SPLIT, pl.any_horizontal(found) & ~has(Anomaly.LONG))
            if found
            else block
        )


def _holds_figures(each: MappedColumn) -> bool:
    return each.key not in (*IDENTITY, INDUSTRY_CODE) and not is_period_column(each)


def _split_rows(block: pl.DataFrame, head: MappedColumn, tail: MappedColumn) -> pl.Expr | None:
    heads, tails = block[str(head.place)], block[str(tail.place)]
    if heads.dtype != pl.String or tails.dtype != pl.String:
        return None
    padded = tails.str.starts_with("0")
    if not padded.any():
        return None
    padded &= ~tails.str.starts_with("0.")
    if not tails.filter(padded).str.contains(_TAIL).any():
        return None
    groups = tails.str.contains(_TAIL)
    if not (tail.column.known and _holds_figures(tail)):
        # Any other column may hold codes, such as a branch's 007.
        whole = block.select(~has(Anomaly.LONG | Anomaly.WIDE)).to_series()
        codes = tails.filter(groups & whole)
        usual = len(codes) * 2 > block.height and (codes != "000").any()
        if usual or not (is_amount(head.key) or head.column.known):
            return None
    return pl.lit(padded & groups & heads.str.contains(_HEAD))
