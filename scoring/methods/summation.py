"""Weighted sums: points, Nedosekin's nodes, weighted memberships, standardised values, Altman.

A variable with terms earns Σ term value · membership; one without earns its value over its norm.
"""

import numpy as np

from scoring import remarks
from scoring.arrays import Floats
from scoring.definition import Definition
from scoring.methods.base import Block, Method, Verdict
from scoring.terms import NO_TERM, Fuzzifier, Input


class WeightedSum(Method):
    def __init__(self, definition: Definition) -> None:
        super().__init__(definition)
        self.weights = list(definition.weights.values())
        self.squares = definition.summation.total == "root_sum_squares"

    @staticmethod
    def earned(fuzzifier: Fuzzifier, given: Input) -> Floats:
        variable = fuzzifier.variable
        if variable.terms:
            terms = zip(variable.terms, fuzzifier.memberships(given), strict=True)
            return sum((term.value * degree for term, degree in terms), np.zeros_like(given.values))
        earned = (1 - given.values if variable.inverted else given.values) / variable.norm
        if variable.floor is not None or variable.cap is not None:
            earned = np.clip(earned, variable.floor, variable.cap)
        if given.terms is not None and variable.floor is not None:
            earned[given.terms == NO_TERM] = variable.floor
        return earned

    def weight_left(self, block: Block, power: int = 1) -> Floats:
        """The share of Σ|w|^power that is not dropped."""
        left = np.ones(len(block[0].values))
        whole = sum(abs(weight) ** power for weight in self.weights)
        for weight, given in zip(self.weights, block, strict=True):
            if given.dropped is not None:
                left -= given.dropped * (abs(weight) ** power / whole)
        return left

    def rescaling(self, block: Block) -> Floats:
        """What each weight is multiplied by: for the dropped ones, the mean and the divisor."""
        summation = self.definition.summation
        # Under the root it is Σw² that must be kept, or lacking data would raise the rating.
        left = np.sqrt(self.weight_left(block, 2)) if self.squares else self.weight_left(block)
        whole = sum(self.weights) if summation.total == "mean" else 1.0
        return 1 / (left * (whole * summation.divisor))

    def parts(self, block: Block) -> list[Floats]:
        """Each variable's weight times what it earns; 0 where it is dropped."""
        parts = []
        for fuzzifier, weight, given in zip(self.fuzzifiers, self.weights, block, strict=True):
            part = self.earned(fuzzifier, given) * weight if weight else np.zeros_like(given.values)
            if given.dropped is not None:
                part[given.dropped] = 0
            parts.append(part)
        return parts

    def decide(self, block: Block) -> Verdict:
        total = np.zeros(len(block[0].values))
        for part in self.parts(block):
            total += part * part if self.squares else part
        left = self.weight_left(block)
        too_little = (left < self.definition.summation.least_weight - 1e-12) | (left < 1e-12)
        score = (np.sqrt(total) if self.squares else total) * self.rescaling(block)
        # Weights magnify the inputs' rounding: 3.3 × 0.333333333333 must still be 1.1.
        score = np.where(np.abs(score) < 1e3, score.round(9), score)
        return Verdict(score, refusals={remarks.TOO_LITTLE: too_little})
