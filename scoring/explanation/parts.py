"""An explanation as plain data. Its text is in the language that was current when it was made."""

import math
from dataclasses import dataclass, field, fields, is_dataclass
from typing import Any, Literal

from scoring.definition import Definition, Grade

Source = Literal["given", "formula", "upstream", "assumed", "missing", "unreadable"]


@dataclass(frozen=True)
class Operand:
    """A figure that went into a formula."""

    key: str
    name: str
    value: float
    how: str = ""
    """Blank for a figure taken straight from the data."""


@dataclass(frozen=True)
class Degree:
    """How far a term or a grade holds for the firm."""

    key: str
    name: str
    degree: float


@dataclass(frozen=True)
class ExplainedValue:
    """One variable's value for the firm, with its source and its terms."""

    key: str
    name: str
    group: str
    value: float
    shown: str
    """The value in words or rounded."""
    source: Source
    origin: str
    """Where the value came from, as a sentence."""
    operands: tuple[Operand, ...]
    terms: tuple[Degree, ...]
    term: str
    """The name of the term that describes the value best."""
    remark: str
    """What was assumed or adjusted."""
    note: str
    helper: bool
    upstream: "Explanation | None" = None


@dataclass(frozen=True)
class FiredRule:
    row: int
    sentence: str
    conclusion: str
    strength: float
    decisive: bool
    weakest: str
    """The condition that the firm meets least."""


@dataclass(frozen=True)
class QuotaShare:
    """One figure of a quota, against what the firm has."""

    group: str
    demand: str
    needed: int
    have: int
    met: bool
    """Also where the quota asks for either of two shares, and the other is met."""
    short: tuple[str, ...]
    """The group's variables that are below the term."""


@dataclass(frozen=True)
class QuotaRule:
    grade: str
    met: bool
    shares: tuple[QuotaShare, ...]


@dataclass(frozen=True)
class Contribution:
    """What a variable of a sum, or a term of a Sugeno output, adds to the score."""

    key: str
    name: str
    weight: float
    earned: float
    part: float
    """Its part of the score; the parts add up to the score."""
    dropped: bool


@dataclass(frozen=True)
class FuzzyOutput:
    """A Mamdani output as curves over `x`: each term, and the union of those that fired."""

    x: tuple[float, ...]
    union: tuple[float, ...]
    terms: dict[str, tuple[float, ...]]


@dataclass
class Workings:
    """How the method reached its answer. Each method fills what suits it."""

    decided: list[str] = field(default_factory=list)
    obstacles: list[str] = field(default_factory=list)
    """What stood between the firm and the next grade."""
    rules: tuple[FiredRule, ...] = ()
    rules_fired: int = 0
    quotas: tuple[QuotaRule, ...] = ()
    support: tuple[Degree, ...] = ()
    contributions: tuple[Contribution, ...] = ()
    output: FuzzyOutput | None = None


@dataclass(frozen=True)
class Explanation:
    definition: Definition = field(repr=False)
    rulebase: str
    method: str
    status: Literal["scored", "unscored"]
    score: float
    grade: Grade | None
    rank: int
    next_grade: str
    verdict: str
    reasons: tuple[str, ...]
    notes: tuple[str, ...]
    flags: tuple[str, ...]
    """Their codes."""
    variables: tuple[ExplainedValue, ...]
    workings: Workings
    lifts: tuple[str, ...]
    """Changes that would lift the grade, each confirmed by scoring it."""
    version: int | None = None
    """For an upstream rule base, the version that is pinned."""

    def as_json(self) -> dict[str, Any]:
        """Missing numbers are null, and infinite ones "Infinity" or "-Infinity"."""
        data: dict[str, Any] = _plain(self)
        return data


def _plain(value: Any) -> Any:
    if isinstance(value, Grade):
        return value.model_dump(include={"key", "description", "national_class", "decision"})
    if is_dataclass(value):
        return {f.name: _plain(getattr(value, f.name)) for f in fields(value) if f.repr}
    if isinstance(value, dict):
        return {key: _plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else "Infinity" if value > 0 else "-Infinity"
    return value
