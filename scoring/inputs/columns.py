"""One view of the data to score, whether it is a firm table or a mapping of arrays."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
import polars as pl

from scoring import table
from scoring.arrays import Floats, Indices, Mask
from scoring.inputs.periods import Periods
from scoring.names import column_key

Data: TypeAlias = Mapping[str, Any] | pl.DataFrame

PERIOD_COLUMNS = (table.PERIOD_END, table.PERIOD, "date", "year", "fiscal_year")


@dataclass(frozen=True)
class Cells:
    """One column, sorted into numbers and texts."""

    numbers: Floats
    texts: dict[str, Indices]
    """Each text that is not a number, and the rows that hold it."""
    percent: Mask | None


class Columns:
    """The data to score, by column key. A column is converted when it is first asked for."""

    def __init__(self, data: Data) -> None:
        given = data.to_dict() if isinstance(data, pl.DataFrame) else dict(data.items())
        self._columns: dict[str, Any] = {}
        for header, column in given.items():
            base, colon, suffix = str(header).rpartition(":")
            marked = colon and (not base or colon + suffix in _SUFFIXES)
            name = column_key(base) + colon + suffix if marked else column_key(str(header))
            if name in self._columns:
                raise ValueError(f"Two columns are named “{name}”.")
            self._columns[name] = _as_column(header, column)
        sizes = {len(column) for column in self._columns.values()}
        if len(sizes) > 1:
            raise ValueError(f"The columns differ in length: {sorted(sizes)}.")
        self.size: int = sizes.pop() if sizes else 0
        self._cells: dict[str, Cells] = {}
        self._remarks: dict[str, dict[str, Indices]] = {}

    def __contains__(self, name: str) -> bool:
        return name in self._columns or name + table.TEXT in self._columns

    def cells(self, name: str) -> Cells:
        if name not in self._cells:
            self._cells[name] = self._read(name)
        return self._cells[name]

    def cell(self, name: str, row: int) -> Any:
        """What a column holds in one row; None if it is blank or there is no such column."""
        return self._columns[name][row] if name in self._columns else None

    def holds(self, name: str, row: int) -> bool:
        """Whether a cell is not blank."""
        cells = self.cells(name)
        return not np.isnan(cells.numbers[row]) or any(row in rows for rows in cells.texts.values())

    def flags(self, name: str) -> Mask:
        if name not in self._columns:
            return np.zeros(self.size, np.bool_)
        return self._series(name).fill_null(False).to_numpy()

    def period(self, row: int) -> str:
        names = (table.PERIOD, *PERIOD_COLUMNS)
        return next((str(found) for name in names if (found := self.cell(name, row))), "")

    def text(self, name: str, row: int) -> str:
        return str(self.cell(name + table.TEXT, row) or self.cell(name, row))

    def header(self, name: str, row: int) -> str:
        """What the user's file calls a cell's column."""
        return str(self.cell(name + table.HEADER, row) or name)

    def origin(self, name: str, row: int) -> str:
        return str(self.cell(name + table.ORIGIN, row) or self.cell(table.SOURCE, row) or "")

    def row_number(self, name: str, row: int) -> int | None:
        """In the file that the cell came from. None if that has no rows, as an XML filing."""
        if name + table.ROW in self._columns and self.cell(name + table.ORIGIN, row):
            own: int | None = self.cell(name + table.ROW, row)
            return own
        found: int | None = self.cell(table.ROW, row) if table.ROW in self._columns else row + 1
        return found

    def remarks(self, name: str) -> dict[str, Indices]:
        """The encoded messages that the reader left in a column, and the rows with each."""
        if name in self._columns and name not in self._remarks:
            self._remarks[name] = _rows_by_text(self._series(name).cast(pl.String))
        return self._remarks.get(name, {})

    @cached_property
    def damaged(self) -> Mask:
        found = np.zeros(self.size, np.bool_)
        for rows in self.remarks(table.FAULT).values():
            found[rows] = True
        return found

    @cached_property
    def periods(self) -> Periods:
        period = next((name for name in PERIOD_COLUMNS if name in self._columns), None)
        if period is None or table.FIRM_ID not in self._columns or self.size < 2:
            return Periods.unknown(self.size)
        ends = table.period_ends(self._series(period))
        return Periods.link(self._series(table.FIRM_ID), ends, self.flags(table.HISTORY))

    def dated_firms(self) -> tuple[pl.Series, pl.Series] | None:
        """Each row's firm and the end of its period, if this is a firm table."""
        if table.FIRM_ID not in self._columns or table.PERIOD_END not in self._columns:
            return None
        ends = self._series(table.PERIOD_END)
        return (self._series(table.FIRM_ID), ends) if ends.dtype == pl.Date else None

    def firm_table(self, row: int) -> tuple[pl.DataFrame, int]:
        """All the periods of one row's firm as a firm table, and that row's place in it."""
        rows = np.array([row])
        if table.FIRM_ID in self._columns:
            firms = self._series(table.FIRM_ID)
            rows = np.union1d(rows, (firms == firms.slice(row, 1)).arg_true().to_numpy())
        firm = Columns({name: column[rows] for name, column in self._columns.items()})
        found = {name: firm._series(name) for name in firm._columns}
        found[table.HISTORY] = pl.Series(firm.flags(table.HISTORY))
        if len(rows) == 1:
            found.pop(table.FIRM_ID, None)  # No earlier period is looked for, as in `periods`.
        for name in table.value_columns(found):
            if name in found and name not in PERIOD_COLUMNS and found[name].dtype != pl.Float64:
                cells = firm.cells(name)
                found[name] = pl.Series(cells.numbers, nan_to_null=True)
                texts = pl.repeat(None, len(rows), dtype=pl.String, eager=True)
                for text, places in cells.texts.items():
                    found[name + table.TEXT] = texts.scatter(places, text)
        return pl.DataFrame(found), int(np.searchsorted(rows, row))

    def _series(self, name: str) -> pl.Series:
        column = self._columns[name]
        if isinstance(column, pl.Series):
            return column
        if column.dtype.kind == "O":
            return pl.Series(
                [None if cell is None else str(cell) for cell in column], dtype=pl.String
            )
        return pl.Series(column.astype("M8[D]") if column.dtype.kind == "M" else column)

    def _read(self, name: str) -> Cells:
        column = self._columns.get(name)
        texts = None
        if column is None:
            numbers = np.full(self.size, np.nan)
        elif isinstance(column, np.ndarray) and column.dtype.kind in "fiub":
            numbers = _floats(column)
        elif (series := self._series(name)).dtype.is_numeric() or series.dtype == pl.Boolean:
            numbers = _floats(series.to_numpy() if series.dtype.is_float() else _cast(series))
        else:
            texts = series.cast(pl.String).str.strip_chars()
            parsed = texts.cast(pl.Float64, strict=False)
            numbers = parsed.to_numpy()
            texts = texts.set(parsed.is_not_null(), None)
        if name + table.TEXT in self._columns:
            texts = self._series(name + table.TEXT).cast(pl.String)
        percent = self.flags(name + table.PERCENT) if name + table.PERCENT in self else None
        return Cells(numbers, _rows_by_text(texts), percent)


_SUFFIXES = (
    table.TYPED,
    table.ESTIMATE,
    table.PARTIAL,
    table.TEXT,
    table.PERCENT,
    table.ORIGIN,
    table.ROW,
    table.HEADER,
)


def _as_column(header: str, column: Any) -> Any:
    if isinstance(column, pl.Series):
        return column
    if isinstance(column, np.ma.MaskedArray):
        column = np.where(np.ma.getmaskarray(column), np.array(None), column.data)
    array = np.atleast_1d(np.asarray(column))
    if array.ndim != 1:
        raise ValueError(f"The column “{header}” is not one-dimensional.")
    return array


def _cast(series: pl.Series) -> Floats:
    return series.cast(pl.Float64).to_numpy()


def _floats(column: Any) -> Floats:
    if column.dtype.kind == "f" and column.dtype.itemsize < 8:
        # Widening turns a float32 0.225 into 0.22499999, on the wrong side of a boundary.
        column = column.astype(str)
    return np.ascontiguousarray(column, dtype=np.float64)


def _rows_by_text(texts: pl.Series | None) -> dict[str, Indices]:
    if texts is None or texts.null_count() == len(texts):
        return {}
    found = texts.to_frame("text").with_row_index().filter(pl.col("text") != "")
    return {
        text: np.array(rows, np.intp)
        for text, rows in found.group_by("text", maintain_order=True).agg("index").iter_rows()
    }
