"""A compiled rule base: the one evaluator behind every grade, preview and explanation."""

from collections.abc import Iterable

import numpy as np

from scoring import remarks
from scoring.arrays import Floats, Indices, Mask, settle, settled
from scoring.definition import Definition, DefinitionError, Variable, problems
from scoring.inputs.columns import Columns, Data
from scoring.inputs.coverage import Coverage, coverage
from scoring.inputs.quantity import Fault, Quantity
from scoring.inputs.readings import Readings, subject, variable_headers
from scoring.language import keyed
from scoring.methods import METHODS, Block, Verdict
from scoring.remarks import Marks, Remark
from scoring.result import NO_RANK, Result


class System:
    def __init__(self, definition: Definition) -> None:
        if found := problems(definition):
            raise DefinitionError(found)
        self.definition = definition
        with np.errstate(all="ignore"):
            self.method = METHODS[definition.method](definition)
        self.upstream = {pin.definition.slug: System(pin.definition) for pin in definition.pins}
        self.headers = variable_headers(definition)
        """Each variable's key, and the columns that hold it."""

    def evaluate(self, columns: Data) -> Result:
        """Score every row of a firm table, or of a mapping of names to arrays."""
        with np.errstate(all="ignore"):
            return self._evaluate(Columns(columns))

    def values(self, columns: Data) -> dict[str, Floats]:
        """Each variable's values; NaN where it has none."""
        readings, _ = self._read(Columns(columns))
        found = {v.key: readings[v.key].quantity for v in self.definition.variables}
        return {key: np.where(each.faulty, np.nan, each.values) for key, each in found.items()}

    def coverage(self, column_names: Iterable[str]) -> Coverage:
        return coverage(self.definition, column_names)

    def decide(self, block: Block) -> Verdict:
        """The method's own answer, with the grade, for any number of firms."""
        size, step = len(block[0].values), self.method.block_size
        with np.errstate(all="ignore"):
            parts = [
                self.method.decide([given[start : start + step] for given in block])
                for start in range(0, max(size, 1), step)
            ]
            score = settle(np.concatenate([part.score for part in parts])) + 0.0
        ranks = [part.rank for part in parts if part.rank is not None]
        weak = [part.weak for part in parts if part.weak is not None]
        return Verdict(
            score,
            np.concatenate(ranks) if ranks else self.rank_of(score),
            {key: np.concatenate([p.refusals[key] for p in parts]) for key in parts[0].refusals},
            np.concatenate(weak) if weak else None,
        )

    def rank_of(self, score: Floats) -> Indices:
        """The grade that the scale's bounds give."""
        scale = self.definition.scale
        rank = np.full(len(score), 0 if scale.grades else NO_RANK)
        for grade in scale.grades[:-1]:
            assert grade.bound is not None
            bound = settled(grade.bound)
            worse = score < bound if scale.higher_is_better else score > bound
            rank += worse | (score == bound) if grade.bound_belongs == "worse" else worse
        return rank

    def _read(self, columns: Columns) -> tuple[Readings, dict[str, Result]]:
        results: dict[str, Result] = {}

        def upstream_score(slug: str) -> Quantity:
            if slug not in results:
                results[slug] = self.upstream[slug]._evaluate(columns)
            result = results[slug]
            score = Quantity(result.score, result.note_marks, faults=result.faults)
            unscored = np.isnan(result.score)
            remarks.mark(
                score.causes, Remark(remarks.NO_UPSTREAM, result.definition.label), unscored
            )
            inner = {r: rows for r, rows in result.reason_marks.items() if r.template in _CAUSES}
            remarks.merge(score.causes, inner, unscored)
            return score

        return Readings(self.definition, self.headers, columns, upstream_score), results

    def _evaluate(self, columns: Columns) -> Result:
        definition = self.definition
        readings, upstream = self._read(columns)
        criteria = [readings[variable.key] for variable in definition.criteria]
        stops = [(stop, readings.calculate(stop.condition)) for stop in definition.stop_factors]
        verdict = self.decide([reading.input for reading in criteria])
        assert verdict.rank is not None

        everything = Quantity(verdict.score)
        for reading in criteria:
            found = reading.quantity
            everything.absorb(Quantity(found.values, found.notes, faults=found.faults))
        for _, condition in stops:
            everything.absorb(Quantity(verdict.score, faults=condition.faults))
        everything.blame(Fault("row"), columns.damaged)
        reasons: Marks = {}
        unscored = self._refuse(readings, verdict, everything.faulty, reasons)

        rank = before_stops = np.where(unscored, NO_RANK, verdict.rank)
        for stop, condition in stops:
            stopped = (np.abs(condition.values) > 0) & ~unscored
            rank = np.where(stopped, np.maximum(rank, definition.scale.keys.index(stop.cap)), rank)
            remarks.mark(reasons, Remark(remarks.STOPPED, stop.reason), stopped)
        if verdict.weak is not None:
            remarks.mark(everything.notes, Remark(remarks.WEAK_FIT), verdict.weak)
        notes: Marks = {}
        remarks.merge(notes, everything.notes, ~unscored)
        score = np.where(unscored, np.nan, verdict.score)
        return Result(
            definition,
            score,
            rank,
            before_stops,
            readings,
            upstream,
            reasons,
            notes,
            everything.faults,
        )

    def _refuse(self, readings: Readings, verdict: Verdict, faulty: Mask, reasons: Marks) -> Mask:
        """The firms that get no score. Each is given its first true reason, in `reasons`."""
        criteria = [readings[variable.key] for variable in self.definition.criteria]
        gaps = [(each, each.missing) for each in criteria if each.missing is not None]
        unscored = faulty.copy()
        for reading, missing in gaps:
            if reading.variable.missing == "unscored":
                unscored |= missing
        lacking = unscored.copy()

        def refuse(template: str, rows: Mask) -> Mask:
            fresh = rows & ~unscored
            remarks.mark(reasons, Remark(template), fresh)
            unscored[fresh] = True
            return fresh

        short = np.zeros_like(unscored)
        if len(gaps) == len(criteria):
            # Every policy has an answer, but a grade made only of assumptions is no grade.
            short |= refuse(remarks.NO_DATA, np.logical_and.reduce([rows for _, rows in gaps]))
        for template, rows in verdict.refusals.items():
            short |= refuse(template, rows) & (template == remarks.TOO_LITTLE)
        for reading, missing in gaps:
            blamed = missing & (lacking if reading.variable.missing == "unscored" else short)
            remarks.mark(reasons, _no_value(reading.variable), blamed)
            remarks.merge(reasons, reading.quantity.causes, blamed)

        endless = ~np.isfinite(verdict.score) & ~unscored
        if endless.any():
            explained = np.zeros_like(endless)
            for reading in criteria:
                rows = endless & np.isinf(reading.quantity.values)
                remarks.mark(reasons, Remark(remarks.INFINITE_INPUT, reading.variable.label), rows)
                explained |= rows
            refuse(remarks.INFINITE, explained | np.isinf(verdict.score))
            # What is left lacks a number that a linear output needs: it has only a term.
            for reading in criteria:
                rows = endless & ~unscored & np.isnan(reading.quantity.values)
                remarks.mark(reasons, _no_value(reading.variable), rows)
                explained |= rows
            refuse(remarks.INFINITE, endless & ~explained)
        return unscored | endless


def _no_value(variable: Variable) -> Remark:
    return Remark(remarks.NO_VALUE, keyed(variable.label, subject(variable)))


_CAUSES = (remarks.BLANK, remarks.UNDEFINED, remarks.NO_EARLIER, remarks.INFINITE_INPUT)
