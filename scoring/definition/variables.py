"""Linguistic variables: where a value comes from, and the terms that describe it."""

from itertools import pairwise
from typing import TYPE_CHECKING, Literal

from scoring.definition.base import Key, Name, Number, Part, Text
from scoring.names import label_key
from scoring.shapes import SHAPES, MembershipFunction

if TYPE_CHECKING:
    ShapeKind = str
else:
    ShapeKind = Literal[*SHAPES]

SHAPE_PARAMETERS: dict[str, tuple[str, ...]] = {
    kind: tuple(parameter.name for parameter in shape.parameters) for kind, shape in SHAPES.items()
}


class Shape(Part):
    """A free membership function: its kind, and the numbers which that kind takes."""

    kind: ShapeKind
    parameters: tuple[Number, ...]

    @property
    def function(self) -> MembershipFunction:
        """Usable only once validation has found the number of parameters right."""
        return SHAPES[self.kind](*self.parameters)


class Term(Part):
    key: Key
    name: Name = ""
    aliases: tuple[Key, ...] = ()
    shape: Shape | None = None
    """None when the variable has boundaries."""
    value: Number = 1.0
    """In sums, what full membership earns: points, or a node."""
    when: Text = ""
    """A condition; where it is false, the membership is 0. For free shapes only."""

    @property
    def label(self) -> str:
        return self.name or self.key


class Boundary(Part):
    at: Number
    blur: Number | None = None
    """Half-width of the slope. 0 is crisp; None follows the neighbouring intervals, and is
    crisp for a variable with steps."""
    belongs: Literal["better", "below", "above"] = "better"
    """Which side owns a value exactly on a crisp boundary; above, if neither term is better."""


class Step(Part):
    """A named value of a graded variable."""

    value: Number
    name: Key
    aliases: tuple[Key, ...] = ()


class IndustryFactors(Part):
    """Multipliers for a value below and above the column `<key>_industry_average`."""

    below: Number
    above: Number


class Variable(Part):
    key: Key
    name: Name = ""
    note: Text = ""
    aliases: tuple[Key, ...] = ()
    percent: bool = False
    """The value is itself in percent, so a cell "15%" is 15 and not 0.15."""
    helper: bool = False
    """Feeds other variables' formulas, and takes no part in the method."""

    # Source. A cell under the variable's key, name or alias wins over both.
    formula: Text = ""
    upstream: Name = ""
    """The slug of the rule base whose score this is; `Definition.pins` holds its version."""
    steps: tuple[Step, ...] = ()
    low: Number | None = None
    high: Number | None = None
    outside: Literal["allow", "refuse", "clamp"] = "allow"
    """What happens to a value outside low..high, which otherwise only frame the charts."""
    possible_low: Number | None = None
    possible_high: Number | None = None
    """What a value given in a cell can be at all. A computed one is not held to it."""
    missing: Literal["unscored", "worst", "value", "drop"] = "unscored"
    missing_value: Number | None = None
    worst_when: Text = ""
    """A condition under which a computed value takes the worst term. `value` is the value."""
    worst_when_given: bool = False
    """Apply `worst_when` to a value given in a cell too."""
    industry: IndustryFactors | None = None

    # Terms: either each has a shape, or `intervals` names the owner of each stretch of the axis.
    terms: tuple[Term, ...] = ()
    boundaries: tuple[Boundary, ...] = ()
    intervals: tuple[Key, ...] = ()
    """Term keys along the axis, one more than there are boundaries."""
    slope: Literal["linear", "gaussian"] = "linear"
    better: Literal["higher", "lower", "neither"] = "neither"
    """Which end of `terms` is better: "higher" is the last. Without terms, which values are."""

    group: Name = ""

    # Sums only. A variable without terms earns value / norm, or (1 - value) / norm if `inverted`,
    # kept within floor..cap.
    weight: Number = 1.0
    norm: Number = 1.0
    inverted: bool = False
    floor: Number | None = None
    cap: Number | None = None

    @property
    def label(self) -> str:
        return self.name or self.key

    @property
    def has_possible_range(self) -> bool:
        return self.possible_low is not None or self.possible_high is not None

    @property
    def term_keys(self) -> tuple[str, ...]:
        return tuple(term.key for term in self.terms)

    @property
    def worst_to_best(self) -> tuple[Term, ...]:
        """The terms in order of merit; empty where they have none."""
        return {"higher": self.terms, "lower": self.terms[::-1], "neither": ()}[self.better]

    @property
    def takes_term_names(self) -> bool:
        """A lone term, or terms switched by conditions, are a curve and no set of verdicts."""
        return len(self.terms) > 1 and not any(term.when for term in self.terms)

    @property
    def blurs(self) -> tuple[float, ...]:
        """Each boundary's own blur, or else a share of its narrower neighbouring interval."""
        cuts = [boundary.at for boundary in self.boundaries]
        share = 0.25 if self.slope == "linear" else 0.5
        found = []
        for index, boundary in enumerate(self.boundaries):
            if boundary.blur is not None:
                found.append(boundary.blur)
                continue
            widths = [abs(b - a) for a, b in pairwise(cuts[max(index - 1, 0) : index + 2])]
            found.append(0.0 if self.steps else share * min(widths, default=abs(boundary.at)))
        return tuple(found)

    def upper_owns(self, index: int) -> bool:
        """Whether a value exactly on this boundary belongs to the interval above it."""
        belongs, ranked = self.boundaries[index].belongs, [t.key for t in self.worst_to_best]
        if belongs == "better" and ranked:
            return ranked.index(self.intervals[index + 1]) >= ranked.index(self.intervals[index])
        return belongs != "below"

    def term(self, key: str) -> Term:
        return self.terms[self.term_keys.index(key)]

    def find_term(
        self, label: str, translations: dict[str, list[str]] | None = None
    ) -> Term | None:
        """The one term with this key, or else with this name or alias in any case."""
        if label in self.term_keys:
            return self.term(label)
        wanted, known = label_key(label), translations or {}
        found = [
            term
            for term in self.terms
            if wanted
            in map(label_key, (term.key, term.label, *term.aliases, *known.get(term.label, ())))
        ]
        return found[0] if len(found) == 1 else None

    def find_step(
        self, label: str, translations: dict[str, list[str]] | None = None
    ) -> Step | None:
        wanted, known = label_key(label), translations or {}
        found = [
            step
            for step in self.steps
            if wanted in map(label_key, (step.name, *step.aliases, *known.get(step.name, ())))
        ]
        return found[0] if len(found) == 1 else None


class Fallback(Part):
    formula: Text
    estimate: bool = False
    """The result is an approximation, and is shown as one."""


class Item(Part):
    """A statement item and the formulas tried, in order, where a firm lacks it."""

    key: Key
    fallbacks: tuple[Fallback, ...] = ()
