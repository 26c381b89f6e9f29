"""Whole columns of ready-made ratios that seem to be percentages without their sign.

A single such cell is the engine's to refuse. A column of them is a question, since one answer
mends every row.
"""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
import polars as pl

from scoring.arrays import Floats, Mask
from scoring.definition import Definition, Variable
from scoring.formats.errors import Choice, Question, excerpt
from scoring.formats.tables.reading import Reading
from scoring.inputs.columns import Columns
from scoring.inputs.given import in_unit
from scoring.inputs.plausibility import Comparison, compare, impossible, is_ratio
from scoring.inputs.quantity import Quantity
from scoring.inputs.readings import INDUSTRY_AVERAGE, Readings
from scoring.language import Message, Sentence
from scoring.names import column_key
from scoring.ratios import BY_FORMULA
from scoring.table import ORIGIN, PERCENT, SOURCE

_SLICES, _SLICE_ROWS = 20, 250
"""A long table is judged by a sample, in runs of rows so that firms keep their earlier periods."""

Verdict = Literal["hundredfold", "hundredth", "sound", "large", "unknown"]
"""A large column is odd, but not impossible."""


class _Cells(NamedTuple):
    """Those of a column that were written alike: in one file, and all with or without "%"."""

    column: str
    source: str
    signed: bool


@dataclass
class _Finding:
    cells: _Cells
    variable: Variable
    verdict: Verdict
    median: float


def with_ratios_settled(reading: Reading, known: Iterable[Definition], answer: str) -> Reading:
    """Raises Question where a column is out by a factor of 100, and `answer` is empty."""
    sample = _sample(reading.table)
    findings = _findings(sample, known)
    sources = {f.cells.source for f in findings if f.verdict == "hundredfold"}
    # A file that has one ratio in percent is likely to have its other large ones so too.
    beside = [f for f in findings if f.cells.source in sources and not f.cells.signed]
    large = [f for f in findings if f.verdict == "hundredfold"]
    large += [f for f in beside if f.verdict == "large"]
    small = [f for f in findings if f.verdict == "hundredth"]
    if not large and not small:
        return reading
    headers = {column.key: excerpt(column.header) for column in reading.columns}

    def names(found: list[_Finding]) -> list[str]:
        return list(dict.fromkeys(headers.get(f.cells.column, f.cells.column) for f in found))

    if not answer:
        raise _question(names(large), names(small), reading.signature)
    if answer != "percent":
        return reading
    for found, factor, text in ((large, 0.01, _DIVIDED), (small, 100.0, _MULTIPLIED)):
        averages = (each for f in found for each in _industry_averages(sample, f, factor))
        for cells in {*(f.cells for f in found), *averages}:
            reading.table = _scaled(reading.table, cells, factor)
        if found:
            reading.warnings.append(Message(text, names=names(found)))
    if left := names([f for f in beside if f.verdict == "unknown"]):
        reading.warnings.append(Message(_LEFT, names=left))
    return reading


_DIVIDED = Sentence("ratios.divided", "Read as percentages, and divided by 100: {names}.")
_MULTIPLIED = Sentence("ratios.multiplied", "Multiplied by 100: {names}.")
_LEFT = Sentence(
    "ratios.left",
    "Nothing shows whether these are percentages too, and they are read as written: {names}. "
    "If they are, add % to their headers.",
)


def _question(large: list[str], small: list[str], signature: str) -> Question:
    if not small:
        text = Sentence(
            "ratios.large_question",
            "These ratios seem to be percentages without the sign, as they are far larger than "
            "they can be or than the firms' own items give: {large}.",
        )
        mend = Sentence("ratios.divide", "They are percentages: 61.9 is 0.619")
    elif not large:
        text = Sentence(
            "ratios.small_question",
            "These ratios are about a hundredth of what the firms' own items give: {small}.",
        )
        mend = Sentence("ratios.multiply", "Multiply them by 100")
    else:
        text = Sentence(
            "ratios.mixed_question",
            "These ratios seem to be 100 times too large: {large}. "
            "These seem to be 100 times too small: {small}.",
        )
        mend = Sentence("ratios.rescale", "Divide the first by 100, and multiply the others")
    keep = Sentence(
        "ratios.keep", "They are as written: a firm whose ratio cannot be true is unscored"
    )
    choices = [Choice("percent", Message(mend)), Choice("as-is", Message(keep))]
    named = {key: names for key, names in (("large", large), ("small", small)) if names}
    question = Question("ratios", choices, text, **named)
    question.signature = signature
    return question


def _sample(table: pl.DataFrame) -> pl.DataFrame:
    if table.height <= _SLICES * _SLICE_ROWS:
        return table
    starts = np.linspace(0, table.height - _SLICE_ROWS, _SLICES).astype(int).tolist()
    return pl.concat([table.slice(start, _SLICE_ROWS) for start in starts])


def _findings(table: pl.DataFrame, known: Iterable[Definition]) -> list[_Finding]:
    found: dict[_Cells, _Finding] = {}
    for name, variable, readings in _given_ratios(table, known):
        for finding in _judge(table, name, variable, readings):
            earlier = found.get(finding.cells)
            if earlier is None or earlier.verdict in ("unknown", "large"):
                found[finding.cells] = finding
    return list(found.values())


def _given_ratios(
    table: pl.DataFrame, known: Iterable[Definition]
) -> list[tuple[str, Variable, Readings]]:
    """Each column that holds a ratio, once for each way in which the rule bases read it."""
    present = {name for name, kind in table.schema.items() if kind == pl.Float64}
    columns = Columns(table)
    found: dict[Hashable, tuple[str, Variable, Readings]] = {}
    for definition in _with_upstream(known):
        readings = Readings.alone(definition, columns)
        for v in (v for v in definition.variables if is_ratio(v) or v.has_possible_range):
            for name in (name for name in readings.headers[v.key] if name in present):
                way = (name, v.formula, v.percent, v.possible_low, v.possible_high, v.industry)
                found.setdefault(way, (name, v, readings))
    return list(found.values())


def _with_upstream(known: Iterable[Definition]) -> Iterator[Definition]:
    for definition in known:
        yield definition
        yield from _with_upstream(pin.definition for pin in definition.pins)


def _judge(
    table: pl.DataFrame, name: str, variable: Variable, readings: Readings
) -> Iterator[_Finding]:
    cells = readings.columns.cells(name)
    values = in_unit(variable, cells.numbers, cells)
    computed = readings.by_items(variable) or Quantity(np.full(len(values), np.nan))
    comparison = compare(variable, values, computed)
    # A version published before ratios had ranges should not take a whole file of 61.9s either.
    if not variable.has_possible_range and (ratio := BY_FORMULA.get(variable.formula)):
        variable = variable.replace(
            possible_low=ratio.possible_low, possible_high=ratio.possible_high
        )
    for group, rows in _groups(table, name):
        if (rows := rows & np.isfinite(values) & (values != 0)).any():
            verdict = _verdict(variable, values[rows], Comparison(*(m[rows] for m in comparison)))
            yield _Finding(group, variable, verdict, float(np.median(np.abs(cells.numbers[rows]))))


def _verdict(variable: Variable, values: Floats, found: Comparison) -> Verdict:
    beyond = impossible(variable, values) & ~impossible(variable, values / 100)
    # Only the side of 0 that has a limit can tell: equity to assets of −20 is possible.
    limit = np.where(values > 0, variable.possible_high or 0, variable.possible_low or 0)
    telling = found.compared | (limit != 0)
    agrees = found.compared & ~(found.hundredfold | found.hundredth | found.far)
    verdicts: dict[Verdict, Mask] = {
        "hundredfold": found.hundredfold | beyond & ~agrees,
        "hundredth": found.hundredth,
        "sound": agrees | (limit != 0) & (values > 0) & ~beyond,
    }
    for verdict, rows in verdicts.items():
        if 2 * rows.sum() > telling.sum():
            return verdict
    # A ratio to closing assets is of the size of the standard one, to their average.
    averaged = variable.formula.replace("/ total_assets", "/ average(total_assets)")
    ratio = BY_FORMULA.get(variable.formula) or BY_FORMULA.get(averaged)
    if ratio and ratio.usual_most and np.median(np.abs(values)) > ratio.usual_most:
        return "large"
    return "unknown"


def _source(table: pl.DataFrame, name: str) -> pl.Expr:
    places = [pl.col(c).cast(pl.String) for c in (name + ORIGIN, SOURCE) if c in table.columns]
    return pl.coalesce(*places, pl.lit(""))


def _signed(table: pl.DataFrame, name: str) -> pl.Expr:
    marked = name + PERCENT in table.columns
    return pl.col(name + PERCENT).fill_null(False) if marked else pl.lit(False)


def _groups(table: pl.DataFrame, name: str) -> Iterator[tuple[_Cells, Mask]]:
    kinds = table.select(name, **{SOURCE: _source(table, name), PERCENT: _signed(table, name)})
    sources, signs = kinds[SOURCE], kinds[PERCENT].to_numpy()
    for source in sources.unique(maintain_order=True):
        rows = (sources == source).to_numpy()
        yield _Cells(name, source, False), rows & ~signs
        yield _Cells(name, source, True), rows & signs


def _industry_averages(table: pl.DataFrame, finding: _Finding, factor: float) -> Iterator[_Cells]:
    """An average that is written as its ratio was must move with it."""
    name = column_key(finding.variable.key + INDUSTRY_AVERAGE)
    if table.schema.get(name) == pl.Float64:
        cells = finding.cells._replace(column=name)
        median = table.select(pl.col(name).filter(_among(table, cells)).abs().median()).item()
        if median and (median > finding.median * factor**0.5) == (factor < 1):
            yield cells


def _among(table: pl.DataFrame, cells: _Cells) -> pl.Expr:
    name = cells.column
    alike = (_source(table, name) == cells.source) & (_signed(table, name) == cells.signed)
    return pl.col(name).is_not_null() & alike


def _scaled(table: pl.DataFrame, cells: _Cells, factor: float) -> pl.DataFrame:
    column = pl.col(cells.column)
    scaled = column / 100 if factor < 1 else column * 100
    return table.with_columns(
        pl.when(_among(table, cells)).then(scaled).otherwise(column).alias(cells.column)
    )
