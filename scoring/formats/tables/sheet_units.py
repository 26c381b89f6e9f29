"""The units that a sheet states outside its items' headers: in titles, headings and notes."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from scoring.formats import limits
from scoring.formats.tables import money
from scoring.formats.tables.cells import is_number
from scoring.formats.tables.header_meanings import (
    SIDE_WORDS,
    Vocabulary,
    is_money,
    squeezed,
    word_set,
)
from scoring.formats.tables.layout import Header
from scoring.formats.tables.money import Money
from scoring.formats.tables.sheets import Row, Sheet, shown
from scoring.formats.tables.synonyms import IDENTITY
from scoring.table import FIRM_ID, FIRM_NAME

_LABEL = re.compile(
    r"(?i)^\W*(?:од(?:иниц[яі]|\.) ?вим\w*\.?|единица измерения|units?(?: of measure\w*)?(?=\s*:)|"
    r"scale(?=\s*:)|(?:reporting |presentation )?currency|"
    r"валюта(?: звітності| подання)?(?! бал))\W*?(?=[\w$€£₴]|$)"
)
_LEAD = re.compile(
    r"(?i)^(?:\W*(?:all|amounts?|figures|numbers|values|are|stated|expressed|presented|shown|"
    r"[ув]сі|суми|дані|показники|наведен[оі]|подан[оі]|складено)\b)+"
)
_ASIDE = re.compile(
    r"(?i)\b(?:except|unless|крім|окрім|якщо не|з одним|без десятк\w*|with one"
    r"|(?:і?з|без) коп(?:ій\w+)?)\b.*"
)
_EXCEPT = re.compile(r"(?i)\b(?:except(?: for)?|крім|окрім)\s([^)\]]*)")
_LISTED = re.compile(r"(?i)[,;(&]|\b(?:and|the|in|which|data|amounts?|та|і|в|у)\b")
_MARKET_VALUE = re.compile("(?i)ринкової (?:вартості|капіталізації)")
_PARTS = re.compile(r"[()\[\];|\n]|,(?!\d)|:\s|\s[-–—]\s")
_NAME = re.compile(r"[«“\"].*?[»”\"]")
_STATEMENT = re.compile(r"(?i)баланс|звіт|форма|результат|statement|balance|form\b|profit and loss")
_YEAR = re.compile(r"(?:19|20)[0-9]{2}|[0-9]{1,2}\.[0-9]{1,2}\.[0-9]{2,4}")
_FIRM_LABELS = (word_set(IDENTITY[FIRM_ID]) | word_set(IDENTITY[FIRM_NAME])) - SIDE_WORDS
_SUFFIXES = {1.0: "ones", 1e3: "k", 1e6: "m", 1e9: "bn", 1e12: "tn"}
_LONGEST = 300


def in_title(text: str) -> tuple[Money, str]:
    """What a title's or a heading's cell says of money, and the cell without that."""
    if not text or len(text) > _LONGEST or is_number(text):
        return Money(), text
    said = _ASIDE.sub("", text)
    label = _LABEL.match(said)
    found, rest = [], said[label.end() :] if label else said
    for place, part in enumerate(filter(str.strip, _PARTS.split(rest))):
        unit, others = _in_part(part, labelled=bool(label) and not place)
        if unit:
            found.append(unit)
            rest = rest.replace(part, others, 1)
    if not found:
        return Money(), text
    rest = re.sub(r"[(\[][\s,;]*(?:[)\]]|$)", "", rest)
    unit = money.together(found, text)._replace(excepted=_excepted(text))
    return unit, rest.strip(" ,;:|-–—\n")


def _excepted(title: str) -> frozenset[tuple[str, str]]:
    """The items named as in "in millions, except market cap"."""
    if not (clause := _EXCEPT.search(title)):
        return frozenset()
    names = _LISTED.split(_MARKET_VALUE.sub("market value", clause[1]))
    keys = (Vocabulary((), {}).meaning(name.strip()).key for name in names)
    return frozenset((key, clause[0]) for key in keys if is_money(key))


def _in_part(part: str, *, labelled: bool) -> tuple[Money, str]:
    """The unit in a phrase, and the phrase's other words."""
    lead = _LEAD.match(part)
    words = money.words_of(part[lead.end() :] if lead else part)
    # A lone letter is more likely a term or a firm.
    if (unit := money.read_unit(words)) and (labelled or len("".join(words)) > 1):
        return unit, ""
    if not labelled and not money.looks_like_unit(words):
        return Money(), part
    tokens = _NAME.sub("«»", part).split()
    for start, token in enumerate(tokens):
        for end in range(min(start + money.MOST_WORDS, len(tokens)), start, -1):
            run = money.words_of(" ".join(tokens[start:end]))
            if not (unit := money.read_unit(run)):
                continue
            before = tokens[start - 1] if start else ""
            dated = _YEAR.fullmatch(before) or before in ("р.", "рік", "року")
            if is_number(before) and not dated:
                return Money(), part  # A sum, as in "a loan of 5 млн грн".
            others = " ".join(tokens[:start] + tokens[end:])
            sure = len(run) > 1 or (len(token) > 1 and (dated or _STATEMENT.search(part)))
            if sure and not money.looks_like_unit(money.words_of(others)):
                return unit, others
    words = money.words_of(" ".join(tokens))
    introduced = any(
        word in ("in", "в", "у") and money.looks_like_unit(words[place + 1 : place + 3])
        for place, word in enumerate(words)
    )
    marked = sum(money.looks_like_unit([word]) for word in words)
    # As in "тис. гр.", where only the currency is not understood.
    introduced = introduced or (len(words) == 2 and words[0] in ("тис", "тыс", "млн", "млрд"))
    if words and (
        labelled or introduced or marked > 1 or marked == len(words) or (lead and marked)
    ):
        return Money(unclear=part.strip()), "" if marked == len(words) else part
    return Money(), part


def _in_row(row: Row) -> dict[int, tuple[Money, str]]:
    found, labelled, of_firm = {}, False, False
    for place, cell in enumerate(row):
        if cell:
            unit, rest = in_title(f"unit: {shown(cell)}" if labelled else shown(cell))
            # "Одиниця виміру:" may have its answer in the next cell.
            alone = cell.endswith(":") or (not place and sum(map(bool, row)) == 2)
            labelled = alone and bool(_LABEL.fullmatch(cell))
            named, of_firm = of_firm, squeezed(cell) in _FIRM_LABELS
            if unit and (rest or not named):
                found[place] = unit, rest
    return found


def _joined(rows: Sequence[Row]) -> Money:
    stated = [(unit, row[place]) for row in rows for place, (unit, _) in _in_row(row).items()]
    return money.together((unit for unit, _ in stated), "; ".join(text for _, text in stated))


def _in_name(sheet: Sheet) -> Money:
    unit = in_title(sheet.name)[0]
    return Money() if unit.unclear else unit


def over_columns(sheet: Sheet, header: Header) -> list[Money]:
    """For each column of an upright table, what the titles above it and the notes below say."""
    above = sheet.head[: header.first]
    notes = [
        row
        for row in sheet.head[header.start :]
        if len(row) - row.count("") == 1 and _is_wholly_unit(max(row)) and " " in max(row)
    ]
    groups = sheet.head[header.first] if header.start - header.first > 1 else []
    if above and len(_in_row(above[-1])) > 1:
        above, groups = above[:-1], above[-1]
    whole = _joined([*above, *notes]) or _in_name(sheet)
    # A group's heading stands for the blank cells after it, as a merged cell does.
    units, last = [], Money()
    for place in range(len(header.cells)):
        if place < len(groups) and groups[place]:
            own = groups[place] == header.cells[place] or header.cells[place].startswith(
                groups[place]
            )
            last = Money() if own else in_title(shown(groups[place]))[0]
        units.append(last or whole)
    return units


def _is_wholly_unit(cell: str) -> bool:
    unit, rest = in_title(cell)
    return bool(unit) and (not rest or bool(_LABEL.match(cell)))


class WithoutUnits(Sheet):
    """A sideways sheet with the units taken out of its titles and headings.

    Where one unit holds throughout, that is `money`. Otherwise each amount has its own after it.
    """

    def __init__(self, sheet: Sheet, side: int, vocabulary: Vocabulary) -> None:
        super().__init__(sheet.name)
        self.facts, self._side, self._vocabulary = sheet.facts, side, vocabulary
        self._rows: list[Row] = []
        width = side + 1
        for row in sheet.rows():
            self._rows.append([cell.strip() for cell in row] + [""] * (side + 1 - len(row)))
            width = max(width, len(row))
            limits.check_shape(len(self._rows), width, limits.SIDEWAYS_CELLS)
        self.money = self._take_units(_in_name(sheet))

    def rows(self) -> Iterator[Row]:
        return iter(self._rows)

    def _take_units(self, named: Money) -> Money:
        whole, columns = Money(), dict[int, Money]()
        amounts: list[tuple[Row, int, Money]] = []
        stated: list[Money] = []
        aside: set[int] = set()
        for of_items, run in groupby(self._rows, self._has_item):
            rows = list(run)
            if of_items:
                amounts += [
                    (row, place, columns.get(place, whole))
                    for row in rows
                    for place in self._amounts(row)
                    if place not in aside
                ]
                continue
            aside |= {p for row in rows for p, cell in enumerate(row) if self._heads_no_sums(cell)}
            if any(found := self._read_headings(rows, first=not amounts)):
                whole, columns = found
                stated += [whole, *columns.values()]
        units = {unit for _, _, unit in amounts}
        if not any(units):
            # Then a note under the table speaks for all of it.
            return money.together(stated, "") or named
        if len(units) == 1:
            return units.pop()
        amounts = [
            (row, place, unit.of(self._vocabulary.meaning(row[self._side]).key))
            for row, place, unit in amounts
        ]
        units = {unit for _, _, unit in amounts}
        for row, place, unit in amounts:
            if unit.unit:
                row[place] += f" {_SUFFIXES[unit.unit]}"
        codes = frozenset(code for unit in units for code in unit.currencies)
        if all(unit.unit for unit in units):
            return Money(amounts[0][2].unit, codes)
        return Money(None, codes, max(unit.unclear for unit in units), bare=False)

    def _has_item(self, row: Row) -> bool:
        meaning = self._vocabulary.meaning(row[self._side])
        return meaning.is_value and any(row[self._side + 1 :])

    def _heads_no_sums(self, cell: str) -> bool:
        if not cell or is_number(cell):
            return False
        return squeezed(cell) in SIDE_WORDS or self._vocabulary.meaning(cell).kind == "identity"

    def _amounts(self, row: Row) -> list[int]:
        """The places of a row's sums of money, unless it states a unit of its own."""
        meaning = self._vocabulary.meaning(row[self._side])
        words = (cell for cell in row if cell and not is_number(cell))
        if not is_money(meaning.key) or meaning.money.unit:
            return []
        if any(money.read_unit(money.words_of(cell)) for cell in words):
            return []
        return [p for p in range(self._side + 1, len(row)) if row[p] and is_number(row[p])]

    def _read_headings(self, rows: list[Row], *, first: bool) -> tuple[Money, dict[int, Money]]:
        """The unit of the statement that these rows head, and those of its single columns."""
        titles: list[tuple[Money, str]] = []
        columns: dict[int, Money] = {}
        for row in rows:
            found = _in_row(row)
            right = [shown(cell) for cell in row[self._side + 1 :] if cell]
            figures = any(is_number(cell) and not _YEAR.fullmatch(cell) for cell in right)
            across = sum(place > self._side for place in found) > 1
            words = {row[place] for place, (_, rest) in found.items() if not rest}
            corner = squeezed(row[self._side]) in SIDE_WORDS | _FIRM_LABELS
            if corner and len(right) > 1 and words and all(map(str.isalpha, words)):
                # Firms across, of which some have names like "Mill" or "CAD".
                found = {p: each for p, each in found.items() if each[1] or len(set(right)) == 1}
            figures = figures and not any(map(_LABEL.match, row))
            for place, (unit, rest) in found.items():
                cell = row[place]
                # An unknown item, such as "Shares, thousands", has a unit that is only its own.
                if figures:
                    continue
                if place > self._side and (across or (rest and len(right) > 1)):
                    columns[place] = money.together([columns.get(place, unit), unit], cell)
                elif first or right or not rest or _STATEMENT.search(rest) or _LABEL.match(cell):
                    titles.append((unit, cell))
                else:
                    continue
                row[place] = rest
        whole = money.together((u for u, _ in titles), "; ".join(text for _, text in titles))
        columns = {place: unit.under(whole) for place, unit in columns.items()}
        if not whole and len(set(columns.values())) == 1:
            whole = next(iter(columns.values()))
        return whole, columns
