"""Variables, from their own sheet and those of their terms, boundaries and steps."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import TypeVar

from scoring.definition import Boundary, IndustryFactors, Shape, Step, Term, Variable
from scoring.formats import workbook_scan
from scoring.formats.rulebases import limits
from scoring.formats.rulebases.workbook import cells, layout
from scoring.formats.rulebases.workbook.cells import CellError
from scoring.formats.rulebases.workbook.grids import SheetCell
from scoring.formats.rulebases.workbook.rows import TWICE, BookRows, Row, not_one_of
from scoring.formats.rulebases.workbook.spelling import Speller
from scoring.inputs.units import unit_of
from scoring.language import Sentence
from scoring.names import label_key

Part = TypeVar("Part")
_GAP = Sentence("workbook.gap", "The cell is blank, but a later one is not.")


def present(parts: Iterable[Part | None]) -> tuple[Part, ...]:
    """The parts that could be built."""
    return tuple(part for part in parts if part is not None)


class KeyedRows:
    """The rows of a sheet that others refer to: by key, or else by name in any case."""

    def __init__(self, book: BookRows, rows: list[Row], code: str = "key") -> None:
        self.book = book
        self.rows: dict[str, Row] = {}
        self._loose: dict[str, set[str]] = defaultdict(set)
        for row in rows:
            if self.rows.setdefault(key := row.values[code], row) is not row:
                book.fail(row.cell(code), TWICE, name=key)
            for name in (key, row.values.get("name", key), *row.values.get("aliases", ())):
                self._loose[label_key(name)].add(key)

    def find(self, name: str) -> str:
        found = {name} if name in self.rows else self._loose.get(label_key(name), set())
        if len(found) != 1:
            raise not_one_of(name, list(self.rows))
        return min(found)

    def resolve(self, row: Row, code: str) -> bool:
        """Put the key that a cell refers to in its place; False if there is none."""
        if code in row.values:
            with self.book.reading(row.cell(code)):
                row.values[code] = self.find(row.values[code])
                return True
        return False


def shape(book: BookRows, row: Row) -> Shape | None:
    given = [code for code in layout.POINTS if code in row.values]
    if gap := next((code for code in layout.POINTS[: len(given)] if code not in given), None):
        book.fail(row.cell(gap), _GAP)
    if "kind" not in row.values:
        if given:
            book.fail(row.cell("kind"), _GAP)
        return None
    return Shape(kind=row.values["kind"], parameters=tuple(row.values[code] for code in given))


def refuse_percent_format(cell: SheetCell) -> None:
    if cell.mark == workbook_scan.PERCENT:
        raise CellError(
            Sentence(
                "workbook.percent_twice",
                "The variable is itself in percent, and this cell is formatted as a percentage. "
                "Set its format to General, and type 15 for 15%.",
            )
        )


class VariableRows(KeyedRows):
    def __init__(self, book: BookRows, groups: KeyedRows, spellings: dict[str, list[str]]) -> None:
        limits.check(len(book.rows["variables"]), limits.VARIABLES)
        super().__init__(book, book.rows["variables"])
        self.parts: dict[tuple[str, str], list[Row]] = defaultdict(list)
        """By sheet and variable."""
        for sheet in ("terms", "boundaries", "steps"):
            for row in book.rows[sheet]:
                if self.resolve(row, "variable"):
                    rows = self.parts[sheet, row.values["variable"]]
                    rows.append(row)
                    limits.check(len(rows) - 1, limits.TERMS)
        self.spellings = spellings
        self.spellers: dict[str, Speller] = {}
        self.built = present(self._variable(key, groups) for key in self.rows)

    def _variable(self, key: str, groups: KeyedRows) -> Variable | None:
        book, row = self.book, self.rows[key]
        groups.resolve(row, "group")
        self._read_in_unit(key)
        terms = KeyedRows(book, self.parts["terms", key]).rows.values()
        adjusted = row.values.keys() & {"below", "above"}
        variable = book.build(
            Variable,
            row,
            terms=present(book.build(Term, term, shape=shape(book, term)) for term in terms),
            steps=present(book.build(Step, step) for step in self.parts["steps", key]),
            industry=book.build(IndustryFactors, row) if adjusted else None,
        )
        if variable is None:
            return None
        speller = self.spellers[key] = Speller(variable, self.spellings)
        rows, intervals = self.parts["boundaries", key], []
        ends = [each for each in rows if each.values.keys() & {"at", "blur"}]
        for code, filled in (("at", ends), ("term", [r for r in rows if "term" in r.values])):
            if gap := next((r for r in rows[: len(filled)] if code not in r.values), None):
                book.fail(gap.cell(code), _GAP)
        for each in rows:
            if "term" in each.values:
                with book.reading(each.cell("term")):
                    intervals.append(speller.term(each.values["term"]))
        boundaries = present(book.build(Boundary, each) for each in ends if "at" in each.values)
        return variable.replace(intervals=intervals, boundaries=boundaries)

    def _read_in_unit(self, key: str) -> None:
        """Every number was first read as a ratio, before its variable was known."""
        unit = unit_of(key, percent=self.rows[key].values.get("percent", False))
        for row, code in self._on_axis(key) if unit != "ratio" else ():
            if code in row.values:
                with self.book.reading(cell := row.cell(code)):
                    if unit == "percent":
                        refuse_percent_format(cell)
                    row.values[code] = cells.as_number(cell.value, unit)

    def _on_axis(self, key: str) -> Iterator[tuple[Row, str]]:
        """The rows and fields that hold values of a variable."""
        for code in ("low", "high", "possible_low", "possible_high", "missing_value"):
            yield self.rows[key], code
        for sheet, codes in (
            ("terms", layout.POINTS),
            ("boundaries", ("at", "blur")),
            ("steps", ("value",)),
        ):
            yield from ((row, code) for row in self.parts[sheet, key] for code in codes)
