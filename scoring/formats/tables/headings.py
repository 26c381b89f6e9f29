"""Whose figures each column of a sideways table holds."""

import re
from typing import NamedTuple

from scoring.formats.errors import excerpt
from scoring.formats.options import Options
from scoring.formats.tables.cells import is_number
from scoring.formats.tables.header_meanings import SIDE_WORDS, Vocabulary, squeezed, word_set
from scoring.formats.tables.period_words import (
    YEAR,
    has_period_words,
    is_count,
    looks_like_period,
    names_part_of_year,
    plain,
)
from scoring.formats.tables.periods import answers_for, is_period, period_of, without_unit
from scoring.formats.tables.sheets import Row, shown
from scoring.formats.tables.synonyms import LENGTH, PERIOD_PARTS
from scoring.formats.tables.titles import Title, find_period, year_before
from scoring.language import Message, Sentence
from scoring.table import FIRM_ID, FIRM_NAME, PERIOD

# These are sought in a heading's letters alone, so that no break or hyphen hides them.
_NOW = re.compile(
    "накінець|накін(звітн|період|року)|endof|closing|(year|period)end|(звітн|поточн)(ий|ого|у)(період|рік|року|дату)"
    "|зазвітний|(current|this|reporting)(period|year)"
)
_OPENING = re.compile("напочаток|напоч(звітн|період|року)|(beginning|start)of|opening")
_EARLIER = re.compile(
    "(попередн|минул)(ій|ий|ього|ого)|(previous|prior|last|preceding)(period|year)|comparative"
)
_YEAR_END = re.compile("накінець(попереднього|минулого)року|endof(the)?(previous|prior|last)year")
_NOT_DATA = re.compile(
    r"(?i)^(notes?|примітк\w*|comments?|коментар\w*|remarks?|totals?|"
    r"разом|[ву]сього|average|середнє|norm|норма\w*|change\b.*|growth\b.*|зміна\b.*|відхилення.*|"
    r"темп .*)$|%"
)
_UNITS = re.compile(r"(?i)^(units?( of measure\w*)?|uom|од(иниц[яі]|\.) ?вим\S*|одиниц[яі]|од\.?)$")
_VALUE = word_set("value; amount; сума; значення")
_NAMES = word_set("name; назва; найменування")
"""Here they head the items' names, and not the firms'."""
_NO_FIRM = Sentence(
    "table.column_not_firm", "The column “{column}” is left out: it is no firm or period."
)
_LENGTHS = word_set(PERIOD_PARTS[LENGTH])
PLANS = word_set(
    "plan; budget; forecast; projected; projection; estimate; план; бюджет; прогноз; очікуване"
)
_PLAN = Sentence(
    "table.column_is_plan", "The column “{column}” is left out: it is a plan or a forecast."
)
FIELDS = {FIRM_ID: "code", FIRM_NAME: "name", PERIOD: "period"}


class ColumnOwner(NamedTuple):
    """The firm and period whose figures a column holds."""

    code: str = ""
    name: str = ""
    period: str = ""
    history: bool = False

    def having(self, key: str, cell: str) -> "ColumnOwner":
        if key == PERIOD:
            return self._replace(period=cell)
        return self._replace(code=cell) if key == FIRM_ID else self._replace(name=cell)


class Headings:
    """The rows above a sideways table's figures, read into an owner for each column."""

    def __init__(
        self, rows: list[Row], side: int, title: Title, vocabulary: Vocabulary, options: Options
    ) -> None:
        """`rows` head the columns, the lowest last. With none, the columns are numbered firms."""
        self.side, self.title, self.vocabulary, self.options = side, title, vocabulary, options
        self.dated: dict[int, list[str]] = {}
        """Each column's headings that speak of its period, from the top."""
        self.across: dict[int, ColumnOwner] = {}
        self.down: dict[str, int] = {}
        """Columns that give each row's firm or period."""
        self.aside: set[int] = set()
        """Columns that hold no figures of a firm."""
        self.units: int | None = None
        """The column that gives each item's unit."""
        self.warnings: list[Message] = []
        for row in rows:
            self._sort_columns(row)
        for row in rows:
            self.add(row, spread=row is not rows[-1])
        self._leave_plans_out(rows)

    def _leave_plans_out(self, rows: list[Row]) -> None:
        """Beside actual figures, one would pass for another firm or for the latest period."""
        plans = {}
        for row in rows:
            last = ""
            for place in sorted(self.across):
                last = row[place] or (last if row is not rows[-1] else "")
                if squeezed(last) in PLANS:
                    plans[place] = " ".join([last, *self.dated.get(place, [])])
        if len(plans) < len(self.across):
            for place, name in plans.items():
                self._leave_out(place, name, _PLAN)

    def _sort_columns(self, row: Row) -> None:
        for place, cell in enumerate(row):
            meaning, word = self.vocabulary.meaning(cell), squeezed(cell)
            if place == self.side or word in SIDE_WORDS or word in _NAMES:
                self.aside.add(place)
            elif meaning.kind == "identity" and not is_relative(cell):
                self.down.setdefault(meaning.key, place)
                self.aside.add(place)
            elif _UNITS.search(cell):
                self.units = place
                self.aside.add(place)
            elif place > self.side and _NOT_DATA.search(cell):
                self._leave_out(place, cell)

    def add(self, row: Row, *, spread: bool) -> None:
        """With `spread`, a cell stands for the blank ones after it, as a merged cell does."""
        cells = {p: shown(c) for p, c in enumerate(row) if p > self.side and p not in self.aside}
        corner = self.vocabulary.meaning(row[self.side])
        if corner.kind == "identity" and squeezed(row[self.side]) not in SIDE_WORDS | _NAMES:
            key = corner.key
        else:
            key = PERIOD if are_periods([cell for cell in cells.values() if cell]) else ""
        if squeezed(self.options.columns.get(row[self.side], row[self.side])) in _LENGTHS:
            cells = {p: re.sub(r"^([0-9]{1,2})(\.0)?$", r"\1 months", c) for p, c in cells.items()}
        last = ""
        for place, written in cells.items():
            last = written or (last if spread else "")
            if last:
                self._name(place, key, last, alone=sum(map(bool, cells.values())) == 1)
            elif not spread and self.across.get(place) and key == PERIOD:
                del self.across[place]

    def _name(self, place: int, key: str, cell: str, *, alone: bool) -> None:
        whose = self.across.get(place) or ColumnOwner(self.title.code, self.title.name)
        firm, period = ("", "") if key == PERIOD else _firm_and_period(cell)
        if key not in ("", PERIOD) and not is_relative(cell):
            whose = whose.having(key, cell)
        elif squeezed(without_unit(cell)) in _VALUE or not without_unit(cell):
            pass
        elif firm and not self.title.code and not self.title.name:
            whose = ColumnOwner(firm)
            self.dated[place] = [period]
        elif firm and squeezed(firm) == squeezed(self.title.name):
            self.dated[place] = [period]
        # Among firms, a lone word such as “Травень” is a firm too.
        elif key or firm or is_relative(cell) or (_speaks_of_period(cell) and not cell.isalpha()):
            self.dated.setdefault(place, []).append(cell)
        elif not (alone and self.title.code):
            whose = whose._replace(code=cell)
        self.across[place] = whose

    def settle(self) -> None:
        """Give each column its period, or ask for it."""
        periods = {place: self._period(self.dated.get(place, [])) for place in self.across}
        dates = any(map(is_period, (text for text, _ in periods.values())))
        # Labels such as I and II only tell the columns apart.
        unread = [
            text
            for text, _ in periods.values()
            if text and not is_period(text) and (dates or looks_like_period(text))
        ]
        unread = list(dict.fromkeys(unread))
        answers = (
            dict(zip(unread, answers_for(unread, self.options), strict=True)) if unread else {}
        )
        headed = [
            periods[place][0]
            for place in periods
            if not all(map(is_relative, self.dated.get(place, [])))
        ]
        answers |= self.title.narrowed(headed, self.options)
        for place, (text, history) in periods.items():
            period = answers.get(text, text)
            self.across[place] = self.across[place]._replace(period=period, history=history)

    def _period(self, cells: list[str]) -> tuple[str, bool]:
        """A column's period, and whether its figures are only history."""
        title, options = self.title, self.options
        if not cells:
            return "" if PERIOD in self.down else title.settled(options), False
        cells = list(dict.fromkeys(cells))
        whole = " ".join(cells)
        history = any(_OPENING.search(t) or _EARLIER.search(t) for t in map(_letters, cells))
        own = [cell for cell in cells if not is_relative(cell)]
        if own or YEAR.search(plain(whole)):
            text = _one_period(own or cells, relative=not own)
            return text or whole, history and bool(text)
        if PERIOD in self.down and not history:
            return "", False
        now = title.settled(options) or answers_for([whole], options)[0]
        letters = _letters(whole)
        if not history:
            return now, False
        if _OPENING.search(letters) and _EARLIER.search(letters):
            now = year_before(now, options.dates, opening=True)
        opening = bool(_OPENING.search(letters) or _YEAR_END.search(letters))
        return year_before(now, options.dates, opening=opening), True

    def _leave_out(self, place: int, cell: str, why: Sentence = _NO_FIRM) -> None:
        self.aside.add(place)
        self.across.pop(place, None)
        self.warnings.append(Message(why, column=excerpt(cell)))


def is_relative(cell: str) -> bool:
    letters = _letters(cell)
    return bool(_NOW.search(letters) or _OPENING.search(letters) or _EARLIER.search(letters))


def are_periods(cells: list[str]) -> bool:
    """Most of them are. Bare digits could be firms' codes, so of those all must be."""
    dated = [is_period(cell) or is_relative(cell) for cell in cells]
    if all(cell.isdecimal() for cell in cells):
        return bool(cells) and all(dated)
    return sum(dated) * 2 >= len(cells) or all(map(_speaks_of_period, cells))


def _letters(cell: str) -> str:
    return re.sub(r"[\W\d]", "", plain(cell))


def _speaks_of_period(cell: str) -> bool:
    if is_number(cell) or _firm_and_period(cell)[0]:
        return False
    return is_period(cell) or is_relative(cell) or looks_like_period(cell)


def _firm_and_period(cell: str) -> tuple[str, str]:
    """Of a heading such as "Нива, Q2 2024". Both are "" for any other."""
    words = cell.split()
    if len(words) < 2 or not YEAR.search(cell) or is_period(cell):
        return "", ""
    for count in range(1, min(len(words), 12)):
        firm, period = " ".join(words[:count]).rstrip(" ,:;-–"), " ".join(words[count:])
        if is_period(period):
            doubtful = has_period_words(firm) or is_relative(firm) or is_period(firm)
            doubtful |= is_count(words[count - 1]) and names_part_of_year(period)
            return ("", "") if doubtful else (firm, period)
    return "", ""


def _one_period(cells: list[str], *, relative: bool) -> str:
    """What headings that stand above each other say together; "" if it is not understood."""
    spellings = [" ".join(cells), " ".join(reversed(cells))]
    spellings += [" ended ".join(cells), " ended ".join(reversed(cells))]
    if found := next(filter(is_period, spellings), ""):
        return found
    if relative:
        # As in "At the end of the period (31.12.2024)". A bare year does not say which end.
        text, rest = find_period(plain(spellings[0]))
        vague = text.isdecimal() and _OPENING.search(_letters(rest))
        return "" if vague or YEAR.search(rest) or names_part_of_year(rest) else text
    periods = [(cell, period) for cell in cells if (period := period_of(cell))]
    if len(periods) < len(cells):
        return ""
    exact = [(cell, period) for cell, period in periods if not period.is_year] or periods
    if len({period.end for _, period in exact}) > 1:
        return ""
    return max(exact, key=lambda each: bool(each[1].months or each[1].quarter))[0]
