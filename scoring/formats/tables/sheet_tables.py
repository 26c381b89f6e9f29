"""The tables in a file's sheets."""

from dataclasses import dataclass, replace

import polars as pl

from scoring.formats.anomalies import Anomaly, with_anomaly
from scoring.formats.errors import EMPTY, Choice, Question, ReadError, excerpt
from scoring.formats.options import ALL_SHEETS, Options
from scoring.formats.statements.items import with_items
from scoring.formats.statements.lines import line_code
from scoring.formats.tables import layout, ownership, plans, sheet_units, sideways
from scoring.formats.tables.cells import is_number
from scoring.formats.tables.header_meanings import Vocabulary
from scoring.formats.tables.layout import Header
from scoring.formats.tables.orientation import item_column
from scoring.formats.tables.periods import is_period
from scoring.formats.tables.reading import Reading, signature_of
from scoring.formats.tables.sheets import Sheet
from scoring.formats.tables.split_numbers import with_splits_marked
from scoring.formats.tables.tax_tables import with_history
from scoring.formats.tables.titles import Title, title_of
from scoring.formats.tables.upright import UprightTable
from scoring.items import ITEMS
from scoring.language import Message, Sentence
from scoring.table import FIRM_ID, FIRM_NAME, PERIOD


@dataclass
class _Found:
    sheet: Sheet
    header: Header | None
    side: int | None
    keys: set[str]
    """The known items and variables in it."""

    @property
    def is_known(self) -> bool:
        return self.side is not None or bool(self.keys)

    @property
    def has_rows(self) -> bool:
        below = self.sheet.head[self.header.start :] if self.header else []
        return self.side is not None or any(map(any, below))


def read_sheets(
    sheets: list[Sheet], stem: str, dated: str, options: Options, vocabulary: Vocabulary
) -> list[tuple[str, Reading]]:
    """Each sheet that is read, by its name. `stem` names a firm whose statement does not.

    `dated` is the name that may tell a part of a year: the file's, or its folder's or archive's.
    """
    filled = [sheet for sheet in sheets if any(map(any, sheet.head))]
    if not filled:
        raise ReadError(EMPTY)
    chosen = _choose(filled, options, vocabulary)
    readings = [(each.sheet.name, _read(each, dated, options, vocabulary)) for each in chosen]
    unread = [s.name for s in filled if not s.hidden and s not in [e.sheet for e in chosen]]
    if planned := [name for name in unread if plans.is_plan(name)]:
        readings[0][1].warnings.append(Message(plans.SHEETS, names=planned))
    if skipped := [name for name in unread if name not in planned]:
        text = Sentence("table.sheets_unread", "Sheets that are not read: {names}.")
        readings[0][1].warnings.append(Message(text, names=skipped))
    anonymous = [(name, r) for name, r in readings if r.numbered and r.facts["layout"] == "columns"]
    keys = [
        c.key for _, reading in anonymous for c in reading.columns if c.known and c.key != PERIOD
    ]
    for name, reading in anonymous:
        # Sheets with the same items are different firms; with different items, one firm's forms.
        apart = len(set(keys)) < len(keys) and not is_period(name)
        firm = (name if apart else stem) or "1"
        reading.table = reading.table.with_columns(pl.lit(firm).alias(FIRM_ID))
        reading.numbered, reading.unnamed = False, True
    for _, reading in readings:
        reading.sheets = [sheet.name for sheet in filled if sheet.name]
        if len(readings) > 1 and len(options.sheets) < 2:
            reading.facts["sheet"] = ALL_SHEETS
    return readings


def _choose(sheets: list[Sheet], options: Options, vocabulary: Vocabulary) -> list[_Found]:
    if sheets[0].name and options.sheet not in ("", ALL_SHEETS):
        names = {name.casefold(): name for name in options.sheets}
        wanted = [sheet for sheet in sheets if sheet.name.casefold() in names]
        if absent := sorted(names.keys() - {sheet.name.casefold() for sheet in wanted}):
            raise ReadError(
                Sentence(
                    "table.unknown_sheet",
                    "There is no sheet “{name}” with data. These are: {names}.",
                ),
                name=excerpt(names[absent[0]]),
                names=[sheet.name for sheet in sheets],
            )
    else:
        wanted = [sheet for sheet in sheets if not sheet.hidden] or sheets
    found = [_find(sheet, options, vocabulary, alone=len(wanted) == 1) for sheet in wanted]
    if sheets[0].name and len(options.sheets) > 1:
        return found
    tables = [each for each in found if each.has_rows]
    known = [each for each in tables if each.is_known]
    # A template's guide lists variables down the side, with no values for them.
    if any(each.side is None for each in known) or any(
        e.is_known and e.side is None for e in found
    ):
        known = [each for each in known if each.side is None or _has_numbers(each)]
    known = [each for each in known if not plans.is_plan(each.sheet.name)] or known
    chosen = known or [each for each in found if each.is_known][:1] or tables or found[:1]
    if len(chosen) > 1 and options.sheet != ALL_SHEETS and not _are_forms(chosen):
        question = Question(
            "sheet",
            [
                *(Choice(each.sheet.name, each.sheet.name) for each in chosen),
                Choice(ALL_SHEETS, Message(Sentence("table.all_sheets", "All of them"))),
            ],
            Sentence(
                "table.sheet_question", "Several sheets hold tables: {names}. Which is to be read?"
            ),
            names=[each.sheet.name for each in chosen],
        )
        question.signature = signature_of(sheet.name for sheet in sheets)
        raise question
    return chosen


def _has_numbers(found: _Found) -> bool:
    assert found.side is not None
    rows = [row[found.side + 1 :] for row in found.sheet.head]
    return any(is_number(cell) for row in rows for cell in row)


def _find(sheet: Sheet, options: Options, vocabulary: Vocabulary, *, alone: bool) -> _Found:
    try:
        header = layout.find_header(sheet, options, vocabulary)
    except ReadError:
        if alone or not options.header_row:
            raise
        header = None
    side = item_column(sheet, options, vocabulary)
    if side is None:
        return _Found(sheet, header, side, header.values if header else set())
    meanings = [vocabulary.meaning(row[side]) for row in sheet.head if side < len(row)]
    return _Found(sheet, header, side, {each.key for each in meanings if each.is_value})


def _are_forms(sheets: list[_Found]) -> bool:
    """Each has statement items of its own, as a balance sheet and an income statement do."""
    keys = [key for each in sheets for key in each.keys]
    return 0 < len(keys) == len(set(keys)) and all(key in ITEMS or line_code(key) for key in keys)


def _with_index_named(sheet: Sheet, header: Header, vocabulary: Vocabulary) -> list[str]:
    """A first column of names often has no header."""
    named = {vocabulary.meaning(cell).key for cell in header.cells}
    first = [row[0] for row in sheet.head[header.start :] if row and row[0]]
    if header.cells[0] or named & {FIRM_ID, FIRM_NAME} or not first:
        return header.cells
    if any(is_number(cell) or is_period(cell) for cell in first):
        return header.cells
    return [FIRM_ID, *header.cells[1:]]


def _read(found: _Found, file: str, options: Options, vocabulary: Vocabulary) -> Reading:
    sheet, header = found.sheet, found.header
    facts = {**sheet.facts, "layout": "rows" if found.side is None else "columns"}
    warnings = []
    turned = None
    if found.side is not None:
        plain = sheet_units.WithoutUnits(sheet, found.side, vocabulary)
        turned = sideways.turn(plain, file, found.side, vocabulary, options)
        headers, warnings = turned.headers, turned.warnings
        titles = [plain.money] * len(headers)
    elif header:
        headers = _with_index_named(sheet, header, vocabulary)
        titles = sheet_units.over_columns(sheet, header)
        facts["header_row"] = str(header.first + 1)
    else:
        raise ReadError(
            Sentence("table.no_header", "The file has no header: no row names the columns.")
        )
    commas = facts.get("delimiter") == "comma"
    # A program that puts commas between cells writes decimal points.
    usual = "point" if commas else ""
    table = UprightTable(headers, options, vocabulary, usual)
    if header and not turned:
        table.title = title_of(sheet.head, header.first, header.start, sheet.name, file)
        table.sheet_name = sheet.name
    elif turned and PERIOD not in headers:
        table.title = Title().with_note([], sheet.name, file)
    below = sheet.head[header.start :] if header and not turned else []
    table.scenarios = plans.scenario_columns(table.mapped, below)
    start = header.start if header else 0
    try:
        if turned:
            reading = table.read([turned.block], titles)
        else:
            blocks = sheet.blocks(start, len(headers), table.plain)
            blocks = with_splits_marked(blocks, table.mapped) if commas else blocks
            reading = table.read(blocks, titles)
        if found.side is None:
            ownership.check_rows(reading, sheet.head[: header.first if header else 0], options.firm)
        else:
            ownership.check_titles(reading, found.sheet.head, options.firm)
    except ReadError as error:
        error.signature = signature_of(headers)
        raise
    if plans.is_plan(sheet.name):
        reading.table = with_anomaly(reading.table, Anomaly.PLAN, pl.lit(True))
    if not reading.numbered:
        reading.table = with_history(reading.table)
    reading.table, partial = with_items(reading.table, vocabulary.kept)
    return replace(
        reading,
        warnings=[*sheet.warnings, *warnings, *reading.warnings, *partial],
        facts=facts | reading.facts,
        signature=signature_of(headers),
    )
