"""A variable as the methodology describes it: its source, its terms and its policies."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.utils.translation import gettext as _

from creditrules.rulebases.presenters import pictures
from creditrules.rulebases.presenters.phrases import (
    Chip,
    Fact,
    exact,
    fact,
    formula,
    shape_text,
    stretch,
)
from creditrules.ui import numbers
from creditrules.ui.tones import term_tone
from scoring.definition import Definition, Term, Variable
from scoring.explanation import in_words


@dataclass(frozen=True)
class TermLine:
    """A row of a variable's table of terms."""

    chip: Chip
    where: str
    condition: str
    earns: str


@dataclass(frozen=True)
class VariableCard:
    variable: Variable
    anchor: str
    name: str
    note: str
    facts: list[Fact]
    terms: list[TermLine]
    steps: list[Fact]
    picture: str


def anchor(definition: Definition, key: str) -> str:
    """The id of a variable's card. It goes by position, since a key may hold anything."""
    keys = [variable.key for variable in definition.variables]
    return f"variable-{keys.index(key) + 1}" if key in keys else "variables"


def _blur_text(variable: Variable) -> str:
    return "; ".join(f"±{numbers.number(blur, 6)}" for blur in variable.blurs)


def card(definition: Definition, variable: Variable) -> VariableCard:
    text, sound = definition.text, pictures.is_drawable(definition, variable)
    earns = definition.traits.weighs_variables and not variable.helper
    return VariableCard(
        variable=variable,
        anchor=anchor(definition, variable.key),
        name=text(variable.label),
        note=text(variable.note),
        facts=[*_source(definition, variable), *_policies(definition, variable, sound=sound)],
        terms=[
            TermLine(
                Chip(text(term.label), term_tone(variable, term.key)),
                _where(variable, term, sound=sound),
                in_words(definition, term.when),
                exact(term.value) if earns else "",
            )
            for term in variable.terms
        ],
        steps=[Fact(text(step.name), exact(step.value)) for step in variable.steps],
        picture=pictures.of_variable(definition, variable),
    )


def _where(variable: Variable, term: Term, *, sound: bool) -> str:
    if term.shape or not sound:
        return shape_text(term.shape)
    cuts = [(each.at, variable.upper_owns(i)) for i, each in enumerate(variable.boundaries)]
    lows, highs = [None, *cuts], [*((at, not upper) for at, upper in cuts), None]
    ends = zip(variable.intervals, lows, highs, strict=True)
    return "; ".join(stretch(low, high) for key, low, high in ends if key == term.key)


def _source(definition: Definition, variable: Variable) -> Iterator[Fact]:
    if variable.formula:
        yield formula(_("Formula"), definition, variable.formula)
    elif variable.upstream and (pin := definition.pin(variable.upstream)):
        name = definition.text(pin.definition.label)
        label = _("{name}, version {number}").format(name=name, number=pin.version)
        yield fact("upstream", label)
    else:
        yield Fact(_("Source"), _("given by the analyst"))
    yield Fact(_("Column in a file"), "", ", ".join([variable.key, *variable.aliases]))
    if variable.percent:
        yield Fact(_("Unit"), _("percent"))
    if variable.helper:
        yield Fact(_("Role"), _("only feeds other formulas"))
    for group in definition.groups:
        if group.key == variable.group:
            yield fact("group", definition.text(group.label))


def _policies(definition: Definition, variable: Variable, *, sound: bool) -> Iterator[Fact]:
    if variable.missing == "value" and variable.missing_value is not None:
        yield fact("missing_value", variable.missing_value)
    else:
        yield fact("missing", variable.missing)
    if variable.outside != "allow":
        low, high = (None if at is None else (at, True) for at in (variable.low, variable.high))
        yield Fact(_("Range"), stretch(low, high))
        yield fact("outside", variable.outside)
    if variable.has_possible_range:
        ends = (variable.possible_low, variable.possible_high)
        low, high = (None if at is None else (at, True) for at in ends)
        yield Fact(_("A given value must be"), stretch(low, high))
    if variable.worst_when:
        given = variable.worst_when_given
        name = (
            _("Any value is the worst when") if given else _("A computed value is the worst when")
        )
        yield formula(name, definition, variable.worst_when)
    if factors := variable.industry:
        text = _("× {below} below the industry average, × {above} above it")
        yield fact("industry", text.format(below=exact(factors.below), above=exact(factors.above)))
    if variable.boundaries and not sound:
        yield fact("boundaries", "; ".join(exact(each.at) for each in variable.boundaries))
    elif any(variable.blurs):
        name = _("Linear blurs") if variable.slope == "linear" else _("Gaussian blurs")
        yield Fact(name, _blur_text(variable))
