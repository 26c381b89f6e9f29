"""Numbers that a methodologist would have typed."""

import math


def round_step(rough: float) -> float:
    """The largest of … 0.1, 0.5, 1, 5, 10 … that is no more than `rough`."""
    power = 10.0 ** math.floor(math.log10(rough) + 1e-9)
    return tidy(5 * power if 5 * power <= rough * (1 + 1e-9) else power)


def to_step(value: float, step: float) -> float:
    return tidy(round(value / step) * step)


def significant(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}") + 0.0


def tidy(value: float) -> float:
    return significant(value, 12)


def roundest_between(low: float, high: float) -> float:
    """The number with the fewest digits that is above `low` and below `high`."""
    middle, step = (low + high) / 2, round_step(high - low) * 10
    for _ in range(4):
        if low < (found := to_step(middle, step)) < high:
            return found
        step = round_step(step / 2)
    return middle
