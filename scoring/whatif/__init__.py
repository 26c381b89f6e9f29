"""Trying a firm with other values: what would lift its grade, and a map over two variables."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from scoring.arrays import Floats, settle
from scoring.definition import Variable
from scoring.system import System
from scoring.table import table_from_records
from scoring.terms import span
from scoring.whatif.lifting import Change, Lift, Search
from scoring.whatif.trial import Trial

__all__ = ["Change", "Lift", "Surface", "lifts", "surface"]

Values = Mapping[str, Any]
"""A typed-in firm: numbers, and names of steps or terms."""


@dataclass(frozen=True)
class Surface:
    x: list[float]
    y: list[float]
    rank: list[list[int]]
    """By y, then x; -1 where the firm has no grade."""
    score: list[list[float | None]]

    def as_json(self) -> dict[str, Any]:
        return dict(vars(self))


def lifts(system: System, values: Values) -> list[Lift]:
    """Up to three ways to a better grade, smallest first, each confirmed by scoring it."""
    return Search(Trial(system, system.evaluate(table_from_records([values])), 0)).lifts()


def surface(system: System, values: Values, x_key: str, y_key: str, steps: int = 40) -> Surface:
    """The firm's grade as two of its variables run over their ranges."""
    x, y = (_axis(system.definition.variable(key), steps) for key in (x_key, y_key))
    moved = {*system.headers[x_key], *system.headers[y_key]}
    firm = table_from_records([values])
    kept = [name for name in firm.columns if name.partition(":")[0] not in moved]
    columns: dict[str, Any] = firm[kept][np.zeros(len(x) * len(y), np.intp)].to_dict()
    result = system.evaluate(columns | {x_key: np.tile(x, len(y)), y_key: np.repeat(y, len(x))})
    scores = result.score.reshape(len(y), len(x)).tolist()
    return Surface(
        x.tolist(),
        y.tolist(),
        result.rank.reshape(len(y), len(x)).tolist(),
        [[None if math.isnan(score) else score for score in line] for line in scores],
    )


def _axis(variable: Variable, steps: int) -> Floats:
    if variable.steps:
        return np.array(sorted(step.value for step in variable.steps))
    return settle(np.linspace(*span(variable), steps))
