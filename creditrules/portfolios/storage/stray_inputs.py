"""Expert inputs that no longer fit their firms once the files are read again."""

from collections.abc import Sequence

import polars as pl

from creditrules.portfolios.models import Upload
from creditrules.portfolios.storage import merging
from creditrules.portfolios.storage.filings import ORDER
from creditrules.portfolios.storage.reading import FirmRange, UploadsReader, origin
from scoring.formats.tables.header_meanings import is_money
from scoring.inputs.unit_doubt import SUSPECT_FACTOR
from scoring.table import FIRM_ID, ORIGIN, PERIOD, PERIOD_END, value_columns

_KEY = (FIRM_ID, PERIOD_END, ":undated")
_OLD = ":old"


def lost(old: UploadsReader, new: UploadsReader, firms: FirmRange) -> list[str]:
    """The rows of inputs that meet no firm and period, but for those that met none before."""
    if not any(upload.kind == Upload.Kind.INPUTS for upload in new.uploads):
        return []
    on = [*_KEY, ORDER]
    rows = _unmatched(new, firms).join(_unmatched(old, firms), on, "anti", nulls_equal=True)
    return _labels(rows)


def unconverted(old: UploadsReader, new: UploadsReader, firms: FirmRange) -> list[str]:
    """The rows whose amounts change their unit, while one that an expert gave stays as it was."""
    inputs = [upload for upload in new.uploads if upload.kind == Upload.Kind.INPUTS]
    given = _amounts(inputs)
    if not given:
        return []
    names = _amounts(new.uploads)
    before, after = (each.table(firms, names).with_columns(merging.UNDATED) for each in (old, new))
    names = [name for name in names if name in before.columns and name in after.columns]
    origins = [origin(upload) for upload in inputs]
    stays = [
        pl.col(name + ORIGIN).is_in(origins) & (pl.col(name) != 0) & (_factor(name) == 1)
        for name in given
        if name in names and name + ORIGIN in after.columns
    ]
    if not stays:
        return []
    leaps = [
        (_factor(name) > 0)
        & _factor(name).is_finite()
        & ~_factor(name).is_between(1 / SUSPECT_FACTOR, SUSPECT_FACTOR)
        for name in names
    ]
    earlier = before.select(*_KEY, pl.col(names).name.suffix(_OLD))
    both = after.filter(merging.gets_result(after)).join(earlier, _KEY, nulls_equal=True)
    return list(dict.fromkeys(_labels(both.filter(*map(pl.any_horizontal, (stays, leaps))))))


def _factor(name: str) -> pl.Expr:
    return pl.col(name) / pl.col(name + _OLD)


def _amounts(uploads: Sequence[Upload]) -> list[str]:
    names = dict.fromkeys(name for upload in uploads for name in value_columns(upload.columns))
    return [name for name in names if is_money(name)]


def _unmatched(reader: UploadsReader, firms: FirmRange) -> pl.DataFrame:
    data, parts = reader.parts(firms, columns=())
    table = merging.merge(data)
    inputs = pl.concat([merging.EMPTY, *parts], how="diagonal").with_row_index(":input")
    met = merging.match_inputs(table.filter(merging.gets_result(table)), inputs)
    return inputs.join(met, ":input", "anti").with_columns(merging.UNDATED)


def _labels(rows: pl.DataFrame) -> list[str]:
    named = rows.sort(FIRM_ID, PERIOD_END).select(FIRM_ID, PERIOD)
    return [f"{firm} {period or ''}".strip() for firm, period in named.rows()]
