"""One table from several sheets or files.

A part with other columns for the same firms is joined to them: an income statement to its balance
sheet, or expert inputs to both. Any other part adds rows.
"""

from collections.abc import Sequence

import polars as pl

from scoring.formats.anomalies import ANOMALIES, INTERIM
from scoring.formats.errors import ReadError
from scoring.formats.statements.interim import QUARTER_NUMBER
from scoring.formats.statements.items import SHORT_FORM
from scoring.formats.tables.reading import Reading
from scoring.formats.tables.synonyms import INDUSTRY_CODE
from scoring.formats.tables.units import share_unit, tell_money
from scoring.language import Message, Sentence, wordless
from scoring.table import (
    FIRM_ID,
    FIRM_NAME,
    MONTHS,
    ORIGIN,
    PERIOD,
    PERIOD_END,
    ROW,
    SOURCE,
    value_columns,
)

_SHARED = {SHORT_FORM, INDUSTRY_CODE}
_THEIRS = ":theirs"


def combine(parts: Sequence[tuple[str, Reading]], known: set[str]) -> Reading:
    """`known` holds the columns that matter to scoring."""
    if len(parts) == 1:
        return parts[0][1]
    whole = Reading(pl.DataFrame(), facts=parts[0][1].facts, signature=parts[0][1].signature)
    whole.sheets = parts[0][1].sheets
    whole.numbered = all(part.numbered for _, part in parts)
    groups: list[tuple[set[str], list[pl.DataFrame]]] = []
    share_unit(parts, whole.warnings)
    tell_money(whole, parts)
    count = 0
    for name, part in parts:
        table = part.table
        if SOURCE not in table.columns:
            table = table.with_columns(pl.lit(name).alias(SOURCE))
        if part.numbered:
            numbers = pl.int_range(count + 1, count + table.height + 1).cast(pl.String)
            table = table.with_columns(numbers.alias(FIRM_ID))
        count += table.height
        whole.warnings += [
            Message(wordless("{name}: {said}"), name=name, said=w) for w in part.warnings
        ]
        handles = {column.handle for column in whole.columns}
        whole.columns += [column for column in part.columns if column.handle not in handles]
        names = set(value_columns(table.columns)) - _SHARED
        names = names & known or names
        group = next((group for group in groups if group[0] & names), None)
        if group is None:
            groups.append((names, [table]))
        else:
            group[0].update(names)
            group[1].append(table)
    tables = [pl.concat(tables, how="diagonal") for _, tables in groups]
    if not any(part.numbered for _, part in parts):
        # One file may keep a code's zeros, and that of another year have lost them.
        tables = [_with_codes_matched(each) for each in tables]
    # Inputs without periods go onto statements with them, whichever file came first.
    tables.sort(key=lambda table: table[PERIOD_END].null_count() == table.height)
    whole.table = tables[0]
    for table in tables[1:]:
        whole.table = _join(whole.table, table, whole.warnings)
    return whole


def _with_codes_matched(table: pl.DataFrame) -> pl.DataFrame:
    code = pl.col(FIRM_ID)
    padded = table.filter(code.str.contains("^0[0-9]{7}$"))[FIRM_ID]
    # A file that has both spellings means two firms.
    both = code.n_unique().over(SOURCE, code.str.zfill(8)) > 1
    matched = match_codes(table, padded)[FIRM_ID]
    return table.with_columns(pl.when(both).then(code).otherwise(matched)) if len(padded) else table


def _join(ours: pl.DataFrame, theirs: pl.DataFrame, warnings: list[Message]) -> pl.DataFrame:
    theirs = match_codes(theirs, ours[FIRM_ID])
    ours = match_codes(ours, theirs[FIRM_ID])
    if not theirs[FIRM_ID].is_in(ours[FIRM_ID].implode()).any():
        return pl.concat([ours, theirs], how="diagonal")
    dated = theirs[PERIOD_END].null_count() < theirs.height
    key = [FIRM_ID, PERIOD_END] if dated else [FIRM_ID]
    if (repeated := theirs.filter(theirs.select(key).is_duplicated())).height:
        raise ReadError(
            Sentence(
                "table.cannot_join",
                "“{name}” cannot be joined to the other data: it has more than one row for the "
                "firm {firm} and one period.",
            ),
            name=repeated[SOURCE][0],
            firm=repeated[FIRM_ID][0],
        )
    values = [name for name in value_columns(theirs.columns) if name not in ours.columns]
    added = [name for name in theirs.columns if name.partition(":")[0] in values]
    shared = [
        name
        for name in (FIRM_NAME, MONTHS, QUARTER_NUMBER, *_SHARED)
        if name in theirs.columns and name not in added
    ]
    row = pl.col(ROW) if ROW in theirs.columns else pl.lit(None, pl.Int64)
    right = theirs.select(
        *key,
        *added,
        *(pl.col(SOURCE).alias(name + ORIGIN) for name in values),
        *(row.alias(name + ROW) for name in values),
        *(pl.col(name).alias(name + _THEIRS) for name in (ANOMALIES, INTERIM, *shared)),
    )
    joined = ours.join(right, on=key, how="left", maintain_order="left")
    joined = joined.with_columns(
        pl.col(ANOMALIES) | pl.col(ANOMALIES + _THEIRS).fill_null(0),
        pl.col(INTERIM) | (pl.col(INTERIM + _THEIRS) & pl.col(ANOMALIES + _THEIRS).is_not_null()),
        *(pl.coalesce(pl.col(f"^{name}({_THEIRS})?$")).alias(name) for name in shared),
    ).drop(f"^.*{_THEIRS}$")
    alone = theirs.join(ours.select(key), on=key, how="anti", maintain_order="left")
    if alone.height:
        text = Sentence(
            "table.unmatched_rows",
            "Rows of “{name}” whose firm and period are not in the other data: {count}. The first "
            "is {firm}.",
        )
        firm = f"{alone[FIRM_ID][0]} {alone[PERIOD][0]}".strip()
        warnings.append(Message(text, name=alone[SOURCE][0], count=alone.height, firm=firm))
    return pl.concat([joined, alone], how="diagonal")


def match_codes(table: pl.DataFrame, codes: pl.Series) -> pl.DataFrame:
    """Give back the leading zeros that a spreadsheet dropped, where `codes` has them."""
    code, known = pl.col(FIRM_ID), codes.implode()
    lost = code.str.contains("^[0-9]{1,7}$") & ~code.is_in(known) & code.str.zfill(8).is_in(known)
    return table.with_columns(pl.when(lost).then(code.str.zfill(8)).otherwise(code))
