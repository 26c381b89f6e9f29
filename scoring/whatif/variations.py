"""One firm with other values typed over its own, scored by the evaluator like any other firm."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np
import polars as pl

from scoring.arrays import Floats, Indices
from scoring.result import NO_RANK, Result
from scoring.system import System
from scoring.table import ESTIMATE, HISTORY, ORIGIN, PARTIAL, PERCENT, TEXT, TYPED

Changes = Mapping[str, Floats]
"""Variable key to one new value for each variation; NaN leaves the firm's own."""


def typed_over(system: System, table: pl.DataFrame, typed: Mapping[str, pl.Series]) -> pl.DataFrame:
    """Each typed number or text replaces what its row held under any of that variable's names.

    `typed` is by column key, and is null in the rows that stay as they are.
    """
    present = set(table.columns)
    columns: dict[str, pl.Expr] = {}
    for key, cells in typed.items():
        names = next((each for each in system.headers.values() if key in each), (key,))
        kept = pl.lit(cells).is_null()
        for name in present & {
            n + end for n in names for end in ("", ESTIMATE, PARTIAL, TEXT, PERCENT, ORIGIN)
        }:
            columns[name] = pl.when(kept).then(columns.get(name, pl.col(name)))
        name = key + TEXT if cells.dtype == pl.String else key
        columns[name] = pl.coalesce(pl.lit(cells), columns.get(name))
        marked = pl.col(key + TYPED) if key + TYPED in present else pl.lit(False)
        columns[key + TYPED] = marked | ~kept
    return table.with_columns(**columns)


class Variations:
    def __init__(self, system: System, result: Result, row: int) -> None:
        self.system, self.result, self.row = system, result, row
        self.rank = int(result.rank[row])

    @cached_property
    def _firm(self) -> tuple[pl.DataFrame, int]:
        return self.result.readings.columns.firm_table(self.row)

    def score(self, changes: Changes) -> tuple[Floats, Indices]:
        """Each variation's score and grade."""
        result, rows = self._evaluate(changes)
        return result.score[rows], result.rank[rows]

    def score_attainable(self, changes: Changes) -> tuple[Floats, Indices]:
        """As `score`, but with no grade where the gain would come from the typing alone.

        A typed ratio escapes its worst-term condition, such as negative equity. A firm whose
        statements gave that very ratio would not.
        """
        result, rows = self._evaluate(changes)
        escaped = np.zeros(len(result), np.bool_)[rows]
        for key, values in changes.items():
            variable, given = result.definition.variable(key), self.result.readings[key].given
            if variable.worst_when and not (given[self.row] or variable.worst_when_given):
                condition = result.readings.calculate(
                    variable.worst_when, result.readings[key].typed
                )
                escaped |= ~np.isnan(values) & (np.abs(condition.values[rows]) > 0)
        return np.where(escaped, np.nan, result.score[rows]), np.where(
            escaped, NO_RANK, result.rank[rows]
        )

    def _evaluate(self, changes: Changes) -> tuple[Result, slice]:
        """The firm's own periods, and after them the rows of its variations."""
        firm, own = self._firm
        count, periods = len(next(iter(changes.values()))), firm.height
        rows = np.concatenate([np.arange(periods), np.full(count, own)])
        # As history, the copies look back on the firm's earlier periods and never on each other.
        history = firm[HISTORY].extend_constant(True, count)
        typed = {
            self.system.headers[key][0]: pl.Series(
                np.concatenate([np.full(periods, np.nan), values]), nan_to_null=True
            )
            for key, values in changes.items()
        }
        table = typed_over(self.system, firm[rows].with_columns(history), typed)
        return self.system.evaluate(table), slice(periods, None)
