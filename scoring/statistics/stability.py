"""How the spread of grades shifts, and how firms move between them."""

import numpy as np
from numpy.typing import NDArray

from scoring.arrays import Indices

SHIFTED, UNSTABLE = 0.1, 0.25
"""The usual limits of the population stability index."""


def psi(before: Indices, after: Indices) -> float:
    """Σ (a − b) · ln(a / b) over the shares of two sets of counts. An empty cell counts as 1/2."""
    used = (before > 0) | (after > 0)
    old, new = (np.maximum(counts[used], 0.5) for counts in (before, after))
    old, new = old / old.sum(), new / new.sum()
    return float(((new - old) * np.log(new / old)).sum())


def migration(before: Indices, after: Indices, grades: int) -> NDArray[np.intp]:
    """How many firms went from the row's grade to the column's."""
    return np.bincount(before * grades + after, minlength=grades**2).reshape(grades, grades)
