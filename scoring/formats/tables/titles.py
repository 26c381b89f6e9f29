"""What the lines above a statement say of its firm and period."""

import re
from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

from scoring.formats.options import Options
from scoring.formats.tables import period_words as words
from scoring.formats.tables.periods import (
    Period,
    answers_for,
    has_clipped_year,
    is_period,
    period_of,
    read_periods,
)
from scoring.formats.tables.sheets import Row, shown
from scoring.language import Sentence

_CODE_WORD = r"(?:[єеe][дг][рp][пn][оo][уy]|edrpou|firm code)"
_CODE = re.compile(rf"(?i){_CODE_WORD}\W*([0-9]{{5,10}})\b")
_CODE_LABEL = re.compile(rf"(?i)(?:код )?(?:за )?{_CODE_WORD}\W*[0-9]*")
_NAME = re.compile(
    r"(?i)^(?:(?:назва )?п[іi]дприємств[оа]|company(?: name)?|firm|borrower|позичальник)"
    r"(?::\s*|\t)\t*([^\t]+)"
)
_FIELD = re.compile(
    r".+:|(?:reg\w*|company|tax|vat)\.? (?:no|number|id|code)\.?|code|id|tin|currency|units?|period"
    r"|date|industry|sector|country|код|іпн|квед|валюта|одиниц[яі] виміру|період|дата|галузь"
)
_OTHER_DATE = re.compile(
    r"дата \(рік.*|\b(?:generated|printed|prepared|created|exported|downloaded|updated|approved"
    r"|signed|founded|registered|сформовано|надруковано|складено|створено|оновлено|затверджено"
    r"|наказ\w*|постанов\w*|дата (?:склад|подан|друк|форм|реєстр|підпис)\w*|від|адреса|address"
    r"|вул|тел|телефон)\b(?:(?! (?:за|станом на|for|as of|as at) ).)*"
)
"""When the paper or its form was made, which is not the period that it covers."""
_YEAR_CUE = re.compile(
    r"\b(?:за|на|for|year|fy|рік|року|р|period|період|баланс|звіт\w*|balance|statements?)(?![^\W\d])"
)
_KIND = re.compile(r"\b(?:interim|проміжн\w*)")
_QUOTED_FIRM = re.compile(r"\b(?:ТОВ|ТзОВ|ПП|ПрАТ|ПАТ|АТ|ФГ|ДП) *[«\"“][^»\"”]*[»\"”]")
_BARE_DATE = re.compile(r"(?:дата|date):? [0-9]")
_QUARTERLY = re.compile("quarter|квартал")
_LENGTH = re.compile("half|півр|months|місяц|weeks")
_ONE_MONTH = re.compile(
    r"^(?!.*(?:annual|year|\bрічн|наростаюч|з початку))"
    rf".*\b(?:за|for) (?:{words.MONTH_NAME})\.?,? [0-9]{{4}}"
    r"(?![0-9]| ?(?:р\.? ?)?(?:-|to\b|по\b|\(?ytd))"
)
"""A report "for September" may cover that month, or the year to its end."""
_SHORTER = re.compile(
    # "2-м" is a form, and "5m" a sum.
    rf"(?<![\w.,])(?:(?:[1-9]|1[01])[- ]?(?![mм]\b){words.MONTHS}|[369][mм])(?!\w)"
    rf"|\b(?:q[1-4]|h[12]|[1-4]q|ytd"
    rf"|year to date|half[- ]year|1 half|quarter|квартал\w*|пів-?р\w+)\b"
    rf"|\b(?:{words.MONTH_NAME}) ?(?:-|to) ?(?!dec|груд)(?:{words.MONTH_NAME})\b"
)
_OF_FIGURES = re.compile(
    r"^\W*\*|figures|\bdata\b|statement|results|p ?& ?l|profit (?:and|&) loss|дані|показники|звіт"
)
_IN_NAME = re.compile(
    r"\b(?:(?:[1-4]|i{1,3}|iv)[- ]?(?:кв|kv)\w*|[369][- ]?mis\w*|1h|1?півр\w*|pivr\w+)\b"
)
_EVENT = re.compile(r"\b(?:in|during|since|after|[ув]|після) (?:the )?(?:\w{1,3} )?$")
_REMARK = re.compile(
    r"(?: (?!and\b|only\b|та\b|і\b)\w+){0,4}? (?:un-?audited|audited|reviewed|restated|revised"
    r"|preliminary|provisional|includes?|(?:не)?(?:аудов|перевір|попередн|уточн|скориг)\w+)\b"
)
_COVERS = re.compile(r"\b(?:are|is|cover\w*|only|подано|наведено|охоплю\w+|лише|тільки)\b")
_LONGEST = 14
"""Words in a period."""
FROM_SHEET = Sentence(
    "table.period_from_sheet", "The period {period} is taken from the sheet's name."
)


class Title(NamedTuple):
    """The firm and period that the lines above a statement name."""

    code: str = ""
    name: str = ""
    period: str = ""
    unread: str = ""
    """What looks like a period, and was not understood."""
    part: str = ""
    """A part of a year, such as "six months ended June 30", whose year the columns must give."""
    note: str = ""
    """A line among the figures, or the sheet's or file's name, which speaks of less than a year."""
    by_name: bool = False
    """The note is a name, so the year before its own may be the same months, for comparison."""

    def with_note(self, rows: list[Row], sheet: str, file: str) -> "Title":
        note = _note_of(rows, sheet, file)
        return self._replace(note=note, by_name=note in (sheet, file))

    def settled(self, options: Options) -> str:
        """The period of figures that have no other. "" if nothing speaks of one."""
        if self.unread or (options.period and not self.period):
            return answers_for([self.unread or options.period], options)[0]
        return self._noted([self.period], options).get(self.period, self.period)

    def narrowed(self, texts: Iterable[str], options: Options) -> dict[str, str]:
        """The table's periods that the title says more of: a year may stand for a part of it."""
        if not (self.period or self.unread):
            return self._noted(texts, options)
        texts = list(texts)
        years, dates = {}, {}
        for text in texts:
            if (own := period_of(text, options.dates)) and own.end:
                if own.is_year:
                    years[text] = own.end.year
                elif not (own.months or own.quarter):
                    dates[text] = own.end
        whole = period_of(f"{self.part} 2000" if self.part else self.period, options.dates)
        found = self._years(years, whole, options) | self._dates(dates, whole, options)
        return found or self._noted(texts, options)

    def _noted(self, texts: Iterable[str], options: Options) -> dict[str, str]:
        """Ask about the years that the note marks or names, or else about them all."""
        if not self.note:
            return {}
        periods = {text: period_of(text, options.dates) for text in texts}
        years = {text: p.label for text, p in periods.items() if p and p.is_year}
        named = words.YEAR.findall(f"{self.note} {part_in_name(self.note)}")
        if self.by_name and set(named) & set(years.values()):
            named += [str(int(year) - 1) for year in named]
        meant = [text for text in periods if "*" in text and "*" in self.note] or [
            text for text, year in years.items() if not named or year in named
        ]
        meant = [text for text in meant if text in years]
        answers = answers_for(meant, options, self.note) if meant else []
        return dict(zip(meant, answers, strict=True))

    def _years(
        self, years: dict[str, int], whole: Period | None, options: Options
    ) -> dict[str, str]:
        if not whole or not whole.end:
            return self._asked(list(years), options) if _is_doubtful(self.unread) else {}
        if _is_calendar_year(whole) or not (self.part or whole.end.year in years.values()):
            return {}
        # Beside a running year, earlier ones may be whole, or be the same months for comparison.
        if not self.part and len(years) > (2 if whole.months else 1):
            return self._asked(list(years), options)
        return {text: whole.in_year(year) for text, year in years.items()}

    def _dates(
        self, ends: dict[str, date], whole: Period | None, options: Options
    ) -> dict[str, str]:
        if whole and whole.end and not _is_calendar_year(whole):
            return {
                text: whole._replace(end=end).in_year(end.year)
                for text, end in ends.items()
                if end.month == whole.end.month
            }
        if _QUARTERLY.search(self.unread):
            closing = {text: end for text, end in ends.items() if end.month % 3 == 0}
            return {text: f"Q{end.month // 3} {end.year}" for text, end in closing.items()}
        return self._asked(list(ends), options) if _LENGTH.search(self.unread) else {}

    def _asked(self, texts: list[str], options: Options) -> dict[str, str]:
        answers = answers_for(texts, options, self.unread or self.period) if texts else []
        return dict(zip(texts, answers, strict=True))


def _is_calendar_year(period: Period) -> bool:
    assert period.end is not None
    return period.end.month == 12 and period.months in (None, 12) and not period.quarter


def year_before(period: str, order: str, *, opening: bool) -> str:
    """The start of the period's year, or else the same period a year before."""
    now = read_periods([period], order)[period]
    assert now.end is not None
    return (
        str(now.end.year - 1)
        if opening or _is_calendar_year(now)
        else now.in_year(now.end.year - 1)
    )


def is_title_row(row: Row) -> bool:
    """Its cells make up one phrase, and do not head a column each."""
    cells = [shown(cell) for cell in row if cell]
    if len(cells) > 2 and re.search(r"\b(?:за|на|for)$", words.plain(cells[0])):
        return not any(map(is_period, cells[2:])) or not is_period(cells[1])
    labelled = any(_CODE_LABEL.fullmatch(cell) for cell in cells[1:])
    return labelled and bool(_CODE.search("\t".join(cells)) or _NAME.search("\t".join(cells)))


def is_firm_details(row: Row) -> bool:
    """Labels and their values, as in "Company, Willow Ltd, Currency, UAH", and not three firms."""
    cells = [shown(cell) for cell in row if cell]
    labelled = any(_FIELD.fullmatch(words.plain(cell)) for cell in cells[2:])
    return labelled and bool(_NAME.search("\t".join(cells)))


def title_of(head: list[Row], first: int, start: int, sheet: str, file: str) -> Title:
    """Of an upright table, whose header is rows `first` to `start`. A period may head a group."""
    groups = [
        [cell]
        for row in head[first : start - 1]
        for cell in row
        if words.names_part_of_year(cell) and is_period(cell)
    ]
    return read_title([*head[:first], *groups]).with_note(head[start:], sheet, file)


def _note_of(rows: list[Row], sheet: str, file: str) -> str:
    """A line such as "* for nine months", but not "Due in 6 months"; or else a name."""
    for row in rows:
        if len(row) - row.count("") == 1:
            line = words.plain(max(row))
            if _OF_FIGURES.search(line) and _says_what_is_covered(line):
                return shown(max(row))
    return sheet if _SHORTER.search(words.plain(sheet)) else file if part_in_name(file) else ""


def _says_what_is_covered(line: str) -> bool:
    """Unlike "Data for Q4 are unaudited" and "Results include a sale made in Q3"."""
    for part in _SHORTER.finditer(line):
        before, after = line[: part.start()], line[part.end() :]
        if _COVERS.search(before) or not (_EVENT.search(before) or _REMARK.match(after)):
            return True
        # Whatever is said of nine months' figures, they are likely to be the table's own.
        if not re.match("q[1-4]|[1-4]q|h2|quarter|квартал", part[0]):
            return True
        if "*" in before and not _EVENT.search(before):
            return not re.search(r"q4|4q|\b(?:4|iv)\S* (?:quarter|квартал)", line)
    return False


def part_in_name(file: str) -> str:
    """The part of a year in a file's name, with its year: "9m 2024" in "zvit_9M2024"."""
    name = re.sub(r"(?i)(?:(?<![0-9])|(?<=[qh][1-4]))20[0-9]{2}(?![0-9])", r" \g<0> ", file)
    name = words.plain(name.replace(".", " "))
    found = _SHORTER.search(name) or _IN_NAME.search(name)
    if not found:
        return ""
    period, years = find_period(name)[0], words.YEAR.findall(name)
    return period if found[0] in period else " ".join([found[0], *years])


def read_title(rows: list[Row]) -> Title:
    code, name, lines = "", "", []
    for row in rows:
        line = "\t".join(shown(cell)[:300] for cell in row if cell)[:1000]
        if found := _CODE.search(line):
            code, line = code or found[1].zfill(8), line.replace(found[1], "")
        # Further cells make it a row of the table, with a firm for each column.
        if found := _NAME.search(line):
            alone = code or line.count("\t") < 2 or is_firm_details(row)
            name = name or (found[1] if alone else "")
            line = line[found.end() :]
        line = re.sub(r"(?<![^\s])20\t([0-9]{2})(?![0-9])", r"20\1", line)
        lines.append(_OTHER_DATE.sub("", words.plain(_QUOTED_FIRM.sub("", line))).strip())
    # Beside a period, "Date: 15.03.2025" is the day of writing.
    title = _dated([line for line in lines if line and not _BARE_DATE.match(line)])
    if title == Title():
        title = _dated([line for line in lines if _BARE_DATE.match(line)])
    return title._replace(code=code, name=name)


def _dated(lines: list[str]) -> Title:
    found: list[str] = []
    doubts: list[str] = []
    while lines:
        line = lines.pop(0)
        period, rest = find_period(line)
        if lines and not period and words.names_part_of_year(line):
            # The year may stand on the next line.
            period, rest = find_period(f"{line} {lines[0]}")
            if period and not _is_doubtful(rest):
                lines.pop(0)
            else:
                period, rest = "", line
        # A year in a line such as "Агро 2000" is none.
        meant = _YEAR_CUE.search(line) or (period and not (period.isdecimal() and rest))
        # Of "1 сем. 2024", only the year is understood.
        unread = rest if words.names_part_of_year(period) else line
        if _is_doubtful(unread) or (meant and words.YEAR.search(rest)) or _ONE_MONTH.search(line):
            doubts.append(line)
        elif period and meant:
            found.append(period)
    periods = {text: p for text in found if (p := period_of(text)) and p.end}
    # A year says less than a date in it, and a date less than a span that ends on it.
    exact = {text: p for text, p in periods.items() if not p.is_year} or periods
    years = {p.end.year for p in periods.values() if p.end}
    lengths = {p.months for p in exact.values() if p.months}
    if len({p.end for p in exact.values()}) > 1 or len(years) > 1 or len(lengths) > 1:
        doubts.append("; ".join(periods))
    if doubts:
        return Title(unread=doubts[0], part="" if found or doubts[1:] else _yearless(doubts[0]))
    return Title(
        period=max(exact, key=lambda t: (bool(exact[t].months), bool(exact[t].quarter)), default="")
    )


def _is_doubtful(rest: str) -> bool:
    return words.names_part_of_year(_KIND.sub("", rest))


def _yearless(line: str) -> str:
    period, rest = find_period(f"{line} 2000")
    whole = period.endswith(" 2000") and not _is_doubtful(rest) and not words.YEAR.search(line)
    return period.removesuffix(" 2000") if whole else ""


def find_period(text: str) -> tuple[str, str]:
    """The longest run of words that is a period, and the words that are left."""
    tokens = text.split()
    dated = [n for n, token in enumerate(tokens) if re.search("[0-9]{2}", token)][:8]
    for size in range(min(len(tokens), _LONGEST), 0, -1):
        for start in range(len(tokens) - size + 1):
            if not any(start <= n < start + size for n in dated):
                continue
            run = " ".join(tokens[start : start + size]).strip("()[],:;.")
            if size < len(tokens) and has_clipped_year(run):
                continue
            # Codes and amounts may read as a day's number, or as 202406.
            if (len(run) == 4 or not re.fullmatch(r"[0-9]+(\.[0-9]{1,3})?", run)) and is_period(
                run
            ):
                cut = start and words.is_count(tokens[start - 1]) and words.names_part_of_year(run)
                if cut and not re.match(r"(?:за|на|станом|for|as|at)\b", run):
                    return "", text
                return run, " ".join(tokens[:start] + tokens[start + size :])
    return "", text
