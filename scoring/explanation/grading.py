"""Puts a firm's explanation together from the result that graded it."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from scoring.definition import Definition, Grade
from scoring.explanation import matrices, scores
from scoring.explanation.parts import Explanation, Workings
from scoring.explanation.values import ValueTracer, shown_change
from scoring.language import gettext as _
from scoring.result import Result
from scoring.system import System
from scoring.whatif.lifting import Lift, find_lifts
from scoring.whatif.variations import Variations

WORKINGS: dict[str, Callable[[Any, Result, int], Workings]] = {
    "best_grade": matrices.best_grade,
    "strongest_rule": matrices.strongest_rule,
    "sum": scores.weighted_sum,
    "mamdani": scores.mamdani,
    "sugeno": scores.sugeno,
}
"""For each method, what traces a scored firm. It takes the compiled method, a result and a row."""


def explain_result(system: System, result: Result, row: int, *, lifts: bool = True) -> Explanation:
    """`lifts` adds the search for changes that would lift the grade, which takes the longest."""
    definition, text = system.definition, system.definition.text
    score, rank = float(result.score[row]), int(result.rank[row])
    grade = definition.scale.grades[rank] if rank >= 0 else None
    upstream = {
        slug: replace(
            explain_result(system.upstream[slug], found, row, lifts=False), version=pin.version
        )
        for slug, found in result.upstream.items()
        if (pin := definition.pin(slug))
    }
    with np.errstate(all="ignore"):
        tracer = ValueTracer(system, result, row)
        variables = tuple(tracer.of(v, upstream.get(v.upstream)) for v in definition.variables)
        trace = WORKINGS[definition.method]
        workings = Workings() if math.isnan(score) else trace(system.method, result, row)
        found = find_lifts(Variations(system, result, row)) if lifts else []
    reasons = tuple(message.render(text) for message in result.reason_remarks.of(row))
    if grade and rank != result.rank_before_stops[row]:
        said = _("A stop factor lowers the grade to “{grade}”.").format(grade=text(grade.key))
        workings.decided.append(said)
        workings.obstacles = list(reasons)
    return Explanation(
        definition=definition,
        rulebase=text(definition.label),
        method=definition.method,
        status="unscored" if math.isnan(score) else "scored",
        score=score,
        grade=grade,
        rank=rank,
        next_grade=text(definition.scale.keys[rank - 1]) if rank > 0 else "",
        verdict=_verdict(definition, grade, score),
        reasons=reasons,
        notes=tuple(message.render(text) for message in result.note_remarks.of(row)),
        flags=tuple(result.flag_codes(row)),
        variables=variables,
        workings=workings,
        lifts=tuple(_lift_sentence(definition, lift) for lift in found),
    )


def _verdict(definition: Definition, grade: Grade | None, score: float) -> str:
    if math.isnan(score):
        return _("This firm is not scored.")
    shown = scores.shown_score(definition, score)
    if grade is None:
        return _("The score is {score}. The rule base has no grades.").format(score=shown)
    said = [_("The grade is “{grade}”, with a score of {score}.")]
    if grade.national_class and grade.national_class != grade.key:
        said.append(_("The class is {national_class}."))
    if grade.decision:
        said.append(
            _("The decision is to lend.")
            if grade.decision == "lend"
            else _("The decision is to decline.")
        )
    name = definition.text(grade.key)
    return " ".join(said).format(grade=name, score=shown, national_class=grade.national_class)


def _lift_sentence(definition: Definition, lift: Lift) -> str:
    phrases = []
    for change in lift.changes:
        variable = definition.variable(change.variable)
        template = _("{name} to {new}") if change.old is None else _("{name} from {old} to {new}")
        if change.old == change.new:  # Another change would move it, through its formula.
            template = _("{name} kept at {new}")
        old, new = shown_change(variable, change, definition.text)
        if variable.steps:
            old, new = (_("“{name}”").format(name=name) for name in (old, new))
        phrases.append(template.format(name=definition.text(variable.label), old=old, new=new))
    said = _("{changes} would give “{grade}”.")
    return said.format(changes="; ".join(phrases), grade=definition.text(lift.grade))
