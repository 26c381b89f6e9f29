"""Rows and sheets that hold a plan, a budget or a forecast, and no actual figures."""

import re
from collections.abc import Sequence

import polars as pl

from scoring.formats.anomalies import Anomaly, has, with_anomaly
from scoring.formats.tables.header_meanings import squeezed, word_set
from scoring.formats.tables.headings import PLANS
from scoring.formats.tables.mapping import MappedColumn
from scoring.formats.tables.period_words import plain
from scoring.formats.tables.sheets import Row
from scoring.language import Message, Sentence
from scoring.table import ROW

SHEETS = Sentence("table.sheets_are_plans", "Sheets left out as plans or forecasts: {names}.")
_ROWS = Sentence("table.rows_are_plans", "Rows left out as plans or forecasts ({count}): {rows}.")
_PLANS = PLANS | word_set("planned; budgeted; forecasts; projections; плановий; планові; прогнозні")
_ACTUALS = word_set("actual; actuals; fact; audited; historical; факт; фактичні; фактичний; звіт")
_HEADERS = word_set(
    "scenario; version; data type; type of data; actual/forecast; actual/budget; actual/plan; "
    "сценарій; версія; тип даних; вид даних; план/факт; факт/план"
)
_BESIDE = re.compile(
    r"p ?& ?l|[0-9]+|(?<![^\W\d])(?:fy|[qh]|for|на|рік|р|data|дані|balance(?: sheet)?|баланс"
    r"|income statement)(?![^\W\d])"
)
_LISTED = 10


def is_plan(name: str) -> bool:
    """Such as "Budget 2025", but not "Budget Foods" or "Plan and actual"."""
    return squeezed(_BESIDE.sub(" ", plain(name))) in _PLANS


def scenario_columns(mapped: Sequence[MappedColumn], rows: list[Row]) -> list[int]:
    """Those headed so, or with both kinds in the first `rows`: a sector may be "Budget" too."""
    found = []
    for each in mapped:
        if each.key and not each.column.known:
            cells = {cell for row in rows for cell in row[each.place : each.place + 1]}
            words = [cell for cell in cells if cell[:1].isalpha()]
            both = any(squeezed(cell) in _ACTUALS for cell in words) and any(map(is_plan, words))
            if both or squeezed(each.column.header) in _HEADERS:
                found.append(each.place)
    return found


def marked(block: pl.DataFrame, places: Sequence[int]) -> pl.DataFrame:
    for place in places:
        cells = block[str(place)]
        if cells.dtype == pl.String and (
            named := list(filter(is_plan, cells.drop_nulls().unique()))
        ):
            block = with_anomaly(block, Anomaly.PLAN, cells.is_in(named))
    return block


def without_plans(table: pl.DataFrame, warnings: list[Message]) -> pl.DataFrame:
    """A table of nothing but plans stays, with a note on each row."""
    rows = table.filter(has(Anomaly.PLAN))[ROW]
    if len(rows) in (0, table.height):
        return table
    listed = [str(row) for row in rows.head(_LISTED).drop_nulls()]
    more = ["…"] if len(rows) > len(listed) else []
    warnings.append(Message(_ROWS, count=len(rows), rows=[*listed, *more]))
    return table.filter(~has(Anomaly.PLAN))
