"""A first pass over a workbook, for what calamine does not report.

It refuses XML entities, and sheets too large to hold: calamine allocates the whole rectangle
around a sheet's cells. It also finds the cells whose value does not tell the whole story.
"""

import io
import posixpath
import re
import zipfile
from collections import defaultdict
from collections.abc import Callable
from functools import cache
from typing import TypeAlias
from xml.parsers import expat

from scoring.formats import limits
from scoring.formats.archives import open_archive, unpacking
from scoring.formats.errors import ReadError
from scoring.language import Sentence

PERCENT, ERROR, FORMULA = "%", "#", "="
SIGN, THOUSANDS, MILLIONS = "sign", "thousands", "millions"
"""Formats that only add a % after the number, and that show it without its last 3 or 6 digits."""
_Attributes: TypeAlias = dict[str, str]

PRINTS = "|"
"""Parts a mark from the words that the format prints, as in "thousands|тис. грн"."""
_BUILT_IN_FORMATS = {
    "9": "0%",
    "10": "0.00%",
    **dict.fromkeys(("5", "6", "7", "8", "42", "44"), "$0"),
}
_TRUE = ("1", "true")
_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')
_SHOWN = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|([^\x00-\x7f]|[$ ])|.')
"""Its groups are the text that a format prints. `_€` only leaves a gap as wide as that sign."""


class CellMarks(defaultdict[int, dict[int, str]]):
    """Row to column, both from 0, to one of the signs above or a padding format like 00000000."""

    def __init__(self) -> None:
        super().__init__(dict)
        self.hidden: list[range] = []
        """The rows that are not shown."""
        self.hidden_columns: list[range] = []
        self.formulas: defaultdict[int, list[int]] = defaultdict(list)
        """Row to the columns of its formulas that may have no result."""
        self.stale = False
        """The program that wrote the workbook left the calculating to the one that opens it."""


def check_workbook(data: bytes, cells: int = 0) -> dict[str, CellMarks]:
    """Each sheet's marks, for an XLSX or ODS file. Raises ReadError for one past the limits.

    `cells` limits the rectangle around a sheet's cells, if it is not the usual limit.
    """
    archive = open_archive(data)
    # A cell that is really there takes many bytes, so a small file has no use for a huge sheet.
    unpacked = sum(member.file_size for member in archive.infolist())
    cells = min(cells or limits.WORKBOOK_CELLS, max(limits.SPARSE_CELLS, unpacked))
    if "content.xml" in archive.namelist():
        scan = _OdsScan(cells)
        _parse(archive, "content.xml", scan.start)
        return scan.sheets
    return _xlsx_marks(archive, cells)


def xls_marks(data: bytes) -> dict[str, CellMarks]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    formats = {key: each.format_str or "" for key, each in book.format_map.items()}
    styles = [_format_mark(formats.get(style.format_key, "")) for style in book.xf_list]
    sheets: dict[str, CellMarks] = {}
    for sheet in book.sheets():
        marks = sheets[sheet.name] = CellMarks()
        marks.hidden = [
            range(n, n + 1) for n, row in sorted(sheet.rowinfo_map.items()) if row.hidden
        ]
        marks.hidden_columns = [
            range(n, n + 1) for n, column in sorted(sheet.colinfo_map.items()) if column.hidden
        ]
        extent = _Extent(max(limits.SPARSE_CELLS, len(data)))
        for row in range(sheet.nrows):
            for column, cell in enumerate(sheet.row(row)):
                if cell.ctype not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                    extent.include(row, column)
                if mark := ERROR if cell.ctype == xlrd.XL_CELL_ERROR else styles[cell.xf_index]:
                    marks[row][column] = mark
    return sheets


def refuse_entities(*_: object) -> None:
    raise ReadError(
        Sentence("file.xml_entities", "XML with a document type or entities is not accepted.")
    )


def _format_mark(code: str) -> str:
    if re.fullmatch("0{2,20}", code):
        return code
    bare = _LITERALS.sub("", code)
    if "%" in bare:
        return PERCENT
    if re.search(r"(?i)[%％]|\b(?:pct|per ?cent)\b", re.sub(r"[_*].", "", code)):
        return SIGN
    cut = re.search(r"[0#](,+)(?![0#?,])", bare)
    mark = {",": THOUSANDS, ",,": MILLIONS}.get(cut[1], "") if cut else ""
    shown = "".join("".join(groups) for groups in _SHOWN.findall(code.partition(";")[0]))
    return mark + PRINTS + shown if shown.strip() else mark


@cache
def _local(name: str) -> str:
    return name.rpartition(":")[2]


def _parse(
    archive: zipfile.ZipFile, part: str, start: Callable[[str, _Attributes], None] | None
) -> None:
    parser = expat.ParserCreate()
    parser.StartDoctypeDeclHandler = refuse_entities
    parser.StartElementHandler = start
    with unpacking():
        try:
            with archive.open(part) as stream:
                while piece := stream.read(limits.MEGABYTE):
                    parser.Parse(piece)
            parser.Parse(b"", True)
        except (expat.ExpatError, LookupError) as error:
            raise ValueError(part) from error


def _elements(archive: zipfile.ZipFile, part: str, *names: str) -> list[tuple[str, _Attributes]]:
    found: list[tuple[str, _Attributes]] = []

    def start(name: str, attributes: _Attributes) -> None:
        if _local(name) in names:
            found.append((_local(name), {_local(k): v for k, v in attributes.items()}))

    if part in archive.namelist():
        _parse(archive, part, start)
    return found


def _xlsx_marks(archive: zipfile.ZipFile, cells: int) -> dict[str, CellMarks]:
    targets = {
        link.get("Id"): posixpath.normpath(posixpath.join("/xl", link.get("Target", "")))[1:]
        for _, link in _elements(archive, "xl/_rels/workbook.xml.rels", "Relationship")
    }
    styles = _xlsx_styles(archive)
    if "xl/sharedStrings.xml" in archive.namelist():
        _parse(archive, "xl/sharedStrings.xml", None)
    sheets = {}
    book = _elements(archive, "xl/workbook.xml", "sheet", "calcPr")
    stale = any(each.get("fullCalcOnLoad") in _TRUE for _, each in book)
    for sheet in (each for name, each in book if name == "sheet"):
        scan = _XlsxScan(styles, cells)
        scan.marks.stale = stale
        if part := targets.get(sheet.get("id")):
            _parse(archive, part, scan.start)
        sheets[sheet.get("name", "")] = scan.marks
    return sheets


def _xlsx_styles(archive: zipfile.ZipFile) -> dict[str, str]:
    formats = dict(_BUILT_IN_FORMATS)
    used: list[str] = []
    section = ""
    sections = ("numFmts", "cellStyleXfs", "cellXfs", "dxfs")
    for name, attributes in _elements(archive, "xl/styles.xml", *sections, "numFmt", "xf"):
        if name in sections:
            section = name
        elif section == "numFmts":
            formats[attributes.get("numFmtId", "")] = attributes.get("formatCode", "")
        elif section == "cellXfs":
            used.append(attributes.get("numFmtId", ""))
    return {str(index): _format_mark(formats.get(key, "")) for index, key in enumerate(used)}


@cache
def _column_index(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(letters[::-1])) - 1


class _Extent:
    def __init__(self, cells: int) -> None:
        self.cells = cells
        self.rows = self.columns = 0

    def include(self, row: int, column: int) -> None:
        if row >= self.rows or column >= self.columns:
            self.rows, self.columns = max(self.rows, row + 1), max(self.columns, column + 1)
            limits.check_shape(self.rows, self.columns, self.cells)


class _XlsxScan:
    def __init__(self, styles: dict[str, str], cells: int) -> None:
        self.styles = styles
        self.marks = CellMarks()
        self.extent = _Extent(cells)
        self.row = self.column = -1
        self.cell: _Attributes = {}

    def start(self, name: str, attributes: _Attributes) -> None:
        name = _local(name)
        if name == "c":
            self.cell = attributes
            if place := attributes.get("r"):
                letters = place.rstrip("0123456789")
                self.row = int(place[len(letters) :]) - 1
                self.column = _column_index(letters[:4].upper())
            else:
                self.column += 1
        elif name in ("v", "is"):
            self.extent.include(self.row, self.column)
            mark = ERROR if self.cell.get("t") == "e" else self.styles.get(self.cell.get("s", "0"))
            if mark:
                self.marks[self.row][self.column] = mark
        elif name == "f" and (self.cell.get("t") != "str" or self.marks.stale):
            self.marks[self.row][self.column] = FORMULA
            self.marks.formulas[self.row].append(self.column)
        elif name == "col" and attributes.get("hidden") in _TRUE:
            first = int(attributes.get("min", 1))
            self.marks.hidden_columns.append(range(first - 1, int(attributes.get("max", first))))
        elif name == "row":
            self.row, self.column = int(attributes.get("r", self.row + 2)) - 1, -1
            if attributes.get("hidden") in _TRUE:
                self.marks.hidden.append(range(self.row, self.row + 1))


class _OdsScan:
    def __init__(self, cells: int) -> None:
        self.sheets: dict[str, CellMarks] = {}
        self.marks = CellMarks()
        self.extent = _Extent(cells)
        self.rows = self.columns = range(0)

    def start(self, name: str, attributes: _Attributes) -> None:
        if name == "table:table":
            self.marks = self.sheets[attributes.get("table:name", "")] = CellMarks()
            self.extent, self.rows = _Extent(self.extent.cells), range(0)
            self.columns = range(0)
        elif name == "table:table-column":
            self.columns = _following(self.columns, attributes.get("table:number-columns-repeated"))
            if attributes.get("table:visibility") in ("collapse", "filter"):
                self.marks.hidden_columns.append(self.columns)
        elif name == "table:table-row":
            self.rows = _following(self.rows, attributes.get("table:number-rows-repeated"))
            self.columns = range(0)
            if attributes.get("table:visibility") in ("collapse", "filter"):
                self.marks.hidden.append(self.rows)
        elif name in ("table:table-cell", "table:covered-table-cell"):
            self.columns = _following(self.columns, attributes.get("table:number-columns-repeated"))
            if attributes.get("calcext:value-type") == "error":
                self._mark(ERROR)
            elif (kind := attributes.get("office:value-type")) == "percentage":
                self._mark(PERCENT)
            elif kind == "currency":
                self._mark(PRINTS + attributes.get("office:currency", ""))
            elif kind:
                self._mark("")
            elif "table:formula" in attributes:
                self._mark(FORMULA)
        elif name == "text:p":
            self._mark("")

    def _mark(self, mark: str) -> None:
        self.extent.include(self.rows.stop - 1, self.columns.stop - 1)
        if mark:
            for row in self.rows:
                self.marks[row].update(dict.fromkeys(self.columns, mark))


def _following(last: range, repeated: str | None) -> range:
    return range(last.stop, last.stop + max(int(repeated or 1), 1))
