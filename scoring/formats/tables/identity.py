"""Each row's firm and period."""

import re

import polars as pl

from scoring.formats.anomalies import Anomaly, with_anomaly
from scoring.formats.statements.lines import line_code
from scoring.formats.tables import cells
from scoring.formats.tables.header_meanings import squeezed
from scoring.formats.tables.mapping import MappedColumn
from scoring.formats.tables.sheets import NATIVE
from scoring.language import Message, Sentence
from scoring.table import FIRM_ID, FIRM_NAME, PERIOD, PERIOD_END, ROW

CODE_DIGITS = 8
_STATE_CODE = re.compile("[єе][дг]рпоу|edrpou")
_LIKE_AN_AMOUNT = r"^[0-9]+[.,][0-9]|^[0-9][eE]\+|^[0-9]{1,3} [0-9]{3}"
_UNTIDY = (
    r"^[ '=]|^$| $|  |"
    r"[\x00-\x1f\x{85}\x{a0}\x{ad}\x{300}-\x{36f}\x{1680}\x{2000}-\x{200f}\x{2028}-\x{206f}\x{3000}\x{feff}]"
)
_CODE = pl.col(FIRM_ID)


def clean(text: pl.Series) -> pl.Series:
    """Codes, names and periods as they are kept: tidy, and null if blank."""
    if _are_digits(text) or not text.str.contains(_UNTIDY).any():
        return text
    composed = pl.first().str.strip_prefix(NATIVE).str.normalize("NFC")
    tidy = cells.tidy(composed.str.replace_all(r"[\s\x00]+", " "))
    return text.to_frame().select(pl.when(tidy != "").then(tidy)).to_series()


def _are_digits(text: pl.Series) -> bool:
    """The usual case, which this tells quicker than any pattern."""
    return text.cast(pl.UInt64, strict=False).null_count() == text.null_count()


def with_firms(
    table: pl.DataFrame, mapped: list[MappedColumn], warnings: list[Message]
) -> pl.DataFrame:
    """For a table with codes or names. With no codes, a firm goes by its name."""
    if FIRM_ID not in table.columns:
        table = table.with_columns(pl.col(FIRM_NAME).alias(FIRM_ID))
    if not _are_digits(table[FIRM_ID]) and table[FIRM_ID].str.contains(_LIKE_AN_AMOUNT).any():
        table = with_anomaly(
            table, Anomaly.DAMAGED_CODE, _CODE.str.contains(r"^\d([.,]\d+)?[eE]\+\d+$")
        )
        grouped = _CODE.str.contains(r"^[0-9]{1,3}( [0-9]{3})+$|^[0-9]{1,3}(,[0-9]{3})+$")
        code = pl.when(grouped).then(_CODE.str.replace_all("[ ,]", "")).otherwise(_CODE)
        table = table.with_columns(code.str.replace(r"^([0-9]+)[.,]00?$", "${1}"))
    if _are_state_codes(table[FIRM_ID], mapped):
        short = _CODE.str.contains(f"^[0-9]{{1,{CODE_DIGITS - 1}}}$")
        if count := table.select(short.sum()).item():
            table = table.with_columns(
                pl.when(short).then(_CODE.str.zfill(CODE_DIGITS)).otherwise(_CODE)
            )
            text = Sentence(
                "table.zeros_restored", "Firm codes given back their leading zeros: {count}."
            )
            warnings.append(Message(text, count=count))
    if table[FIRM_ID].null_count():
        table = with_anomaly(table, Anomaly.NO_CODE, _CODE.is_null())
        by_name = [pl.col(FIRM_NAME)] if FIRM_NAME in table.columns else []
        place = pl.coalesce(ROW, pl.int_range(1, pl.len() + 1))
        table = table.with_columns(pl.coalesce(_CODE, *by_name, pl.format("#{}", place)))
    return table


def _are_state_codes(codes: pl.Series, mapped: list[MappedColumn]) -> bool:
    if any(e.key == FIRM_ID and _STATE_CODE.search(squeezed(e.column.header)) for e in mapped):
        return True
    if not any(line_code(each.key) for each in mapped):
        return False
    # Ukrainian statements whose codes are all digits, and are not a count such as 1, 2, 3.
    known = codes.drop_nulls()
    fit = known.str.contains(f"^[0-9]{{3,{CODE_DIGITS}}}$").all()
    return bool(fit and (known.str.len_bytes() > 3).any())


def with_repeats(table: pl.DataFrame, real: pl.Expr) -> pl.DataFrame:
    """Mark the `real` rows that share their firm and period with another."""
    when = PERIOD if table[PERIOD_END].null_count() else PERIOD_END
    mixed = _CODE.hash() ^ pl.col(when).hash(1)
    if table.select(mixed.n_unique()).item() == table.height:
        return table
    moment = pl.coalesce(pl.col(PERIOD_END).cast(pl.String), PERIOD)
    repeated = pl.struct(FIRM_ID, moment.alias("moment"), real.alias("real")).is_duplicated()
    return with_anomaly(table, Anomaly.REPEATED, repeated & real)
