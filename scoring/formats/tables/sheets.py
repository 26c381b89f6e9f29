"""A rectangle of cells, whatever file it came from. Cells are text until their column is known."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import islice

import polars as pl

from scoring.formats import limits
from scoring.formats.anomalies import ANOMALIES, ANOMALIES_TYPE
from scoring.language import Message
from scoring.table import ROW

NATIVE = "\x01"
"""Begins a cell that the file holds as a number, so that its point is in no doubt."""
HEAD_ROWS = 400
BLOCK_CELLS = 1_000_000

Row = list[str]
Plain = dict[int, pl.DataType]
"""The columns that have held only plain numbers so far, and their types. It changes as blocks
are taken, and a sheet may use it to parse those columns itself."""


class Sheet(ABC):
    """Rows of text cells. It may hold a whole file, so nothing of its own may refer back to it."""

    def __init__(self, name: str = "") -> None:
        self.name = name
        self.hidden = False
        self.facts: dict[str, str] = {}
        self.warnings: list[Message] = []
        """What a person who looks at the sheet would not see."""

    @abstractmethod
    def rows(self) -> Iterator[Row]:
        """Every row from the first, the empty ones too, as often as it is called."""

    @cached_property
    def head(self) -> list[Row]:
        return [[cell.strip() for cell in row] for row in islice(self.rows(), HEAD_ROWS)]

    def blocks(self, start: int, width: int, plain: Plain) -> Iterator[pl.DataFrame]:
        """The rows after the first `start`: columns "0", "1"…, row numbers and anomalies."""
        rows = islice(self.rows(), start, None)
        while batch := list(islice(rows, BLOCK_CELLS // width + 1)):
            yield block_of([(row + [""] * width)[:width] for row in batch], width, start)
            start += len(batch)


def block_of(
    rows: Sequence[Row], width: int, before: int, anomalies: Iterable[int] | None = None
) -> pl.DataFrame:
    cells = pl.DataFrame(
        [pl.Series(str(i), column, pl.String) for i, column in enumerate(zip(*rows, strict=True))]
    )
    block = numbered(cells.select(pl.when(pl.all() != "").then(pl.all())), width, before)
    return (
        block.with_columns(pl.Series(ANOMALIES, list(anomalies), ANOMALIES_TYPE))
        if anomalies
        else block
    )


def numbered(cells: pl.DataFrame, width: int, before: int) -> pl.DataFrame:
    limits.check_shape(before + cells.height - HEAD_ROWS, width)
    numbers = pl.int_range(before + 1, before + cells.height + 1, dtype=pl.Int64)
    return cells.with_columns(numbers.alias(ROW), pl.lit(0, ANOMALIES_TYPE).alias(ANOMALIES))


def shown(cell: str) -> str:
    return cell.removeprefix(NATIVE)
