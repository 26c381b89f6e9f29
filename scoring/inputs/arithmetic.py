"""Evaluates a formula's tree on whole columns. NaN is missing; conditions give 1, 0 or missing."""

from collections.abc import Callable
from functools import reduce

import numpy as np

from scoring import remarks
from scoring.arrays import Floats, Indices, Mask, settle
from scoring.formulas import Call, Node
from scoring.inputs.columns import Columns
from scoring.inputs.quantity import Quantity
from scoring.language import Sentence
from scoring.remarks import Marks, Remark

Lookup = Callable[[str], Quantity]
LOOKING_BACK = ("previous", "average", "years_ago")


def calculate(node: Node, lookup: Lookup, columns: Columns) -> Quantity:
    if isinstance(node, str):
        return lookup(node)
    if isinstance(node, float):
        return Quantity(np.full(columns.size, node))
    if node.operation in LOOKING_BACK:
        subject = calculate(node.arguments[0], lookup, columns)
        earlier = subject.earlier(earlier_rows(node, subject, columns), columns.damaged)
        return _average(subject, earlier) if node.operation == "average" else earlier
    parts = [calculate(argument, lookup, columns) for argument in node.arguments]
    if node.operation == "if":
        return _choose(*parts)
    values = _OPERATIONS[node.operation](*(part.values for part in parts))
    return reduce(Quantity.absorb, parts, Quantity(values))


def earlier_rows(call: Call, subject: Quantity, columns: Columns) -> Indices:
    """The row that each row looks back to. A period that lacks the subject is passed over."""
    missing = np.isnan(subject.values) | _marked(subject.notes, remarks.TOOK_VALUE)
    lacks = missing & _marked(subject.causes, remarks.BLANK)
    # A bad cell is not a blank one: passing over it would hide it.
    has = ~lacks | subject.faulty | columns.damaged
    if call.operation == "years_ago":
        years = call.arguments[1]
        assert isinstance(years, float)
        return columns.periods.years_ago(int(years), has)
    return columns.periods.previous_with(has)


def _marked(marks: Marks, template: Sentence) -> Mask:
    found = (rows for remark, rows in marks.items() if remark.template == template)
    return reduce(np.logical_or, found, np.zeros(1, np.bool_))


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
