"""The editions of the reader and the engine, and the corrections that each one brought.

The two share one number. It rises in any release that reads a file or scores a firm differently,
and each kind of difference is named here, with where it can bear.
"""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import cache
from importlib.metadata import version

import polars as pl

from scoring.definition import Definition
from scoring.formulas import Call, parse, walk
from scoring.inputs.columns import Columns
from scoring.inputs.plausibility import disputed, is_ratio
from scoring.inputs.readings import Readings, variable_headers
from scoring.items import ITEMS
from scoring.language import Message, Sentence
from scoring.names import column_key
from scoring.table import PERCENT, PERIOD_END, value_columns

EDITION = 2
_LIBRARIES = (
    "creditrules",
    "charset-normalizer",
    "defusedxml",
    "numpy",
    "polars",
    "python-calamine",
    "scipy",
    "xlrd",
)
_LOOKING_BACK = ("previous", "average")


@cache
def libraries() -> dict[str, str]:
    """The versions of what reads the files and does the arithmetic."""
    return {name: version(name) for name in _LIBRARIES}


@dataclass(frozen=True)
class Stored:
    """What is known of stored data without reading it."""

    columns: Collection[str]
    """The names that hold values."""
    name: str = ""
    """Of the file, in lower case. Several files are kept as one .zip."""


@dataclass(frozen=True)
class Correction:
    key: str
    edition: int
    """The first that has it."""
    name: Sentence

    @property
    def part(self) -> str:
        return "reader" if isinstance(self, ReaderCorrection) else "engine"

    @property
    def text(self) -> str:
        return Message(self.name).render()


@dataclass(frozen=True)
class ReaderCorrection(Correction):
    """It reaches stored data only when the original file is read again."""

    files: Callable[[Stored], bool] = lambda stored: True
    """Whether it can bear on a file that an earlier edition read. In doubt, it can."""


@dataclass(frozen=True)
class EngineCorrection(Correction):
    """The same stored data now scores differently."""

    rules: Callable[[Definition, Stored], bool]
    """Whether it can bear on such data under these rules. Pinned rules are asked by themselves."""
    rows: Callable[[Definition, pl.DataFrame], pl.Expr]
    """The rows of one firm's table that it can bear on. Keep it narrow: it excuses a mismatch."""

    def touches(self, definition: Definition, stored: Stored) -> bool:
        return any(self.rules(each, stored) for each in definition.family())

    def bears_on(self, definition: Definition, firm: pl.DataFrame) -> pl.Series:
        stored = Stored(value_columns(firm.columns))
        rows = [self.rows(d, firm) for d in definition.family() if self.rules(d, stored)]
        return firm.with_columns(_any(rows).alias(":bears"))[":bears"]


def reader_corrections(since: int) -> list[ReaderCorrection]:
    return [c for c in CORRECTIONS if isinstance(c, ReaderCorrection) and c.edition > since]


def engine_corrections(since: int) -> list[EngineCorrection]:
    return [c for c in CORRECTIONS if isinstance(c, EngineCorrection) and c.edition > since]


def _any(conditions: list[pl.Expr]) -> pl.Expr:
    return pl.any_horizontal(pl.lit(False), *conditions).fill_null(False)


def _may_hold_filings(stored: Stored) -> bool:
    return "short_form" in stored.columns and not stored.name.endswith(
        (".csv", ".xlsx", ".parquet")
    )


def _looks_back(definition: Definition, _stored: Stored) -> bool:
    formulas = [text for _variable, text in definition.formulas()]
    formulas += [fallback.formula for item in definition.items for fallback in item.fallbacks]
    nodes = (node for text in formulas for node in walk(parse(text).tree))
    return any(isinstance(node, Call) and node.operation in _LOOKING_BACK for node in nodes)


def _after_a_gap(_definition: Definition, firm: pl.DataFrame) -> pl.Expr:
    """Rows later than a period that lacks something which a still earlier one has."""
    end = pl.col(PERIOD_END)
    gaps = [
        pl.col(name).is_null() & (end > end.filter(pl.col(name).is_not_null()).min())
        for name in value_columns(firm.columns)
        if name in firm
    ]
    return end > end.filter(_any(gaps) & end.is_not_null()).min()


def _may_hold_ratios(stored: Stored) -> bool:
    """A rule base can give a ratio any name but an item's or a line's."""
    others = set(stored.columns) - {*ITEMS, "short_form", "kved"}
    return any(not name.startswith("line_") for name in others)


def _has_given_ratios(definition: Definition, stored: Stored) -> bool:
    headers = variable_headers(definition)
    ratios = (each for each in definition.variables if is_ratio(each))
    return any(name in stored.columns for each in ratios for name in headers[each.key])


def _given_ratio_is_disputed(definition: Definition, firm: pl.DataFrame) -> pl.Expr:
    readings = Readings.alone(definition, Columns(firm))
    quantities = (readings[each.key].quantity for each in definition.variables)
    return _any([pl.lit(pl.Series(disputed(each))) for each in quantities])


def _percent_averages(definition: Definition, columns: Collection[str]) -> list[str]:
    keys = (each.key for each in definition.variables if each.percent and each.industry)
    return [name for key in keys if (name := column_key(f"{key}_industry_average")) in columns]


def _average_has_percent_sign(definition: Definition, firm: pl.DataFrame) -> pl.Expr:
    signs = (name + PERCENT for name in _percent_averages(definition, firm.columns))
    return _any([pl.col(name) for name in signs if name in firm])


def _is_table(stored: Stored) -> bool:
    return not stored.name.endswith(".xml")


CORRECTIONS: tuple[Correction, ...] = (
    ReaderCorrection(
        "micro_form",
        2,
        Sentence(
            "correction.micro_form",
            "A micro firm's operating profit now counts its other income and costs (lines 2160 "
            "and 2165).",
        ),
        files=lambda stored: "short_form" in stored.columns,
    ),
    ReaderCorrection(
        "filing_forms",
        2,
        Sentence(
            "correction.filing_forms",
            "Filings that were left out of an archive are now read: other versions of the known "
            "forms, the tax service's micro form, and signed files.",
        ),
        files=lambda stored: stored.name.endswith(".zip"),
    ),
    ReaderCorrection(
        "filing_identity",
        2,
        Sentence(
            "correction.filing_identity",
            "A filing whose firm, period or date is in doubt, or which another of the same day "
            "contradicts, now gives no grade.",
        ),
        files=_may_hold_filings,
    ),
    ReaderCorrection(
        "opening_balance",
        2,
        Sentence(
            "correction.opening_balance",
            "A filing's earlier column now feeds averages and changes where only the other form "
            "was sent for that period, and never once the filing has been corrected.",
        ),
        files=_may_hold_filings,
    ),
    ReaderCorrection(
        "form_lines",
        2,
        Sentence(
            "correction.form_lines",
            "Every form line is now kept, so that a rule base published later can use it.",
        ),
        files=lambda stored: "total_assets" in stored.columns or "net_sales" in stored.columns,
    ),
    ReaderCorrection(
        "later_filing",
        2,
        Sentence(
            "correction.later_filing",
            "Of two filings for one period the one filed later now stands, form by form, whichever "
            "was uploaded later.",
        ),
        files=lambda stored: not stored.name.endswith((".csv", ".xlsx", ".xls", ".parquet")),
    ),
    ReaderCorrection(
        "later_unit",
        2,
        Sentence(
            "correction.later_unit",
            "A later upload that states another unit is now converted to the portfolio's, and one "
            "in another currency is refused.",
        ),
        files=lambda stored: any(key in ITEMS or key == "exposure" for key in stored.columns),
    ),
    ReaderCorrection(
        "stated_units",
        2,
        Sentence(
            "correction.stated_units",
            "Units and currencies in titles, headings and cells now count, and a bare currency is "
            "a unit of 1. Amounts whose unit is in doubt are asked about.",
        ),
        files=_is_table,
    ),
    ReaderCorrection(
        "header_meanings",
        2,
        Sentence(
            "correction.header_meanings",
            "A header such as “Equity ratio” is no longer taken for the amount, and more English "
            "names of items are known.",
        ),
        files=_is_table,
    ),
    ReaderCorrection(
        "written_amounts",
        2,
        Sentence(
            "correction.written_amounts",
            "A dash in brackets is now a blank line, and amounts such as 480M are numbers.",
        ),
        files=_is_table,
    ),
    ReaderCorrection(
        "workbook_looks",
        2,
        Sentence(
            "correction.workbook_looks",
            "A workbook's formula that was never calculated is no longer read as 0, and a format "
            "that adds a % sign or shows thousands now counts.",
        ),
        files=lambda stored: not stored.name.endswith((".csv", ".tsv", ".parquet", ".xml")),
    ),
    ReaderCorrection(
        "statements_joined",
        2,
        Sentence(
            "correction.statements_joined",
            "A balance sheet and an income statement now join only if they are shown to be of "
            "one firm and one period.",
        ),
        files=lambda stored: not stored.name.endswith((".csv", ".parquet")),
    ),
    ReaderCorrection(
        "firm_in_doubt",
        2,
        Sentence(
            "correction.firm_in_doubt",
            "A title or a column that seems to name the firm, and was not understood, is now a "
            "question.",
        ),
    ),
    ReaderCorrection(
        "period_spellings",
        2,
        Sentence(
            "correction.period_spellings",
            "Periods in titles, in headings and in several columns are now read, or asked for. "
            "Some were lost or taken for firms, and a part of a year then counted as a whole one.",
        ),
        files=_is_table,
    ),
    ReaderCorrection(
        "first_of_month",
        2,
        Sentence(
            "correction.first_of_month",
            "A balance dated the first of a month now closes the month before.",
        ),
        files=_is_table,
    ),
    ReaderCorrection(
        "single_quarters",
        2,
        Sentence(
            "correction.single_quarters",
            "Sales and profits that may cover a single quarter are no longer taken to run from "
            "1 January without a question.",
        ),
        files=_is_table,
    ),
    ReaderCorrection(
        "tax_table_history",
        2,
        Sentence(
            "correction.tax_table_history",
            "The earlier columns of the tax service's tables now feed averages and changes.",
        ),
        files=lambda stored: any(name[:1] + name[5:] in ("rg3", "rg4") for name in stored.columns),
    ),
    ReaderCorrection(
        "currency_formats",
        2,
        Sentence(
            "correction.currency_formats",
            "A currency in a workbook's number format now counts as stated.",
        ),
        files=lambda stored: not stored.name.endswith((".csv", ".tsv", ".parquet", ".xml")),
    ),
    ReaderCorrection(
        "incomplete_rows",
        2,
        Sentence(
            "correction.incomplete_rows",
            "A grade is now flagged if it uses an item that lacks some of its form lines, or if "
            "its row found no match in the data sent with it.",
        ),
        files=_is_table,
    ),
    ReaderCorrection(
        "section_headings",
        2,
        Sentence(
            "correction.section_headings",
            "A second statement on a sheet is now read under its own headings. Its figures could "
            "join the wrong years.",
        ),
        files=_is_table,
    ),
    ReaderCorrection(
        "shortened_years",
        2,
        Sentence(
            "correction.shortened_years",
            "A row of months now counts. A part of a year in a note, a column of frequencies, or "
            "a sheet's or file's name is now a question. Such figures counted as a whole year.",
        ),
        files=_is_table,
    ),
    ReaderCorrection(
        "trailing_and_times",
        2,
        Sentence(
            "correction.trailing_and_times",
            "A header such as “Revenue (TTM)” and a ratio such as 1.5x are now read.",
        ),
        files=_is_table,
    ),
    ReaderCorrection(
        "plans_left_out",
        2,
        Sentence(
            "correction.plans_left_out",
            "Columns, rows and sheets of a budget, plan or forecast are now left out beside "
            "actual figures.",
        ),
        files=_is_table,
    ),
    EngineCorrection(
        "earlier_period",
        2,
        Sentence(
            "correction.earlier_period",
            "Averages and changes now use the latest earlier period that has the item.",
        ),
        rules=_looks_back,
        rows=_after_a_gap,
    ),
    EngineCorrection(
        "given_ratios",
        2,
        Sentence(
            "correction.given_ratios",
            "A ready-made ratio is now compared with the firm's own items. One that is about 100 "
            "times too large or too small leaves the firm unscored, and other gaps are noted.",
        ),
        rules=_has_given_ratios,
        rows=_given_ratio_is_disputed,
    ),
    ReaderCorrection(
        "ratios_in_percent",
        2,
        Sentence(
            "correction.ratios_in_percent",
            "A column of ratios that seem to be percentages without the sign is now a question.",
        ),
        files=_may_hold_ratios,
    ),
    EngineCorrection(
        "percent_industry_average",
        2,
        Sentence(
            "correction.percent_industry_average",
            "For a variable in percent, an industry average written as “15%” is now 15, not 0.15.",
        ),
        rules=lambda definition, stored: bool(_percent_averages(definition, stored.columns)),
        rows=_average_has_percent_sign,
    ),
)
