"""One table from several sheets or files.

A part with other columns for the same firms is joined to them: an income statement to its balance
sheet, or expert inputs to both. Any other part adds rows.
"""

from collections.abc import Sequence

import polars as pl

from scoring.formats.anomalies import ANOMALIES, INTERIM, Anomaly, with_anomaly
from scoring.formats.errors import ReadError
from scoring.formats.statements.interim import QUARTER_NUMBER, flow_columns
from scoring.formats.statements.items import SHORT_FORM
from scoring.formats.tables.ownership import Part, check_periods, form_of, forms_in, halves
from scoring.formats.tables.reading import Reading
from scoring.formats.tables.synonyms import INDUSTRY_CODE
from scoring.formats.tables.units import share_unit, tell_money
from scoring.language import Message, Sentence, wordless
from scoring.table import (
    BALANCE_FILED,
    ESTIMATE,
    FILED,
    FIRM_ID,
    FIRM_NAME,
    FLAGS,
    HISTORY,
    INCOME_FILED,
    MONTHS,
    ORIGIN,
    PARTIAL,
    PERIOD,
    PERIOD_END,
    ROW,
    SOURCE,
    value_columns,
)

_SHARED = {SHORT_FORM, INDUSTRY_CODE}
_THEIRS = ":theirs"
_OF_ROW = (HISTORY, FLAGS, MONTHS, QUARTER_NUMBER, FILED, BALANCE_FILED, INCOME_FILED)


def combine(parts: Sequence[Part], known: set[str]) -> Reading:
    """`known` holds the columns that matter to scoring."""
    if len(parts) == 1:
        return parts[0][1]
    whole = Reading(pl.DataFrame(), facts=parts[0][1].facts, signature=parts[0][1].signature)
    whole.sheets = parts[0][1].sheets
    whole.numbered = all(part.numbered for _, part in parts)
    share_unit(parts, whole.warnings)
    tell_money(whole, parts)
    check_periods(parts)
    whole.accounts = [account for _, part in parts for account in part.accounts]
    count = 0
    for name, part in parts:
        if SOURCE not in part.table.columns:
            part.table = part.table.with_columns(pl.lit(name).alias(SOURCE))
        if part.numbered:
            numbers = pl.int_range(count + 1, count + part.table.height + 1).cast(pl.String)
            part.table = part.table.with_columns(numbers.alias(FIRM_ID))
        count += part.table.height
        whole.warnings += [
            Message(wordless("{name}: {said}"), name=name, said=w) for w in part.warnings
        ]
        handles = {column.handle for column in whole.columns}
        whole.columns += [column for column in part.columns if column.handle not in handles]
    tables = _with_forms_joined(parts, known, whole.warnings)
    coded = not any(part.numbered for _, part in parts)
    whole.table = _gathered(tables, known, whole.warnings, coded=coded)
    return whole


def _gathered(
    tables: list[pl.DataFrame], known: set[str], warnings: list[Message], *, coded: bool = True
) -> pl.DataFrame:
    groups: list[tuple[set[str], list[pl.DataFrame]]] = []
    for table in tables:
        names = set(value_columns(table.columns)) - _SHARED
        names = names & known or names
        group = next((group for group in groups if group[0] & names), None)
        if group is None:
            groups.append((names, [table]))
        else:
            group[0].update(names)
            group[1].append(table)
    tables = [pl.concat(tables, how="diagonal") for _, tables in groups]
    if coded:
        # One file may keep a code's zeros, and that of another year have lost them.
        tables = [_with_codes_matched(each) for each in tables]
    # Inputs without periods go onto statements with them, whichever file came first.
    tables.sort(key=lambda table: table[PERIOD_END].null_count() == table.height)
    whole = tables[0]
    for table in tables[1:]:
        whole = _join(whole, table, warnings)
    return whole


def _with_forms_joined(
    parts: Sequence[Part], known: set[str], warnings: list[Message]
) -> list[pl.DataFrame]:
    """The parts' tables. Balance sheets and income statements that came apart become one."""
    sides = [[part for _, part in side if not part.numbered] for side in halves(parts)]
    if not all(sides):
        return [part.table for _, part in parts]
    balances, incomes = (
        _gathered([_own_form(part.table) for part in side], known, warnings) for side in sides
    )
    joined, taken = _join(balances, incomes, warnings), {id(p) for side in sides for p in side}
    tables = [part.table for _, part in parts if id(part) not in taken]
    tables.insert(next(n for n, (_, part) in enumerate(parts) if id(part) in taken), joined)
    return tables


def _own_form(table: pl.DataFrame) -> pl.DataFrame:
    """Without the empty columns of the other form."""
    own = {None, *forms_in(table)}
    return table.select(name for name in table.columns if form_of(name.partition(":")[0]) in own)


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
    forms = forms_in(theirs)
    key = [FIRM_ID, PERIOD_END] if dated else [FIRM_ID, PERIOD] if forms else [FIRM_ID]
    spare: Sequence[pl.DataFrame] = ()
    if forms and HISTORY in (*ours.columns, *theirs.columns):
        (ours, theirs), spare = zip(*(_without_spare(t, key) for t in (ours, theirs)), strict=True)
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
    _check_lengths(ours, theirs, key)
    values = [name for name in value_columns(theirs.columns) if name not in ours.columns]
    added = [name for name in theirs.columns if name.partition(":")[0] in values]
    # Where both have a column, such as the exposure, theirs fills our blanks.
    both = (FIRM_NAME, *value_columns(theirs.columns))
    shared = [name for name in both if name in theirs.columns and name not in added]
    own = [name for name in _OF_ROW if name in theirs.columns and (forms or name == FLAGS)]
    marks = {n + end: n for n in shared for end in (ESTIMATE, PARTIAL) if n + end in theirs.columns}
    row = pl.col(ROW) if ROW in theirs.columns else pl.lit(None, pl.Int64)
    right = theirs.select(
        *key,
        *added,
        *(pl.col(SOURCE).alias(name + ORIGIN) for name in values if name + ORIGIN not in added),
        *(row.alias(name + ROW) for name in values if name + ROW not in added),
        *(
            pl.col(name).alias(name + _THEIRS)
            for name in (ANOMALIES, INTERIM, *shared, *marks, *own)
        ),
    )
    ours = ours.with_columns(
        pl.lit(None, theirs.schema[name]).alias(name)
        for name in (*own, *shared, *marks)
        if name not in ours.columns
    )
    joined = ours.join(right, on=key, how="left", maintain_order="left")
    joined = joined.with_columns(
        pl.col(ANOMALIES) | pl.col(ANOMALIES + _THEIRS).fill_null(0),
        pl.col(INTERIM) | (pl.col(INTERIM + _THEIRS) & pl.col(ANOMALIES + _THEIRS).is_not_null()),
        *(pl.coalesce(name, name + _THEIRS) for name in shared),
        *(
            pl.when(pl.col(n).is_null()).then(m + _THEIRS).otherwise(m).alias(m)
            for m, n in marks.items()
        ),
        *(_of_both(name, "income" in forms) for name in own),
    ).drop(f"^.*{_THEIRS}$")
    alone = theirs.join(ours.select(key), on=key, how="anti", maintain_order="left")
    real = ~pl.col(HISTORY).fill_null(False) if HISTORY in alone else pl.lit(True)
    alone = with_anomaly(alone, Anomaly.UNMATCHED, real)
    unmatched = alone.filter(real)
    if unmatched.height:
        text = Sentence(
            "table.unmatched_rows",
            "Rows of “{name}” whose firm and period are not in the other data: {count}. The first "
            "is {firm}.",
        )
        firm = f"{unmatched[FIRM_ID][0]} {unmatched[PERIOD][0]}".strip()
        warnings.append(Message(text, name=unmatched[SOURCE][0], count=unmatched.height, firm=firm))
    return pl.concat([joined, alone, *spare], how="diagonal")


def _check_lengths(ours: pl.DataFrame, theirs: pl.DataFrame, key: list[str]) -> None:
    """A row has one length, so trailing sales cannot join the profit of half a year."""
    sides = (ours, theirs)
    if not all(map(flow_columns, sides)) or not any(MONTHS in side.columns for side in sides):
        return
    left, right = (
        side.filter(pl.any_horizontal(pl.col(flow_columns(side)).is_not_null())).select(
            *key, SOURCE, months=pl.coalesce(pl.col(f"^{MONTHS}$"), pl.col(PERIOD_END).dt.month())
        )
        for side in sides
    )
    differing = left.join(right, on=key).filter(pl.col("months") != pl.col("months_right"))
    if differing.height:
        text = Sentence(
            "table.lengths_differ",
            "“{first}” and “{second}” cannot be joined: the sales, costs or profits of the firm "
            "{firm} may cover different months in them. Give both for the same months.",
        )
        row = differing.row(0, named=True)
        raise ReadError(text, first=row[SOURCE], second=row[SOURCE + "_right"], firm=row[FIRM_ID])


def _without_spare(table: pl.DataFrame, key: list[str]) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The rows that may join, and the earlier columns of periods that already have such a row."""
    history = pl.col(HISTORY).fill_null(False) if HISTORY in table.columns else pl.lit(False)
    table = table.with_columns(history.alias(HISTORY))
    spare = pl.col(HISTORY) & (
        ~pl.col(HISTORY).all().over(key) | ~pl.struct(key).is_first_distinct()
    )
    return table.filter(~spare), table.filter(spare)


def _of_both(name: str, their_flows: bool) -> pl.Expr:
    ours, theirs = pl.col(name), pl.col(name + _THEIRS)
    if name == HISTORY:
        return ours & theirs.fill_null(True)
    if name == FLAGS:
        return pl.coalesce(ours + ";" + theirs, ours, theirs)
    if name in (MONTHS, QUARTER_NUMBER):
        # Only the statement that has the flows says what they cover.
        met = pl.col(ANOMALIES + _THEIRS).is_not_null() & their_flows
        return pl.when(met).then(theirs).otherwise(ours).alias(name)
    return pl.max_horizontal(ours, theirs)


def match_codes(table: pl.DataFrame, codes: pl.Series) -> pl.DataFrame:
    """Give back the leading zeros that a spreadsheet dropped, where `codes` has them."""
    code, known = pl.col(FIRM_ID), codes.implode()
    lost = code.str.contains("^[0-9]{1,7}$") & ~code.is_in(known) & code.str.zfill(8).is_in(known)
    return table.with_columns(pl.when(lost).then(code.str.zfill(8)).otherwise(code))
