"""Making one firm table of several uploads. Rows carry `ORDER`: their upload's place in time."""

from collections.abc import Mapping, Sequence

import numpy as np
import polars as pl

from creditrules.portfolios.storage import filings
from creditrules.portfolios.storage.filings import ORDER
from scoring.table import (
    ESTIMATE,
    FIRM_ID,
    FIRM_NAME,
    HEADER,
    HISTORY,
    ORIGIN,
    PARTIAL,
    PERCENT,
    PERIOD,
    PERIOD_END,
    ROW,
    TEXT,
    value_columns,
)

CLEARED = ":cleared"
"""Suffix, in expert inputs: the earlier inputs for this cell are taken back."""

UNDATED = pl.when(pl.col(PERIOD_END).is_null()).then(PERIOD).alias(":undated")
KEY = (pl.col(FIRM_ID), pl.col(PERIOD_END), UNDATED)
"""What makes two rows the same: a period goes by its last day, or failing that by its name."""
EMPTY = pl.DataFrame(
    schema={FIRM_ID: pl.String, PERIOD: pl.String, PERIOD_END: pl.Date, ORDER: pl.Int32}
)
_TARGET, _REAL = ":target", 1 << 24


def gets_result(table: pl.DataFrame) -> pl.Series:
    """Whether each row gets a result. Rows of history only feed averages and growth."""
    if HISTORY in table.columns:
        return ~table[HISTORY].fill_null(False)
    return pl.repeat(True, table.height, eager=True)


def period_rows(table: pl.DataFrame, period: str) -> pl.Series:
    """Where one firm's table has the rows that get this period's results."""
    return ((table[PERIOD] == period) & gets_result(table)).arg_true()


def merge(parts: Sequence[pl.DataFrame]) -> pl.DataFrame:
    """Keep a firm and period's rows from the last upload that has it; history yields to any.

    Among dated filings it is the last filed that counts, form by form.
    """
    table = pl.concat(parts or [EMPTY], how="diagonal")
    if sum(map(filings.has_filings, parts)) > 1:
        history = [pl.col(HISTORY).fill_null(False)] if HISTORY in table.columns else []
        table = filings.latest_filings(table, [*KEY, *history])
    if len(parts) > 1 or HISTORY in table.columns:
        merit = pl.col(ORDER) + pl.col(":real").cast(pl.Int32) * _REAL
        table = table.with_columns(gets_result(table).alias(":real"))
        stands = merit == merit.max().over(KEY)
        if filings.has_filings(table):
            # A filing's earlier column may hold a form that the period's own row lacks.
            stands |= filings.IS_FILING & ~pl.col(":real")
        table = table.filter(stands).drop(":real")
    return (
        _name_firms(table.sort(FIRM_ID, PERIOD_END, maintain_order=True))
        if len(parts) > 1
        else table
    )


def _name_firms(table: pl.DataFrame) -> pl.DataFrame:
    """A file without names does not take away the name that another gave."""
    if FIRM_NAME not in table.columns:
        return table
    names = table[FIRM_NAME].replace("", None)
    if names.null_count() in (0, table.height):
        return table
    known = pl.col(FIRM_NAME).forward_fill().backward_fill().over(FIRM_ID)
    return table.with_columns(names).with_columns(known)


def match_inputs(table: pl.DataFrame, inputs: pl.DataFrame) -> pl.DataFrame:
    """A row of inputs for each row of the table it is meant for. No period means every period."""
    targets = table.select(FIRM_ID, pl.col(PERIOD_END).alias(":end"), UNDATED)
    pairs = inputs.join(targets.with_row_index(_TARGET), on=FIRM_ID)
    same = (pl.col(PERIOD_END) == pl.col(":end")) | (UNDATED == pl.col(":undated"))  # noqa: SIM300
    return pairs.filter((pl.col(PERIOD) == "") | same)


def overlay(table: pl.DataFrame, inputs: pl.DataFrame, origins: Mapping[int, str]) -> pl.DataFrame:
    """Lay expert inputs over the cells. The latest input wins, and a blank changes nothing."""
    pairs = match_inputs(table, inputs).sort(ORDER, pl.col(PERIOD) != "")
    if pairs.is_empty():
        return table
    pairs = pairs.with_columns(
        pl.col(ORDER).replace_strict(origins, return_dtype=pl.String).alias(ORIGIN)
    )
    cells = [cell for name in value_columns(inputs.columns) for cell in _cells(table, pairs, name)]
    return table.with_columns(cells)


def _cells(table: pl.DataFrame, pairs: pl.DataFrame, name: str) -> list[pl.Series]:
    spoken = _is_filled(pairs, name) | _column(pairs, name + CLEARED, pl.Boolean).fill_null(False)
    places = spoken.arg_true().to_numpy().astype(np.int64)
    if not len(places):
        return []
    last = np.full(table.height, -1)
    np.maximum.at(last, pairs[_TARGET].to_numpy()[places], places)
    chosen = pl.Series(last).replace(-1, None)

    uploaded = _column(table, name + ORDER, pl.Int32).fill_null(table[ORDER])
    later = pairs[ORDER].gather(chosen) > uploaded
    wins = _is_filled(pairs, name).gather(chosen) & (later | ~_is_filled(table, name))
    wins = wins.fill_null(False)

    def laid(column: str, source: str, kind: type[pl.DataType]) -> pl.Series:
        new = _column(pairs, source, kind).gather(chosen)
        return new.zip_with(wins, _column(table, column, kind)).alias(column)

    cells = [
        laid(name, name, pl.Float64),
        laid(name + ORIGIN, ORIGIN, pl.String),
        laid(name + ROW, ROW, pl.Int64),
    ]
    kinds = {
        TEXT: pl.String,
        HEADER: pl.String,
        **dict.fromkeys((PERCENT, ESTIMATE, PARTIAL), pl.Boolean),
    }
    for suffix, kind in kinds.items():
        column = name + suffix
        if column in pairs.columns or column in table.columns:
            cells.append(laid(column, column, kind))
    return cells


def _is_filled(frame: pl.DataFrame, name: str) -> pl.Series:
    number, text = _column(frame, name, pl.Float64), _column(frame, name + TEXT, pl.String)
    return number.is_not_null() | text.is_not_null()


def _column(frame: pl.DataFrame, name: str, kind: type[pl.DataType]) -> pl.Series:
    if name in frame.columns:
        return frame[name]
    return pl.repeat(None, frame.height, dtype=kind, eager=True)
