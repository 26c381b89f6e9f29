"""The tax service's tables, which give each line twice: for the period, and for an earlier one."""

import re
from collections.abc import Sequence

import polars as pl

from scoring.formats.anomalies import ANOMALIES, FAULTS, has
from scoring.formats.statements.lines import LINES, line_name
from scoring.names import column_key
from scoring.table import FIRM_ID, FIRM_NAME, HISTORY, MONTHS, PERIOD, PERIOD_END, ROW, TEXT

_LINE = re.compile(r"r[12][0-9]{3}g[34]")
_OPENING, _YEAR_BEFORE = re.compile(r"r(1[0-9]{3})g3"), re.compile(r"r(2[0-9]{3})g4")
_SHORT_HEADERS = {"y": "period_year", "m": "period_month", "htin": "tin", "hname": "firm_name"}
_KEY = (FIRM_ID, PERIOD_END)


def spelled_out(headers: Sequence[str]) -> list[str]:
    """Y and M are the year and month here. In other tables they may be anything."""
    keys = list(map(column_key, headers))
    if not any(map(_LINE.fullmatch, keys)) and not {"tin", "y", "m"} <= set(keys):
        return list(headers)
    return [_SHORT_HEADERS.get(key, header) for key, header in zip(keys, headers, strict=True)]


def with_history(table: pl.DataFrame) -> pl.DataFrame:
    """The earlier columns, as rows that feed averages and changes."""
    end = pl.col(PERIOD_END)
    ends = {
        _OPENING: pl.date(end.dt.year() - 1, 12, 31),
        _YEAR_BEFORE: end.dt.offset_by("-1y").dt.month_end(),
    }
    forms = [
        rows for form, when in ends.items() if (rows := _earlier(table, form, when)) is not None
    ]
    if not forms:
        return table
    history = forms[0]
    for rows in forms[1:]:
        history = history.join(
            rows, on=_KEY, how="full", coalesce=True, maintain_order="left_right"
        )
    own = table.select(FIRM_ID, pl.col(f"^({FIRM_NAME}|{ROW})$")).unique(FIRM_ID, keep="first")
    history = (
        history.join(table.select(_KEY), on=_KEY, how="anti", maintain_order="left")
        .join(own, on=FIRM_ID, how="left", maintain_order="left")
        .with_columns(
            end.cast(pl.String).alias(PERIOD),
            pl.lit(True).alias(HISTORY),
            pl.lit(0, table[ANOMALIES].dtype).alias(ANOMALIES),
        )
    )
    if MONTHS in table.columns:
        history = history.with_columns(end.dt.month().alias(MONTHS))
    if HISTORY not in table.columns:
        table = table.with_columns(pl.lit(False).alias(HISTORY))
    return pl.concat([table, history], how="diagonal")


def _earlier(table: pl.DataFrame, form: re.Pattern[str], end: pl.Expr) -> pl.DataFrame | None:
    names = {}
    for name in table.columns:
        base = name.removesuffix(TEXT)
        if (found := form.fullmatch(base)) and int(found[1]) in LINES:
            names[name] = name.replace(base, line_name(int(found[1])))
    if not names:
        return None
    filled = pl.any_horizontal(
        pl.col(name).is_not_null() if name.endswith(TEXT) else pl.col(name) != 0 for name in names
    )
    rows = table.filter(filled & pl.col(PERIOD_END).is_not_null() & ~has(FAULTS))
    rows = rows.sort(PERIOD_END, maintain_order=True).select(
        FIRM_ID, end.alias(PERIOD_END), *(pl.col(old).alias(new) for old, new in names.items())
    )
    # Each quarter repeats the year's opening balance, and the latest has any corrections.
    return rows.unique(_KEY, keep="last", maintain_order=True)
