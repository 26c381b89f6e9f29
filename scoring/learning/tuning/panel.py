"""Sets a rule base's tunable numbers to new values, keeping terms and grades in their order."""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise

from scoring.definition import Definition, Term, Variable
from scoring.learning.rounding import round_step, tidy
from scoring.learning.tuning.knobs import Knob, points, spread_keys
from scoring.shapes.base import Position

_LEAST_GAP = 0.2
"""Neighbours keep this share of the distance between them, so that no term is squeezed out."""


class Panel:
    """All the knobs of one rule base."""

    def __init__(self, definition: Definition, knobs: Sequence[Knob]) -> None:
        self.definition = definition
        self.knobs = {knob.key: knob for knob in knobs}

    def turned(self, wanted: Mapping[str, float]) -> tuple[Definition, dict[str, float]]:
        """The rule base, and the round values that the knobs took."""
        taken = {key: knob.nearest(wanted.get(key, knob.value)) for key, knob in self.knobs.items()}
        old = self.definition
        grades = old.scale.grades
        bounded = [grade for grade in grades[:-1] if f"grade.{grade.key}" in taken]
        bounded.sort(key=lambda grade: grade.bound or 0.0)
        bounds = [grade.bound or 0.0 for grade in bounded]
        self._order([f"grade.{grade.key}" for grade in bounded], bounds, [0.0] * len(bounds), taken)
        changes = {
            "variables": tuple(self._variable(variable, taken) for variable in old.variables),
            "groups": tuple(
                group.replace(weight=taken.get(f"group.{group.key}", group.weight))
                for group in old.groups
            ),
            "rules": tuple(
                rule.model_copy(update={"weight": taken.get(f"rule.{number}", rule.weight)})
                for number, rule in enumerate(old.rules, 1)
            ),
            "scale": old.scale.replace(
                grades=tuple(g.replace(bound=taken.get(f"grade.{g.key}", g.bound)) for g in grades)
            ),
        }
        return old.model_copy(update=changes), taken

    def _variable(self, variable: Variable, taken: dict[str, float]) -> Variable:
        key, old = variable.key, points(variable)
        word = "boundary" if variable.boundaries else "point"
        numbers = range(1, len(old) + 1)
        blur_keys = [f"{key}.blur.{number}" for number in numbers]
        old_blurs = variable.blurs
        least_blurs = [
            self.knobs[name].low if name in self.knobs else blur
            for name, blur in zip(blur_keys, old_blurs or [0.0] * len(old), strict=True)
        ]
        new = self._order([f"{key}.{word}.{n}" for n in numbers], old, least_blurs, taken)
        changes: dict[str, object] = {"weight": taken.get(f"{key}.weight", variable.weight)}
        if not variable.boundaries:
            moved = dict(zip(old, new, strict=True))
            changes["terms"] = tuple(_term(variable, term, moved, taken) for term in variable.terms)
            return variable.model_copy(update=changes)
        blurs = [taken.get(name, blur) for name, blur in zip(blur_keys, old_blurs, strict=True)]
        _fit_blurs(new, blurs, least_blurs)
        taken.update({n: blur for n, blur in zip(blur_keys, blurs, strict=True) if n in taken})
        if (new, tuple(blurs)) != (old, old_blurs):
            # Written out, since a blur that follows its neighbours would move with them.
            changes["boundaries"] = tuple(
                boundary.model_copy(update={"at": at, "blur": tidy(blur)})
                for boundary, at, blur in zip(variable.boundaries, new, blurs, strict=True)
            )
        return variable.model_copy(update=changes)

    def _order(
        self, keys: list[str], old: list[float], blurs: list[float], taken: dict[str, float]
    ) -> list[float]:
        """The points in ascending order, each within its limits and with room for the blurs."""
        gaps = [
            min(max(_LEAST_GAP * (b - a), blurs[n] + blurs[n + 1]), b - a)
            for n, (a, b) in enumerate(pairwise(old))
        ]
        knobs = [self.knobs.get(key) for key in keys]
        ceilings = [knob.high if knob else at for knob, at in zip(knobs, old, strict=True)]
        for n in reversed(range(len(gaps))):
            ceilings[n] = min(ceilings[n], ceilings[n + 1] - gaps[n])
        new = [taken.get(key, at) for key, at in zip(keys, old, strict=True)]
        for n, knob in enumerate(knobs):
            if knob and knob.is_free:
                floor = max(new[n - 1] + gaps[n - 1], knob.low) if n else knob.low
                new[n] = taken[knob.key] = _between(new[n], floor, ceilings[n], knob.step)
        return new


def _between(value: float, low: float, high: float, step: float) -> float:
    if tidy(low) <= value <= tidy(high):
        return value
    edge, inward = (low, math.ceil) if value < low else (high, math.floor)
    rounded = tidy(inward(tidy(edge / step)) * step)
    return rounded if low <= rounded <= high else tidy(edge)


def _fit_blurs(cuts: list[float], blurs: list[float], least: list[float]) -> None:
    """Narrows neighbours that would overlap."""
    for n, (a, b) in enumerate(pairwise(cuts)):
        spare = blurs[n] - least[n] + blurs[n + 1] - least[n + 1]
        if (excess := blurs[n] + blurs[n + 1] - (b - a)) > 1e-10 * (b - a) and spare > 0:
            for at in (n, n + 1):
                if blurs[at] > least[at]:
                    narrowed = blurs[at] - (blurs[at] - least[at]) * min(excess / spare, 1.0)
                    step = round_step(narrowed / 10)
                    blurs[at] = max(tidy(math.floor(narrowed / step) * step), least[at])


def _term(
    variable: Variable, term: Term, moved: Mapping[float, float], taken: Mapping[str, float]
) -> Term:
    if term.shape is None:
        return term
    spreads = {p.index: taken[k] for p, k in spread_keys(variable, term).items() if k in taken}
    function = term.shape.function
    new = tuple(
        moved[old] if isinstance(parameter, Position) else spreads.get(parameter.index, old)
        for parameter, old in zip(function.parameters, function.values, strict=True)
    )
    return term.model_copy(update={"shape": term.shape.model_copy(update={"parameters": new})})
