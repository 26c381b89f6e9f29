"""Where a sheet's table begins, and which way it lies."""

from dataclasses import dataclass

from scoring.formats import limits
from scoring.formats.errors import ReadError
from scoring.formats.options import Options
from scoring.formats.tables.cells import is_number
from scoring.formats.tables.periods import is_period
from scoring.formats.tables.sheets import HEAD_ROWS, Row, Sheet, shown
from scoring.formats.tables.vocabulary import (
    SIDE_WORDS,
    Meaning,
    Vocabulary,
    looks_like_year,
    squeezed,
)
from scoring.language import gettext_noop

_SEARCHED_ROWS = 60
_SIDE_COLUMNS = 6
_MAIN_LINES = {f"line_{code}" for code in (1095, 1195, 1300, 1495, 1695, 1900, 2050, 2290, 2350)}


@dataclass
class Header:
    cells: Row
    first: int
    """The header's first row, from 0."""
    start: int
    """The number of rows above the data."""
    values: set[str]
    """The known items and variables that it names."""


def find_header(sheet: Sheet, options: Options, vocabulary: Vocabulary) -> Header | None:
    """None for a sheet with no row that could be one."""
    head = sheet.head
    limits.check_shape(1, max((len(_trimmed(row)) for row in head), default=0))
    if options.header_row:
        first = int(options.header_row) - 1
        if first >= len(head) or not any(head[first]):
            raise ReadError(
                gettext_noop(
                    "Row {row} cannot be the header: it is empty, or is below row {last}."
                ),
                row=first + 1,
                last=HEAD_ROWS,
            )
        values = _values(head[first], vocabulary)
        return Header(list(map(shown, head[first])), first, first + 1, values)
    found = _likeliest(head, vocabulary)
    return None if found is None else _with_neighbours(head, found, vocabulary)


def _likeliest(head: list[Row], vocabulary: Vocabulary) -> int | None:
    """The row that names the most known columns, or else the widest row of words."""
    filled = [(n, row) for n, row in enumerate(head) if any(row)][:_SEARCHED_ROWS]
    widest = max((_filled(row) for _, row in filled), default=0)
    best, best_merit = None, (0, False)
    for number, row in filled:
        numbers = sum(map(is_number, row))
        values = _values(row, vocabulary)
        known = len(values) + len({cell for cell in row if _is_identity(cell, vocabulary)})
        wide = _filled(row) * 2 > widest
        if best is not None and numbers:
            # Bare line codes under a header are values that happen to look like them.
            headed = all(best_merit) and not _codes_under(head[best], row, vocabulary)
            if headed or (not known and wide and (best_merit[1] or numbers > 1)):
                break
        if (numbers and not known) or (_filled(row) == 1 < widest and not values):
            continue
        wider = best is None or (not best_merit[0] and _filled(row) > _filled(head[best]))
        if wider or (known, wide) > best_merit:
            best, best_merit = number, (known, wide)
    return best


def _values(row: Row, vocabulary: Vocabulary) -> set[str]:
    """The items and variables that a row names, if it is a header."""
    meanings = [(cell, vocabulary.meaning(cell)) for cell in row if cell]
    named = {meaning.key for _, meaning in meanings if meaning.kind == "value"}
    codes = [meaning for _, meaning in meanings if meaning.kind == "number"]
    strays = [cell for cell, meaning in meanings if meaning.kind == "unknown" and is_number(cell)]
    # Lines of other forms, and a bank's own "of which" lines, are four digits too.
    if any(len(cell) != 4 or not cell.isdecimal() for cell in strays) or len(strays) > len(codes):
        return named if len(named) > len(strays) else set()
    if not named and all(map(looks_like_year, codes)):
        return set()
    return named | {meaning.key for meaning in codes}


def _codes_under(above: Row, row: Row, vocabulary: Vocabulary) -> bool:
    """Whether `row` goes on with the header `above`: it has no firm or period of its own."""
    pairs = [(a, b) for a, b in zip(above, row, strict=False) if _is_identity(a, vocabulary)]
    if pairs:
        return all(not b or _is_identity(b, vocabulary) for _, b in pairs)
    return any(_is_identity(cell, vocabulary) for cell in row)


def _is_identity(cell: str, vocabulary: Vocabulary) -> bool:
    return vocabulary.meaning(cell).kind == "identity"


def _with_neighbours(head: list[Row], found: int, vocabulary: Vocabulary) -> Header:
    """A header may take two rows: names above codes, or groups above names."""
    cells, first, last = list(map(shown, head[found])), found, found
    above = head[found - 1] if found else []
    below = head[found + 1] if found + 1 < len(head) else []
    if _filled(above) > 1:
        for place, cell in enumerate(above[: len(cells)]):
            if not cells[place] and cell and not is_number(cell):
                cells[place], first = cell, found - 1
    if _values(below, vocabulary) and _codes_under(cells, below, vocabulary):
        for place, cell in enumerate(below[: len(cells)]):
            if vocabulary.meaning(cell).is_value or not cells[place]:
                cells[place], last = shown(cell), found + 1
    following = head[last + 1] if last + 1 < len(head) else []
    numbering = is_numbering(following) and _filled(following) >= max(_filled(cells), 4)
    if numbering and any(_is_identity(cell, vocabulary) for cell in cells):
        last += 1
    return Header(cells, first, last + 1, _values(cells, vocabulary))


def is_numbering(row: Row) -> bool:
    """The row 1, 2, 3… that forms print under their headers."""
    cells = [cell for cell in row if cell]
    return len(cells) > 2 and cells == [str(number + 1) for number in range(len(cells))]


def item_column(
    sheet: Sheet, header: Header | None, options: Options, vocabulary: Vocabulary
) -> int | None:
    """The column that lists items or line codes, if the table lies sideways."""
    if options.layout == "rows":
        return None
    merits = []
    for place in range(_SIDE_COLUMNS):
        cells = [row[place] for row in sheet.head if place < len(row) and row[place]]
        merits.append(_side_merit(cells, [vocabulary.meaning(cell) for cell in cells]))
    # A statement's names repeat ("Total for section"), and its codes do not.
    coded = [place for place, (count, is_coded) in enumerate(merits) if is_coded and count > 1]
    place = coded[0] if coded else max(range(_SIDE_COLUMNS), key=lambda each: merits[each][0])
    if options.layout == "columns":
        return place
    if merits[place][0] < 2 or (
        header and _is_upright(header, place, merits[place][0], vocabulary)
    ):
        return None
    return place


def _is_upright(header: Header, side: int, items: int, vocabulary: Vocabulary) -> bool:
    """Despite a column, `side`, with so many cells that look like items."""
    right = header.cells[side + 1 :]
    if len(header.values) >= items or any(vocabulary.meaning(c).kind == "value" for c in right):
        return True
    above = header.cells[side] if side < len(header.cells) else ""
    foreign = above and squeezed(above) not in SIDE_WORDS and not _is_identity(above, vocabulary)
    by_firm = any(_is_identity(cell, vocabulary) for cell in header.cells[:side])
    return bool(foreign and by_firm and not any(map(is_period, right)))


def _side_merit(cells: Row, meanings: list[Meaning]) -> tuple[int, bool]:
    named = {meaning.key for meaning in meanings if meaning.kind == "value"}
    codes = [meaning.key for meaning in meanings if meaning.kind == "number"]
    numbers = [cell for cell in cells if is_number(cell)]
    four_digits = sum(len(cell) == 4 and cell.isdecimal() for cell in numbers)
    if _MAIN_LINES.intersection(codes) and four_digits + 3 >= len(numbers) < 2 * len(codes):
        return len(named.union(codes)), True
    return len(named), sum(key.startswith("line_") for key in named) * 2 > len(named)


def _filled(row: Row) -> int:
    return len(row) - row.count("")


def _trimmed(row: Row) -> Row:
    end = len(row)
    while end and not row[end - 1]:
        end -= 1
    return row[:end]
