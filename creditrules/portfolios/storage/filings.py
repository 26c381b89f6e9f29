"""Filings of one firm and period that came in different uploads: the later one stands, by form.

A row without a filing date is a table's. Only the order of uploads can rank it against a filing.
The first release stored no such dates, so nothing here touches its revisions.
"""

from collections.abc import Callable

import polars as pl

from scoring import flags
from scoring.formats.anomalies import OF_BALANCE
from scoring.formats.statements.lines import BALANCE, FLOWS, INCOME, ITEM_LINES, line_code
from scoring.language import decode, encode
from scoring.table import (
    BALANCE_FILED,
    FAULT,
    FILED,
    FLAGS,
    IDENTITY,
    INCOME_FILED,
    NOTE,
    ORIGIN,
    SOURCE,
    TEXT,
    value_columns,
)

ORDER = ":order"
"""An upload's place in time. As a suffix, that of one cell in a row made of two uploads."""
FORMS = (BALANCE_FILED, INCOME_FILED)
"""A form goes by the column that dates it."""
STANDS = ":stands"
IS_FILING = pl.any_horizontal(pl.col(FORMS).is_not_null())

_OF_INCOME = {*FLOWS, "short_form", ":months", INCOME_FILED}


def form_of(column: str) -> str | None:
    """The form that a column of the firm table comes from, if it comes from one."""
    name = column.partition(":")[0] or column
    if name in _OF_INCOME or line_code(name) in INCOME:
        return INCOME_FILED
    if name in ITEM_LINES or name == BALANCE_FILED or line_code(name) in BALANCE:
        return BALANCE_FILED
    return None


def has_filings(table: pl.DataFrame) -> bool:
    return all(form in table.columns for form in FORMS)


def wholly_dated(table: pl.DataFrame) -> pl.DataFrame:
    """A row with a form of no known date, such as a table joined to a filing, counts as a table."""
    if not has_filings(table):
        return table
    figures = [name for name in value_columns(table.columns) if name != "short_form"]
    undated = pl.any_horizontal(
        pl.lit(False),
        *(_filled(table, n) & pl.col(form).is_null() for n in figures if (form := form_of(n))),
    )
    return table.with_columns(pl.when(~undated).then(name).alias(name) for name in (*FORMS, FILED))


def with_standing(table: pl.DataFrame, key: list[pl.Expr]) -> pl.DataFrame:
    """Mark each form that is its key's latest filing, and that no later table has replaced."""
    order, group = pl.col(ORDER), pl.col(":group")
    table = table.with_columns(pl.struct(key).rank("dense").alias(":group"))
    last_table = pl.when(~IS_FILING).then(order).max().over(group).fill_null(-1)
    merits = {form: pl.col(form).cast(pl.Int64) * (1 << 32) + order for form in FORMS}
    return table.with_columns(
        ((merit == merit.max().over(group)) & (order >= last_table))
        .fill_null(False)
        .alias(form + STANDS)
        for form, merit in merits.items()
    )


def latest_filings(table: pl.DataFrame, key: list[pl.Expr]) -> pl.DataFrame:
    """One filed row at most for each key, beside the rows of tables."""
    marked = with_standing(table, key).with_row_index(":place")
    stands = pl.any_horizontal(pl.col(form + STANDS) for form in FORMS)
    all_stand = pl.all_horizontal(pl.col(form + STANDS) | pl.col(form).is_null() for form in FORMS)
    whole = ~IS_FILING | (all_stand & (stands.sum().over(":group") == 1))
    marked = marked.with_columns(whole.alias(":whole"))
    places = (
        marked.filter(stands & ~pl.col(":whole"))
        .group_by(":group", maintain_order=True)
        .agg(
            pl.col(":place").max(),
            pl.col(":place").min().alias(":other"),
            *(pl.col(":place").filter(form + STANDS).first().alias(form) for form in FORMS),
        )
    )
    kept = table.filter(marked[":whole"])
    return pl.concat([kept, _spliced(table, places)], how="diagonal") if places.height else kept


def _spliced(table: pl.DataFrame, places: pl.DataFrame) -> pl.DataFrame:
    """Rows whose forms come from different uploads. What is of neither form prefers the later."""
    later, other = places[":place"], places[":other"]
    donors = {form: places[form] for form in FORMS}
    named = table.get_column(SOURCE, default=pl.Series([None] * table.height, dtype=pl.String))
    sources = named.gather(later)
    chosen, cells = {}, []
    for name in value_columns(table.columns):
        if form := form_of(name):
            chosen[name] = donors[form]
        else:
            filled = table.select(_filled(table, name)).to_series()
            chosen[name] = later.zip_with(filled.gather(later), other)
        cells.append(table[ORDER].gather(chosen[name]).alias(name + ORDER))
        origin = named.gather(chosen[name])
        if name + ORIGIN in table.columns:
            origin = table[name + ORIGIN].gather(chosen[name]).fill_null(origin)
        cells.append(origin.set(origin.eq_missing(sources), None).alias(name + ORIGIN))

    def donor(column: str) -> pl.Series:
        if (name := column.partition(":")[0]) and name not in IDENTITY:
            return chosen.get(name, later)
        return donors.get(form_of(column) or "", later)

    rows = pl.DataFrame([column.gather(donor(column.name)) for column in table])
    for name, join in _JOINS.items():
        if name in table.columns:
            pairs = list(zip(*(table[name].gather(donors[form]) for form in FORMS), strict=True))
            joined = {pair: join(*(text or "" for text in pair)) or None for pair in set(pairs)}
            cells.append(pl.Series(name, [joined[pair] for pair in pairs], pl.String))
    return rows.with_columns(*cells, pl.max_horizontal(FORMS).alias(FILED))


def _notes(balance: str, income: str) -> str:
    notes = [note for note in decode(balance) if note.template in OF_BALANCE] if balance else []
    notes += [note for note in decode(income) if note.template not in OF_BALANCE] if income else []
    return encode(notes) if notes else ""


def _flags(balance: str, income: str) -> str:
    kept = [flag for flag in flags.split(balance) if flag == flags.UNBALANCED]
    return flags.join(kept + [flag for flag in flags.split(income) if flag != flags.UNBALANCED])


_JOINS: dict[str, Callable[[str, str], str]] = {
    NOTE: _notes,
    FLAGS: _flags,
    FAULT: lambda balance, income: balance or income,
}
"""What is said of a row, from what was said of the rows that gave its two forms."""


def _filled(table: pl.DataFrame, name: str) -> pl.Expr:
    cells = [column for column in (name, name + TEXT) if column in table.columns]
    return pl.any_horizontal(pl.col(cells).is_not_null())
