"""Flags: facts that whoever reads a grade must see, whichever rule base gave it.

A flag changes no score. There are three ways to raise one:

- while values are worked out, `Quantity.raise_flag`;
- by a note, the engine's or the reader's, that is listed in `BY_NOTE`;
- on a firm table, `with_flag`, for what only the reader or the portfolio knows.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
import polars as pl

from scoring.arrays import Mask
from scoring.language import gettext, gettext_noop
from scoring.table import FLAGS

SEPARATOR = ";"
NOT_RECORDED = "not_recorded"
"""In an export of results that were stored without flags. A blank cell would say “none”."""
MOST_DAYS_LATE = 30


@dataclass(frozen=True)
class Flag:
    """Its code is stored and given to programs. Its words are in the reader's language."""

    code: str
    english_name: str
    english_meaning: str
    grave: bool = False
    """It speaks against the firm. The others say how far to trust the grade."""

    @property
    def name(self) -> str:
        return gettext(self.english_name)

    @property
    def meaning(self) -> str:
        return gettext(self.english_meaning) if self.english_meaning else ""


BANKRUPT = Flag(
    "bankrupt",
    gettext_noop("Bankrupt"),
    gettext_noop("The firm has been declared bankrupt."),
    grave=True,
)
ARREARS = Flag(
    "arrears",
    gettext_noop("Arrears"),
    gettext_noop("The firm's worst arrears are over 30 days."),
    grave=True,
)
NEGATIVE_EQUITY = Flag(
    "negative_equity",
    gettext_noop("Negative equity"),
    gettext_noop("The firm's equity is below zero."),
    grave=True,
)
NO_SALES = Flag(
    "no_sales",
    gettext_noop("No sales"),
    gettext_noop("The firm's sales are zero or less."),
    grave=True,
)
UNBALANCED = Flag(
    "unbalanced",
    gettext_noop("Unbalanced"),
    gettext_noop("The balance sheet does not add up."),
)
RATIO_CONFLICT = Flag(
    "ratio_conflict",
    gettext_noop("Ratio conflict"),
    gettext_noop("A ratio that was given is far from what the firm's own items give."),
)
UNIT_DOUBT = Flag(
    "unit_doubt",
    gettext_noop("Unit in doubt"),
    gettext_noop("Some amounts seem to be in another unit than the firm's others."),
)
ESTIMATED = Flag(
    "estimated",
    gettext_noop("Estimated"),
    gettext_noop("An item was estimated, or the rule base stood in for a missing value."),
)
WEAK_FIT = Flag(
    "weak_fit",
    gettext_noop("Weak fit"),
    gettext_noop("No rule fits this firm well."),
)
ANNUALISED = Flag(
    "annualised",
    gettext_noop("Annualised"),
    gettext_noop("Sales and profits cover part of a year, and were scaled up to a whole one."),
)
REPEATED = Flag(
    "repeated",
    gettext_noop("Repeated"),
    gettext_noop("The data has another row for this firm and period."),
)
NEGATIVE_COST = Flag(
    "negative_cost",
    gettext_noop("Negative cost"),
    gettext_noop("A cost or depreciation is below zero, and was used as it stands."),
)
DATA_DOUBT = Flag(
    "data_doubt",
    gettext_noop("Data in doubt"),
    gettext_noop("Something in the firm's row is odd or could not be read. The notes say what."),
)
CONDUCT_UNREAD = Flag(
    "conduct_unread",
    gettext_noop("Conduct unread"),
    gettext_noop(
        "The cell for bankruptcy or for days in arrears holds text that was not understood."
    ),
)

ALL = (
    *(BANKRUPT, ARREARS, NEGATIVE_EQUITY, NO_SALES, UNBALANCED, RATIO_CONFLICT, UNIT_DOUBT),
    *(ESTIMATED, WEAK_FIT, ANNUALISED, REPEATED, NEGATIVE_COST, DATA_DOUBT, CONDUCT_UNREAD),
)
"""In the order in which they are shown."""
BY_CODE = {flag.code: flag for flag in ALL}

BY_NOTE: dict[str, Flag | None] = {
    "note.estimated": ESTIMATED,
    "note.partial": ESTIMATED,
    "note.dropped": ESTIMATED,
    "note.took_worst": ESTIMATED,
    "note.took_value": ESTIMATED,
    "note.weak_fit": WEAK_FIT,
    "note.ratio_conflict": RATIO_CONFLICT,
    "row.sides_differ": UNBALANCED,
    "row.assets_differ": UNBALANCED,
    "row.liabilities_differ": UNBALANCED,
    "row.annualised": ANNUALISED,
    "row.part_of_year": ANNUALISED,
    "row.repeated": REPEATED,
    "row.short": None,
    "row.wide": None,
    "row.twelve_months": None,
}
"""The flag that a note raises, by its sentence's identifier.

A reader's note that is not listed raises `DATA_DOUBT`, so a new warning cannot pass unseen.
"""

Raised: TypeAlias = dict[Flag, Mask]
"""Each flag, and the rows that have it."""


def add(raised: Raised, flag: Flag, rows: Mask) -> None:
    if rows.any():
        raised[flag] = raised[flag] | rows if flag in raised else rows


def merge(raised: Raised, more: Raised, rows: Mask | None = None) -> None:
    """Add `more` to `raised`, for `rows` only if given."""
    for flag, found in more.items():
        add(raised, flag, found if rows is None else found & rows)


def named(code: str) -> Flag:
    """One that this release does not know has its code for a name."""
    return BY_CODE.get(code) or Flag(code, code, "")


def split(codes: str | None) -> list[Flag]:
    """The flags in a cell."""
    return [named(code) for code in (codes or "").split(SEPARATOR) if code]


def join(flags: Iterable[Flag]) -> str:
    return SEPARATOR.join(flag.code for flag in in_order(flags))


def in_order(flags: Iterable[Flag]) -> list[Flag]:
    found = set(flags)
    later = sorted(found.difference(ALL), key=lambda flag: flag.code)
    return [*(flag for flag in ALL if flag in found), *later]


def cells(raised: Raised, size: int) -> pl.Series:
    """Each row's codes, joined."""
    order = in_order(raised)
    bits = np.zeros(size, np.uint32)
    for place, flag in enumerate(order):
        bits |= raised[flag].astype(np.uint32) << np.uint32(place)
    seen = np.bincount(bits, minlength=1) > 0
    texts = [
        join(flag for place, flag in enumerate(order) if kind >> place & 1)
        for kind in np.flatnonzero(seen).tolist()
    ]
    return pl.Series(texts, dtype=pl.String).gather((np.cumsum(seen) - 1)[bits])


def with_flag(table: pl.DataFrame, flag: Flag, where: pl.Expr | pl.Series) -> pl.DataFrame:
    """A firm table whose results will have this flag in these rows."""
    known = pl.col(FLAGS) if FLAGS in table.columns else pl.lit(None, pl.String)
    more = pl.concat_str(known, pl.lit(flag.code), separator=SEPARATOR, ignore_nulls=True)
    return table.with_columns(pl.when(where).then(more).otherwise(known).alias(FLAGS))
