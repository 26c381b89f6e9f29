"""Whether a ratio that was given ready-made can be true, alone and beside its row's own items."""

from typing import NamedTuple

import numpy as np

from scoring import remarks
from scoring.arrays import Floats, Mask
from scoring.definition import Variable
from scoring.inputs.periods import NONE
from scoring.inputs.quantity import Quantity
from scoring.ratios import BY_KEY

_ROUNDING = 0.005
"""Of a range's end. Amounts are filed rounded, so a true share can come out as 1.002."""
_FAR = 1.5
"""Definitions of one ratio differ a little, as over closing or average assets. This is more."""


class Comparison(NamedTuple):
    """How given values stand to computed ones. A row with nothing to compare is in no mask."""

    hundredfold: Mask
    hundredth: Mask
    far: Mask
    """Any other large gap."""
    compared: Mask


def impossible(variable: Variable, values: Floats) -> Mask:
    found = np.zeros(len(values), np.bool_)
    if (low := variable.possible_low) is not None:
        found |= values < low - _ROUNDING * abs(low)
    if (high := variable.possible_high) is not None:
        found |= values > high + _ROUNDING * abs(high)
    return found


def is_ratio(variable: Variable) -> bool:
    """Whether it has a formula that a given value should agree with. A verdict need not."""
    if variable.steps or not variable.formula:
        return False
    standard = BY_KEY.get(variable.key)
    return "/" in variable.formula or bool(standard and "/" in standard.formula)


def compare(variable: Variable, given: Floats, computed: Quantity) -> Comparison:
    own = computed.values
    compared = np.isfinite(given) & np.isfinite(own) & ~computed.faulty
    with np.errstate(all="ignore"):
        times, gap = given / own, np.abs(given - own)
    hundredfold = compared & (times > 100 / _FAR) & (times < 100 * _FAR)
    hundredth = compared & (times > 0.01 / _FAR) & (times < 0.01 * _FAR)
    near = (times >= 1 / _FAR) & (times <= _FAR) | (gap <= _slight(variable))
    far = compared & ~(near | hundredfold | hundredth)
    for remark, rows in computed.notes.items():
        if remark.template == remarks.ESTIMATED:
            far &= ~rows  # The estimate is the likelier to be off.
    return Comparison(hundredfold, hundredth, far, compared)


def disputed(quantity: Quantity) -> Mask:
    """The rows that a comparison with their items left unscored or noted."""
    rows = np.zeros(len(quantity.values), np.bool_)
    for fault, cells in quantity.faults.items():
        if fault.kind in ("hundredfold", "hundredth"):
            rows |= cells != NONE
    for remark, noted in quantity.notes.items():
        if remark.template == remarks.RATIO_CONFLICT:
            rows |= noted
    return rows


def _slight(variable: Variable) -> float:
    """The gap that rounding explains, however small the ratio."""
    return 1.0 if variable.percent or variable.key.endswith("_days") else 0.01
