"""One firm scored again with some of its variables changed, and all else equal."""

from collections.abc import Mapping

import numpy as np

from scoring.arrays import Floats, Indices, settle
from scoring.definition import Variable
from scoring.formulas import OWN_VALUE, parse
from scoring.inputs.arithmetic import calculate
from scoring.inputs.columns import Columns
from scoring.inputs.quantity import Quantity
from scoring.result import NO_RANK, Result
from scoring.system import System
from scoring.terms import BY_VALUE, Input, worst_term

Changes = Mapping[str, Floats]
"""Variable key to one new value for each try; NaN leaves the variable as it is in that try."""


class Trial:
    def __init__(self, system: System, result: Result, row: int) -> None:
        self.system, self.result, self.row = system, result, row
        self.rank = int(result.rank[row])
        self.inputs = {
            variable.key: result.readings[variable.key].input[row : row + 1]
            for variable in system.definition.criteria
        }

    def value(self, key: str) -> float:
        return float(self.inputs[key].values[0])

    def is_free(self, variable: Variable) -> bool:
        """Whether typing another value for the firm would act just as changing it here does."""
        reading, row = self.result.readings[variable.key], self.row
        dropped = self.inputs[variable.key].dropped
        return not (
            (dropped is not None and dropped[0])
            or (reading.guarded is not None and reading.guarded[row] and variable.worst_when_given)
            or (
                reading.industry_average is not None and not np.isnan(reading.industry_average[row])
            )
        )

    def score(self, changes: Changes) -> tuple[Floats, Indices]:
        """Each try's score and grade, stop factors included."""
        definition, size = self.system.definition, len(next(iter(changes.values())))
        block = {key: given.repeat(size) for key, given in self.inputs.items()}
        with np.errstate(all="ignore"):
            changed = {key: ~np.isnan(values) for key, values in changes.items()}
            values = {k: np.where(changed[k], settle(changes[k]), block[k].values) for k in changes}
            for key, rows in changed.items():
                block[key] = self._changed(definition.variable(key), block[key], rows, values)
            verdict = self.system.decide(list(block.values()))
            assert verdict.rank is not None
            rank = verdict.rank
            for stop in definition.stop_factors:
                capped = np.maximum(rank, definition.scale.keys.index(stop.cap))
                rank = np.where(self._truth(stop.condition, values) > 0, capped, rank)
        unscored = np.logical_or.reduce([~np.isfinite(verdict.score), *verdict.refusals.values()])
        return np.where(unscored, np.nan, verdict.score), np.where(unscored, NO_RANK, rank)

    def _changed(
        self, variable: Variable, given: Input, rows: np.typing.NDArray[np.bool_], values: Changes
    ) -> Input:
        own = {**values, OWN_VALUE: values[variable.key]}
        terms = np.where(rows, BY_VALUE, BY_VALUE if given.terms is None else given.terms)
        if variable.worst_when and variable.worst_when_given:
            terms[rows & (self._truth(variable.worst_when, own) > 0)] = worst_term(variable)
        gates = {index: self._truth(variable.terms[index].when, own) for index in given.gates}
        dropped = None if given.dropped is None else given.dropped & ~rows
        return Input(values[variable.key], terms, dropped, gates)

    def _truth(self, condition: str, values: Changes) -> Floats:
        readings, size = self.result.readings, len(next(iter(values.values())))

        def as_it_was(formula: str) -> Floats:
            return np.full(size, readings.calculate(formula).values[self.row])

        def lookup(name: str) -> Quantity:
            return Quantity(values[name] if name in values else as_it_was(name))

        found = calculate(parse(condition).tree, lookup, Columns({"try": np.zeros(size)})).values
        # A try has no earlier periods, so a condition on them stays as it was.
        return np.where(np.isnan(found), as_it_was(condition), found)
