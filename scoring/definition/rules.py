"""What turns terms into a grade: groups, rules, quotas, outputs and the scale."""

import math
from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import lru_cache
from itertools import starmap
from typing import Annotated, Literal, NamedTuple

from pydantic import Field, StringConstraints

from scoring.definition.base import Key, Name, Number, Part, Text
from scoring.definition.variables import Shape

NOT = "not "
NATIONAL_CLASSES = ("А", "Б", "В", "Г", "Д")

TermOrNegation = Annotated[
    str, StringConstraints(min_length=1, max_length=104, pattern=r"^[^\x00]*$")
]


class Group(Part):
    """An influence group. Variables name theirs."""

    key: Key
    name: Name = ""
    weight: Number | None = None
    """In sums, the weight that the group's variables share in proportion to their own."""

    @property
    def label(self) -> str:
        return self.name or self.key


class Condition(NamedTuple):
    """One cell of a rule, taken apart."""

    variable: str
    term: str
    negated: bool


@lru_cache(maxsize=4096)
def _condition(variable: str, cell: str) -> Condition:
    return Condition(variable, cell.removeprefix(NOT), cell.startswith(NOT))


class Rule(Part):
    """A row of the knowledge matrix. Rows are numbered from 1, by position."""

    when: Mapping[Key, TermOrNegation] = Field(default_factory=dict)
    """Variable key to term key, or to "not " and a term key. A variable left out means any."""
    then: Name = ""
    """A grade's key, or an output term's where the method has an output."""
    weight: Number = 1.0
    connective: Literal["and", "or"] = "and"
    note: Text = ""

    def conditions(self) -> Iterator[Condition]:
        return starmap(_condition, self.when.items())


class Quota(Part):
    """What a grade asks of one group. A grade's quota rule is all of its quotas together."""

    grade: Key
    group: Key
    shares: Mapping[Key, Number]
    """Term key to the least percentage of the group's criteria at that term or better."""
    either: bool = False
    """One of the shares is enough."""


def criteria_needed(percent: float, criteria: int) -> int:
    """ceil(p·n), in exact arithmetic: 60% of 5 is 3, never 4."""
    return math.ceil(Fraction(str(percent)) * criteria / 100)


class Inference(Part):
    """The fuzzy operators. Each method's traits list those that it uses."""

    conjunction: Literal["min", "product"] = "min"
    disjunction: Literal["max", "probabilistic_sum"] = "max"
    implication: Literal["min", "product"] = "min"
    aggregation: Literal["max", "sum"] = "max"
    """Of a grade's rules, or a Mamdani output's. Sugeno always adds its rules up."""
    defuzzifier: Literal[
        "centroid", "bisector", "smallest_of_maxima", "mean_of_maxima", "largest_of_maxima"
    ] = "centroid"
    sugeno: Literal["weighted_average", "weighted_sum"] = "weighted_average"
    weak_fit: Number = 0.01
    """Where the strongest rule is weaker than this, the result says that no rule fits well."""


class Summation(Part):
    """With w a variable's weight and v what it earns: Σwv, Σwv / Σw or √Σ(wv)², over `divisor`."""

    total: Literal["sum", "mean", "root_sum_squares"] = "sum"
    divisor: Number = 1.0
    weighting: Literal["given", "fishburn"] = "given"
    """Fishburn's weights take the variables' order as their ranking."""
    least_weight: Number = 0.0
    """The share of the weight that must be left after missing variables are dropped."""


class OutputTerm(Part):
    """Mamdani: a shape. Sugeno: constant + Σ coefficient · variable."""

    key: Key
    name: Name = ""
    shape: Shape | None = None
    constant: Number = 0.0
    coefficients: Mapping[Key, Number] = Field(default_factory=dict)

    @property
    def label(self) -> str:
        return self.name or self.key


class Output(Part):
    """The axis of the score, and the terms on it that rules conclude."""

    name: Name = ""
    low: Number = 0.0
    high: Number = 1.0
    terms: tuple[OutputTerm, ...] = ()


class Grade(Part):
    key: Key
    """The grade as it is printed: "AA", "very low"."""
    description: Text = ""
    national_class: Literal["", "А", "Б", "В", "Г", "Д"] = ""
    decision: Literal["", "lend", "decline"] = ""
    bound: Number | None = None
    """The score between this grade and the next worse one. The last has none."""
    bound_belongs: Literal["better", "worse"] = "better"
    blur: Number = 0.0
    """Within this distance of the bound, the explanation calls the grade borderline."""


class Scale(Part):
    grades: tuple[Grade, ...] = ()
    """Best first."""
    higher_is_better: bool = True

    @property
    def keys(self) -> tuple[str, ...]:
        return tuple(grade.key for grade in self.grades)


class StopFactor(Part):
    """Where `condition` is true, the grade is no better than `cap`. The score stays."""

    condition: Text
    cap: Key
    reason: Text
