"""The firm of the what-if panel: a sample's row or a blank one, with values typed over it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
import polars as pl
from django.utils.translation import gettext as _

from creditrules.editor.queries import samples
from creditrules.errors import Refusal
from scoring import terms
from scoring.arrays import Indices
from scoring.definition import Variable
from scoring.formats.statements.lines import line_code
from scoring.inputs.readings import Reading
from scoring.names import column_key
from scoring.result import Result
from scoring.system import System
from scoring.table import FIRM_ID, IDENTITY, PERIOD, TEXT, table_from_records, value_columns
from scoring.whatif.variations import typed_over

Values: TypeAlias = Mapping[str, float | str]


@dataclass(frozen=True)
class WhatIfFirm:
    table: pl.DataFrame
    """All the firm's periods, since formulas look back."""
    row: int

    @classmethod
    def find(cls, sample: str, firm_id: str, period: str) -> "WhatIfFirm":
        if not sample:
            return cls(table_from_records([{}]), 0)
        table = samples.firm_table(sample).filter(pl.col(FIRM_ID) == firm_id)
        rows = np.flatnonzero(samples.scored_rows(table) & (table[PERIOD] == period).to_numpy())
        if not len(rows):
            raise Refusal(_("That firm is no longer in the portfolio."))
        return cls(table, int(rows[0]))

    def with_values(self, values: Values, system: System) -> "WhatIfFirm":
        """With each value in place of whatever the firm had for it, under any of its names."""
        table = self.table
        for name, value in values.items():
            key = column_key(name)
            if not key or key in IDENTITY:
                raise Refusal(_("“{name}” cannot be an input.").format(name=name))
            cells = [value if row == self.row else None for row in range(table.height)]
            kind = pl.String if isinstance(value, str) else pl.Float64
            table = typed_over(system, table, {key: pl.Series(cells, dtype=kind)})
        return WhatIfFirm(table, self.row)

    def as_typed(self, system: System) -> dict[str, float | str]:
        """The firm as if it were typed in, with the same result but with no earlier periods."""
        whole = system.evaluate(self.table)
        cells = self.table.row(self.row, named=True)
        read = system.coverage(self.table.columns).columns
        found: dict[str, Any] = {
            name: cells.get(name + TEXT) or cells.get(name)
            for name in value_columns(cells)
            if name in read or (self.table.height == 1 and not line_code(name))
        }
        values = {k: v for k, v in found.items() if isinstance(v, str) or _is_finite(v)}
        alone = system.evaluate(table_from_records([values]))
        for key, names in system.headers.items():
            here, there = whole.readings[key], alone.readings[key]
            value, term = here.as_typed(self.row), term_of(here, self.row)
            if _same(value, there.as_typed(0)) and term == term_of(there, 0):
                continue
            values = {name: each for name, each in values.items() if name not in names}
            guarded = here.guarded is not None and here.guarded[self.row]
            if _is_finite(value) and not (guarded and term):
                values[key] = value
            elif term:
                values[key] = term
        if not self._agrees(whole, system.evaluate(table_from_records([values]))):
            raise Refusal(
                _("This firm cannot be typed in: its result rests on earlier periods or bad cells.")
            )
        return values

    def _agrees(self, whole: Result, typed: Result) -> bool:
        return bool(whole.rank[self.row] == typed.rank[0]) and _same(
            whole.score[self.row], typed.score[0]
        )


def term_of(reading: Reading, row: int) -> str:
    """The term's key that could be typed for this row's value, or an empty string."""
    variable, given = reading.variable, reading.input[row : row + 1]
    outright = given.terms is not None and given.terms[0] != terms.BY_VALUE
    if not variable.takes_term_names or (math.isnan(given.values[0]) and not outright):
        return ""
    index = strongest_terms(variable, given)[0]
    return "" if index == terms.NO_TERM else variable.term_keys[index]


def strongest_terms(variable: Variable, given: terms.Input) -> Indices:
    """Each firm's term, or NO_TERM. Made crisp, a boundary settles a tie as grading does."""
    if not variable.terms:
        return np.full(len(given.values), terms.NO_TERM)
    crisp = variable.replace(
        boundaries=[each.replace(blur=0) for each in variable.boundaries], slope="linear"
    )
    with np.errstate(all="ignore"):
        degrees = np.array(terms.Fuzzifier(crisp).memberships(given))
    return np.where(degrees.max(axis=0) > 0, degrees.argmax(axis=0), terms.NO_TERM)


def _is_finite(value: float | None) -> bool:
    return value is not None and math.isfinite(value)


def _same(one: float, other: float) -> bool:
    return bool(np.isclose(one, other, rtol=1e-9, atol=0, equal_nan=True))
