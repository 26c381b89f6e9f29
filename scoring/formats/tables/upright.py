"""A table with a row for each firm and period, read block by block."""

from collections.abc import Iterable, Sequence

import polars as pl

from scoring.formats import limits
from scoring.formats.anomalies import ANOMALIES, Anomaly, has
from scoring.formats.errors import ReadError
from scoring.formats.options import Options
from scoring.formats.tables import identity, period_columns, plans, totals, units, values
from scoring.formats.tables.decimal_marks import DecimalMarks
from scoring.formats.tables.header_meanings import Vocabulary, is_amount, is_money, squeezed
from scoring.formats.tables.mapping import (
    MappedColumn,
    check_resemblances,
    map_columns,
    twins_differ,
)
from scoring.formats.tables.money import Money
from scoring.formats.tables.numbers import Numbers
from scoring.formats.tables.parquet import as_text
from scoring.formats.tables.reading import Reading
from scoring.formats.tables.sheets import Plain, Row
from scoring.formats.tables.synonyms import INDUSTRY_CODE
from scoring.formats.tables.titles import Title
from scoring.language import Message, Sentence
from scoring.table import FIRM_ID, FIRM_NAME, HISTORY, IDENTITY, ROW, TEXT

_SAMPLES = 3
_NO_ROWS = Sentence("table.no_rows", "The file has a header, but no rows of data.")


class UprightTable:
    """Reads a table that has a row for each firm and period."""

    def __init__(self, headers: Row, options: Options, vocabulary: Vocabulary, usual: str) -> None:
        """`usual` is the decimal mark that the format implies, if it implies one."""
        self.options, self.vocabulary, self.usual = options, vocabulary, usual
        self.mapped = map_columns(headers, vocabulary)
        self.warnings: list[Message] = []
        self.facts: dict[str, str] = {}
        self.texts = [
            e for e in self.mapped if e.key in IDENTITY or period_columns.is_period_column(e)
        ]
        self.numbers = {
            each.place: Numbers(
                each.column.header,
                vocabulary.labels.get(each.key, ()),
                options.decimal,
                money=each.column.known and is_money(each.key),
                ratio=each.column.known and not is_money(each.key),
            )
            for each in self.mapped
            if each.key and each.key not in IDENTITY
        }
        self.title, self.sheet_name = Title(), ""
        """What stands above the table, and may give its period."""
        self.scenarios: list[int] = []
        """The columns that tell actual rows from planned ones."""
        self.plain: Plain = {}
        self.trimmed = True
        """No whole row ends in an empty cell, as when a program leaves such cells out."""

    def read(self, blocks: Iterable[pl.DataFrame], titles: Sequence[Money]) -> Reading:
        """`titles` has what the sheet says of money above each column."""
        check_resemblances(self.mapped, self.vocabulary)
        kept, height = [], 0
        for block in blocks:
            kept.append(self._take(plans.marked(self._data_rows(block), self.scenarios)))
            height += kept[-1].height
            limits.check_shape(height + 1, len(self.mapped))
        if not height:
            raise ReadError(_NO_ROWS)
        table = pl.concat(kept)
        self._check_cell_currencies(table)
        table = self._with_values(table)
        if (firms := totals.without_totals(table, self.warnings)) is not None:
            table = table.filter(firms)
        table = plans.without_plans(table, self.warnings) if self.scenarios else table
        if table.is_empty():
            raise ReadError(_NO_ROWS)
        for each in self.mapped:
            if each.place in self.numbers and each.key:
                answer = self.options.percent
                table = values.with_percent(table, each, answer, self.vocabulary, self.warnings)
        sums, answer = self._sums(titles), self.options.unit
        keys = [
            e.key
            for e in self.mapped
            if squeezed(e.column.header) in units.UNIT_HEADERS and not e.column.known
        ]
        scales, codes = units.in_rows(table, keys, answer)
        currencies = units.currencies_of(sums, codes)
        table, unit = units.in_one_unit(table, sums, scales, answer, self.warnings)
        table = values.with_positive_costs(table, self.warnings)
        reading = self._identified(self._with_lengths_judged(table))
        reading.unit, reading.currencies = unit, currencies
        reading.sums = units.other_sums(sums, unit)
        return reading

    def _check_cell_currencies(self, table: pl.DataFrame) -> None:
        """A column may hold several currencies, as long as each firm keeps to one."""
        signed = [
            column
            for place, column in self.numbers.items()
            if column.currencies and is_amount(self.mapped[place].key)
        ]
        if any(len(column.currencies) > 1 for column in signed):
            found = pl.concat(column.cell_currencies() for column in signed)
            names = [name for name in (FIRM_ID, FIRM_NAME) if name in table.columns]
            # Periods with no firm's name may be one firm's.
            unnamed = pl.lit("1") if self.texts else pl.col(ROW).cast(pl.String)
            firms = table.with_columns(pl.coalesce(*names, unnamed).alias(FIRM_ID))[FIRM_ID]
            units.check_firms(firms.gather(found["place"]), found["code"])

    def _sums(self, titles: Sequence[Money]) -> list[units.Sums]:
        found = []
        for place, column in self.numbers.items():
            each = self.mapped[place]
            own = each.meaning.money
            if each.column.known and (is_money(each.key) or own):
                title = titles[place].of(each.key)
                stated = own.under(title) if is_amount(each.key) else own or title
                found.append(units.Sums(each.key, column.header, stated, column.currencies))
        return found

    def _data_rows(self, block: pl.DataFrame) -> pl.DataFrame:
        """Without empty rows, and without the header where pages or pasted files repeat it."""
        cells = [pl.col(str(each.place)).cast(pl.String).str.strip_chars() for each in self.mapped]
        headed = [each for each in self.mapped if each.column.header] or self.mapped
        named = [(cells[each.place], each.column.header) for each in headed]
        first = block[str(headed[0].place)]
        doubtful = first.is_null()
        if first.dtype == pl.String:
            word = pl.escape_regex(headed[0].column.header)
            doubtful |= first.str.contains(rf"^[\s\x{{feff}}]*({word})?\s*$").fill_null(True)
        places = doubtful.arg_true()
        if places.is_empty():
            return block
        empty = pl.all_horizontal(cell.fill_null("") == "" for cell in cells) & ~has(Anomaly.LONG)
        again = pl.all_horizontal(pl.lit(len(named) > 1), *(c == h for c, h in named[1:]))
        dropped = places.filter(block[places].select(empty | again.fill_null(False)).to_series())
        return block.filter(~pl.int_range(pl.len()).is_in(dropped.implode()))

    def _take(self, block: pl.DataFrame) -> pl.DataFrame:
        as_written = {each.place for each in self.texts}
        as_written |= {each.twin.place for each in self.mapped if each.twin}
        for place, column in self.numbers.items():
            column.add(block[str(place)])
            self.plain.pop(place, None)
            if column.plain_type and place not in as_written:
                self.plain[place] = column.plain_type
        for each in self.mapped:
            if each.twin and not block[str(each.place)].equals(block[str(each.twin.place)]):
                raise twins_differ(each)
        last = block[str(len(self.mapped) - 1)]
        if self.trimmed and last.null_count():
            self.trimmed = not (last.is_null() & (block[ANOMALIES] == 0)).any()
        texts = [
            identity.clean(as_text(block[str(each.place)])).alias(_text_name(each))
            for each in self.texts
            if each.key
        ]
        own = [name for name in (ROW, ANOMALIES, HISTORY) if name in block.columns]
        return block.select(own).hstack(texts)

    def _with_values(self, table: pl.DataFrame) -> pl.DataFrame:
        columns = [(self.mapped[place], column) for place, column in self.numbers.items()]
        # Codes such as 64.92 are written with a point in any language.
        amounts = [(each, column) for each, column in columns if each.key != INDUSTRY_CODE]
        known = [column for each, column in amounts if each.column.known]
        others = [column for each, column in amounts if not each.column.known]
        marks = DecimalMarks(known, others, self.options.decimal, self.usual)
        for each, column in columns:
            mark = column.own_mark or "point" if each.key == INDUSTRY_CODE else marks.of(column)
            read = column.values(mark)
            table = values.with_values(table, each, read)
            if read.scales is not None and each.column.known:
                table = table.with_columns(read.scales.alias(each.key + units.SCALE))
            samples = [(cell, _cell(table, each.key, row)) for row, cell in column.samples.items()]
            each.column.samples = samples[:_SAMPLES]
            blank = table[each.key].null_count() == table.height and each.key + TEXT not in table
            if blank and not each.column.header:
                table, each.column.key = table.drop(each.key), ""
        self.warnings += marks.warnings
        if len(marks.used) == 1:
            self.facts["decimal"] = max(marks.used)
        return table

    def _with_lengths_judged(self, table: pl.DataFrame) -> pl.DataFrame:
        """A habit of the whole file is harmless. A lone odd row has probably lost its place."""
        if not table[ANOMALIES].max():
            return table
        cut, wide = table.select(has(Anomaly.CUT).sum(), wide=has(Anomaly.WIDE).sum()).row(0)
        swaps = {}
        if (cut and not self.mapped[-1].column.header and cut == table.height) or (
            cut > 1 and self.trimmed
        ):
            swaps[Anomaly.CUT] = Anomaly.SHORT
        if wide * 2 > table.height:
            swaps[Anomaly.WIDE] = Anomaly(0)
        elif self.usual == "point":
            swaps[Anomaly.WIDE] = Anomaly.LONG  # An unquoted 1,5 has pushed a blank off the end.
        anomalies = pl.col(ANOMALIES)
        for old, new in swaps.items():
            swapped = pl.when(has(old)).then(anomalies - int(old) + int(new)).otherwise(anomalies)
            table = table.with_columns(swapped)
        return table

    def _identified(self, table: pl.DataFrame) -> Reading:
        written = table.head(_SAMPLES)
        numbered = FIRM_ID not in table.columns and FIRM_NAME not in table.columns
        if numbered:
            table = table.with_columns(pl.int_range(1, pl.len() + 1).cast(pl.String).alias(FIRM_ID))
        else:
            table = identity.with_firms(table, self.mapped, self.warnings)
        found = [each for each in self.texts if each.key and period_columns.is_period_column(each)]
        parts = [(each, table[_text_name(each)]) for each in found]
        blanks = table.null_count().row(0, named=True)
        table = period_columns.with_periods(
            table, parts, self.title, self.sheet_name, self.options, self.warnings
        )
        table = period_columns.with_trailing(table, self.mapped, self.warnings)
        period_columns.check_unknown_columns(table, self.mapped)
        table = table.drop(_text_name(each) for each in found if each.key not in IDENTITY)
        for each in self.mapped:
            column, key = each.column, each.key
            if key in IDENTITY:
                pairs = zip(written[key], table[key].head(_SAMPLES), strict=True)
                column.samples = [(cell, read) for cell, read in pairs if cell]
                column.texts = table.height - blanks[key]
            elif key:
                column.numbers = table.height - blanks[key]
                column.texts = table.height - blanks.get(key + TEXT, table.height)
            column.blanks = table.height - column.numbers - column.texts if key else 0
        shown = [each.column for each in self.mapped if each.key or each.column.header]
        return Reading(table, self.warnings, shown, self.facts, numbered=numbered)


def _text_name(each: MappedColumn) -> str:
    return each.key if each.key in IDENTITY else f":part{each.place}"


def _cell(table: pl.DataFrame, key: str, place: int) -> float | str | None:
    text = table[key + TEXT][place] if key + TEXT in table.columns else None
    found: float | str | None = table[key][place] if text is None else text
    return found
