"""Which row holds a firm's earlier period, whatever the order of the rows."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import polars as pl

from scoring.arrays import Indices, Mask

NONE = -1
_SPAN = 1 << 23  # More days than the calendar has, so a firm and a date pack into one number.
_ALMOST_A_YEAR = 350  # Days: a year of 52 weeks is a year too.


@dataclass(frozen=True)
class Periods:
    """Links each row to the rows of its firm's earlier periods."""

    size: int
    rows: Indices
    """The rows with a firm and a period; the other arrays run along it."""
    firms: Indices
    days: Indices
    months: Indices
    history: Mask

    @classmethod
    def unknown(cls, size: int) -> "Periods":
        none = np.zeros(0, np.intp)
        return cls(size, none, none, none, none, np.zeros(0, np.bool_))

    @classmethod
    def link(cls, firms: pl.Series, ends: pl.Series, history: Mask) -> "Periods":
        end = pl.col("end")
        dated = (
            pl.DataFrame({"firm": firms, "end": ends, "history": history})
            .with_row_index("row")
            .drop_nulls()
            .select(
                pl.col("row").cast(pl.Int64),
                pl.col("row").first().over("firm").cast(pl.Int64).alias("firm"),
                (end.cast(pl.Int64) + _SPAN // 2).alias("day"),
                (end.dt.year().cast(pl.Int64) * 12 + end.dt.month()).alias("month"),
                "history",
            )
        )
        return cls(len(firms), *(column.to_numpy() for column in dated))

    @cached_property
    def previous(self) -> Indices:
        """Each row's latest earlier row, or NONE."""
        return self._latest(np.ones(len(self.rows), np.bool_))

    def previous_with(self, has: Mask) -> Indices:
        """Each row's latest earlier row among those marked; with none marked, `previous`."""
        links = self.previous
        if has[self.rows].all():
            return links
        found = self._latest(has[self.rows])
        return np.where(found == NONE, links, found)

    def years_ago(self, years: int, has: Mask | None = None) -> Indices:
        """Each row's row that ends in the same month so many years before, or NONE."""
        keys, place = self._keys(self.months)
        owners = self._owners(len(keys), place, None if has is None else has[self.rows])
        wanted = keys - 12 * years
        found = np.searchsorted(keys, wanted)
        return self._spread(np.where(keys[found] == wanted, owners[found], NONE)[place])

    def _latest(self, has: Mask) -> Indices:
        keys, place = self._day_keys
        held, lasting = np.zeros((2, len(keys)), np.bool_)
        held[place[has]] = True
        # An interim filing's comparative column serves that filing, and not the year between.
        lasting[place[has & (~self.history | (self.months % 12 == 0))]] = True
        last = np.append(NONE, _last_marked(lasting)[:-1])[: len(keys)]
        if (comparative := held & ~lasting).any():
            year_before = np.searchsorted(keys, keys - _ALMOST_A_YEAR)
            last = np.maximum(last, np.append(NONE, _last_marked(comparative))[year_before])
        same_firm = (last != NONE) & (keys[last] // _SPAN == keys // _SPAN)
        owners = self._owners(len(keys), place, has)
        return self._spread(np.where(same_firm, owners[last], NONE)[place])

    @cached_property
    def _day_keys(self) -> tuple[Indices, Indices]:
        return self._keys(self.days)

    def _keys(self, times: Indices) -> tuple[Indices, Indices]:
        """The sorted (firm, time) keys, and each row's place among them."""
        return np.unique(self.firms * _SPAN + times, return_inverse=True)

    def _owners(self, count: int, place: Indices, has: Mask | None) -> Indices:
        """The row that speaks for each key: a real one, unless only a history row has the value."""
        owners = np.full(count, NONE, np.intp)
        real = ~self.history
        marked = () if has is None else (self.history & has, real & has)
        for rows in (self.history, real, *marked):
            owners[place[rows]] = self.rows[rows]
        # Two rows for one period: choosing either would be a guess.
        owners[np.bincount(place[real], minlength=count) > 1] = NONE
        return owners

    def _spread(self, links: Indices) -> Indices:
        whole = np.full(self.size, NONE, np.intp)
        whole[self.rows] = links
        return whole


def _last_marked(marks: Mask) -> Indices:
    """For each place, the last marked one up to it, or NONE."""
    return np.maximum.accumulate(np.where(marks, np.arange(len(marks)), NONE))
