"""Fuzzification: how far a value belongs to each term of its variable.

Across a linear boundary at c with blur b, the upper side's share is (x - c) / 2b + 1/2 within
0..1. Across a Gaussian one, each side is 1 from b beyond the boundary, and 2^-(d/b)² at a
distance d short of that point. Either way, neighbours cross at 1/2 on the boundary.
"""

import math
from dataclasses import dataclass, field

import numpy as np

from scoring.arrays import Floats, Indices, Mask, settled
from scoring.definition import Variable

BY_VALUE = -1
NO_TERM = -2


@dataclass(frozen=True)
class Input:
    """One variable for a block of firms, as a method takes it."""

    values: Floats
    terms: Indices | None = None
    """The index of a term that holds outright, NO_TERM, or BY_VALUE."""
    dropped: Mask | None = None
    gates: dict[int, Floats] = field(default_factory=dict)
    """For a term with a condition, 1 where that holds and else 0."""

    def __getitem__(self, rows: slice | Indices) -> "Input":
        return Input(
            self.values[rows],
            None if self.terms is None else self.terms[rows],
            None if self.dropped is None else self.dropped[rows],
            {index: gate[rows] for index, gate in self.gates.items()},
        )


def worst_term(variable: Variable) -> int:
    """Its index. Where terms have no order, the worst is to belong to none and earn nothing."""
    ranked = variable.worst_to_best
    return variable.terms.index(ranked[0]) if ranked and variable.takes_term_names else NO_TERM


class Fuzzifier:
    def __init__(self, variable: Variable) -> None:
        self.variable = variable
        self._functions = [term.shape.function for term in variable.terms if term.shape]
        self._owners = [variable.term_keys.index(key) for key in variable.intervals]
        self._cuts = [settled(boundary.at) for boundary in variable.boundaries]
        # To the nearer end of the slope as it would be typed, so that both ends are reached
        # exactly: a membership of 1e-16 left at an end would fire a rule that does not hold.
        self._blurs = [
            min(cut - settled(cut - blur), settled(cut + blur) - cut) if blur else 0.0
            for cut, blur in zip(self._cuts, variable.blurs, strict=True)
        ]
        self._upper_owns = [variable.upper_owns(index) for index in range(len(self._cuts))]

    def memberships(self, given: Input) -> list[Floats]:
        """One array for each term."""
        x = given.values
        if not self._owners:
            found = [function.membership(x) for function in self._functions]
        elif self.variable.slope == "linear":
            found = self._linear(x)
        else:
            found = [np.exp(logs) for logs in self._gaussian_logs(x)]
        return self._overrule(found, given, 0.0, 1.0)

    def log_memberships(self, given: Input) -> list[Floats]:
        x = given.values
        if not self._owners:
            found = [function.log_membership(x) for function in self._functions]
        elif self.variable.slope == "linear":
            found = [np.log(each) for each in self._linear(x)]
        else:
            found = self._gaussian_logs(x)
        return self._overrule(found, given, -np.inf, 0.0)

    @staticmethod
    def _overrule(found: list[Floats], given: Input, none: float, full: float) -> list[Floats]:
        for index, gate in given.gates.items():
            found[index][gate == 0] = none
        if given.terms is not None:
            rows = np.flatnonzero(given.terms != BY_VALUE)
            for index, degrees in enumerate(found):
                degrees[rows] = np.where(given.terms[rows] == index, full, none)
        return found

    def _past(self, index: int, x: Floats) -> Mask:
        """Whether x lies on the upper side of this boundary, taken as crisp."""
        return x >= self._cuts[index] if self._upper_owns[index] else x > self._cuts[index]

    def _linear(self, x: Floats) -> list[Floats]:
        found = [np.zeros_like(x) for _ in self.variable.terms]
        before: Floats | float = 1.0
        for index, (cut, blur) in enumerate(zip(self._cuts, self._blurs, strict=True)):
            if blur:
                past = (x - cut) / (2 * blur)
                past += 0.5
                past.clip(0.0, before, out=past)
            else:
                past = np.minimum(self._past(index, x), before, dtype=np.float64)
            found[self._owners[index]] += before - past
            before = past
        found[self._owners[-1]] += before
        return found

    def _gaussian_logs(self, x: Floats) -> list[Floats]:
        found = [np.full_like(x, -np.inf) for _ in self.variable.terms]
        for place, owner in enumerate(self._owners):
            short = np.zeros_like(x)
            if place > 0:
                np.maximum(short, self._shortfall(place - 1, x, upper=True), out=short)
            if place < len(self._cuts):
                np.maximum(short, self._shortfall(place, x, upper=False), out=short)
            short *= short
            short *= -math.log(2)
            np.maximum(found[owner], short, out=found[owner])
        return found

    def _shortfall(self, index: int, x: Floats, *, upper: bool) -> Floats:
        """In blurs, how far x is from full membership of one side of a boundary."""
        cut, blur = self._cuts[index], self._blurs[index]
        if not blur:
            return np.where(self._past(index, x) == upper, 0.0, np.inf)
        return 1 + (cut - x if upper else x - cut) / blur


def own_terms(variable: Variable, given: Input) -> Indices:
    """The index of the term that each value belongs to most; of equals, the better."""
    if not variable.terms:
        return np.zeros(len(given.values), np.intp)
    with np.errstate(all="ignore"):
        logs = np.round(Fuzzifier(variable).log_memberships(given), 12)
    found: Indices = logs.argmax(axis=0)
    return found if variable.better == "lower" else len(logs) - 1 - logs[::-1].argmax(axis=0)


def landmarks(variable: Variable) -> list[float]:
    """In order, the values at which some term bends, peaks or gives way to another."""
    points = {point for t in variable.terms if t.shape for point in t.shape.function.landmarks}
    for boundary, blur in zip(variable.boundaries, variable.blurs, strict=True):
        points |= {boundary.at - blur, boundary.at, boundary.at + blur}
    return sorted({settled(point) for point in points})


def span(variable: Variable) -> tuple[float, float]:
    """The stretch of the axis worth drawing and searching."""
    points = [*landmarks(variable), *(step.value for step in variable.steps)]
    first, last = (min(points), max(points)) if points else (0.0, 2 * abs(variable.norm))
    margin = (last - first) * 0.2 or abs(last) / 2 or 1.0
    # A ratio whose terms are all above 0 is not drawn, or searched, below it.
    low = max(first - margin, 0.0) if first > 0 else first - margin
    high = last + margin
    if variable.possible_low is not None:
        low = max(low, variable.possible_low)
    if variable.possible_high is not None:
        high = min(high, variable.possible_high)
    low = low if variable.low is None else variable.low
    high = high if variable.high is None else variable.high
    if high > low:
        return low, high
    return (high - margin, high) if variable.low is None else (low, low + margin)


def curves(
    variable: Variable, within: tuple[float, float] | None = None
) -> tuple[Floats, dict[str, Floats]]:
    """Points along the axis and each term's membership at them, for drawing."""
    low, high = within or span(variable)
    nudge = (high - low) * 1e-6
    bends = [point + side * nudge for point in landmarks(variable) for side in (-1, 0, 1)]
    x = np.unique(np.clip([*np.linspace(low, high, 121), *bends], low, high))
    with np.errstate(all="ignore"):
        found = Fuzzifier(variable).memberships(Input(x))
    return x, dict(zip(variable.term_keys, found, strict=True))
