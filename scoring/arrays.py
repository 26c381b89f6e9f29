"""Array types, and the rounding that keeps a computed value on its boundary."""

import math
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]
Indices: TypeAlias = NDArray[np.intp]


def settle(values: Floats) -> Floats:
    """Round off arithmetic noise: to 12 decimals, and to 15 digits or so for large values.

    0.9 / 4 is then the very 0.225 that a methodologist typed, and comparisons can be exact.
    """
    settled = values.round(12)
    if values.size and (np.fmax.reduce(values) >= 1e3 or np.fmin.reduce(values) <= -1e3):
        large = np.flatnonzero(np.abs(values) >= 1e3)
        found = values[large]
        scale = 10.0 ** np.clip(13 - np.floor(np.log10(np.abs(found))), 0, None)
        settled[large] = np.where(scale > 1, np.rint(found * scale) / scale, found)
    return settled


def settled(value: float) -> float:
    if -1e3 < value < 1e3:
        # The very steps of NumPy's rounding, without the cost of an array.
        return math.copysign(round(float(value) * 1e12), value) / 1e12
    with np.errstate(all="ignore"):
        return float(settle(np.array([value]))[0])
