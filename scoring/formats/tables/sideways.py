"""Statements with items down the side, and periods or firms across. They are turned upright."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

import polars as pl

from scoring.formats import limits
from scoring.formats.errors import ReadError, excerpt
from scoring.formats.tables import titles
from scoring.formats.tables.cells import is_number
from scoring.formats.tables.layout import is_numbering
from scoring.formats.tables.periods import is_period
from scoring.formats.tables.sheets import Row, Sheet, block_of, shown
from scoring.formats.tables.vocabulary import SIDE_WORDS, Vocabulary, squeezed, word_set
from scoring.language import Message, gettext_noop
from scoring.table import FIRM_ID, FIRM_NAME, HISTORY, PERIOD, ROW

_NOW = re.compile(r"(?i)на кінець|за звітний|end of|current (period|year)|this (period|year)")
_OPENING = re.compile(r"(?i)на початок|(beginning|start) of")
_EARLIER = re.compile(r"(?i)попередн|(previous|prior|last) (period|year)")
_NOT_DATA = re.compile(
    r"(?i)^(notes?|примітк\w*|units?|од(иниця|\.) вим\S*|comments?|коментар\w*|totals?|разом|"
    r"[ву]сього|average|середнє|norm|норма\w*|"
    r"change\b.*|growth\b.*|зміна\b.*|відхилення.*|темп .*)$|%"
)


class _Whose(NamedTuple):
    """The firm and period that a column's cells belong to."""

    code: str = ""
    name: str = ""
    period: str = ""
    history: bool = False


@dataclass
class Turned:
    headers: Row
    block: pl.DataFrame
    anonymous: bool
    """The sheet does not say which firm it is about."""
    warnings: list[Message] = field(default_factory=list)


def turn(sheet: Sheet, side: int, vocabulary: Vocabulary) -> Turned:
    """`side` is the column of items or line codes."""
    rows: list[Row] = []
    width = max(map(len, sheet.head))
    for row in sheet.rows():
        rows.append([cell.strip() for cell in row] + [""] * (max(width, side + 1) - len(row)))
        limits.check_shape(len(rows), len(rows[-1]), limits.SIDEWAYS_CELLS)
    return _Turning(rows, side, vocabulary).turn()


class _Turning:
    def __init__(self, rows: list[Row], side: int, vocabulary: Vocabulary) -> None:
        self.rows, self.side, self.vocabulary = rows, side, vocabulary
        self.first = next((n for n, row in enumerate(rows) if self._is_item(row)), 0)
        self.title = titles.read_title(rows[: self.first])
        self.warnings: list[Message] = []
        self.across: dict[int, _Whose] = {}
        self.down: dict[str, int] = {}
        """Columns that give each row's firm or period."""
        self.last: dict[str, str] = {}
        self.heading: Row = []
        self.cells: dict[_Whose, dict[str, tuple[str, int]]] = {}

    def _is_item(self, row: Row) -> bool:
        return self.vocabulary.meaning(row[self.side]).is_value

    def turn(self) -> Turned:
        top = self._top()
        self._head(self.rows[top] if top >= 0 else [])
        for number, row in enumerate(self.rows):
            label = shown(row[self.side])
            meaning = self.vocabulary.meaning(label)
            if meaning.kind == "identity" and squeezed(label) not in SIDE_WORDS:
                if number != top and (number > top or self._spans(row)):
                    self._identify(meaning.key, row)
            elif number > self.first and self._is_heading(row):
                self._head(
                    row
                )  # A balance sheet and an income statement order their columns apart.
            elif number > top and label and not is_numbering(row):
                self._take(number, row, label, known=meaning.is_value or meaning.rank < 0)
        return self._upright()

    def _top(self) -> int:
        """The row that heads the columns; -1 if there is none."""
        above = [
            number
            for number, row in enumerate(self.rows[: self.first])
            if any(row[self.side + 1 :]) and not is_numbering(row)
        ]
        for number in reversed(above):
            row = self.rows[number]
            if self._is_heading(row) or self.vocabulary.meaning(row[self.side]).kind == "identity":
                return number
        words = [n for n in above if not any(map(is_number, self.rows[n][self.side + 1 :]))]
        return words[-1] if words else above[0] if above else -1

    def _is_heading(self, row: Row) -> bool:
        label, right = row[self.side], [cell for cell in row[self.side + 1 :] if cell]
        if squeezed(label) in SIDE_WORDS:
            return bool(right)
        return not label and bool(right) and all(is_period(c) or _relative(c) for c in right)

    def _spans(self, row: Row) -> bool:
        return bool(self.across) and all(row[place] for place in self.across)

    def _head(self, row: Row) -> None:
        self.heading, self.across, self.down = row, {}, {}
        corner = self.vocabulary.meaning(row[self.side]) if row else None
        if row and squeezed(row[self.side]) in SIDE_WORDS:
            corner = None
        for place in range(max(map(len, self.rows))):
            cell = shown(row[place]) if place < len(row) else ""
            meaning = self.vocabulary.meaning(cell)
            if place == self.side or squeezed(cell) in SIDE_WORDS:
                continue
            if meaning.kind == "identity" and not _relative(cell):
                if squeezed(cell) not in word_set("name; назва; найменування"):
                    self.down.setdefault(meaning.key, place)
            elif place > self.side and _NOT_DATA.search(cell):
                text = gettext_noop("The column “{column}” is left out: it is no firm or period.")
                self.warnings.append(Message(text, column=excerpt(cell)))
            elif place > self.side and (cell or not row):
                key = corner.key if corner and corner.kind == "identity" else ""
                if whose := self._whose(cell or str(place - self.side), key):
                    self.across[place] = whose
        self._name_groups(row)

    def _whose(self, cell: str, key: str) -> _Whose | None:
        base = _Whose(self.title.code, self.title.name, self.title.period)
        if key:
            return _with(base, key, cell)
        if _OPENING.search(cell) or _EARLIER.search(cell):
            if earlier := self.title.earlier(opening=bool(_OPENING.search(cell))):
                return base._replace(period=earlier, history=True)
            text = gettext_noop(
                "The column “{column}” is left out: the sheet gives no date for it."
            )
            self.warnings.append(Message(text, column=excerpt(cell)))
            return None
        if _NOW.search(cell) or squeezed(cell) in word_set("value; amount; сума; значення"):
            return base
        if is_period(cell):
            return base._replace(period=cell)
        firm, _, period = cell.rpartition(" ")
        if firm and is_period(period.strip("()")):
            return _Whose(firm.rstrip(" ,:;-–"), "", period.strip("()"))
        return _Whose(cell, "", self.title.period)

    def _name_groups(self, row: Row) -> None:
        """Periods that repeat across belong to the firms named in the row above them."""
        if len(set(self.across.values())) == len(self.across) or not row:
            return
        number = next(n for n, each in enumerate(self.rows) if each is row)
        above = self.rows[number - 1] if number else []
        if self.vocabulary.meaning(above[self.side] if above else "").kind != "identity":
            self._identify(FIRM_ID, above)

    def _identify(self, key: str, row: Row) -> None:
        last = ""
        for place, whose in self.across.items():
            last = (shown(row[place]) if place < len(row) else "") or last
            if last:
                self.across[place] = new = _with(whose, key, last)
                if whose in self.cells and whose not in self.across.values():
                    self.cells.setdefault(new, self.cells.pop(whose))

    def _take(self, number: int, row: Row, label: str, *, known: bool) -> None:
        if known and self.heading and any(row[len(self.heading) :]):
            raise _unheaded(number)
        for place in range(self.side + 1, len(self.heading)):
            if known and not self.heading[place] and is_number(row[place]):
                raise _unheaded(number)
        if not known and not any(row[place] for place in self.across if place < len(row)):
            return
        # A firm that is named once stands for the rows under it.
        if any(row[column] for key, column in self.down.items() if key != PERIOD):
            self.last = {key: cell for key, cell in self.last.items() if key == PERIOD}
        self.last |= {key: shown(row[column]) for key, column in self.down.items() if row[column]}
        for place, whose in self.across.items():
            for key in self.down:
                whose = _with(whose, key, self.last[key]) if key in self.last else whose
            cell = row[place] if place < len(row) else ""
            if self.down and not cell:
                continue
            cells = self.cells.setdefault(whose, {})
            earlier, where = cells.setdefault(label, (cell, number))
            if earlier != cell and not earlier:
                cells[label] = (cell, number)
            elif earlier != cell and cell and known:
                raise ReadError(
                    gettext_noop(
                        "“{item}” is given twice for one firm and period, with different values: "
                        "see rows {first} and {second}."
                    ),
                    item=excerpt(label),
                    first=where + 1,
                    second=number + 1,
                )

    def _upright(self) -> Turned:
        if not self.cells:
            raise ReadError(gettext_noop("The file lists items, but has no values beside them."))
        labels = list(dict.fromkeys(label for cells in self.cells.values() for label in cells))
        limits.check_shape(len(self.cells), len(labels))
        identity = {FIRM_ID: "code", FIRM_NAME: "name", PERIOD: "period"}
        used = {k: f for k, f in identity.items() if any(getattr(w, f) for w in self.cells)}
        rows = [
            [*(getattr(whose, f) for f in used.values()), *(c.get(n, ("",))[0] for n in labels)]
            for whose, c in self.cells.items()
        ]
        block = block_of(rows, len(rows[0]), 0).with_columns(pl.lit(None, pl.Int64).alias(ROW))
        if any(history := [whose.history for whose in self.cells]):
            block = block.with_columns(pl.Series(HISTORY, history))
        anonymous = FIRM_ID not in used and FIRM_NAME not in used
        return Turned([*used, *labels], block, anonymous, list(dict.fromkeys(self.warnings)))


def _relative(cell: str) -> bool:
    return bool(_NOW.search(cell) or _OPENING.search(cell) or _EARLIER.search(cell))


def _with(whose: _Whose, key: str, cell: str) -> _Whose:
    if key == PERIOD:
        return whose._replace(period=cell)
    return whose._replace(code=cell) if key == FIRM_ID else whose._replace(name=cell)


def _unheaded(number: int) -> ReadError:
    return ReadError(
        gettext_noop("Row {row} has a value in a column with no heading, so it may be shifted."),
        row=number + 1,
    )
