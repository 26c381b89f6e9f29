"""What a filing that cannot be read costs the rest of its archive."""

import re
from collections.abc import Sequence
from datetime import date

import polars as pl

from scoring.formats.anomalies import ANOMALIES, Anomaly, with_anomaly
from scoring.formats.errors import excerpt
from scoring.formats.statements.filings import NAME_LENGTH, Damage
from scoring.language import Message, Sentence
from scoring.table import BALANCE_FILED, FIRM_ID, HISTORY, INCOME_FILED, PERIOD, PERIOD_END, SOURCE

_LOST = Sentence("filing.lost", "“{name}” cannot be read, so firm {firm} gets no grade. {cause}")
_OWNERLESS = Sentence(
    "filing.lost_ownerless",
    "“{name}” cannot be read, nor whose it is. Firms that lack one of their two forms "
    "get no grade; check that it corrects no other filing. {cause}",
)


def with_damage(
    table: pl.DataFrame, damaged: Sequence[Damage]
) -> tuple[pl.DataFrame, list[Message]]:
    """Leave such a firm unscored in every period: the filing may correct one, or open the next."""
    if not damaged:
        return table, []
    code = pl.col(FIRM_ID).str.zfill(8)
    real = ~pl.col(HISTORY).fill_null(False) if HISTORY in table.columns else pl.lit(True)
    firms = set(table.select(code.unique()).to_series())
    charged: set[str] = set()
    absent: dict[str, tuple[str, str, date | None, str]] = {}
    warnings = []
    spoiled = pl.lit(False)
    for each in damaged:
        name = excerpt(each.source, NAME_LENGTH)
        # A filing's usual name has the firm's code within a longer run of digits.
        named = firms.intersection(re.findall("(?=([0-9]{8}))", each.source))
        owners = sorted(named.union(each.firms))
        charged.update(owners)
        if not owners:
            warnings.append(Message(_OWNERLESS, name=name, cause=each.cause))
            if BALANCE_FILED in table.columns:
                spoiled = real & (pl.col(BALANCE_FILED).is_null() ^ pl.col(INCOME_FILED).is_null())
            continue
        warnings.append(Message(_LOST, name=name, firm=owners, cause=each.cause))
        if firms.isdisjoint(owners):
            period = each.end.isoformat() if each.end else ""
            absent[each.firms[0]] = (each.firms[0], period, each.end, each.source)
    if absent:
        schema = {FIRM_ID: pl.String, PERIOD: pl.String, PERIOD_END: pl.Date, SOURCE: pl.String}
        rows = pl.DataFrame(list(absent.values()), schema, orient="row")
        rows = rows.with_columns(pl.lit(0, table.schema[ANOMALIES]).alias(ANOMALIES))
        table = pl.concat([table, rows], how="diagonal")
    spoiled |= code.is_in(pl.Series(sorted(charged), dtype=pl.String).implode())
    return with_anomaly(table, Anomaly.DAMAGED_FILING, spoiled), warnings
