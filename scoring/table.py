"""The firm table, which readers make and the engine scores.

A firm table is a Polars frame with one row for each firm and period. It knows nothing of rule
bases, so any later version can score it.

| Column           | Type    | Content                                                          |
|------------------|---------|------------------------------------------------------------------|
| `firm_id`        | String  | Never null                                                       |
| `firm_name`      | String  | Optional                                                         |
| `period`         | String  | As it is shown: "2023" or "2023-06-30"; "" if there is none      |
| `period_end`     | Date    | Orders a firm's periods; null if there is none                   |
| `:row`           | Int64   | Optional. The row in the user's file, for messages               |
| `:source`        | String  | Optional. The name of that file                                  |
| `:history`       | Boolean | Optional. The row only feeds averages and changes: no result     |
| `:months`        | Int8    | Optional. What the flows covered before annualising; null is 12  |
| `:fault`         | String  | Optional. Encoded messages: the row is damaged, and is unscored  |
| `:note`          | String  | Optional. Encoded messages that join the result's notes          |
| `:filed`         | Date    | Optional. When the latest of the row's XML filings was made      |
| `:balance_filed` | Date    | Optional. The same for its balance sheet alone                   |
| `:income_filed`  | Date    | Optional. The same for its income statement alone                |
| `:flags`         | String  | Optional. Codes joined by ";" that join the result's flags       |
| `:restated`      | Boolean | Optional. An expert input changed a total of the balance sheet   |
| `<name>`         | Float64 | A value, null if blank. `<name>` is `column_key(header)`, or the |
|                  |         | key of the statement item that the header or line code means     |
| `<name>:text`    | String  | Optional. Cells that were not numbers: a step's or term's name,  |
|                  |         | or a fault. Which, depends on the rule base. `<name>` is null    |
| `<name>:percent` | Boolean | Optional. The cell had a percent sign; `<name>` is the fraction  |
| `<name>:estimate`| Boolean | Optional. The reader could only estimate `<name>` from its lines |
| `<name>:partial` | Boolean | Optional. The file lacks some of the lines that make `<name>`    |
| `<name>:origin`  | String  | Optional. Where the cell came from, if not from `:source`        |
| `<name>:header`  | String  | Optional. What the user's file calls the cell's column           |
| `<name>:row`     | Int64   | Optional. The cell's row in that other file                      |
| `<name>:typed`   | Boolean | Optional. A what-if value, which the row's items need not give   |

`short_form` is an ordinary value column: 1 where a row is a small firm's short form.
A history row yields to a real row of the same firm and period that has the item. Two real rows of
one firm and period are both scored, but neither serves as an earlier period.
"""

import math
from collections.abc import Iterable, Mapping
from typing import Any

import polars as pl

from scoring import numbers
from scoring.names import column_key

FIRM_ID, FIRM_NAME, PERIOD, PERIOD_END = "firm_id", "firm_name", "period", "period_end"
ROW, SOURCE, HISTORY = ":row", ":source", ":history"
MONTHS = ":months"
FAULT, NOTE = ":fault", ":note"
FLAGS, RESTATED = ":flags", ":restated"
FILED, BALANCE_FILED, INCOME_FILED = ":filed", ":balance_filed", ":income_filed"
TEXT, PERCENT, ORIGIN = ":text", ":percent", ":origin"
TYPED, ESTIMATE, PARTIAL = ":typed", ":estimate", ":partial"
HEADER = ":header"
UNCALCULATED = "=…"
"""The text of a workbook's formula that has no result."""
IDENTITY = (FIRM_ID, FIRM_NAME, PERIOD, PERIOD_END)

_INFINITIES = ("inf", "+inf", "-inf")


def value_columns(names: Iterable[str]) -> list[str]:
    """The names that hold values, among a firm table's columns."""
    bases = (name.removesuffix(TEXT) for name in names)
    return list(dict.fromkeys(n for n in bases if ":" not in n and n not in IDENTITY))


def table_from_records(records: Iterable[Mapping[str, Any]]) -> pl.DataFrame:
    """A firm table from typed-in firms: numbers, names of steps or terms, and None for blanks.

    `firm_id`, `firm_name` and `period` (a year, or an ISO date) are optional.
    Raises ValueError for any other period, and for two spellings of one name.
    """
    rows = [_record(number, record) for number, record in enumerate(records, 1)]
    schema: dict[str, Any] = dict.fromkeys((FIRM_ID, FIRM_NAME, PERIOD), pl.String)
    for row in rows:
        for name in row:
            schema.setdefault(name, pl.String if name.endswith(TEXT) else pl.Float64)
    table = pl.DataFrame(rows, schema=schema)
    return table.with_columns(period_ends(table[PERIOD]))


def _record(number: int, record: Mapping[str, Any]) -> dict[str, Any]:
    row: dict[str, Any] = {FIRM_ID: str(number), FIRM_NAME: "", PERIOD: ""}
    for header, value in record.items():
        name = column_key(header)
        if name in IDENTITY:
            if name != PERIOD_END and value not in (None, ""):
                row[name] = str(value)
        elif name in row:
            raise ValueError(f"“{header}” is given twice.")
        elif isinstance(value, str) and _is_number(value.strip()):
            row[name] = float(value)
        elif isinstance(value, str):
            row[name], row[name + TEXT] = None, value.strip() or None
        else:
            row[name] = None if value is None or math.isnan(value) else float(value)
    return row


def _is_number(text: str) -> bool:
    """Only as programs write it. Without a rule base, "25%" or "1,2" may be a step's name."""
    return numbers.is_plain(text) or text.lower() in _INFINITIES


def period_ends(periods: pl.Series) -> pl.Series:
    """The last days of periods given as years or ISO dates."""
    if periods.dtype.is_temporal():
        return periods.cast(pl.Date).alias(PERIOD_END)
    text = periods.cast(pl.String).fill_null("").str.strip_chars()
    ends = text.str.replace(r"^(\d{4})(\.0)?$", "${1}-12-31").str.to_date("%Y-%m-%d", strict=False)
    if ends.has_nulls() and len(unread := text.filter(ends.is_null() & (text != ""))):
        raise ValueError(f"The period “{unread[0]}” is neither a year nor a date like 2024-12-31.")
    return ends.alias(PERIOD_END)
