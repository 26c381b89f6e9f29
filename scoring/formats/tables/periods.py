"""Periods in the spellings that people use."""

import calendar
import re
from collections.abc import Iterable, Sequence
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from scoring.formats.errors import Choice, Question, excerpt
from scoring.formats.options import CHOICES, Options
from scoring.formats.tables import period_words as words
from scoring.formats.tables.cells import BLANKS
from scoring.formats.tables.period_words import HALF, MONTHS, QUARTER
from scoring.formats.tables.sheets import shown
from scoring.language import Message, Sentence

_YEAR = r"(?P<year>(?:19|20)\d\d)"
_SHORT_YEAR = r"'?(?P<year>(?:19|20)?\d\d)"
_NAME = rf"(?P<name>{words.MONTH_NAME})\.?"
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th|-?го)?"
_GAP = r"[-./ ,]*(?:of )?(?:fy ?)?"
_UNIT = (
    r"(?:(?:in|[ву]) )?(?:тис\w*|млн|млрд|грн|грив\w+|uah|usd|eur|[$€₴]|thousands?|millions?|'000)"
)
_REMARK = r"(?:un)?audited|actuals?|restated|факт|(?:не ?)?аудовано"
_NOISE = re.compile(
    r"^(?:(?:станом на|на кінець|на|за|(?:звітний )?період|as (?:of|at)|at|for|the|end of|fy"
    rf"|period(?: end(?:ed|ing)?)?|[a-z]{{3,6}}day,|{_REMARK})(?![^\W\d])[ :,]*)+"
    r"|^(?:(?:fiscal |financial )?year(?:[- ]end)?|рік)[ :]*(?=\d{4}\b)"
    r"|(?<=\d) ?(?:року|рік|рр?|года?|г|year|a$)\b\.?"
    r"|[t ]\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]m)? ?(?:z|utc|[+-]\d\d:?\d\d)?$"
)
_AFTERWORD = re.compile(rf"(?:[ ,(]+(?:{_UNIT}|{_REMARK})[.)]*)+$|\*+$")
_NTH = r"(?:-?(?:st|nd|rd|th|ий|ій|й|ше|ге|е))?[- ]?"
_TO_DATE = r"ytd|year[- ]to[- ]date|(?:наростаючим підсумком|з початку року)"
_PARTS = (
    ("quarter", rf"{QUARTER} ?(?P<n>[1-4])"),
    ("quarter", rf"(?P<n>[1-4]|i{{1,3}}|iv){_NTH}{QUARTER}"),
    ("quarters", r"(?P<n>[2-4]) (?:квартали|quarters)"),
    ("quarters", rf"[1i]-(?P<n>[2-4]|iii?|iv) ?(?:{QUARTER}|квартали)"),
    ("quarters", r"q1-q(?P<n>[2-4])"),
    ("half", rf"hy? ?1|(?:[1i]{_NTH})?{HALF}"),
    ("second half", rf"hy? ?2|(?:2|ii){_NTH}{HALF}"),
    ("months", rf"(?:1 )?(?P<n>\d\d?)[- ]?{MONTHS}"),
)
_INTERIM = [
    (kind, re.compile(pattern))
    for kind, part in _PARTS
    for pattern in (f"(?:{part}){_GAP}{_YEAR}", rf"{_YEAR}{_GAP}\(?(?:{part})\)?")
]
_DATES = [
    re.compile(pattern)
    for pattern in (
        rf"{_YEAR}[-./ ](?P<month>\d\d?)[-./ ]{_DAY}\.?",
        rf"{_YEAR}(?P<month>\d\d)(?P<day>\d\d)",
        rf"{_YEAR}[-./m](?P<month>\d\d)",
        rf"{_YEAR}(?P<month>\d\d)",
        rf"(?P<month>\d\d?)[-./]{_YEAR}",
        rf"{_DAY}{_GAP}{_NAME}{_GAP}{_SHORT_YEAR}",
        rf"{_NAME}{_GAP}{_YEAR}",
        rf"{_NAME}(?:-| ?')(?P<year>[012]\d)",
        rf"{_YEAR}{_GAP}{_NAME}",
        rf"{_NAME}{_GAP}{_DAY}[-./ ,]+{_SHORT_YEAR}",
    )
]
_DAY_AND_MONTH = re.compile(
    r"(?<!\d)(?<!\d{4}[-./ ])(?P<a>\d\d?)(?P<sign>[-./ ]) ?(?P<b>\d\d?)(?P=sign) ?"
    rf"{_SHORT_YEAR}(?!\d)"
)
_ENDED = re.compile(
    rf"(?:(?P<n>\d\d?)[- ]?(?:{MONTHS}|(?P<weeks>weeks?))|(?P<year>(?:fiscal |financial )?year|рік)"
    rf"|(?P<quarter>(?:[1-4] )?{QUARTER})|(?:1 )?{HALF})(?: period)?,? "
    r"(?:end(?:ed|ing)?(?: on)?|to|по|(?:що|як(?:ий|і|е)) (?:за(?:кінч|верш)|скінч)\w+) (?P<end>.+)"
)
_TRAILING = re.compile(r"^(?:ttm|ltm) | \(?(?:ttm|ltm)\)?$")
_RUNNING = re.compile(rf"^(?:{_TO_DATE}) |,? \(?(?:{_TO_DATE})\)?$")
_UNTIL = re.compile(
    rf" ?(?:-|\.\.|/| по | до | to | through ) ?|(?<=[^\W\d]) ?(?={words.MONTH_NAME})"
)
_CLIPPED_YEAR = re.compile(
    # From 28 on, the number may be a month's last day.
    rf"((?:[1-9]|12|i{{1,3}}|iv){_NTH}(?:{QUARTER}|{HALF}|{MONTHS})"
    rf"|(?:{words.MONTH_NAME})\.? ?- ?(?:{words.MONTH_NAME})\.?) (1[0-9]|2[0-7])"
)
_WHOLE_YEAR = re.compile(r"(19|2[01])(?:[ ,']?\d\d)(?:[.,]0+)?|([12])[ ,.']([09]\d\d)")
_SERIAL = re.compile(r"[3-5]\d{4}(?:\.\d+)?")
_ROMAN = {"i": 1, "ii": 2, "iii": 3, "iv": 4}
_DAYS_IN_MONTH = 30.44
_ONE_DAY = timedelta(1)


class Period(NamedTuple):
    """A period as it is shown, and its last day if that was understood."""

    label: str
    end: date | None
    months: int | None = None
    """How many it covers, if its spelling says so."""
    quarter: int | None = None
    """It is spelled as this quarter, which may stand alone or close the year to date."""

    @property
    def is_year(self) -> bool:
        return self.end is not None and len(self.label) == 4

    def in_year(self, year: int) -> str:
        """The same part of another year, spelled so that it reads back."""
        assert self.end is not None
        if self.is_year:
            return str(year)
        if self.quarter:
            return f"Q{self.quarter} {year}"
        last = _date(str(year), self.end.month, None)
        end = last if (self.end + _ONE_DAY).day == 1 else last.replace(day=self.end.day)
        return f"{self.months} months ended {end}" if self.months else str(end)


NO_PERIOD = Period("", None)


def read_periods(cells: Iterable[str], order: str = "") -> dict[str, Period]:
    """Each distinct cell's period. One that is no period keeps its text, and has no end."""
    texts = {cell: _tidy(cell) for cell in cells}
    day_first = _day_first(texts.values(), order)
    return {
        cell: NO_PERIOD
        if shown(cell).strip().lower() in BLANKS or not shown(cell).strip(" -–—")
        else _period(text, day_first) or Period(shown(cell).strip()[:80], None)
        for cell, text in texts.items()
    }


def period_of(cell: str, order: str = "") -> Period | None:
    """A first look, which asks nothing about the order of day and month."""
    text, day_first = _tidy(cell), order != "month-first"
    return _period(text, day_first) or _period(text, not day_first)


def is_period(cell: str) -> bool:
    period = period_of(cell)
    if period and period.end and _SERIAL.fullmatch(_tidy(cell)):
        # A spreadsheet's number for a day could be any number, unless it closes a month.
        return (period.end + _ONE_DAY).day == 1
    return bool(period)


def answers_for(unread: Sequence[str], options: Options, title: str = "") -> list[str]:
    """The periods that the `period` option gives for these texts, in order. Or else it is asked."""
    given = [each.strip() for each in options.period.split(";") if each.strip()]
    if len(given) == len(unread) and all(map(is_period, given)):
        return given
    unread = [f"{title}: {each}" if title else each for each in unread]
    if len(unread) > 1:
        text = Sentence(
            "table.periods_question",
            "The periods cannot be told from these: {texts}. Give all {count} in that order, with "
            "semicolons between them, as in “H1 2023; H1 2024”.",
        )
        texts = [excerpt(each, 100) for each in unread[:12]]
        raise Question("period", [], text, texts=texts, count=len(unread))
    years = words.YEAR.findall(words.plain(unread[0]))[-1:]
    spans = [f"{part}{year}" for year in years for part in ("", "9M ", "6M ", "3M ")]
    raise Question(
        "period",
        [Choice(span, span) for span in spans],
        Sentence(
            "table.period_question",
            "The period cannot be told from “{text}”. Give it, as in 2024, 9M 2024 or "
            "01.04.2024-30.06.2024.",
        ),
        text=excerpt(unread[0], 100),
    )


def without_unit(cell: str) -> str:
    """Plain, and without a closing unit of money or a word such as "audited"."""
    return _AFTERWORD.sub("", " " + words.plain(cell)).strip(" ,:;")


def has_clipped_year(cell: str) -> bool:
    """Such as "1 кв. 24". It is a period when it stands alone; among words it may be an address."""
    return bool(_CLIPPED_YEAR.fullmatch(_tidy(cell)))


@lru_cache(maxsize=4096)
def _tidy(cell: str) -> str:
    text = without_unit(cell)
    if text[:1] + text[-1:] == "()":
        text = text[1:-1]
    short = r"^(fy|[qh][1-4](?=[ 'f-])|[1-4][qh]|\d\d?m)[ '-]?(?:fy)?(\d\d)$"
    return _NOISE.sub("", re.sub(short, r"\1 20\2", text)).strip()


def _day_first(texts: Iterable[str], order: str) -> bool:
    if order:
        return order == "day-first"
    found = [match for text in texts for match in _DAY_AND_MONTH.finditer(text)]
    days = any(int(match["a"]) > 12 >= int(match["b"]) for match in found)
    months = any(int(match["b"]) > 12 >= int(match["a"]) for match in found)
    if days != months:
        return days
    for match in found:
        a, b = int(match["a"]), int(match["b"])
        # Nobody writes the month first with points.
        if a != b and (months or (match["sign"] not in ". " and max(a, b) <= 12)):
            raise Question(
                "dates",
                [Choice(value, Message(label)) for value, label in CHOICES["dates"].items()],
                Sentence(
                    "table.date_question",
                    "The date {date} is ambiguous: the file does not show whether the day or the "
                    "month comes first.",
                ),
                date=match[0],
            )
    return True


@lru_cache(maxsize=4096)
def _period(text: str, day_first: bool) -> Period | None:
    if not re.search("[0-9]{2}", text) or re.search(r"(?![0-9])\d", text):
        return None
    if clipped := _CLIPPED_YEAR.fullmatch(text):
        text = f"{clipped[1]} 20{clipped[2]}"
    if _WHOLE_YEAR.fullmatch(text):
        year = re.sub(r"\D", "", text)[:4]
        return Period(year, date(int(year), 12, 31), 12) if 1900 <= int(year) < 2200 else None
    if _SERIAL.fullmatch(text):
        return _dated(date(1899, 12, 30) + timedelta(int(float(text))))
    try:
        if day := _day(text, day_first):
            return _dated(day)
        return _part_of_year(text) or _ending(text, day_first) or _span(text, day_first)
    except ValueError:
        return None


def _day(text: str, day_first: bool, *, usual: str | None = None) -> date | None:
    """A month with no day is taken at its `usual` day, or else its last."""
    if match := _DAY_AND_MONTH.fullmatch(text.rstrip(".")):
        day, month = (match["a"], match["b"]) if day_first else (match["b"], match["a"])
        return _date(match["year"], int(month), day)
    for pattern in _DATES:
        if match := pattern.fullmatch(text):
            parts = match.groupdict()
            number = int(parts["month"]) if "month" in parts else _month(parts["name"])
            return _date(parts["year"], number, parts.get("day", usual))
    return None


def _part_of_year(text: str) -> Period | None:
    for kind, pattern in _INTERIM:
        if match := pattern.fullmatch(text):
            if kind == "second half":
                return _dated(_date(match["year"], 12, None))._replace(months=6)
            count = 2 if kind == "half" else _ROMAN.get(match["n"]) or int(match["n"])
            months = count if kind == "months" else 3 * count
            period = _dated(_date(match["year"], months, None))
            if kind == "quarter":
                return period._replace(quarter=count)
            return period._replace(months=months)
    return None


def _ending(text: str, day_first: bool) -> Period | None:
    """A length and a last day, or the start of a year."""
    months = None
    if match := _ENDED.fullmatch(text):
        rest, months = match["end"], 12 if match["year"] else 3 if match["quarter"] else 6
        if match["n"]:
            months = round(int(match["n"]) * (7 / _DAYS_IN_MONTH if match["weeks"] else 1))
    elif _TRAILING.search(text):
        rest, months = _TRAILING.sub("", text), 12
    elif match := re.fullmatch(rf"(?:початок|(?:beginning|start) of) {_YEAR}", text):
        return _dated(date(int(match["year"]), 1, 1))
    elif (rest := _RUNNING.sub("", text)) == text:
        return None
    period = _period(rest, day_first)
    if not period or not period.end or (period.is_year and months != 12):
        return None
    months = period.end.month if months is None else months
    return period._replace(months=months, quarter=None) if 1 <= months <= 12 else None


def _span(text: str, day_first: bool) -> Period | None:
    """From one month or day to another. The year may be written once."""
    text = re.sub(r"^(?:з|із|from) ", "", text)
    text = re.sub(rf"^{_YEAR},? ([^\W\d]\D+)$", r"\2 \1", text)
    text = re.sub(r"^(\d\d)-(\d\d([./]\d{4}))$", r"\1\3 - \2", text)
    for until in _UNTIL.finditer(text):
        first, last = text[: until.start()].rstrip("."), text[until.end() :]
        try:
            if not (closing := _day(last, day_first)) or first.isdecimal():
                continue
            end = _closed(closing)
            gap = next((sign for sign in "./" if re.search(rf"\d[{sign}]", first)), " ")
            spellings = (first, f"{first}{gap}{end.year}", f"{first}{gap}{end.year - 1}")
            starts = [_day(each, day_first, usual="1") for each in spellings]
        except ValueError:
            continue
        if start := next((day for day in starts if day and day < end), None):
            length = ((end - start).days + 1) / _DAYS_IN_MONTH
            if 1 <= round(length) <= 12 and abs(length - round(length)) < 0.25:
                return _dated(end)._replace(months=round(length))
    return None


def _month(name: str) -> int:
    return next(n for n, names in enumerate(words.MONTH_NAMES, 1) if re.fullmatch(names, name))


def _date(year: str, month: int, day: str | None) -> date:
    number = int(year) if len(year) == 4 else int(year) + (2000 if int(year) < 70 else 1900)
    return date(number, month, int(day) if day else calendar.monthrange(number, month)[1])


def _closed(day: date) -> date:
    """A balance on the first of a month closes the month before."""
    return day - _ONE_DAY if day.day == 1 else day


def _dated(day: date) -> Period:
    return Period(_closed(day).isoformat(), _closed(day))
