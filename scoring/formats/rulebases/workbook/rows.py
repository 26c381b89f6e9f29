"""Grids as rows of named values, each of which remembers its cell."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from scoring.definition import FORMAT
from scoring.formats import workbook_scan
from scoring.formats.rulebases.common import refusal, refuse_all
from scoring.formats.rulebases.workbook import cells, glossary, layout
from scoring.formats.rulebases.workbook.cells import CellError
from scoring.formats.rulebases.workbook.fields import Field, Sheet
from scoring.formats.rulebases.workbook.glossary import Glossary, choices_scope
from scoring.formats.rulebases.workbook.grids import Grid, Grids, SheetCell
from scoring.language import Message, Parameter, Sentence
from scoring.names import label_key

Model = TypeVar("Model", bound=BaseModel)
_MOST_CAUSES = 100
_FLAG_WORDS = {"true": "yes", "1": "yes", "так": "yes", "false": "no", "0": "no", "ні": "no"}
_REQUIRED = Sentence("workbook.required", "The cell must be filled in.")
TWICE = Sentence("workbook.given_twice", "“{name}” is given twice.")


@dataclass
class Row:
    """One row of a sheet, as it was read."""

    cells: dict[str, SheetCell]
    """By field, blank ones too."""
    values: dict[str, Any] = field(default_factory=dict)
    """Of the cells that are not blank."""
    keyed: dict[int, SheetCell] = field(default_factory=dict)
    """By column, the cells under the headers that name a variable or a term."""

    def cell(self, code: str = "") -> SheetCell:
        return self.cells.get(code) or next(iter(self.cells.values()))


def content(cell: SheetCell) -> object:
    if cell.mark == workbook_scan.ERROR:
        raise CellError(Sentence("workbook.error_cell", "The cell holds an error."))
    if cell.mark == workbook_scan.FORMULA and cell.value == "":
        raise CellError(
            Sentence("workbook.uncalculated", "The cell holds a formula that was never calculated.")
        )
    return cell.value


def text(cell: SheetCell) -> str:
    return cells.unquote(cells.as_text(content(cell)))


class BookRows:
    """A whole workbook's settings and rows, and the causes found so far for refusing it."""

    def __init__(self, data: bytes) -> None:
        self.causes: list[Message] = []
        self.notes: list[Message] = []
        self._headings: dict[str, dict[str, str]] = {}
        self._choices: dict[tuple[str, ...], dict[str, str]] = {}
        self.words, grids = Glossary(), Grids(data)
        self._read_glossary(grids[glossary.TITLE] if glossary.TITLE in grids.titles else [])
        sheets = {s.code: s for s in (layout.SETTINGS, *layout.TABLES, layout.GUIDE)}
        titles = {code: sheet.title for code, sheet in sheets.items()}
        found: dict[str | None, str] = {}
        codes = self.words.codes("sheet", titles)
        for title in grids.titles:
            if (code := codes.get(label_key(title))) and code not in found:
                found[code] = title
            elif title != glossary.TITLE:
                template = Sentence(
                    "workbook.extra_sheet",
                    "The sheet “{sheet}” is not part of a rule base, and was not read.",
                )
                self.notes.append(Message(template, sheet=title))
        lost = Sentence(
            "workbook.missing_sheet",
            "The sheet “{sheet}” is missing. To have nothing in it, leave it empty.",
        )
        names = titles | self.words.scopes["sheet"]
        refuse_all([Message(lost, sheet=names[c]) for c in sheets if c not in {*found, "guide"}])
        self.settings = self._settings(grids[found["settings"]], found["settings"])
        self.headers: dict[str, dict[int, SheetCell]] = {}
        """By sheet, the headers of the columns that name a variable or a term."""
        self.rows = {
            sheet.code: self._table(sheet, grids[found[sheet.code]]) for sheet in layout.TABLES
        }

    def fail(self, cell: SheetCell, template: Sentence, /, **parameters: Parameter) -> None:
        with self.reading(cell):
            raise CellError(template, **parameters)

    @contextmanager
    def reading(self, cell: SheetCell) -> Iterator[None]:
        """Record a CellError against the cell, and go on."""
        try:
            yield
        except CellError as error:
            self.causes.append(cell.locate(error.message))
            if len(self.causes) >= _MOST_CAUSES:
                refuse_all(self.causes)

    def build(self, model: type[Model], row: Row, prefix: str = "", **parts: Any) -> Model | None:
        """A part of the definition from a row. None, with the causes recorded, if it is invalid."""
        given = {
            name: row.values[prefix + name]
            for name in model.model_fields
            if prefix + name in row.values
        }
        try:
            return model(**given | parts)
        except ValidationError as error:
            for each in error.errors():
                cell = row.cell(f"{prefix}{each['loc'][0]}")
                if limit := each.get("ctx", {}).get("max_length"):
                    self.fail(
                        cell,
                        Sentence(
                            "workbook.long_text", "The text is longer than {limit} characters."
                        ),
                        limit=limit,
                    )
                elif each["type"] == "string_pattern_mismatch":
                    self.fail(
                        cell,
                        Sentence(
                            "workbook.control_character",
                            "The text has a line break or a control character.",
                        ),
                    )
                else:
                    self.fail(cell, _REQUIRED)
            return None

    def _read_glossary(self, grid: Grid) -> None:
        head = [cell.value for cell in grid[0].values()] if grid else []
        if (
            head[::2] != ["layout", "format"]
            or [type(n) in (int, float) for n in head[1::2]] != [True] * 2
        ):
            raise refusal(
                Sentence(
                    "workbook.no_glossary",
                    "This workbook is not a rule base: it lacks the hidden sheet “creditrules”. "
                    "Export a rule base to Excel, and edit that.",
                )
            )
        if head[1] > glossary.LAYOUT or head[3] > FORMAT:
            raise refusal(
                Sentence(
                    "workbook.later_release",
                    "The workbook was written by a later release than this one.",
                )
            )
        for row in grid[1:]:
            if list(row) == [0, 1, 2]:
                with self.reading(row[2]):
                    scope, code, word = map(text, row.values())
                    self.words.scopes[scope][code] = word

    def _code(self, sheet: Sheet, cell: SheetCell) -> str | None:
        if sheet.code not in self._headings:
            self._headings[sheet.code] = self.words.codes(sheet.code, glossary.labels(sheet))
        return self._headings[sheet.code].get(label_key(str(cell.value)))

    def _settings(self, grid: Grid, title: str) -> Row:
        sheet = layout.SETTINGS
        found: dict[str, SheetCell] = {}
        for row in grid:
            label = next(iter(row.values()))
            if (code := self._code(sheet, label)) is None:
                if found and not str(label.value).startswith("#"):
                    self.fail(
                        label,
                        Sentence("workbook.unknown_setting", "There is no setting “{name}”."),
                        name=str(label.value),
                    )
            elif code in found:
                self.fail(label, TWICE, name=str(label.value))
            else:
                found[code] = row.get(label.column + 1) or SheetCell(
                    title, label.row, label.column + 1
                )
        self._check_present(sheet, found, SheetCell(title, 0, 0))
        return self._row(sheet, found)

    def _table(self, sheet: Sheet, grid: Grid) -> list[Row]:
        keyed = self.headers[sheet.code] = {}
        if not grid:
            return []
        known = [
            len({self._code(sheet, cell) for cell in row.values()} - {None}) for row in grid[:10]
        ]
        start = next((index for index, count in enumerate(known) if count > 1), 0)
        for line in grid[:start]:
            if len({cell.value for cell in line.values()}) > 1:
                self.fail(
                    line[min(line)],
                    Sentence("workbook.above_header", "Only a title may stand above the header."),
                )
        columns: dict[str, int] = {}
        for place, cell in grid[start].items():
            name = str(cell.value).strip()
            if "\n[" not in name and name[0] != "[" and (code := self._code(sheet, cell)):
                if columns.setdefault(code, place) != place:
                    self.fail(cell, TWICE, name=name)
            elif name.startswith("#") and "\n[" not in name:
                continue
            elif sheet.keyed_after:
                keyed[place] = cell
            else:
                self.fail(
                    cell,
                    Sentence("workbook.unknown_column", "There is no column “{name}”."),
                    name=name,
                )
        corner = next(iter(grid[start].values()))
        if not self._check_present(sheet, columns, corner):
            return []
        rows = []
        for line in grid[start + 1 :]:
            first = next(iter(line.values()))
            for place in line.keys() - grid[start].keys():
                self.fail(
                    line[place], Sentence("workbook.no_header", "The cell's column has no header.")
                )
            named = {
                code: line.get(p) or SheetCell(first.sheet, first.row, p)
                for code, p in columns.items()
            }
            others = {place: cell for place, cell in line.items() if place in keyed}
            if others or any(not cell.blank for code, cell in named.items() if code != "number"):
                rows.append(self._row(sheet, named or {"": first}))
                rows[-1].keyed = others
        return rows

    def _check_present(self, sheet: Sheet, found: dict[str, Any], corner: SheetCell) -> bool:
        """A column that has gone would quietly reset every value in it.

        One that the workbook's own glossary lacks was added by a later release, and reads as blank.
        """
        written = self.words.scopes[sheet.code]
        lacking = [
            each
            for each in sheet.fields
            if each.code not in {*found, "number"}
            and (each.code in written or each.required or not written)
        ]
        if lacking:
            names = [written.get(each.code, each.label) for each in lacking]
            self.fail(
                corner,
                Sentence("workbook.missing_headers", "These headers are missing: {names}."),
                names=names,
            )
        return not lacking

    def _row(self, sheet: Sheet, found: dict[str, SheetCell]) -> Row:
        row = Row(found)
        for each in sheet.fields:
            if (cell := found.get(each.code)) is None or each.code == "number":
                continue
            with self.reading(cell):
                if not cell.blank:
                    row.values[each.code] = self._value(each, cell)
                elif each.required:
                    raise CellError(_REQUIRED)
        return row

    def _value(self, each: Field, cell: SheetCell) -> object:
        if each.kind == "number":
            return cells.as_number(content(cell))
        if each.kind == "list":
            return cells.split(cells.as_text(content(cell)))
        word, scope = text(cell), choices_scope(each)
        if not each.choices:
            return word
        if (offered := (scope, *each.choices)) not in self._choices:
            self._choices[offered] = self.words.codes(scope, each.choices)
        code = self._choices[offered].get(label_key(word))
        if each.kind == "flag" and (code := code or _FLAG_WORDS.get(word.lower())):
            return code == "yes"
        if code is None:
            known = list((self.words.scopes.get(scope) or each.choices).values())
            raise not_one_of(word, known)
        return code


def not_one_of(word: str, known: list[str]) -> CellError:
    if not known:
        return CellError(
            Sentence("workbook.undefined", "“{text}” is not defined on any sheet."), text=word
        )
    template = Sentence("workbook.not_one_of", "“{text}” is not one of: {known}.")
    if word.isascii() != known[0].isascii() and len(word) < 4:
        template = Sentence(
            "workbook.look_alike",
            "“{text}” is not one of: {known}. Latin and Cyrillic letters that look alike differ.",
        )
    return CellError(template, text=word, known=[*known[:20], "…"] if known[20:] else known)
