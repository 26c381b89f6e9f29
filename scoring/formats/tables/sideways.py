"""Statements with items down the side, and periods or firms across. They are turned upright."""

import re
from dataclasses import dataclass

import polars as pl

from scoring.formats import limits
from scoring.formats.errors import ReadError, excerpt
from scoring.formats.options import Options
from scoring.formats.statements.lines import line_code
from scoring.formats.tables.cells import is_number
from scoring.formats.tables.header_meanings import SIDE_WORDS, Vocabulary, looks_like_year, squeezed
from scoring.formats.tables.headings import (
    FIELDS,
    PLANS,
    ColumnOwner,
    Headings,
    are_periods,
    is_relative,
)
from scoring.formats.tables.layout import is_numbering
from scoring.formats.tables.period_words import plain
from scoring.formats.tables.periods import is_period, period_of
from scoring.formats.tables.sheets import NATIVE, Row, Sheet, block_of, shown
from scoring.formats.tables.titles import (
    FROM_SHEET,
    Title,
    is_firm_details,
    is_title_row,
    read_title,
)
from scoring.language import Message, Sentence
from scoring.table import HISTORY, PERIOD, ROW

_SECTION = re.compile(
    r"statement|balance|profit (?:and|&) loss|p ?& ?l|\bpn?l\b|cash flow|звіт|баланс|результат"
    r"|форма|доходи|прибутки"
)
_OTHER_DAY = re.compile(r"\b(?:date[ds]?|дат[аи]|filed|signed|last|next|останн\w+|наступн\w+)\b")


@dataclass
class TurnedTable:
    """A sideways table, now with a row for each firm and period."""

    headers: Row
    block: pl.DataFrame
    warnings: list[Message]


def turn(
    sheet: Sheet, file: str, side: int, vocabulary: Vocabulary, options: Options
) -> TurnedTable:
    """`side` is the column of items or line codes."""
    rows: list[Row] = []
    width = side + 1
    for row in sheet.rows():
        rows.append([cell.strip() for cell in row])
        width = max(width, len(row))
        limits.check_shape(len(rows), width, limits.SIDEWAYS_CELLS)
    rows = [row + [""] * (width - len(row)) for row in rows]
    return _Turning(rows, sheet.name, file, side, vocabulary, options).turn()


class _Turning:
    def __init__(
        self,
        rows: list[Row],
        name: str,
        file: str,
        side: int,
        vocabulary: Vocabulary,
        options: Options,
    ) -> None:
        self.rows, self.side, self.vocabulary, self.options = rows, side, vocabulary, options
        self.first = next((n for n, row in enumerate(rows) if self._has_item(row)), 0)
        self.top = self._heading_rows()
        self.title = read_title(rows[: self.top.start if self.top else self.first])
        notes = [row for row in rows[self.first :] if not vocabulary.meaning(row[side]).is_value]
        self.title = self.title.with_note(notes, name, file)
        self.sheet_name = name
        self.spellings: dict[ColumnOwner, str] = {}
        """The fullest spelling of each period: two forms may write one day in two ways."""
        self.named: dict[str, str] = {}
        """The firm and period that the last rows gave in columns of their own."""
        self.cells: dict[ColumnOwner, dict[str, tuple[str, int]]] = {}

    def turn(self) -> TurnedTable:
        side, rows = self.side, self.rows
        top = [rows[number] for number in self.top]
        top = top or [[""] * (side + 1) + [str(n + 1) for n in range(len(rows[0]) - side - 1)]]
        title = self.title
        dated = any(is_period(cell) for row in top for cell in row[side + 1 :])
        if by_sheet := is_period(self.sheet_name) and not (title.period or title.unread or dated):
            title = title._replace(period=self.sheet_name)
        headings = Headings(top, side, title, self.vocabulary, self.options)
        body = list(enumerate(rows))[self.top.stop :]
        titles = self._later_titles()
        body = [
            (number, row) for number, row in body if not any(number in t for t in titles.values())
        ]
        for _, row in body:
            if self._identifies(row):
                headings.add(row, spread=False)
        headings.settle()
        warnings = list(headings.warnings)
        if by_sheet and any(whose.period == title.period for whose in headings.across.values()):
            warnings.append(Message(FROM_SHEET, period=title.period))
        for number, row in body:
            if number > self.first and (self._is_heading(row) or self._heads_section(number, top)):
                # A balance sheet and an income statement put their columns in opposite orders.
                if number in titles:
                    title = _under(read_title([rows[n] for n in titles[number]]), title)
                headings = Headings([*top[:-1], row], side, title, self.vocabulary, self.options)
                headings.settle()
                warnings += headings.warnings
            elif row[side] and not self._identifies(row) and not self._is_numbering(row):
                self._take(number, row, headings)
        return self._upright(list(dict.fromkeys(warnings)))

    def _later_titles(self) -> dict[int, range]:
        """The lines above a further form on the sheet, by the row of its headings."""
        titles, start = {}, self.first + 1
        for number, row in enumerate(self.rows[start:], start):
            if squeezed(row[self.side]) in SIDE_WORDS and self._is_heading(row):
                if read_title(self.rows[start:number]) != Title():
                    titles[number] = range(start, number)
                start = number + 1
            elif self.vocabulary.meaning(row[self.side]).is_value or self._has_figures(row):
                start = number + 1
        return titles

    def _has_figures(self, row: Row) -> bool:
        right = [cell for cell in row[self.side + 1 :] if cell]
        return (
            bool(row[self.side] and right)
            and all(map(is_number, right))
            and not self._identifies(row)
        )

    def _has_item(self, row: Row) -> bool:
        return self.vocabulary.meaning(row[self.side]).is_value and any(row[self.side + 1 :])

    def _is_numbering(self, row: Row) -> bool:
        return is_numbering(row) and 0 < len(row[self.side]) < 3

    def _identifies(self, row: Row) -> bool:
        """A row such as "Year, 2023, 2024"."""
        kind = self.vocabulary.meaning(row[self.side]).kind
        labelled = kind == "identity" and squeezed(row[self.side]) not in SIDE_WORDS
        return labelled and not is_title_row(row)

    def _is_heading(self, row: Row) -> bool:
        label, right = row[self.side], [shown(cell) for cell in row[self.side + 1 :] if cell]
        if squeezed(label) in SIDE_WORDS:
            return bool(right)
        return not label and are_periods(right) and not any(row[: self.side])

    def _heads_section(self, number: int, top: list[Row]) -> bool:
        """A row such as "Income statement, 2024, 2023", and not "Staff, 2010, 1995"."""
        row, side = self.rows[number], self.side
        right = [shown(cell) for cell in row[side + 1 :] if cell]
        if not right or self.vocabulary.meaning(row[side]).kind != "unknown":
            return False
        above = [shown(cell) for cell in top[-1][side + 1 :] if cell]
        if not are_periods(right) or not are_periods(above):
            return False
        ours, theirs = ({p.end for p in map(period_of, cells) if p} for cells in (right, above))
        label = plain(" ".join(row[: side + 1]))
        if _OTHER_DAY.search(label):
            return False
        if len(ours) > 1 and ours == theirs:
            return True
        if any(map(is_relative, right)):
            return True
        spans = any(p and not p.is_year and (p.months or p.quarter) for p in map(period_of, right))
        years = {end.year for end in ours if end} & {end.year for end in theirs if end}
        if _SECTION.search(label):
            return bool(years or spans)
        return bool(years and (spans or not any(self.rows[number - 1])))

    def _heading_rows(self) -> range:
        """The rows that head the columns, which stand together above the first item."""
        rows, side = self.rows, self.side
        above = [
            number
            for number, row in enumerate(rows[: self.first])
            if any(row[side + 1 :]) and not self._is_numbering(row) and not is_title_row(row)
        ]
        sure = [n for n in above if self._is_heading(rows[n]) or self._identifies(rows[n])]
        unlabelled = [n for n in above if not rows[n][side] or are_periods(rows[n][side + 1 :])]
        words = [n for n in above if not any(map(is_number, rows[n][side + 1 :]))]
        if not above:
            return range(0)
        last = top = max([*sure, *unlabelled] or words or above[:1])
        while top - 1 in above and self._also_heads(rows[top - 1], rows[last]):
            top -= 1
        return range(top, last + 1)

    def _also_heads(self, row: Row, lowest: Row) -> bool:
        """Rather than being a line of the title."""
        right = row[self.side + 1 :]
        if any(self.vocabulary.meaning(cell).kind == "identity" for cell in right):
            return False
        if is_firm_details(row):
            return False
        below = [cell for cell in lowest[self.side + 1 :] if cell]
        if self._identifies(row):
            # "Date, 31.12.2024" is of the whole sheet, and not of its first column.
            dated = self.vocabulary.meaning(row[self.side]).key == PERIOD
            return not (dated and sum(map(bool, right)) == 1 and are_periods(below))
        if self._is_heading(row) or any(squeezed(cell) in PLANS for cell in right):
            return True
        by_period = are_periods(below) and (
            self._identifies(lowest) or len(set(below)) < len(below)
        )
        return not row[self.side] and by_period

    def _take(self, number: int, row: Row, headings: Headings) -> None:
        label = shown(row[self.side])
        if headings.units is not None:
            if looks_like_year(bare := self.vocabulary.meaning(label)):
                label = bare.key  # With a unit after it, line 2000 would pass for a year.
            label = self.vocabulary.with_unit(label, shown(row[headings.units]))
        meaning = self.vocabulary.meaning(label)
        known = meaning.is_value or meaning.rank < 0
        for place in range(self.side + 1, len(row)):
            headed = place in headings.across or place in headings.aside
            if known and not headed and is_number(row[place]):
                raise ReadError(
                    Sentence(
                        "table.value_without_heading",
                        "Row {row} has a value in a column with no heading.",
                    ),
                    row=number + 1,
                )
        # A section's title is no item, but a blank line of a form is one.
        if not any(row[place] for place in headings.across) and not line_code(meaning.key):
            return
        # A firm that is named once stands for the rows under it.
        given = {key: shown(row[place]) for key, place in headings.down.items() if row[place]}
        if given.keys() - {PERIOD}:
            self.named = {key: cell for key, cell in self.named.items() if key == PERIOD}
        self.named |= given
        for place, whose in headings.across.items():
            for key, cell in self.named.items():
                whose = whose.having(key, cell)
            if row[place] or not headings.down:
                self._put(whose, label, _figure(row, place), number, known=known)

    def _put(self, whose: ColumnOwner, label: str, cell: str, number: int, *, known: bool) -> None:
        cells = self.cells.setdefault(self._same(whose), {})
        earlier, where = cells.setdefault(label, (cell, number))
        if not earlier:
            cells[label] = (cell, number)
        elif cell and cell != earlier and known:
            if where == number:
                raise ReadError(
                    Sentence(
                        "table.columns_twice",
                        "Two columns give “{item}” for one firm and closing day, with different "
                        "values, in row {row}. Keep only one of those columns.",
                    ),
                    item=excerpt(label),
                    row=number + 1,
                )
            raise ReadError(
                Sentence(
                    "table.item_twice",
                    "“{item}” is given twice for one firm and period, with different values: "
                    "see rows {first} and {second}.",
                ),
                item=excerpt(label),
                first=where + 1,
                second=number + 1,
            )

    def _same(self, whose: ColumnOwner) -> ColumnOwner:
        period = period_of(whose.period, self.options.dates)
        key = whose._replace(period=str(period.end)) if period else whose
        kept = period_of(self.spellings.setdefault(key, whose.period), self.options.dates)
        if period and kept and period != kept and (period.months or period.quarter):
            if not (kept.months or kept.quarter):
                self.spellings[key] = f"12M {period.label}" if period.is_year else whose.period
            elif period.months and kept.months and period.months != kept.months:
                raise ReadError(
                    Sentence(
                        "table.two_lengths",
                        "“{first}” and “{second}” end on one day but differ in length. Keep only "
                        "one of them.",
                    ),
                    first=excerpt(self.spellings[key]),
                    second=excerpt(whose.period),
                )
        return key

    def _upright(self, warnings: list[Message]) -> TurnedTable:
        filled = {w: cells for w, cells in self.cells.items() if any(c for c, _ in cells.values())}
        if not filled:
            raise ReadError(
                Sentence("table.no_values", "The file lists items, but has no values beside them.")
            )
        self.cells = {w._replace(period=self.spellings[w]): c for w, c in self.cells.items()}
        labels = list(dict.fromkeys(label for cells in self.cells.values() for label in cells))
        limits.check_shape(len(self.cells), len(labels), limits.SIDEWAYS_CELLS * 10)
        used = {
            k: field for k, field in FIELDS.items() if any(getattr(w, field) for w in self.cells)
        }
        rows = [
            [*(getattr(whose, f) for f in used.values()), *(c.get(n, ("",))[0] for n in labels)]
            for whose, c in self.cells.items()
        ]
        block = block_of(rows, len(rows[0]), 0).with_columns(pl.lit(None, pl.Int64).alias(ROW))
        if any(history := [whose.history for whose in self.cells]):
            block = block.with_columns(pl.Series(HISTORY, history))
        return TurnedTable([*used, *labels], block, warnings)


def _under(own: Title, above: Title) -> Title:
    """A further form's title. What it does not say is as in the title above."""
    dated = own if own.period or own.unread else above
    named = own if own.code or (own.name and own.name != above.name) else above
    return dated._replace(code=named.code, name=named.name, note=above.note, by_name=above.by_name)


def _figure(row: Row, place: int) -> str:
    """Printed forms may give a figure's brackets cells of their own."""
    if row[place] and next((cell for cell in reversed(row[:place]) if cell), "") == "(":
        return f"{NATIVE if row[place].startswith(NATIVE) else ''}({shown(row[place])})"
    return row[place]
