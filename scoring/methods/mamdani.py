"""Mamdani inference: rules clip or scale their output terms, whose union is defuzzified.

The centroid of straight-sided terms is exact, except for product implication with max
aggregation. All else is worked out on a grid of 2,000 steps that also holds the terms' corners.
"""

from collections.abc import Iterable
from functools import cached_property, reduce

import numpy as np

from scoring import remarks, shapes
from scoring.arrays import Floats
from scoring.definition import Definition
from scoring.methods.base import Block, Method, Verdict
from scoring.methods.centroid import Clipped, outlines, overlaps
from scoring.methods.rules import Logic, RuleTable

_STEPS = 2000
_GRID_BLOCK = 64

Heights = Iterable[tuple[int, Floats]]
"""Output terms by index, each with the strength that it is clipped or scaled to."""


class Mamdani(Method):
    def __init__(self, definition: Definition) -> None:
        super().__init__(definition)
        inference, output = definition.inference, definition.output
        self.rules = RuleTable(definition, Logic.plain(inference))
        self._shapes = [term.shape for term in output.terms if term.shape]
        self._clips, self._sums = inference.implication == "min", inference.aggregation == "sum"
        self._exact: list[tuple[tuple[int, ...], Clipped]] | None = None
        straight = all(shape.kind in shapes.STRAIGHT for shape in self._shapes)
        if straight and inference.defuzzifier == "centroid":
            traced = outlines(self._shapes, output.low, output.high)
            if self._sums:
                self._exact = [((index,), Clipped(term)) for index, term in enumerate(traced)]
            elif self._clips:
                self._exact = overlaps(traced)
        if self._exact is None:
            self.block_size = _GRID_BLOCK

    @cached_property
    def grid(self) -> Floats:
        low, high = self.definition.output.low, self.definition.output.high
        points = [np.linspace(low, high, _STEPS + 1)]
        for shape in self._shapes:
            corners, nudge = np.array(shapes.landmarks(shape)), (high - low) * 1e-9
            points += [corners - nudge, corners, corners + nudge]
            if corners[-1] - corners[0] < (high - low) / 20:
                points.append(np.linspace(corners[0], corners[-1], 101))
        return np.unique(np.concatenate(points).clip(low, high))

    @cached_property
    def term_curves(self) -> list[Floats]:
        return [shapes.membership(shape, self.grid) for shape in self._shapes]

    def heights(self, block: Block) -> tuple[Heights, Floats]:
        """What shapes the output, and each firm's strongest rule."""
        size, memberships = len(block[0].values), self.cell_degrees(block)
        support, strongest = self.rules.support(memberships, size)
        # Clipped terms that are summed cannot be pooled by term: each rule counts on its own.
        each_rule = self._clips and self._sums
        return self.rules.fire(memberships, size) if each_rule else enumerate(support), strongest

    def aggregate(self, heights: Heights, size: int) -> Floats:
        """Firms by grid points: the fuzzy output."""
        imply = np.minimum if self._clips else np.multiply
        gather = np.add if self._sums else np.maximum
        union = np.zeros((size, len(self.grid)))
        for term, height in heights:
            if height.any():
                gather(union, imply(height[:, None], self.term_curves[term]), out=union)
        return union

    def decide(self, block: Block) -> Verdict:
        heights, strongest = self.heights(block)
        size = len(strongest)
        if self._exact is None:
            score = self._defuzzify(self.aggregate(heights, size))
        else:
            score = self._centroid(self._exact, heights, size)
        return Verdict(
            score,
            refusals={remarks.NO_RULE: np.isnan(score)},
            weak=strongest < self.definition.inference.weak_fit,
        )

    def _centroid(
        self, pieces: list[tuple[tuple[int, ...], Clipped]], heights: Heights, size: int
    ) -> Floats:
        area, moment = np.zeros(size), np.zeros(size)
        if not self._sums:
            levels = [height for _, height in heights]
            for members, clipped in pieces:
                least = reduce(np.minimum, [levels[member] for member in members])
                clipped.add(least, area, moment, sign=1 if len(members) % 2 else -1)
        elif self._clips:
            for term, height in heights:
                pieces[term][1].add(height, area, moment)
        else:
            for term, height in heights:
                whole_area, whole_moment = np.zeros(1), np.zeros(1)
                pieces[term][1].add(np.ones(1), whole_area, whole_moment)
                area += height * whole_area
                moment += height * whole_moment
        output = self.definition.output
        return output.low + (output.high - output.low) * (moment / area)

    def _defuzzify(self, union: Floats) -> Floats:
        x, kind = self.grid, self.definition.inference.defuzzifier
        steps, peak = np.diff(x), union.max(axis=1)
        widths = (np.append(steps, 0) + np.append(0, steps)) / 2
        if kind == "centroid":
            score = (union * (widths * x)).sum(axis=1) / (union * widths).sum(axis=1)
        elif kind == "bisector":
            # From both ends, so that where half the area lies each side of a gap, it is the middle.
            score = (_halfway(union, x) - _halfway(union[:, ::-1], -x[::-1])) / 2
        else:
            top = union >= peak[:, None] * (1 - 1e-12)
            if kind == "smallest_of_maxima":
                score = x[top.argmax(axis=1)]
            elif kind == "largest_of_maxima":
                score = x[::-1][top[:, ::-1].argmax(axis=1)]
            else:
                score = _mean_of_maxima(top, x)
        return np.where(peak > 0, score, np.nan)


def _halfway(union: Floats, x: Floats) -> Floats:
    strips = (union[:, 1:] + union[:, :-1]) * np.diff(x)
    swept = strips.cumsum(axis=1)
    half = swept[:, -1] / 2 * (1 - 1e-12)
    strip = (swept >= half[:, None]).argmax(axis=1)
    firms = np.arange(len(union))
    over = (swept[firms, strip] - half) / strips[firms, strip]
    found: Floats = x[strip + 1] - over * np.diff(x)[strip]
    return found


def _mean_of_maxima(top: np.typing.NDArray[np.bool_], x: Floats) -> Floats:
    """The middle of the plateaus, by length; of the peaks alike where there are only peaks."""
    flat = (top[:, 1:] & top[:, :-1]) * np.diff(x)
    length = flat.sum(axis=1)
    plateaus = (flat * (x[1:] + x[:-1]) / 2).sum(axis=1) / length
    starts = top & ~np.pad(top, ((0, 0), (1, 0)))[:, :-1]
    peaks = (starts * x).sum(axis=1) / starts.sum(axis=1)
    return np.where(length > (x[-1] - x[0]) * 1e-6, plateaus, peaks)
