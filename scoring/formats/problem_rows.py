"""The rows that need a person's attention, with their reasons, in a form that can be sent again."""

import codecs
import io
from collections.abc import Iterable, Iterator, Mapping, Sequence

import polars as pl

from scoring.definition import Definition
from scoring.formats.anomalies import HARMLESS, SHIFTED, says
from scoring.formats.results import safe_frame
from scoring.formats.statements.interim import as_filed
from scoring.formats.tables.header_meanings import Vocabulary
from scoring.inputs.quantity import COLUMN, NEVER_CALCULATED
from scoring.items import ITEMS
from scoring.language import Message, Sentence, decode
from scoring.names import label_key
from scoring.results_table import render_remarks
from scoring.table import (
    FAULT,
    FIRM_ID,
    FIRM_NAME,
    HEADER,
    HISTORY,
    NOTE,
    PERCENT,
    PERIOD,
    ROW,
    SOURCE,
    TEXT,
    UNCALCULATED,
    value_columns,
)

PROBLEM, FILE, FILE_ROW = "problem", "source_file", "source_row"

Unscored = tuple[Definition, pl.DataFrame]
"""A rule base, and the results of the rows that it left unscored."""


def problem_rows(
    table: pl.DataFrame, known: Iterable[Definition], unscored: Sequence[Unscored] = ()
) -> pl.DataFrame:
    """The firm, period, place in the file and problem, then the values. In the current language."""
    if HISTORY in table.columns:
        table = table.filter(~pl.col(HISTORY).fill_null(False))
    faults = [_remarks(table[FAULT])] if FAULT in table.columns else []
    faults += _bad_cells(table, Vocabulary(known, {}))
    # A rule base would only say the same again.
    sound = pl.all_horizontal(pl.lit(True), *(fault.is_null() for fault in faults))
    said = [*faults, *(pl.when(sound).then(_reasons(table, *each)) for each in unscored)]
    said += [_remarks(table[NOTE])] if NOTE in table.columns else []
    found = pl.any_horizontal(pl.lit(False), *(each.is_not_null() for each in said))
    problem = pl.concat_str(said or [pl.lit("")], separator=" ", ignore_nulls=True)
    rows = table.with_columns(found.alias(":found"), problem.alias(":problem")).filter(":found")
    names = {FIRM_ID: FIRM_ID, FIRM_NAME: FIRM_NAME, PERIOD: PERIOD, SOURCE: FILE, ROW: FILE_ROW}
    names[":problem"] = PROBLEM
    values = [name for name in value_columns(table.columns) if name not in names.values()]
    # Shifted values would look sound if they were sent again.
    shifted = says(rows[FAULT], SHIFTED) if FAULT in rows.columns else pl.lit(False)
    trusted = ~shifted.fill_null(False)
    return as_filed(rows).select(
        *(pl.col(name).alias(shown) for name, shown in names.items() if name in rows.columns),
        *(pl.when(trusted).then(_as_written(name, rows.schema)) for name in values),
    )


def problems_csv(rows: pl.DataFrame) -> bytes:
    """With the byte-order mark that Excel needs."""
    output = io.BytesIO()
    safe_frame(rows).write_csv(output)
    return codecs.BOM_UTF8 + output.getvalue()


def _remarks(stored: pl.Series) -> pl.Expr:
    texts = {
        each: " ".join(str(m) for m in decode(each) if m.template not in HARMLESS) or None
        for each in stored.drop_nulls().unique()
    }
    return pl.col(stored.name).replace_strict(texts, default=None, return_dtype=pl.String)


def _bad_cells(table: pl.DataFrame, vocabulary: Vocabulary) -> Iterator[pl.Expr]:
    for name in value_columns(table.columns):
        if name + TEXT not in table.columns or not (name in vocabulary.names or name in ITEMS):
            continue
        labels = vocabulary.labels.get(name, set())
        header = pl.coalesce(pl.col(f"^{pl.escape_regex(name + HEADER)}$"), pl.lit(name))
        # One text may stand under several headers, in rows from several files.
        cell = pl.concat_str(header, pl.col(name + TEXT), separator="\n")
        pairs = (
            each.split("\n", 1) for each in table.select(cell.drop_nulls().unique()).to_series()
        )
        texts = {
            f"{column}\n{text}": str(_bad_cell(column, text))
            for column, text in pairs
            if label_key(text) not in labels
        }
        if texts:
            yield cell.replace_strict(texts, default=None, return_dtype=pl.String)


def _bad_cell(column: str, text: str) -> Message:
    if text.startswith(UNCALCULATED):
        return Message(NEVER_CALCULATED, place=Message(COLUMN, column=column))
    template = Sentence("cell.text_in_column", "Column {column}: “{text}” is not a number.")
    return Message(template, column=column, text=text[:80])


def _reasons(table: pl.DataFrame, definition: Definition, unscored: pl.DataFrame) -> pl.Expr:
    """Where a firm and period are repeated, the first reason stands for both rows."""
    key = [FIRM_ID, PERIOD]
    reasons = render_remarks(unscored.select(*key, "reason").unique(key, keep="first"), definition)
    joined = table.select(key).join(reasons, on=key, how="left", maintain_order="left")
    return pl.lit(f"{definition.text(definition.label)}: ") + pl.lit(joined["reason"])


def _as_written(name: str, schema: Mapping[str, pl.DataType]) -> pl.Expr:
    number = pl.col(name) if name in schema else pl.lit(None, pl.Float64)
    cell = number.cast(pl.String).str.strip_suffix(".0")
    if name + PERCENT in schema:
        signed = (number * 100).round(10).cast(pl.String).str.strip_suffix(".0") + "%"
        cell = pl.when(name + PERCENT).then(signed).otherwise(cell)
    return (pl.coalesce(name + TEXT, cell) if name + TEXT in schema else cell).alias(name)
