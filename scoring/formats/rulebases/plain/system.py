"""Inputs, one output and rules: all that other fuzzy tools hold."""

from dataclasses import dataclass, field
from typing import NamedTuple

from scoring.definition import Inference

FAR = 1e30
"""Stands for an open end, since not every tool reads an infinity."""


class Curve(NamedTuple):
    """One of our shapes, with its parameters in our order, or one of these:

    two_gaussians   left centre, left deviation, right centre, right deviation
    constant        the value
    linear          a coefficient for each input, then the constant
    """

    kind: str
    parameters: tuple[float, ...]


class Kind(NamedTuple):
    """A format's membership function: ours, and where each of our parameters stands in its list."""

    ours: str
    order: tuple[int, ...] = ()


ALWAYS = Curve("trapezoid", (-FAR, -FAR, FAR, FAR))


@dataclass
class PlainTerm:
    name: str
    curves: list[Curve]
    """The membership is the largest of them. Empty for a term that could not be read."""
    line: int = 0


@dataclass
class PlainVariable:
    name: str
    low: float = -FAR
    high: float = FAR
    clamped: bool = False
    description: str = ""
    terms: list[PlainTerm] = field(default_factory=list)
    line: int = 0


class Cell(NamedTuple):
    """An input and one of its terms, by position."""

    variable: int
    term: int
    negated: bool = False


@dataclass
class PlainRule:
    alternatives: list[list[Cell]]
    """It holds where all the cells of any one alternative do."""
    then: int
    weight: float = 1.0
    line: int = 0

    @property
    def cells(self) -> list[Cell]:
        return [cell for alternative in self.alternatives for cell in alternative]

    @property
    def is_or(self) -> bool:
        return len(self.alternatives) > 1


@dataclass
class PlainSystem:
    name: str
    inputs: list[PlainVariable]
    output: PlainVariable
    rules: list[PlainRule]
    inference: Inference
    sugeno: bool
    description: str = ""
