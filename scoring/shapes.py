"""Free membership functions."""

import math

import numpy as np

from scoring.arrays import Floats
from scoring.definition import Shape

STRAIGHT = ("triangle", "trapezoid", "rising", "falling")


def membership(shape: Shape, x: Floats) -> Floats:
    p = shape.parameters
    match shape.kind:
        case "triangle" | "trapezoid":
            sides = _rising(x, p[0], p[1])
            return _unit(np.minimum(sides, _falling(x, p[-2], p[-1]), out=sides))
        case "rising":
            return _unit(_rising(x, p[0], p[1]))
        case "falling":
            return _unit(_falling(x, p[0], p[1]))
        case "s":
            return _smooth(_unit(_rising(x, p[0], p[1])))
        case "z":
            return _smooth(_unit(_falling(x, p[0], p[1])))
        case "bell":
            return 1 / (1 + np.abs((x - p[0]) / p[1]) ** (2 * p[2]))
        case "gaussian" | "sigmoid":
            return np.exp(log_membership(shape, x))


def log_membership(shape: Shape, x: Floats) -> Floats:
    """Exact far into the tails, where the membership itself underflows to 0."""
    p = shape.parameters
    if shape.kind == "gaussian":
        return -0.5 * ((x - p[0]) / p[1]) ** 2
    if shape.kind == "sigmoid":
        return -np.logaddexp(0.0, -p[1] * (x - p[0]))
    return np.log(membership(shape, x))


def landmarks(shape: Shape) -> tuple[float, ...]:
    """The points where the shape bends or peaks, from where it starts to where it ends."""
    p = shape.parameters
    match shape.kind:
        case "gaussian":
            reach = 3 * p[1]
        case "bell":
            reach = 2.5 * p[1]
        case "sigmoid":
            reach = math.log(99) / abs(p[1])
        case _:
            return p
    return (p[0] - reach, p[0], p[0] + reach)


def _rising(x: Floats, start: float, end: float) -> Floats:
    if start == end:
        return (x >= start).astype(np.float64)
    line = x - start
    line /= end - start
    return line


def _falling(x: Floats, start: float, end: float) -> Floats:
    if start == end:
        return (x <= start).astype(np.float64)
    line = end - x
    line /= end - start
    return line


def _unit(values: Floats) -> Floats:
    return values.clip(0.0, 1.0, out=values)


def _smooth(t: Floats) -> Floats:
    """The quadratic S curve."""
    return np.where(t <= 0.5, 2 * t * t, 1 - 2 * (1 - t) ** 2)
