"""Exact areas and moments of clipped straight-sided output terms.

Cut at height a, a shape has the area ∫₀ᵃ width(h) dh. Between the heights of its corners the
width is linear in h and the moment quadratic, so both integrals are short polynomials in a.
The max of several clipped shapes follows by inclusion and exclusion, since the min of clipped
shapes is their overlap clipped at the least of the heights. Curved terms go the same way, with
tables made from their samples in place of the polynomials.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise
from typing import Protocol

import numpy as np

from scoring.arrays import Floats
from scoring.shapes import MembershipFunction

_MOST_OVERLAPS = 200
_MOST_SAMPLED_TERMS = 7


class Piece(Protocol):
    def add(self, height: Floats, area: Floats, moment: Floats, sign: float = 1.0) -> None:
        """Add the area and the moment of what is left below each firm's height."""


Pieces = list[tuple[tuple[int, ...], Piece]]
"""Sets of output terms, by index, each with what they have in common."""


@dataclass(frozen=True)
class Outline:
    """A function that is straight on each piece: its values at the pieces' left and right ends."""

    knots: Floats
    left: Floats
    right: Floats

    def overlap(self, other: "Outline") -> "Outline":
        return Outline(
            self.knots, np.minimum(self.left, other.left), np.minimum(self.right, other.right)
        )

    @property
    def empty(self) -> bool:
        return not (self.left.any() or self.right.any())


def outlines(terms: Sequence[MembershipFunction], low: float, high: float) -> list[Outline]:
    """The terms on 0..1 for low..high, over common pieces within which no two cross."""
    corners = [(point - low) / (high - low) for term in terms for point in term.positions]

    def trace(points: Sequence[float]) -> list[Outline]:
        knots = np.unique(np.round(np.clip(points, 0, 1), 14))
        x = low + knots * (high - low)
        found = []
        for term in terms:
            # From inside each piece, since a vertical side makes the value at a knot ambiguous.
            a, b = (term.membership(x[:-1] + np.diff(x) * t) for t in (0.25, 0.75))
            ends = np.round([1.5 * a - 0.5 * b, 1.5 * b - 0.5 * a], 13).clip(0, 1)
            found.append(Outline(knots, ends[0], ends[1]))
        return found

    points = [0.0, 1.0, *corners]
    for one, other in combinations(trace(points), 2):
        start, end = one.left - other.left, one.right - other.right
        for piece in np.flatnonzero(start * end < 0):
            x0, x1 = one.knots[piece : piece + 2]
            points.append(x0 + (x1 - x0) * start[piece] / (start[piece] - end[piece]))
    return trace(points)


class Clipped:
    """The area and moment of one outline, as functions of the height it is cut at."""

    def __init__(self, outline: Outline) -> None:
        x0, x1 = outline.knots[:-1], outline.knots[1:]
        y0, y1 = outline.left, outline.right
        self._bands: list[tuple[float, float, Floats]] = []
        for foot, top in pairwise(np.unique([0.0, *y0, *y1])):
            whole = np.minimum(y0, y1) >= top
            cut = ~whole & (np.maximum(y0, y1) >= top)
            # A cut piece's edge is at p + q·t, t above the foot; its other end is fixed.
            q = (x1 - x0)[cut] / (y1 - y0)[cut]
            p = x0[cut] + q * (foot - y0[cut])
            side, fixed = -np.sign(q), np.where(q > 0, x1[cut], x0[cut])
            area = (x1 - x0)[whole].sum() + side @ (p - fixed), side @ q / 2
            moment = (
                ((x1**2 - x0**2)[whole].sum() + side @ (p**2 - fixed**2)) / 2,
                side @ (p * q) / 2,
                side @ q**2 / 6,
            )
            self._add_band(foot, top, np.array([*area, *moment]))

    def _add_band(self, foot: float, top: float, terms: Floats) -> None:
        if self._bands:
            # Where only another term has a corner, the band below carries straight on.
            start, _, (a1, a2, m1, m2, m3) = self._bands[-1]
            d = foot - start
            carried = (a1 + 2 * a2 * d, a2, m1 + (2 * m2 + 3 * m3 * d) * d, m2 + 3 * m3 * d, m3)
            if (np.abs(terms - carried) <= 1e-12).all():
                self._bands[-1] = (start, top, self._bands[-1][2])
                return
        self._bands.append((foot, top, terms))

    def add(self, height: Floats, area: Floats, moment: Floats, sign: float = 1.0) -> None:
        for foot, top, terms in self._bands:
            a1, a2, m1, m2, m3 = (sign * terms).tolist()
            t = (height - foot).clip(0, top - foot) if foot else np.minimum(height, top)
            area += t * (a1 + t * a2)
            moment += t * (m1 + t * (m2 + t * m3))


def overlaps(terms: Sequence[Outline]) -> Pieces | None:
    """Every set of terms that overlap, single ones included; None if they are too many."""
    found: list[tuple[tuple[int, ...], Outline]] = [
        ((index,), term) for index, term in enumerate(terms) if not term.empty
    ]
    for members, outline in found:  # Grows as it is walked.
        for index in range(members[-1] + 1, len(terms)):
            if not (shared := outline.overlap(terms[index])).empty:
                found.append(((*members, index), shared))
        if len(found) > _MOST_OVERLAPS:
            return None
    return [(members, Clipped(outline)) for members, outline in found]


class Sampled:
    """A curve by its samples: those below the cut count whole, and the others up to the cut."""

    def __init__(self, x: Floats, widths: Floats, curve: Floats) -> None:
        order = np.argsort(curve, kind="stable")
        self._levels = curve[order]
        weights = np.array([widths, widths * x])[:, order]
        self._below = np.pad((weights * self._levels).cumsum(axis=1), ((0, 0), (1, 0)))
        self._above = np.pad(weights[:, ::-1].cumsum(axis=1)[:, ::-1], ((0, 0), (0, 1)))

    def add(self, height: Floats, area: Floats, moment: Floats, sign: float = 1.0) -> None:
        cut = self._levels.searchsorted(height)
        for total, below, above in zip((area, moment), self._below, self._above, strict=True):
            total += sign * (below[cut] + height * above[cut])


def sampled_overlaps(x: Floats, widths: Floats, curves: Sequence[Floats]) -> Pieces | None:
    """Curves with tails all overlap, so past a few terms their sets are too many."""
    if len(curves) > _MOST_SAMPLED_TERMS:
        return None
    terms = range(len(curves))
    sets = [members for size in terms for members in combinations(terms, size + 1)]
    shared = [(members, np.min([curves[term] for term in members], axis=0)) for members in sets]
    return [(members, Sampled(x, widths, curve)) for members, curve in shared if curve.any()]
