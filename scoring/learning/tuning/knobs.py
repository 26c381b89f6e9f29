"""The numbers of a rule base that tuning may move, and how far."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from scoring.definition import Definition, Term, Variable
from scoring.language import Message, Sentence, gettext_noop
from scoring.learning.errors import LabError
from scoring.learning.rounding import round_step, tidy, to_step
from scoring.shapes.base import Spread

KINDS = {
    "boundaries": gettext_noop("Boundaries"),
    "blurs": gettext_noop("Blurs"),
    "weights": gettext_noop("Weights"),
    "grades": gettext_noop("Grade bounds"),
}
_STEPS = 25
_LEAST_LEFT = 0.05
"""No number shrinks below this share of itself, so none changes its sign or drops out."""

_BOUNDARY = Sentence("tuning.boundary", "{name}: boundary {number}")
_BLUR = Sentence("tuning.blur", "{name}: blur of boundary {number}")
_POINT = Sentence("tuning.point", "{name}: point {number} of the terms")
_WIDTH = Sentence("tuning.width", "{name}: width of “{term}”")
_SPREAD = Sentence("tuning.spread", "{name}: {parameter} of “{term}”")
_WEIGHT = Sentence("tuning.weight", "{name}: weight")
_RULE = Sentence("tuning.rule_weight", "Rule {number}: weight")
_GRADE = Sentence("tuning.bound", "Grade {name}: bound")


@dataclass(frozen=True)
class Knob:
    key: str
    """Such as "current_ratio.boundary.1", "rule.3" or "grade.B"."""
    kind: str
    variable: str
    label: Message
    value: float
    size: float
    """What a limit is a share of."""
    low: float = -math.inf
    high: float = math.inf
    aliases: tuple[str, ...] = ()
    """Its variable's. A variable that was renamed can still be locked by its former key."""

    @property
    def names(self) -> set[str]:
        """What a limit on it may be called."""
        own = self.key.removeprefix(self.variable)
        spelt = (self.variable, *self.aliases) if self.variable else ()
        return {self.key, self.kind, *spelt, *(name + own for name in spelt)}

    @property
    def is_free(self) -> bool:
        return self.low < self.high

    def limited(self, share: float) -> "Knob":
        reach = share * self.size
        low, high = max(self.low, self.value - reach), min(self.high, self.value + reach)
        return replace(self, low=min(tidy(low), self.value), high=max(tidy(high), self.value))

    @cached_property
    def step(self) -> float:
        return round_step(min(self.high - self.low, self.size) / _STEPS)

    def nearest(self, wanted: float) -> float:
        """A round value within the limits, or else the present one."""
        if not self.is_free:
            return self.value
        step = self.step
        found = to_step(min(max(wanted, self.low), self.high), step)
        found = tidy(found + step * ((found < self.low) - (found > self.high)))
        return found if abs(found - wanted) < abs(self.value - wanted) else self.value


def knobs(definition: Definition) -> list[Knob]:
    """Every number that tuning can move, before any lock or limit."""
    found = [knob for variable in definition.criteria for knob in _of_variable(variable)]
    found += [*_weights(definition), *_grades(definition)]
    aliases = {variable.key: variable.aliases for variable in definition.variables}
    return [replace(knob, aliases=aliases.get(knob.variable, ())) for knob in found]


def within_limits(every: Sequence[Knob], limit: float, limits: Mapping[str, float]) -> list[Knob]:
    """`limits` names kinds, variables or knobs. Where several apply, the tightest holds."""
    known = {*KINDS, *(name for knob in every for name in knob.names)}
    if unknown := sorted(limits.keys() - known):
        text = Sentence(
            "tuning.unknown_name",
            "There is nothing to lock or limit by the name {names}. Use a variable’s key, "
            "a name like {example}, or one of: {kinds}.",
        )
        example = every[0].key if every else "rule.1"
        raise LabError(text, names=unknown, example=example, kinds=list(KINDS))
    return [
        knob.limited(min((limits[name] for name in knob.names if name in limits), default=limit))
        for knob in every
    ]


def points(variable: Variable) -> list[float]:
    """Its boundaries, or else its shapes' corners and centres, which terms may share."""
    if variable.boundaries:
        return [boundary.at for boundary in variable.boundaries]
    return sorted({at for t in variable.terms if t.shape for at in t.shape.function.positions})


def spread_keys(variable: Variable, term: Term) -> dict[Spread, str]:
    """The key of the knob for each width or slope of a term's shape."""
    spreads = term.shape.function.spreads if term.shape else ()
    return {
        spread: f"{variable.key}.{spread.name if spreads[1:] else 'width'}.{term.key}"
        for spread in spreads
    }


def _of_variable(variable: Variable) -> Iterator[Knob]:
    if variable.steps:
        return  # Its boundaries say which named steps belong to a term, and that is meaning.
    key, name, along = variable.key, variable.label, points(variable)
    word, text = ("boundary", _BOUNDARY) if variable.boundaries else ("point", _POINT)
    low = -math.inf if variable.low is None else variable.low
    high = math.inf if variable.high is None else variable.high
    for number, (at, size) in enumerate(zip(along, _sizes(along), strict=True), 1):
        # Zero parts profit from loss, and a point at the end of the range holds a term open there.
        if at and low < at < high:
            label = Message(text, name=name, number=number)
            knob = _signed(f"{key}.{word}.{number}", "boundaries", key, label, at, size)
            margin = _LEAST_LEFT * min(at - low, high - at, size)
            yield replace(knob, low=max(knob.low, low + margin), high=min(knob.high, high - margin))
    for number, blur in enumerate(variable.blurs, 1):
        if blur:
            label = Message(_BLUR, name=name, number=number)
            yield _signed(f"{key}.blur.{number}", "blurs", key, label, blur)
    for term in variable.terms:
        if term.shape is None:
            continue
        keys = spread_keys(variable, term)
        for spread, knob_key in keys.items():
            label = (
                Message(_SPREAD, name=name, parameter=Message(spread.label), term=term.label)
                if len(keys) > 1
                else Message(_WIDTH, name=name, term=term.label)
            )
            yield _signed(knob_key, "blurs", key, label, term.shape.parameters[spread.index])


def _weights(definition: Definition) -> Iterator[Knob]:
    if definition.traits.weighs_variables and definition.summation.weighting == "given":
        for v in definition.criteria:
            if v.weight:
                label = Message(_WEIGHT, name=v.label)
                yield _signed(f"{v.key}.weight", "weights", v.key, label, v.weight)
        for group in definition.groups:
            if group.weight:
                label = Message(_WEIGHT, name=group.label)
                yield _signed(f"group.{group.key}", "weights", "", label, group.weight)
    # A weight only switches a pass-or-fail row on or off, which is a change of rules.
    if not definition.traits.rules_pass_or_fail:
        for number, rule in enumerate(definition.rules, 1):
            if rule.weight and rule.when:
                label = Message(_RULE, number=number)
                yield replace(
                    _signed(f"rule.{number}", "weights", "", label, rule.weight), high=1.0
                )


def _grades(definition: Definition) -> Iterator[Knob]:
    bounds = definition.bounds
    for (key, bound), size in zip(bounds.items(), _sizes([*bounds.values()]), strict=True):
        yield Knob(f"grade.{key}", "grades", "", Message(_GRADE, name=key), bound, size or 1.0)


def _sizes(along: Sequence[float]) -> list[float]:
    """Each point's own size, or its distance from the nearest other if that is more."""
    gaps = [abs(b - a) for a, b in pairwise(along)]
    return [max(abs(at), min(gaps[max(n - 1, 0) : n + 1], default=0)) for n, at in enumerate(along)]


def _signed(
    key: str, kind: str, variable: str, label: Message, value: float, size: float = 0
) -> Knob:
    knob = Knob(key, kind, variable, label, value, size or abs(value))
    least = _LEAST_LEFT * value
    return replace(knob, low=least) if value > 0 else replace(knob, high=least)
