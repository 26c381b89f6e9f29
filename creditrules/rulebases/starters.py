"""What a new rule base begins as: one ratio and three grades, so that it scores at once."""

from collections.abc import Callable, Mapping
from typing import Any

from django.utils.translation import gettext as _

from scoring.definition import (
    Boundary,
    Definition,
    Grade,
    Output,
    OutputTerm,
    Rule,
    Scale,
    Shape,
    Summation,
    Term,
    Variable,
)
from scoring.ratios import BY_KEY

_RATIO = "current_ratio"
_WORTH = {"L": 0.0, "M": 0.5, "H": 1.0}
_TRIANGLES = {"L": (0.0, 0.0, 0.5), "M": (0.0, 0.5, 1.0), "H": (0.5, 1.0, 1.0)}


def starter(slug: str, name: str, method: str) -> Definition:
    """In the author's language."""
    begun = Definition(slug=slug, name=name, method=method, variables=(_ratio(),))
    return STARTERS[method](begun.replace(scale=_scale(bounded=begun.traits.has_bounds)))


def _levels() -> dict[str, str]:
    return {"L": _("low"), "M": _("medium"), "H": _("high")}


def _ratio() -> Variable:
    return Variable(
        key=_RATIO,
        name=_("Current ratio"),
        formula="current_assets / current_liabilities",
        possible_low=BY_KEY[_RATIO].possible_low,
        better="higher",
        terms=tuple(Term(key=key, name=name) for key, name in _levels().items()),
        boundaries=(Boundary(at=1.0), Boundary(at=2.0)),
        intervals=tuple(_levels()),
    )


def _scale(*, bounded: bool) -> Scale:
    sound = Grade(key="A", description=_("Sound"), national_class="А", decision="lend")
    watched = Grade(key="B", description=_("To be watched"), national_class="В", decision="lend")
    poor = Grade(key="C", description=_("Unsatisfactory"), national_class="Г", decision="decline")
    if bounded:
        sound, watched = sound.replace(bound=0.7), watched.replace(bound=0.3)
    return Scale(grades=(sound, watched, poor))


def _rules(**conclusions: str) -> list[Rule]:
    """A row for each of these terms of the ratio."""
    return [Rule(when={_RATIO: term}, then=then) for term, then in conclusions.items()]


def _with_output(begun: Definition, fields: Mapping[str, Mapping[str, Any]]) -> Definition:
    terms = tuple(OutputTerm(key=key, name=name, **fields[key]) for key, name in _levels().items())
    output = Output(name=_("Soundness"), terms=terms)
    return begun.replace(rules=_rules(H="H", M="M", L="L"), output=output)


def _sum(begun: Definition) -> Definition:
    ratio = begun.variable(_RATIO)
    terms = [term.replace(value=_WORTH[term.key]) for term in ratio.terms]
    return begun.replace(variables=[ratio.replace(terms=terms)], summation=Summation(total="mean"))


def _mamdani(begun: Definition) -> Definition:
    shapes = {key: Shape(kind="triangle", parameters=at) for key, at in _TRIANGLES.items()}
    return _with_output(begun, {key: {"shape": shape} for key, shape in shapes.items()})


def _sugeno(begun: Definition) -> Definition:
    return _with_output(begun, {key: {"constant": worth} for key, worth in _WORTH.items()})


STARTERS: dict[str, Callable[[Definition], Definition]] = {
    "best_grade": lambda begun: begun.replace(rules=_rules(H="A", M="B")),
    "strongest_rule": lambda begun: begun.replace(rules=_rules(H="A", M="B", L="C")),
    "sum": _sum,
    "mamdani": _mamdani,
    "sugeno": _sugeno,
}
"""What each method adds to the ratio and the grades."""
