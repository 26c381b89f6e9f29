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
    forms = [form for form in FORMS if len(amounts(form[0])) > 1]
    if not forms or ends.min() == ends.max():
        return found
    heaps = (firms.hash() % (4 * len(firms))).to_numpy().astype(np.intp)
    for lead, *others in forms:
        values = amounts(lead)
        before, after = _neighbours(firms, ends, _suspects(heaps, values))
        rises = values[after] > values[before]
        small, large = np.where(rises, before, after), np.where(rises, after, before)
        leaps = np.ones(len(small), np.bool_)
        for item in (lead, *others):
            each = np.broadcast_to(amounts(item), len(firms))
            both = (each[small] > 0) & (each[large] > 0)
            leaps &= ~both | (each[large] >= each[small] * SUSPECT_FACTOR)
        found[small[leaps]] = found[large[leaps]] = True
    if not found.any():
        return found
    # The leap may be to a filing's earlier column, which stands beside its period's own row.
    periods = pl.DataFrame({"firm": firms, "end": ends}).with_row_index("row")
    found[periods.join(periods.filter(found), on=("firm", "end"), how="semi")["row"]] = True
    return found


def _suspects(heaps: Indices, values: Floats) -> Indices:
    """Rows in a heap whose amounts lie far apart. A firm is in one heap, so few need sorting."""
    rows = np.flatnonzero(values > 0)
    heaps, values = heaps[rows], values[rows].astype(np.float32)
    least = np.full(heaps.max(initial=0) + 1, np.inf, np.float32)
    np.minimum.at(least, heaps, values)
    wide = np.zeros(len(least), np.bool_)
    # Half the factor, so that rounding loses none.
    wide[heaps[values >= least[heaps] * (SUSPECT_FACTOR / 2)]] = True
    return rows[wide[heaps]]


def _neighbours(firms: pl.Series, ends: pl.Series, rows: Indices) -> tuple[Indices, Indices]:
    """Among these rows, each pair of one firm's that follow each other in time."""
    dated = pl.DataFrame({"firm": firms.gather(rows), "end": ends.gather(rows), "row": rows})
    dated = dated.drop_nulls().sort("firm", "end", maintain_order=True)
    pairs = dated.select(pl.col("row").shift().alias("before"), "row").filter(
        dated["firm"] == dated["firm"].shift()
    )
    return pairs["before"].to_numpy(), pairs["row"].to_numpy()
