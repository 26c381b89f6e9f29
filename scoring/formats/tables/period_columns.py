"""Each row's period, from the columns that give it or its parts."""

import re
from collections.abc import Sequence

import polars as pl

from scoring.formats.anomalies import INTERIM, Anomaly, with_anomaly
from scoring.formats.errors import Choice, Question, excerpt
from scoring.formats.options import Options
from scoring.formats.statements.interim import QUARTER_NUMBER, flow_columns
from scoring.formats.statements.lines import line_code
from scoring.formats.tables import period_words as words
from scoring.formats.tables import synonyms
from scoring.formats.tables.header_meanings import squeezed, word_set
from scoring.formats.tables.mapping import MappedColumn
from scoring.formats.tables.periods import Period, answers_for, is_period, period_of, read_periods
from scoring.formats.tables.synonyms import HALF, LENGTH, MONTH, QUARTER, START, YEAR
from scoring.formats.tables.titles import FROM_SHEET, Title
from scoring.items import ITEMS
from scoring.language import Message, Sentence
from scoring.table import FIRM_ID, MONTHS, PERIOD, PERIOD_END, TEXT

_FINANCIAL = re.compile("fiscal|financial|фінансов")
_PARTS = {word: part for part, names in synonyms.PERIOD_PARTS.items() for word in word_set(names)}
_TWELVE_MONTHS = word_set("fy; annual; year; full year; рік; річний; річна; ttm; ltm")
_SOME_QUARTER = word_set("quarterly; quarter; q; qtr; квартал; квартальна; квартальний")
_UNSURE = re.compile(r"monthly|semi-? ?annual\w*|half-? ?yearly|(?:що)?місячн\w+|піврічн\w+")
"""Such figures may stand alone or run from 1 January."""
_FREQUENCY = re.compile(
    r"(?:(?:report\w*|statements?|data|period|filing|freq|frequency|periodicity|type|basis|of"
    r"|time ?frame|duration|періодичність|частота|тип|вид|звіт\w*|період\w*)\W*)+"
)
_NUMBERED = {QUARTER: " quarter", HALF: " half", MONTH: " months", LENGTH: " months"}
_SCHEMA = {
    PERIOD: pl.String,
    PERIOD_END: pl.Date,
    MONTHS: pl.Int8,
    QUARTER_NUMBER: pl.Int8,
    INTERIM: pl.Boolean,
}
_LOOKED_AT = 200

Cells = Sequence[tuple[str, str]]
"""A row's cells about its period, each after the part that its column holds. The chief is first."""


def is_period_column(each: MappedColumn) -> bool:
    return each.meaning.key == PERIOD


def with_periods(
    table: pl.DataFrame,
    columns: Sequence[tuple[MappedColumn, pl.Series]],
    title: Title,
    sheet: str,
    options: Options,
    warnings: list[Message],
) -> pl.DataFrame:
    """`title` and `sheet`, the sheet's name, may say what the columns do not."""
    if not columns:
        return _with_one_period(table, _from_above(table, title, sheet, options, warnings), options)
    columns = sorted(columns, key=lambda column: column[0].meaning.rank)
    parts = [_part(each, options) for each, _ in columns]
    distinct, places = _distinct([cells for _, cells in columns])
    rows = [
        [(part, cell) for part, cell in zip(parts, row, strict=True) if cell] for row in distinct
    ]
    texts = list(map(_spelled, rows))
    if flow_columns(table):
        narrowed = title.narrowed(texts, options)
        texts = [narrowed.get(text, text) for text in texts]
    read = read_periods(texts, options.dates)
    doubts = [
        text
        for text, period in read.items()
        if not period.end
        and (words.YEAR.search(text) or (words.names_part_of_year(text) and flow_columns(table)))
    ]
    # Among periods that are understood, a bad one costs only its row.
    if doubts and (options.period or not any(period.end for period in read.values())):
        answers = dict(zip(doubts, answers_for(doubts, options), strict=True))
        texts = [answers.get(text, text) for text in texts]
        read = read_periods(texts, options.dates)
    financial = any(_FINANCIAL.match(squeezed(each.column.header)) for each, _ in columns)
    found = [_described(read[text], row, financial) for text, row in zip(texts, rows, strict=True)]
    table = table.with_columns(_frame(found, table)[places])
    periods = read.values()
    unread = [period.label for period in periods if period.label and not period.end]
    if unread and not any(period.end for period in periods):
        text = Sentence(
            "table.periods_not_dates",
            "Periods such as “{period}” are not dates, so no row is another's earlier period.",
        )
        warnings.append(Message(text, period=unread[0]))
    elif unread:
        table = with_anomaly(table, Anomaly.BAD_PERIOD, pl.col(PERIOD).is_in(unread))
    if any(period.end for period in periods) and any(not period.label for period in periods):
        table = with_anomaly(table, Anomaly.NO_PERIOD, pl.col(PERIOD) == "")
    return table


def with_trailing(
    table: pl.DataFrame, mapped: Sequence[MappedColumn], warnings: list[Message]
) -> pl.DataFrame:
    """Flows under a header such as "Revenue (TTM)" must never be annualised."""
    flows = flow_columns(table)
    trailing = [each for each in mapped if each.meaning.trailing and each.key in flows]
    if not trailing:
        return table
    if len(trailing) == len(flows):
        table = table.drop(QUARTER_NUMBER, strict=False)
        return table.with_columns(pl.lit(12, pl.Int8).alias(MONTHS), pl.lit(True).alias(INTERIM))
    months = pl.col(PERIOD_END).dt.month()
    months = pl.coalesce(MONTHS, months) if MONTHS in table.columns else months
    if QUARTER_NUMBER in table.columns or table.select((months != 12).any()).item():
        text = Sentence(
            "table.trailing_left_out",
            "The column “{column}” is left out: it covers twelve months, and the other sales, "
            "costs and profits may not.",
        )
        for each in trailing:
            warnings.append(Message(text, column=excerpt(each.column.header)))
            table = table.select(pl.exclude(f"^{each.key}(:.*)?$"))
            each.column.key, each.column.known = "", False
    return table


def _from_above(
    table: pl.DataFrame, title: Title, sheet: str, options: Options, warnings: list[Message]
) -> str:
    """The period of a table with no column for it."""
    # A date above experts' inputs is no statement's period.
    if not any(name in ITEMS or line_code(name) for name in table.columns):
        title = Title()
    if is_period(sheet) and not title.period and not words.names_part_of_year(title.unread):
        warnings.append(
            Message(FROM_SHEET, period=read_periods([sheet], options.dates)[sheet].label)
        )
        return (
            Title(period=sheet, note=title.note).settled(options) if title.note != sheet else sheet
        )
    if flow_columns(table) and not (title.period or title.unread):
        title = Title(unread=sheet if words.names_part_of_year(sheet) else title.note)
    return title.settled(options)


def _with_one_period(table: pl.DataFrame, text: str, options: Options) -> pl.DataFrame:
    frame = _frame([_described(read_periods([text], options.dates)[text], [], False)], table)
    return table.with_columns(pl.lit(each[0], each.dtype).alias(each.name) for each in frame)


def _frame(rows: list[tuple[object, ...]], table: pl.DataFrame) -> pl.DataFrame:
    frame = pl.DataFrame(rows, schema=_SCHEMA, orient="row")
    # Only flows have a length, so in a join it is theirs that counts.
    flows = flow_columns(table)
    idle = [n for n in (MONTHS, QUARTER_NUMBER) if not flows or frame[n].null_count() == len(rows)]
    if any(map(line_code, flows)):
        idle.append(QUARTER_NUMBER)  # The forms run from 1 January, whatever the quarter.
    return frame.drop(set(idle))


def _part(each: MappedColumn, options: Options) -> str:
    header = options.columns.get(each.column.handle, each.column.header)
    return _PARTS.get(squeezed(header), "")


def _distinct(columns: list[pl.Series]) -> tuple[list[tuple[str, ...]], pl.Series]:
    """The different rows, and each row's place among them."""
    rows: list[tuple[str, ...]] = [()]
    places = None
    for column in columns:
        written = column.fill_null("")
        cells = written.unique(maintain_order=True)
        own, texts = written.cast(pl.Enum(cells)).to_physical(), cells.to_list()
        if places is None:
            rows, places = [(text,) for text in texts], own
            continue
        pairs = places.cast(pl.Int64) * len(texts) + own
        used = pairs.unique(maintain_order=True)
        rows = [(*rows[pair // len(texts)], texts[pair % len(texts)]) for pair in used]
        places = pairs.replace_strict(used, pl.int_range(len(used), eager=True))
    assert places is not None
    return rows, places


def _worded(part: str, cell: str) -> str:
    """A bare number with the word that its header gives it, or a word such as FY as months."""
    if found := re.fullmatch(r"([0-9]{1,2}|[IVІ]+)(?:[.,]0+)?", cell):
        return found[1] + _NUMBERED.get(part, "")
    return "12 months" if squeezed(cell) in _TWELVE_MONTHS else cell


def _spelled(row: Cells) -> str:
    start = next((cell for part, cell in row if part == START), "")
    end = _spelled_end([(part, cell) for part, cell in row if part != START])
    # A year that is given alone needs no start.
    if not start or (len(end) == 4 and (first := period_of(start)) and first.label[5:] == "12-31"):
        return end
    return f"{start} to {end}"


def _spelled_end(row: Cells) -> str:
    """The chief date, or else the year with its part."""
    if not row:
        return ""
    periods = [(part, cell, period_of(cell)) for part, cell in row]
    year = next((p.label for _, _, p in periods if p and p.is_year), "")
    dates = [(cell, p.end) for _, cell, p in periods if p and p.end and not p.is_year]
    chief = periods[0][2]
    if chief and chief.is_year:
        # A date outside the year, or within a month, is when the row was filed or entered.
        dates = [(cell, end) for cell, end in dates if end.year == int(year) and end.day > 27]
    if dates and (chief or not words.YEAR.search(row[0][1])):
        unsure = [cell for _, cell in row if _UNSURE.fullmatch(words.plain(cell))]
        return " ".join([dates[0][0], *unsure])
    pieces = [
        (part, cell)
        for part, cell, period in periods
        if not period and (part or not chief or is_period(f"{cell} {year}"))
    ]
    if not pieces or squeezed(pieces[0][1]) in _TWELVE_MONTHS:
        return year or row[0][1]
    part, cell = pieces[0]
    if not year or words.YEAR.search(cell):
        return cell if not part else _worded(part, cell)
    return f"{_worded(part, cell)} {year}"


def _described(period: Period, row: Cells, financial: bool) -> tuple[object, ...]:
    """The period's columns. Beside a date, other cells may say how long the period is."""
    label, end, months, quarter = period
    if end and not (months or quarter) and len(row) > 1:
        for part, cell in row:
            other = period_of(cell) or period_of(f"{_worded(part, cell)} {end.year}")
            if other and not other.is_year and part not in (YEAR, MONTH):
                months, quarter = months or other.months, quarter or other.quarter
    quarterly = any(part == QUARTER or squeezed(cell) in _SOME_QUARTER for part, cell in row)
    if end and quarterly and not (months or quarter):
        quarter = (end.month + 2) // 3 if end.month % 3 == 0 else None
    years = [p.end.year for _, cell in row if (p := period_of(cell)) and p.end and p.is_year]
    # Beside a financial year, or a year that is not its own, a date may well end twelve months.
    yearly = end and years and (financial or end.year != years[0] or row[0][1] == str(years[0]))
    # A column of months says where a period ends, and not surely where it starts.
    spelled = bool(months) and not period.is_year and all(part != MONTH for part, _ in row)
    interim = None if yearly and not (months or quarter) else spelled
    return label, end, None if period.is_year else months, quarter, interim


def check_unknown_columns(table: pl.DataFrame, mapped: Sequence[MappedColumn]) -> None:
    """Ask about a column that seems to hold periods, where losing them could change a grade."""
    suspects = [each for each in mapped if _is_suspect(each)]
    if not suspects or MONTHS in table.columns or QUARTER_NUMBER in table.columns:
        return
    undated = table[PERIOD_END].null_count() == table.height
    exact = not undated and (table[PERIOD].head(_LOOKED_AT).str.len_bytes() > 4).any()
    for each in suspects:
        name = each.key + TEXT if each.key + TEXT in table.columns else each.key
        written = table[name].drop_nulls().unique(maintain_order=True).head(_LOOKED_AT)
        cells = [str(cell).removesuffix(".0") for cell in written]
        if flow_columns(table) and (short := [c for c in cells if _is_frequency(each, c)]):
            raise _column_question(each, short[0], LENGTH, exact=exact)
        part = LENGTH if exact and _hint(each) == MONTH else _hint(each)
        lengths = [period_of(f"{_worded(part, cell)} 2000") for cell in cells]
        # Beside dates, only a length or a quarter's name adds anything.
        if exact:
            found = [period for period in lengths if period and (period.months or period.quarter)]
        else:
            found = [p for c, n in zip(cells, lengths, strict=True) if (p := period_of(c) or n)]
        ends = [period.end for period in found if period.end]
        # Days of founding or of payment fall anywhere in a month.
        if not cells or len(ends) < len(cells) or any(end.day < 24 for end in ends):
            continue
        partial = flow_columns(table) and any(end.month != 12 for end in ends)
        if partial or (undated and table[FIRM_ID].n_unique() < table.height):
            raise _column_question(each, cells[0], part, exact=exact)


def _is_suspect(each: MappedColumn) -> bool:
    if not each.key or each.meaning.kind != "unknown" or each.meaning.rank < 0:
        return False
    cells = [cell for cell, _ in each.column.samples]
    header = each.column.header
    if words.has_period_words(header) or _FREQUENCY.fullmatch(words.plain(header)):
        return bool(cells)
    return any(words.names_part_of_year(c) or (words.YEAR.match(c) and "-" in c) for c in cells)


def _is_frequency(each: MappedColumn, cell: str) -> bool:
    """The cell says that its statement is not yearly. "Payment frequency" says no such thing."""
    short = squeezed(cell) in _SOME_QUARTER or _UNSURE.fullmatch(words.plain(cell))
    return bool(short and _FREQUENCY.fullmatch(words.plain(each.column.header)))


def _hint(each: MappedColumn) -> str:
    """The part that a header nearly names. "Months in business" names none."""
    header = words.plain(each.column.header)
    start = (
        r"(?:(?:report\w*|fiscal|period|звітн\w+|номер|№|кількість|к-с?ть|(?:number|no\.?|#) of"
        r"|(?:тривалість періоду|період|period(?: length)?)[ ,(]+) ?)?"
    )
    end = r"(?: ?(?:no|number|звіт\w*|період\w*))?\W*"
    names = {QUARTER: words.QUARTER, HALF: words.HALF, MONTH: words.MONTHS}
    return next(
        (part for part, name in names.items() if re.fullmatch(start + name + end, header)), ""
    )


def _column_question(each: MappedColumn, cell: str, part: str, *, exact: bool) -> Question:
    name = (
        synonyms.split(synonyms.PERIOD_PARTS[part])[0]
        if part
        else "fiscal period"
        if exact
        else PERIOD
    )
    yes = Message(Sentence("table.column_is_period", "Yes: read it as the period"))
    no = Message(Sentence("table.column_is_not_period", "No: leave it out"))
    handle = each.column.handle
    return Question(
        "columns",
        [Choice(f"{handle}={name}", yes), Choice(f"{handle}=", no)],
        Sentence(
            "table.period_column_question",
            "The column “{column}” holds cells such as “{cell}”. Is it the statements' period?",
        ),
        column=excerpt(each.column.header or handle),
        cell=excerpt(cell),
    )
