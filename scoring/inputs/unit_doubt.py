"""Amounts that leap between a firm's periods as if their unit had changed."""

from collections.abc import Callable

import numpy as np
import polars as pl

from scoring.arrays import Floats, Indices, Mask

SUSPECT_FACTOR = 100
FORMS = (
    ("total_assets", "current_assets", "current_liabilities"),
    ("net_sales", "cost_of_goods_sold"),
)
"""Each form may be in a unit of its own. Its first item finds a leap, and the rest confirm it."""


def unit_doubts(firms: pl.Series, ends: pl.Series, amounts: Callable[[str], Floats]) -> Mask:
    """The rows on both sides of a leap: which is right is unknown, and one feeds the other.

    `amounts` gives an item's column, or one NaN if there is none.
    """
    found = np.zeros(len(firms), np.bool_)
    forms = [form for form in FORMS if _spans_a_leap(amounts(form[0]))]
    if not forms or ends.min() == ends.max():
        return found
    order, codes = _by_firm_and_time(firms, ends)
    for lead, *others in forms:
        values = amounts(lead)[order]
        has = np.flatnonzero(values > 0)
        growth = values[has[1:]] / values[has[:-1]]
        leaps = np.flatnonzero(np.maximum(growth, 1 / growth) >= SUSPECT_FACTOR)
        leaps = leaps[codes[has[leaps]] == codes[has[leaps + 1]]]
        before, after, rises = order[has[leaps]], order[has[leaps + 1]], growth[leaps] > 1
        small, large = np.where(rises, before, after), np.where(rises, after, before)
        agreed = np.ones(len(leaps), np.bool_)
        for item in others:
            other = np.broadcast_to(amounts(item), len(firms))
            both = (other[small] > 0) & (other[large] > 0)
            agreed &= ~both | (other[large] >= other[small] * SUSPECT_FACTOR)
        found[small[agreed]] = found[large[agreed]] = True
    return found


def _spans_a_leap(values: Floats) -> bool:
    least = np.min(values, where=values > 0, initial=np.inf)
    return bool(np.fmax.reduce(values, initial=0) >= least * SUSPECT_FACTOR)


def _by_firm_and_time(firms: pl.Series, ends: pl.Series) -> tuple[Indices, Indices]:
    """The dated rows in order, and a number for each one's firm. Hashes sort faster than codes."""
    rows = pl.DataFrame({"firm": firms.hash(), "end": ends}).with_row_index("row")
    rows = rows.filter(firms.is_not_null() & ends.is_not_null())
    codes, days = rows["firm"].to_numpy(), rows["end"].to_physical().to_numpy()
    # A day's number fits in the hash's low bits, so one sort does for both.
    order = np.argsort((codes >> 17 << 17) | (days + (1 << 16)).clip(0, (1 << 17) - 1).astype("u8"))
    return rows["row"].to_numpy()[order].astype(np.intp), codes[order].view(np.intp)
