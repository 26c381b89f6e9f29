"""Whether a sheet lists its items down the side, and in which column."""

from typing import NamedTuple

from scoring.formats.options import Options
from scoring.formats.statements.lines import items_of, line_code, line_name
from scoring.formats.tables.cells import is_number
from scoring.formats.tables.header_meanings import SIDE_WORDS, Vocabulary, squeezed
from scoring.formats.tables.periods import is_period
from scoring.formats.tables.sheets import Row, Sheet

_SIDE_COLUMNS, _TITLE_ROWS = 6, 40
_MAIN_LINES = set(map(line_name, (1095, 1195, 1300, 1495, 1695, 1900, 2050, 2290, 2350)))


class _Side(NamedTuple):
    place: int
    items: dict[int, str]
    """The rows that hold an item, and its key."""
    titled: bool
    """It is headed by a word such as "Item" or "Line code"."""

    @property
    def size(self) -> int:
        return len(set(self.items.values()))

    @property
    def coded(self) -> bool:
        return sum(bool(line_code(key)) for key in self.items.values()) * 2 > len(self.items)


def item_column(sheet: Sheet, options: Options, vocabulary: Vocabulary) -> int | None:
    """None for a table with a row for each firm."""
    if options.layout == "rows":
        return None
    # Printed forms are drawn on a fine grid, with the codes far to the right.
    titled = {
        place
        for row in sheet.head[:_TITLE_ROWS]
        for place, cell in enumerate(row)
        if cell and not is_number(cell) and squeezed(cell) in SIDE_WORDS
    }
    places = sorted({*range(_SIDE_COLUMNS), *titled})
    sides = [_side(sheet.head, place, vocabulary) for place in places]
    if options.layout != "columns":
        sides = [s for s in sides if s.size > 1 and not _is_upright(sheet.head, s, vocabulary)]
    if not sides:
        return None
    first = next((side for side in sides if side.size), sides[0])
    # A statement's names repeat ("Total for section"), and its codes do not.
    coded = (s for s in sides if s.coded and (s.titled or _agree(first, s)))
    return next(coded, first).place


def _side(head: list[Row], place: int, vocabulary: Vocabulary) -> _Side:
    # Most columns hold amounts, and those need no looking up.
    if sum(is_number(row[place]) and len(row[place]) != 4 for row in head if row[place:]) > 50:
        return _Side(place, {}, False)
    cells = {n: row[place] for n, row in enumerate(head) if any(row[place + 1 :]) and row[place]}
    meanings = {number: vocabulary.meaning(cell) for number, cell in cells.items()}
    headed = [number for number, cell in cells.items() if squeezed(cell) in SIDE_WORDS]
    titled = bool(headed)
    items = {number: each.key for number, each in meanings.items() if each.is_value}
    codes = [each.key for each in meanings.values() if each.kind == "number"]
    # A title may have a day or a code in this column.
    numbers = [c for n, c in cells.items() if is_number(c) and n >= min(headed, default=0)]
    # Besides lines, a form's column of codes has its own number, and lines that a firm has added.
    strays = sum(not (len(cell) == 4 and cell.isdecimal()) for cell in numbers)
    lines = titled or _MAIN_LINES.intersection(items.values()) or len(items) > len(codes)
    if not (lines and len(numbers) < 2 * len(codes) and strays <= len(codes) // 3):
        items = {number: key for number, key in items.items() if meanings[number].kind == "value"}
    return _Side(place, items, titled)


def _agree(names: _Side, codes: _Side) -> bool:
    both = [
        (key, codes.items[number]) for number, key in names.items.items() if number in codes.items
    ]
    return bool(both) and sum(k in items_of(line_code(c) or 0) for k, c in both) * 2 > len(both)


def _is_upright(head: list[Row], side: _Side, vocabulary: Vocabulary) -> bool:
    """Despite a column of cells that look like items: they may be firms, or values."""
    place, first = side.place, min(side.items)
    if any(vocabulary.meaning(cell).kind == "identity" for cell in head[first]):
        return True
    above = [row for row in head[:first] if any(row[place + 1 :]) or any(row[:place])]
    bare = is_number(head[first][place])
    if not above:
        named = {m.key for m in map(vocabulary.meaning, head[first]) if m.kind == "value"}
        return bare or len(named) > 1
    if any(_is_header(row, vocabulary) for row in (*above, head[first]) if sum(map(bool, row)) > 1):
        return True
    heading = above[-1]
    corner = heading[place] if place < len(heading) else ""
    foreign = corner and not side.titled and vocabulary.meaning(corner).kind != "identity"
    by_firm = any(vocabulary.meaning(cell).kind == "identity" for cell in heading[:place])
    return bool(foreign and by_firm and not any(map(is_period, heading[place + 1 :])))


def _is_header(row: Row, vocabulary: Vocabulary) -> bool:
    """It names items across."""
    meanings = [vocabulary.meaning(cell) for cell in row if cell]
    named = {each.key for each in meanings if each.kind == "value"}
    codes = {each.key for each in meanings if each.kind == "number"}
    numbers = sum(map(is_number, row))
    if meanings[0].is_value:
        return len(named) > 1 and not numbers
    by_firm = meanings[0].kind == "identity"
    return bool(named and not numbers) or (
        by_firm and bool(codes & _MAIN_LINES) and numbers == len(codes)
    )
