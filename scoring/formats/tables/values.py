"""Value columns as the firm table holds them: percent, units, signs and spreadsheet errors."""

import math

import polars as pl

from scoring.formats.anomalies import Anomaly, with_anomaly
from scoring.formats.errors import Choice, Question, excerpt
from scoring.formats.options import CHOICES
from scoring.formats.statements.lines import COSTS, items_of, line_code
from scoring.formats.tables.header_meanings import Vocabulary, is_amount, is_money
from scoring.formats.tables.mapping import MappedColumn
from scoring.formats.tables.numbers import Values
from scoring.language import Message, Sentence
from scoring.table import HEADER, PERCENT, TEXT

_TRUTH = {"true": 1.0, "false": 0.0, "істина": 1.0, "хибність": 0.0, "истина": 1.0, "ложь": 0.0}


def with_values(table: pl.DataFrame, each: MappedColumn, values: Values) -> pl.DataFrame:
    numbers, texts, percent, errors, unknown, _ = values
    if unknown is not None and items_of(line_code(each.key) or 0):
        table = with_anomaly(table, Anomaly.UNKNOWN_LINE, unknown)
    # In a filed form a blank line is 0, which an error is not.
    if errors is not None and texts is not None and not line_code(each.key):
        texts = texts.set(errors.fill_null(False), None)
        if each.column.known:
            table = with_anomaly(table, Anomaly.ERROR_CELL, errors)
    if percent is not None and is_amount(each.key):
        # A share of something, such as a margin, is not the amount.
        shares = percent.fill_null(False)
        written = ((numbers * 100).round(9).cast(pl.String).str.strip_suffix(".0") + "%").set(
            ~shares, None
        )
        numbers, percent = numbers.set(shares, None), None
        texts = written if texts is None else written.fill_null(texts)
    if is_amount(each.key) and not math.isfinite(numbers.sum()):
        # A ratio can be infinite, but an amount cannot.
        endless = numbers.is_infinite().fill_null(False)
        written = numbers.cast(pl.String).set(~endless, None)
        numbers, texts = (
            numbers.set(endless, None),
            written.fill_null(texts) if texts is not None else written,
        )
    if texts is not None and not each.column.known:
        truth = texts.str.to_lowercase().replace_strict(_TRUTH, default=None)
        if truth.null_count() == texts.null_count():
            numbers, texts = numbers.fill_null(truth.cast(pl.Float64)), None
    columns: list[pl.Series | pl.Expr] = [numbers.alias(each.key)]
    if texts is not None and texts.null_count() < len(texts):
        columns.append(texts.alias(each.key + TEXT))
    header = excerpt(each.column.header)
    # An amount can be at fault only as text, but a variable also by its size.
    if each.column.known and header != each.key and (len(columns) > 1 or not is_money(each.key)):
        columns.append(pl.lit(header).alias(each.key + HEADER))
    if percent is not None:
        columns.append(percent.fill_null(False).alias(each.key + PERCENT))
    return table.with_columns(columns)


def with_percent(
    table: pl.DataFrame,
    each: MappedColumn,
    answer: str,
    vocabulary: Vocabulary,
    warnings: list[Message],
) -> pl.DataFrame:
    """Under a header such as "ROA, %", a bare 15 is 15%."""
    key, header = each.key, excerpt(each.column.header)
    signed = pl.col(key + PERCENT) if key + PERCENT in table.columns else pl.lit(False)
    if not each.meaning.percent and key + PERCENT not in table.columns:
        return table
    largest = table.select(pl.col(key).filter(~signed).abs().max()).item()
    if not largest:
        return table
    if not each.meaning.percent:
        if each.column.known and (largest > 1) != (key in vocabulary.in_percent):
            text = Sentence(
                "table.some_percent",
                "In “{column}” only some cells have a percent sign. The others are read as they "
                "stand.",
            )
            warnings.append(Message(text, column=header))
        return table
    if largest < 1 and each.column.known and not answer and key not in vocabulary.in_percent:
        raise Question(
            "percent",
            [Choice(value, Message(label)) for value, label in CHOICES["percent"].items()],
            Sentence(
                "table.percent_question",
                "The header “{column}” says percent, but all its values are below 1.",
            ),
            column=header,
        )
    divisor = 1 if largest < 1 and answer == "fraction" else 100
    return table.with_columns(
        pl.when(signed).then(key).otherwise(pl.col(key) / divisor).alias(key),
        pl.col(key).is_not_null().alias(key + PERCENT),
    )


def with_positive_costs(table: pl.DataFrame, warnings: list[Message]) -> pl.DataFrame:
    """Statements often print costs in brackets, but formulas take them as amounts."""
    for key in COSTS:
        if key not in table.columns or not (negative := (table[key] < 0).sum()):
            continue
        if (table[key] > 0).any():
            text = Sentence(
                "table.negative_costs",
                "Negative cells in the cost {name}, read as they stand: {count}.",
            )
        else:
            table = table.with_columns(pl.col(key).abs())
            text = Sentence(
                "table.cost_sign_dropped",
                "The cost {name} is written with a minus, and is read without it.",
            )
        warnings.append(Message(text, name=key, count=int(negative)))
    return table
