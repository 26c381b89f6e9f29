"""What can be amiss in a row. Each row's anomalies are a column of bits until reading ends."""

from collections.abc import Collection
from enum import IntFlag, auto

import polars as pl

from scoring.language import Message, Sentence, decode, encode
from scoring.table import FAULT, FIRM_ID, HISTORY, NOTE, PERIOD, ROW

ANOMALIES, ANOMALIES_TYPE = ":anomalies", pl.UInt32
INTERIM = ":interim"
"""True where a period that ends before December is known to run from 1 January.
Null where the file hints that it ends a financial year."""

ROW_OF_FIRM = Sentence("row.with_firm", "row {row} ({firm})")
_EXAMPLES = 5


class Anomaly(IntFlag):
    """Something odd about a row. Those in FAULTS leave it unscored, and the rest give a note."""

    LONG = auto()
    CUT = auto()
    BAD_PERIOD = auto()
    DAMAGED_CODE = auto()
    DAMAGED_FILING = auto()
    RIVAL_FILINGS = auto()
    SHORT = auto()
    WIDE = auto()
    NO_CODE = auto()
    NO_PERIOD = auto()
    ERROR_CELL = auto()
    REPEATED = auto()
    SIDES_DIFFER = auto()
    ASSETS_DIFFER = auto()
    LIABILITIES_DIFFER = auto()
    ANNUALISED = auto()
    TWELVE_MONTHS = auto()
    UNKNOWN_LINE = auto()
    NEGATIVE_TOTAL = auto()
    SPLIT = auto()
    PART_OF_YEAR = auto()
    UNMATCHED = auto()
    PLAN = auto()


FAULTS = Anomaly.LONG | Anomaly.CUT | Anomaly.SPLIT | Anomaly.BAD_PERIOD | Anomaly.DAMAGED_CODE
FAULTS |= Anomaly.DAMAGED_FILING | Anomaly.RIVAL_FILINGS
"""These leave the row unscored. The others are notes."""

_SENTENCES = {
    Anomaly.LONG: Sentence(
        "row.long", "The row has more cells than the header, so its values may be shifted."
    ),
    Anomaly.CUT: Sentence(
        "row.cut", "The row has fewer cells than the header, so its values may be shifted."
    ),
    Anomaly.SPLIT: Sentence(
        "row.split",
        "A number such as 1,000 seems to be split at its comma, "
        "so the row's values may be shifted.",
    ),
    Anomaly.BAD_PERIOD: Sentence(
        "row.bad_period", "The period is not a year, a quarter or a real date."
    ),
    Anomaly.DAMAGED_CODE: Sentence(
        "row.damaged_code", "A spreadsheet has rounded the firm's code."
    ),
    Anomaly.DAMAGED_FILING: Sentence(
        "row.damaged_filing",
        "A filing that is or may be this firm's could not be read. Send its filings again.",
    ),
    Anomaly.RIVAL_FILINGS: Sentence(
        "row.rival_filings",
        "Two filings of one day give different figures for this period. Send only the right one.",
    ),
    Anomaly.SHORT: Sentence(
        "row.short", "The row has fewer cells than the header; the last are read as blank."
    ),
    Anomaly.WIDE: Sentence("row.wide", "The row has empty cells beyond the header's."),
    Anomaly.NO_CODE: Sentence("row.no_code", "The row has no firm code."),
    Anomaly.NO_PERIOD: Sentence("row.no_period", "The row has no period."),
    Anomaly.ERROR_CELL: Sentence(
        "row.error_cell", "A cell with a spreadsheet error is read as blank."
    ),
    Anomaly.REPEATED: Sentence("row.repeated", "This firm and period are repeated in another row."),
    Anomaly.SIDES_DIFFER: Sentence(
        "row.sides_differ", "The balance sheet's sides differ: line 1300 is not line 1900."
    ),
    Anomaly.ASSETS_DIFFER: Sentence(
        "row.assets_differ", "Assets do not add up: line 1300 is not 1095 + 1195 + 1200."
    ),
    Anomaly.LIABILITIES_DIFFER: Sentence(
        "row.liabilities_differ",
        "Equity and liabilities do not add up: line 1900 is not 1495 + 1595 + 1695 + 1700 + 1800.",
    ),
    Anomaly.UNMATCHED: Sentence(
        "row.unmatched", "The data that was sent with this row has none for its firm and period."
    ),
    Anomaly.PLAN: Sentence("row.plan", "The figures are a plan or a forecast, not actual ones."),
    Anomaly.UNKNOWN_LINE: Sentence(
        "row.unknown_line", "A line marked as not available is read as a blank line: 0."
    ),
    Anomaly.NEGATIVE_TOTAL: Sentence(
        "row.negative_total",
        "A total of assets or liabilities is negative, and is read as it stands.",
    ),
    Anomaly.TWELVE_MONTHS: Sentence(
        "row.twelve_months",
        "The period ends before December; its sales and profits are taken to cover twelve months.",
    ),
    Anomaly.PART_OF_YEAR: Sentence(
        "row.part_of_year",
        "Sales, costs and profits cover a quarter or other months that do not start on 1 January, "
        "and are annualised.",
    ),
    Anomaly.ANNUALISED: Sentence(
        "row.annualised",
        "Sales, costs and profits are taken to run from 1 January, and are annualised.",
    ),
}
ANNUALISED = _SENTENCES[Anomaly.ANNUALISED]
SHIFTED = [_SENTENCES[Anomaly.LONG], _SENTENCES[Anomaly.CUT], _SENTENCES[Anomaly.SPLIT]]
HARMLESS = (
    ANNUALISED,
    _SENTENCES[Anomaly.PART_OF_YEAR],
    _SENTENCES[Anomaly.TWELVE_MONTHS],
    _SENTENCES[Anomaly.SHORT],
)
"""Notes that do not make a row a problem."""
OF_BALANCE = [
    _SENTENCES[anomaly]
    for anomaly in Anomaly.SIDES_DIFFER
    | Anomaly.ASSETS_DIFFER
    | Anomaly.LIABILITIES_DIFFER
    | Anomaly.NEGATIVE_TOTAL
]
"""Notes about the balance sheet alone."""


def with_anomaly(table: pl.DataFrame, anomaly: Anomaly, where: pl.Expr | pl.Series) -> pl.DataFrame:
    bit = pl.when(where).then(int(anomaly)).otherwise(0).cast(ANOMALIES_TYPE)
    return table.with_columns(pl.col(ANOMALIES) | bit)


def has(anomalies: Anomaly) -> pl.Expr:
    return (pl.col(ANOMALIES) & int(anomalies)) != 0


def says(stored: pl.Series, sentences: Collection[str]) -> pl.Expr:
    """Where a column of faults or notes has one of these, in whatever words it was stored."""
    found = [
        each
        for each in stored.drop_nulls().unique()
        if any(message.template in sentences for message in decode(each))
    ]
    return pl.col(stored.name).is_in(pl.lit(found, pl.List(pl.String)))


def reported(table: pl.DataFrame) -> tuple[pl.DataFrame, list[Message]]:
    """Turn the anomalies into each row's fault and note, and a warning for each kind."""
    kinds = [Anomaly(bits) for bits in table[ANOMALIES].unique() if bits]
    shown = table.select(FIRM_ID, PERIOD, ANOMALIES, pl.col(f"^({ROW}|{HISTORY})$"))
    if HISTORY in shown.columns:
        shown = shown.filter(~pl.col(HISTORY).fill_null(False))
    warnings = [
        _warning(anomaly, rows)
        for anomaly in ~Anomaly.UNMATCHED  # The join has warned of those, with the file's name.
        if any(anomaly in kind for kind in kinds) and (rows := shown.filter(has(anomaly))).height
    ]
    for name, mask in ((FAULT, FAULTS), (NOTE, ~FAULTS)):
        texts = {
            int(k): encode(Message(_SENTENCES[f]) for f in k & mask) for k in kinds if k & mask
        }
        if texts:
            stored = pl.col(ANOMALIES).replace_strict(texts, default=None, return_dtype=pl.String)
            table = table.with_columns(stored.alias(name))
    return table.drop(ANOMALIES, INTERIM, strict=False), warnings


def _warning(anomaly: Anomaly, rows: pl.DataFrame) -> Message:
    examples: list[Message | str] = []
    for row in rows.head(_EXAMPLES).iter_rows(named=True):
        firm = f"{row[FIRM_ID][:40]} {row[PERIOD][:20]}".strip()
        place = Message(ROW_OF_FIRM, row=row.get(ROW) or 0, firm=firm)
        examples.append(place if row.get(ROW) else firm)
    template = (
        Sentence("row.many_examples", "{problem} Rows in all: {count}. The first: {examples}.")
        if rows.height > _EXAMPLES
        else Sentence("row.examples", "{problem} See {examples}.")
    )
    return Message(
        template, problem=Message(_SENTENCES[anomaly]), count=rows.height, examples=examples
    )
