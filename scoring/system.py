"""A compiled rule base: the only code that grades firms and applies stop factors."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from scoring import flags, remarks
from scoring.arrays import Floats, Indices, Mask, settle, settled
from scoring.definition import Definition, DefinitionError, Scale, Variable, problems
from scoring.inputs.columns import Columns, Data
from scoring.inputs.coverage import Coverage, coverage
from scoring.inputs.quantity import Fault, Quantity
from scoring.inputs.readings import Reading, Readings, subject, variable_headers
from scoring.language import Sentence, keyed
from scoring.methods import METHODS, Block, Verdict
from scoring.remarks import Marks, Remark
from scoring.result import NO_RANK, Evidence, Result


@dataclass(frozen=True, eq=False)
class Grading:
    """A method's verdict on some firms, with their stop factors applied."""

    verdict: Verdict
    unscored: Mask
    cap: Indices

    @property
    def score(self) -> Floats:
        return np.where(self.unscored, np.nan, self.verdict.score)

    @property
    def rank_before_stops(self) -> Indices:
        assert self.verdict.rank is not None
        return np.where(self.unscored, NO_RANK, self.verdict.rank)

    @property
    def rank(self) -> Indices:
        assert self.verdict.rank is not None
        return np.where(self.unscored, NO_RANK, np.maximum(self.verdict.rank, self.cap))

    def with_bounds(self, scale: Scale) -> "Grading":
        """The same scores on the same grades, but with this scale's bounds."""
        rank = _rank_by_bounds(scale, self.verdict.score)
        return replace(self, verdict=replace(self.verdict, rank=rank))


class System:
    """A definition that was checked and made ready to score firms."""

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
        return _rank_by_bounds(self.definition.scale, score)

    def grade(self, evidence: Evidence) -> Grading:
        """Grade firms that were read already, by this rule base or one that differs in numbers."""
        verdict = self.decide(evidence.criteria)
        assert verdict.rank is not None
        unscored = evidence.unusable | ~np.isfinite(verdict.score)
        for rows in verdict.refusals.values():
            unscored |= rows
        return Grading(verdict, unscored, evidence.cap)

    def _read(self, columns: Columns) -> tuple[Readings, dict[str, Result]]:
        results: dict[str, Result] = {}

        def upstream_score(slug: str) -> Quantity:
            if slug not in results:
                results[slug] = self.upstream[slug]._evaluate(columns)
            result = results[slug]
            score = Quantity(result.score, result.note_marks, {}, result.faults, {**result.raised})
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

        everything = Quantity(np.zeros(columns.size))
        for reading in criteria:
            found = reading.quantity
            everything.absorb(Quantity(found.values, found.notes, {}, found.faults, found.raised))
        for _, condition in stops:
            everything.absorb(
                Quantity(condition.values, {}, {}, condition.faults, condition.raised)
            )
        everything.blame(Fault("row"), columns.damaged)
        faulty = everything.faulty
        cap = np.full(columns.size, NO_RANK)
        stopped = [(stop, np.abs(condition.values) > 0) for stop, condition in stops]
        for stop, rows in stopped:
            cap[rows] = cap[rows].clip(min=definition.scale.keys.index(stop.cap))
        lacking, empty = _too_blank(criteria)
        evidence = Evidence([each.input for each in criteria], cap, faulty | lacking | empty)
        grading = self.grade(evidence)
        verdict, unscored = grading.verdict, grading.unscored

        reasons = _reasons(criteria, verdict, faulty | lacking, empty) if unscored.any() else {}
        for stop, rows in stopped:
            remarks.mark(reasons, Remark(remarks.STOPPED, stop.reason), rows & ~unscored)
        if verdict.weak is not None:
            remarks.mark(everything.notes, Remark(remarks.WEAK_FIT), verdict.weak)
        notes: Marks = {}
        remarks.merge(notes, everything.notes, ~unscored)
        for assumed in (notes, *(condition.notes for _, condition in stops)):
            for remark, rows in assumed.items():
                if flag := flags.BY_NOTE.get(remark.template.identifier):
                    everything.raise_flag(flag, rows & ~unscored)
        return Result(
            definition,
            grading.score,
            grading.rank,
            grading.rank_before_stops,
            evidence,
            readings,
            upstream,
            reasons,
            notes,
            everything.faults,
            everything.raised,
        )


def _rank_by_bounds(scale: Scale, score: Floats) -> Indices:
    rank = np.full(len(score), 0 if scale.grades else NO_RANK)
    for grade in scale.grades[:-1]:
        assert grade.bound is not None
        bound = settled(grade.bound)
        worse = score < bound if scale.higher_is_better else score > bound
        rank += worse | (score == bound) if grade.bound_belongs == "worse" else worse
    return rank


def _too_blank(criteria: list[Reading]) -> tuple[Mask, Mask]:
    """The firms that lack a value which nothing may stand in for, and those that lack them all."""
    lacking = np.zeros(len(criteria[0].given), np.bool_)
    # Every policy has an answer, but a grade made only of assumptions is no grade.
    empty = ~lacking
    for reading in criteria:
        if reading.missing is None:
            empty[:] = False
            continue
        empty &= reading.missing
        if reading.variable.missing == "unscored":
            lacking |= reading.missing
    return lacking, empty


def _reasons(criteria: list[Reading], verdict: Verdict, lacking: Mask, empty: Mask) -> Marks:
    """Why firms got no score. Each is given its first true reason."""
    reasons: Marks = {}
    told = lacking.copy()

    def tell(template: Sentence, rows: Mask) -> Mask:
        fresh = rows & ~told
        remarks.mark(reasons, Remark(template), fresh)
        told[fresh] = True
        return fresh

    short = tell(remarks.NO_DATA, empty).copy()
    for template, rows in verdict.refusals.items():
        short |= tell(template, rows) & (template == remarks.TOO_LITTLE)
    for reading in criteria:
        if reading.missing is not None:
            required = reading.variable.missing == "unscored"
            blamed = reading.missing & (lacking if required else short)
            remarks.mark(reasons, _no_value(reading.variable), blamed)
            remarks.merge(reasons, reading.quantity.causes, blamed)

    endless = ~np.isfinite(verdict.score) & ~told
    if endless.any():
        explained = np.zeros_like(endless)
        for reading in criteria:
            rows = endless & np.isinf(reading.quantity.values)
            remarks.mark(reasons, Remark(remarks.INFINITE_INPUT, reading.variable.label), rows)
            explained |= rows
        tell(remarks.INFINITE, explained | np.isinf(verdict.score))
        # What is left lacks a number that a linear output needs: it has only a term.
        for reading in criteria:
            rows = endless & ~told & np.isnan(reading.quantity.values)
            remarks.mark(reasons, _no_value(reading.variable), rows)
            explained |= rows
        tell(remarks.INFINITE, endless & ~explained)
    return reasons


def _no_value(variable: Variable) -> Remark:
    return Remark(remarks.NO_VALUE, keyed(variable.label, subject(variable)))


_CAUSES = (remarks.BLANK, remarks.UNDEFINED, remarks.NO_EARLIER, remarks.INFINITE_INPUT)
