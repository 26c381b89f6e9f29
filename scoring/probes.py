"""Values that stand for a variable's terms, for example firms and for searching."""

from itertools import pairwise

import numpy as np

from scoring.arrays import Floats, settle
from scoring.definition import Variable
from scoring.terms import Fuzzifier, Input, landmarks, span


def allowed(variable: Variable, values: Floats) -> Floats:
    """Those of the values that the variable can take."""
    if variable.outside != "allow":
        low = -np.inf if variable.low is None else variable.low
        high = np.inf if variable.high is None else variable.high
        values = values[(values >= low) & (values <= high)]
    if variable.possible_low is not None:
        values = values[values >= variable.possible_low]
    if variable.possible_high is not None:
        values = values[values <= variable.possible_high]
    return values


def telling_values(variable: Variable) -> Floats:
    """Steps, then a point between each two landmarks, then the landmarks themselves."""
    low, high = span(variable)
    marks = sorted({low, high, *landmarks(variable)})
    between = [(a + b) / 2 for a, b in pairwise(marks)]
    beyond = (marks[0] - (high - low), marks[-1] + (high - low))
    points = np.array([*(step.value for step in variable.steps), *between, *marks, *beyond])
    inside = (points >= low) & (points <= high)
    return allowed(variable, settle(np.concatenate([points[inside], points[~inside]])))


def term_values(variable: Variable) -> dict[str, float]:
    """For each term that some value belongs to, the value that belongs to it most clearly."""
    values = telling_values(variable)
    if not variable.terms or not len(values):
        return {}
    with np.errstate(all="ignore"):
        degrees = np.array(Fuzzifier(variable).memberships(Input(values)))
    found = {}
    for key, own in zip(variable.term_keys, degrees, strict=True):
        if own.max() > 0:
            # The first of equals is a step or lies mid-interval, and is within the range.
            found[key] = float(
                values[np.round(own, 2).argmax() if own.max() > 0.01 else own.argmax()]
            )
    return found


def ladder(variable: Variable) -> list[float]:
    """Typical values: from worst to best where the variable has an order."""
    if variable.takes_term_names:
        values = term_values(variable)
        ranked = [
            values[t.key] for t in variable.worst_to_best or variable.terms if t.key in values
        ]
        if ranked:
            return ranked
    points = sorted(step.value for step in variable.steps) or np.linspace(*span(variable), 5)
    found: list[float] = settle(np.array(points)).tolist()
    return found[::-1] if variable.better == "lower" else found
