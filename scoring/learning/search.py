"""The greedy search for warning signs.

A sign is up to three conditions that hold together, each saying that an indicator is on the worse
side of a boundary. The log-odds of failure are the sum of the signs' strengths times their
weights, which are never negative, so a better value never makes a firm look worse. Each step adds
the sign that most improves the fit: a new condition alone, or added to one already in use.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from scoring.arrays import Floats, Mask
from scoring.learning.errors import Progress, silent
from scoring.learning.slopes import Slope
from scoring.statistics import logistic

RIDGE = 4.0
PER_CONDITION = 0.7
"""What is left of a sign's gain for each condition after the first: short rules are preferred."""
LEAST_GAIN = 0.5
_LEAST_WEIGHT = 0.05
_SHORTLIST = 300
_MOST_SLOPES = 2

Sign = tuple[int, ...]
"""Places in the list of conditions."""


@dataclass(frozen=True, eq=False)
class Condition:
    """That an indicator lies on the bad side of a boundary, and how far that holds for each row."""

    indicator: int
    slope: Slope
    degrees: Floats


@dataclass(frozen=True)
class Size:
    """The most variables, warning signs and conditions in a sign that the search may use."""

    variables: int
    signs: int
    conditions: int


class Search:
    """Adds warning signs one at a time, while they help to tell failed firms from sound ones."""

    def __init__(self, conditions: Sequence[Condition], failed: Mask, size: Size) -> None:
        self.conditions, self.failed, self.size = conditions, failed, size
        self.degrees = np.array([each.degrees for each in conditions], np.float32)
        self.squares = self.degrees**2
        # Halfway to balanced classes: the ranking matters among sound firms too.
        self.weights = np.where(failed, 1.0, np.sqrt(failed.sum() / (~failed).sum()))
        self.signs: list[Sign] = []
        self.kept: set[Sign] = set()
        self.tried: set[Sign] = set()
        self.features = np.ones((1, len(failed)))
        self.fit = logistic.fit(self.features, failed, self.weights, RIDGE)

    def keep_best(self, places: Sequence[int]) -> None:
        """Add the best of these conditions as a sign that stays, however little it helps."""
        signs: list[Sign] = [(place,) for place in places]
        best = signs[int(self._gains(signs).argmax())]
        self.kept.add(best)
        self._add(best)

    def run(self, progress: Progress = silent) -> dict[Sign, float]:
        for _ in range(3 * self.size.signs):
            progress(len(self.signs) / self.size.signs)
            if len(self.signs) >= self.size.signs or not (signs := self._shortlist()):
                break
            gains = self._gains(signs) * PER_CONDITION ** (np.array([*map(len, signs)]) - 1)
            if gains.max() < LEAST_GAIN:
                break
            self._add(signs[int(gains.argmax())])
        weights = self.fit.coefficients[1:].clip(min=_LEAST_WEIGHT).tolist()
        return dict(zip(self.signs, weights, strict=True))

    def strengths(self, signs: Sequence[Sign]) -> np.typing.NDArray[np.float32]:
        found = np.ones((len(signs), len(self.failed)), np.float32)
        for row, sign in zip(found, signs, strict=True):
            for place in sign:
                row *= self.degrees[place]
        return found

    def _add(self, sign: Sign) -> None:
        self.signs.append(sign)
        self.tried.add(sign)
        self.features = np.vstack([self.features, self.strengths([sign])])
        start = np.append(self.fit.coefficients, 0.0)
        while True:
            self.fit = logistic.fit(self.features, self.failed, self.weights, RIDGE, start)
            free = [sign not in self.kept for sign in self.signs]
            weights = np.where(free, self.fit.coefficients[1:], np.inf)
            if not self.signs or weights.min() >= _LEAST_WEIGHT:
                return
            spent = int(weights.argmin())
            del self.signs[spent]
            self.features = np.delete(self.features, spent + 1, axis=0)
            start = np.delete(self.fit.coefficients, spent + 1)

    def _pulls(self) -> tuple[Floats, Floats]:
        """Each firm's part in the slope of the likelihood, and in its curvature."""
        chance = self.fit.probabilities
        return self.weights * (self.failed - chance), self.weights * chance * (1 - chance)

    def _gains(self, signs: Sequence[Sign]) -> Floats:
        """Rao's score statistic: about twice what each sign would add to the log-likelihood."""
        residual, curvature = self._pulls()
        strengths = self.strengths(signs).astype(np.float64)
        overlap = strengths @ (self.features * curvature).T
        explained = (np.linalg.solve(self.fit.curvature, overlap.T).T * overlap).sum(axis=1)
        slope = strengths @ residual
        spread = np.square(strengths, out=strengths) @ curvature + RIDGE - explained
        # Rounded, so that a tie is broken by position and not by the processor's last bit.
        gains: Floats = (slope.clip(min=0) ** 2 / spread).round(6)
        return gains

    def _shortlist(self) -> list[Sign]:
        """The most promising signs, by a gain that allows for each one's stem alone."""
        used = {place for sign in self.signs for place in sign}
        stems = {(), *self.signs, *((place,) for place in used)}
        ordered = sorted(stem for stem in stems if len(stem) < self.size.conditions)
        residual, curvature = (each.astype(np.float32) for each in self._pulls())
        strength = self.strengths(ordered)
        squared = strength * strength * curvature
        slope = (strength * residual) @ self.degrees.T
        explained = np.maximum(
            ((strength * curvature) @ self.degrees.T) ** 2 / curvature.sum(),
            (squared @ self.degrees.T) ** 2 / (squared.sum(axis=1, keepdims=True) + 1e-9),
        )
        rough = slope.clip(min=0) ** 2 / (squared @ self.squares.T - explained + RIDGE)
        owners = np.array([each.indicator for each in self.conditions])
        rough[:, ~self._allowed(used)] = 0
        for row, stem in zip(rough, ordered, strict=True):
            row[np.isin(owners, owners[list(stem)])] = 0
        best = np.argsort(-rough, axis=None, kind="stable")[:_SHORTLIST]
        pairs = (divmod(int(place), len(owners)) for place in best if rough.flat[place] > 0)
        return sorted({tuple(sorted((*ordered[s], c))) for s, c in pairs} - self.tried)

    def _allowed(self, used: set[int]) -> Mask:
        """A variable has at most two boundaries, whose blurs do not overlap."""
        taken: dict[int, set[Slope]] = {}
        for place in used:
            each = self.conditions[place]
            taken.setdefault(each.indicator, set()).add(each.slope)

        def fits(each: Condition) -> bool:
            own = taken.get(each.indicator)
            if own is None:
                return len(taken) < self.size.variables
            apart = len(own) < _MOST_SLOPES and all(map(each.slope.is_apart_from, own))
            return apart or each.slope in own

        return np.array([fits(each) for each in self.conditions])
