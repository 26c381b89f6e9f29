"""Evaluates a formula's tree on whole columns. NaN is missing; conditions give 1, 0 or missing."""

from collections.abc import Callable
from functools import reduce

import numpy as np

from scoring import remarks
from scoring.arrays import Floats, settle
from scoring.formulas import Node
from scoring.inputs.columns import Columns
from scoring.inputs.quantity import Quantity
from scoring.remarks import Remark

Lookup = Callable[[str], Quantity]


def calculate(node: Node, lookup: Lookup, columns: Columns) -> Quantity:
    if isinstance(node, str):
        return lookup(node)
    if isinstance(node, float):
        return Quantity(np.full(columns.size, node))
    if node.operation == "years_ago":
        subject, years = node.arguments
        assert isinstance(years, float)
        links = columns.periods.years_ago(int(years))
        return calculate(subject, lookup, columns).earlier(links, columns.damaged)
    parts = [calculate(argument, lookup, columns) for argument in node.arguments]
    if node.operation == "if":
        return _choose(*parts)
    if node.operation in ("previous", "average"):
        earlier = parts[0].earlier(columns.periods.previous, columns.damaged)
        return earlier if node.operation == "previous" else _average(parts[0], earlier)
    values = _OPERATIONS[node.operation](*(part.values for part in parts))
    return reduce(Quantity.absorb, parts, Quantity(values))


def _choose(condition: Quantity, yes: Quantity, no: Quantity) -> Quantity:
    chosen = Quantity(np.full_like(condition.values, np.nan)).absorb(condition)
    chosen.fill(yes, np.abs(condition.values) > 0)
    chosen.fill(no, condition.values == 0)
    return chosen


def _average(closing: Quantity, opening: Quantity) -> Quantity:
    alone = np.isnan(opening.values)
    mean = np.where(alone, closing.values, (closing.values + opening.values) / 2)
    opening.causes.clear()
    average = Quantity(mean).absorb(closing).absorb(opening)
    remarks.mark(average.notes, Remark(remarks.CLOSING), alone & ~np.isnan(closing.values))
    return average


def _cancelled(total: Floats, part: Floats) -> Floats:
    # 0.3 - 0.1 - 0.2 must be 0, or equity would have a sign and 0/0 would be infinite.
    total[np.abs(total) < 1e-14 * np.abs(part)] = 0
    return total


def _comparison(compare: np.ufunc) -> Callable[[Floats, Floats], Floats]:
    return lambda a, b: np.where(np.isnan(a) | np.isnan(b), np.nan, compare(settle(a), settle(b)))


def _truth(values: Floats) -> Floats:
    return np.abs(np.sign(values))


_OPERATIONS: dict[str, Callable[..., Floats]] = {
    "+": lambda a, b: _cancelled(a + b, a),
    "-": lambda a, b: _cancelled(a - b, a),
    "*": np.multiply,
    "/": lambda a, b: a / (b + 0.0),  # -0.0 + 0.0 is 0.0, so x/0 has the sign of x.
    "^": lambda a, b: np.where(np.isnan(a) | np.isnan(b), np.nan, a**b),
    "negative": np.negative,
    "abs": np.abs,
    "ln": np.log,
    "sqrt": np.sqrt,
    "min": lambda *parts: reduce(np.minimum, parts),
    "max": lambda *parts: reduce(np.maximum, parts),
    "<": _comparison(np.less),
    "<=": _comparison(np.less_equal),
    ">": _comparison(np.greater),
    ">=": _comparison(np.greater_equal),
    "==": _comparison(np.equal),
    "!=": _comparison(np.not_equal),
    # One side can settle these even when the other is missing.
    "and": lambda a, b: np.where((a == 0) | (b == 0), 0.0, _truth(a) * _truth(b)),
    "or": lambda a, b: np.where((np.abs(a) > 0) | (np.abs(b) > 0), 1.0, _truth(a) + _truth(b)),
    "not": lambda a: 1 - _truth(a),
}
