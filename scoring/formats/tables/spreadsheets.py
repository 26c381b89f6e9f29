"""The sheets of an XLSX, XLS or ODS workbook."""

import io
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date, datetime
from decimal import Decimal
from functools import cache, lru_cache
from typing import Any

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from scoring.formats import archives, limits, workbook_scan
from scoring.formats.errors import ReadError
from scoring.formats.tables import money
from scoring.formats.tables.sheets import NATIVE, Row, Sheet
from scoring.formats.workbook_scan import CellMarks
from scoring.language import Message, Sentence
from scoring.table import UNCALCULATED

ERROR_TEXT = "#ERROR!"
_MERGED_CELLS = 100_000
_LISTED = 10
_HIDDEN = Sentence("table.hidden_rows", "Hidden rows are read like the others ({count}): {rows}.")
_HIDDEN_COLUMNS = Sentence(
    "table.hidden_columns", "Hidden columns are read like the others ({count}): {columns}."
)
_CUT = {workbook_scan.THOUSANDS: (3, "k"), workbook_scan.MILLIONS: (6, "m")}
_SUFFIXES = {1e3: "k", 1e6: "m", 1e9: "bn", 1e12: "tn"}
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")


class _WorkbookSheet(Sheet):
    def __init__(self, name: str, load: Callable[[str], Any], marks: CellMarks) -> None:
        super().__init__(name)
        self._load, self._marks = load, marks

    def rows(self) -> Iterator[Row]:
        sheet = self._load(self.name)
        last_row, last_column = sheet.end if sheet.start is not None else (-1, -1)
        self.warnings = []
        if rows := _up_to(last_row, self._marks.hidden):
            self.warnings.append(Message(_HIDDEN, count=len(rows), rows=_listed(rows, str)))
        if columns := _up_to(last_column, self._marks.hidden_columns):
            letters = _listed(columns, _letters)
            self.warnings.append(Message(_HIDDEN_COLUMNS, count=len(columns), columns=letters))
        return _rows(sheet, self._marks)


def _up_to(last: int, spans: list[range]) -> list[int]:
    """Their numbers, from 1."""
    return [n + 1 for span in spans for n in range(max(span.start, 0), min(span.stop, last + 1))]


def _listed(numbers: list[int], name: Callable[[int], str]) -> list[str]:
    return [*map(name, numbers[:_LISTED]), *(["…"] if numbers[_LISTED:] else [])]


def _letters(column: int) -> str:
    return _letters((column - 1) // 26) + chr(65 + (column - 1) % 26) if column else ""


def workbook_sheets(data: bytes, kind: str) -> list[Sheet]:
    if kind == "XLS" and _ENCRYPTED in data:
        raise archives.protected()
    with _opening():
        marks = (
            workbook_scan.xls_marks(data) if kind == "XLS" else workbook_scan.check_workbook(data)
        )
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))

    @cache
    def load(name: str) -> Any:
        with _opening():
            return book.get_sheet_by_name(name)

    sheets: list[Sheet] = []
    for about in book.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet:
            sheet = _WorkbookSheet(about.name, load, marks.get(about.name, CellMarks()))
            sheet.hidden = about.visible != SheetVisibleEnum.Visible
            sheet.facts = {"format": kind, "sheet": about.name}
            sheets.append(sheet)
    return sheets


@contextmanager
def _opening() -> Iterator[None]:
    try:
        yield
    except (ReadError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in calamine is not an Exception.
        if isinstance(error, PasswordError) or "encrypted" in str(error):
            raise archives.protected() from None
        raise ReadError(
            Sentence("table.damaged_workbook", "The workbook is damaged, or is not a workbook.")
        ) from None


def _rows(sheet: Any, marks: CellMarks) -> Iterator[Row]:
    if sheet.start is None:
        return
    last_row, last_column = sheet.end
    limits.check_shape(last_row + 1, last_column + 1, limits.WORKBOOK_CELLS)
    merged = _merged(sheet)
    carried: dict[tuple[int, int], str] = {}
    for number, values in enumerate(sheet.iter_rows()):
        row = [""] * (last_column + 1 - len(values))
        row += [
            cell if type(cell) is str and NATIVE not in cell else _text(cell) for cell in values
        ]
        for place in marks.formulas.get(number, ()):
            # Programs that cannot calculate store nothing, or 0.
            if place < len(row) and (not row[place] or (marks.stale and row[place] == "0")):
                row[place] = UNCALCULATED
        for place, mark in marks.get(number, {}).items():
            if place < len(row):
                row[place] = _marked(row[place], mark)
        for place, top in merged.get(number, ()):
            if place < len(row):
                row[place] = carried.setdefault((top, place), row[place])
        yield row


def _merged(sheet: Any) -> dict[int, list[tuple[int, int]]]:
    """Row to the columns in which it is part of a cell merged downwards, and that cell's top."""
    found: dict[int, list[tuple[int, int]]] = {}
    left_over = _MERGED_CELLS * 10
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
        rows = range(top, min(bottom, sheet.end[0]) + 1)
        left_over -= len(rows)
        for row in rows if len(rows) > 1 and left_over > 0 else ():
            found.setdefault(row, []).append((left, top))
    return found


def _text(value: object) -> str:
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() and abs(value) < 1e15 else f"{NATIVE}{value!r}"
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, date):
        return (value.date() if isinstance(value, datetime) else value).isoformat()
    return str(value).replace(NATIVE, "\ufffd")


@lru_cache
def _printed(words: str) -> tuple[str, str]:
    """The currency that a format prints, and any unit beside it, as a cell would spell them."""
    found = money.read_unit(money.words_of(words))
    return max(found.currencies, default=""), _SUFFIXES.get(found.scale or 1, "")


def _marked(text: str, mark: str) -> str:
    if mark == workbook_scan.ERROR:
        return ERROR_TEXT
    if mark == workbook_scan.FORMULA:
        return text or UNCALCULATED
    if mark.startswith("0"):
        return text.zfill(len(mark)) if text.isdecimal() else text
    if not text.startswith(NATIVE) and not text.removeprefix("-").isdecimal():
        return text
    number = Decimal(text.removeprefix(NATIVE))
    mark, _, words = mark.partition(workbook_scan.PRINTS)
    currency, unit = _printed(words)
    if not mark and not currency:
        return text
    if mark in _CUT or currency:
        digits, suffix = _CUT.get(mark, (0, unit))
        return NATIVE + f"{currency} {number.scaleb(-digits):f}{suffix}".lstrip()
    return f"{NATIVE}{number.scaleb(2 if mark == workbook_scan.PERCENT else 0):f}%"
