"""The XML that Ukrainian firms file. The people named in a filing are never read."""

import calendar
import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Any, NamedTuple
from unicodedata import normalize
from xml.etree.ElementTree import Element, ParseError

import polars as pl
from defusedxml import DefusedXmlException, ElementTree

from scoring.formats import limits
from scoring.formats.anomalies import ANOMALIES, ANOMALIES_TYPE
from scoring.formats.errors import ReadError, excerpt
from scoring.formats.statements.items import SHORT_FORM
from scoring.formats.statements.lines import BALANCE, INCOME, line_name
from scoring.formats.text import decode
from scoring.formats.workbook_scan import refuse_entities
from scoring.language import Message, Sentence
from scoring.table import (
    BALANCE_FILED,
    FILED,
    FIRM_ID,
    FIRM_NAME,
    HISTORY,
    INCOME_FILED,
    PERIOD,
    PERIOD_END,
    SOURCE,
    TEXT,
)


class _Cells(NamedTuple):
    """How a form names the cells of one statement."""

    lines: frozenset[int]
    now: str
    earlier: str


_SMALL = (_Cells(BALANCE, "A{}_4", "A{}_3"), _Cells(INCOME, "B{}_3", "B{}_4"))
_TAX = (_Cells(BALANCE, "R{}G4", "R{}G3"), _Cells(INCOME, "R{}G3", "R{}G4"))
FORMS: dict[str, tuple[_Cells, ...]] = {
    "S0100115": (_Cells(BALANCE, "B{}", "A{}"),),
    "S0100215": (_Cells(INCOME, "A{}", "B{}"),),
    "S0110014": _SMALL,
    "S0111007": _SMALL,
    "J0900108": _TAX[:1],
    "J0900207": _TAX[1:],
    "J0901107": _TAX,
}

_DECLARATION = re.compile(r"""^\s*<\?xml[^>]*?(?:encoding\s*=\s*["']([\w.-]+)["'][^>]*)?\?>""")
_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")


class NotAFiling(ReadError):
    """Well-formed XML of another kind, which an archive of filings may hold besides."""


@dataclass
class Statement:
    """One column of one form: a balance sheet or an income statement for one period."""

    firm: str
    end: date
    is_balance: bool
    values: dict[int, float | str]
    history: bool
    short: bool
    source: str
    filed: tuple[str, ...]
    """Orders filings of the same statement: the later is the amended one."""
    about: dict[str, str | float] = field(default_factory=dict)


def read_filing(data: bytes, name: str, encoding: str = "") -> list[Statement]:
    head, body = _sections(_parse(data, encoding))
    form = "".join(
        head.get(tag, "").zfill(width)
        for tag, width in (("C_DOC", 3), ("C_DOC_SUB", 3), ("C_DOC_VER", 2))
    ).upper()
    if form not in FORMS:
        raise NotAFiling(
            Sentence(
                "filing.unknown_form", "Form {form} cannot be read. The forms that can are {known}."
            ),
            form=excerpt(form),
            known=list(FORMS),
        )
    firm = body.get("FIRM_EDRPOU") or body.get("HTIN") or head.get("TIN")
    if not firm:
        raise ReadError(Sentence("filing.no_code", "The filing has no firm code."))
    year, month = _period(head)
    day = head.get("D_FILL", "")
    filed = (
        f"{year}-{month:02}",
        day[4:] + day[2:4] + day[:2],
        *(head.get(tag, "").zfill(9) for tag in ("C_DOC_STAN", "C_DOC_TYPE", "C_DOC_CNT")),
    )
    about: dict[str, str | float] = {FIRM_NAME: body.get("FIRM_NAME") or body.get("HNAME", "")}
    if _NUMBER.fullmatch(industry := body.get("FIRM_KVED") or body.get("HKVED", "")):
        about["kved"] = float(industry)
    else:
        about["kved" + TEXT] = industry
    firm = firm.zfill(8) if firm.isdecimal() else firm
    short = len(FORMS[form]) == 2
    statements = []
    for cells in FORMS[form]:
        balance = cells.lines is BALANCE
        # A balance sheet opens with the year; an income statement compares the same months.
        before = _month_end(year - 1, 12 if balance else month)
        for pattern, end in ((cells.now, _month_end(year, month)), (cells.earlier, before)):
            values, history = _values(body, cells.lines, pattern), end == before
            if values or not history:
                statements.append(
                    Statement(firm, end, balance, values, history, short, name, filed, about)
                )
    return statements


def filings_table(statements: Iterable[Statement]) -> tuple[pl.DataFrame, list[Message]]:
    """One row of lines for each firm and period. Earlier columns become history rows."""
    periods: dict[tuple[str, date], list[Statement]] = {}
    for statement in statements:
        periods.setdefault((statement.firm, statement.end), []).append(statement)
    warnings: list[Message] = []
    rows = [_row(group, warnings) for group in periods.values()]
    schema: dict[str, Any] = dict.fromkeys((FIRM_ID, FIRM_NAME, PERIOD, SOURCE), pl.String)
    schema |= {PERIOD_END: pl.Date, HISTORY: pl.Boolean, ANOMALIES: ANOMALIES_TYPE}
    schema |= dict.fromkeys((FILED, BALANCE_FILED, INCOME_FILED), pl.Date)
    schema |= dict.fromkeys((SHORT_FORM, "kved"), pl.Float64)
    for is_balance, lines in ((True, BALANCE), (False, INCOME)):
        if any(s.is_balance == is_balance for group in periods.values() for s in group):
            schema |= dict.fromkeys(map(line_name, sorted(lines)), pl.Float64)
    schema |= {name: pl.String for row in rows for name in row if name.endswith(TEXT)}
    return pl.DataFrame(rows, schema=schema), warnings


def _row(group: list[Statement], warnings: list[Message]) -> dict[str, Any]:
    current = [statement for statement in group if not statement.history]
    firm, end = group[0].firm, group[0].end
    row: dict[str, Any] = {FIRM_ID: firm, PERIOD: end.isoformat(), PERIOD_END: end, ANOMALIES: 0}
    row[HISTORY] = not current
    sources = []
    for is_balance in (True, False):
        rivals = [s for s in current or group if s.is_balance == is_balance]
        if not rivals:
            continue
        chosen = _latest(rivals, warnings) if current else max(rivals, key=lambda s: s.filed)
        sources.append(chosen.source)
        if day := _day(chosen.filed[1]):
            row[BALANCE_FILED if is_balance else INCOME_FILED] = day
            row[FILED] = max(day, row.get(FILED, day))
        row |= {name: text for name, text in chosen.about.items() if text}
        row[SHORT_FORM] = float(chosen.short)
        for code, value in chosen.values.items():
            row[line_name(code) + (TEXT if isinstance(value, str) else "")] = value
    row[SOURCE] = ", ".join(dict.fromkeys(sources))
    return row


def _day(text: str) -> date | None:
    try:
        return datetime.strptime(text, "%Y%m%d").date()
    except ValueError:
        return None


def _latest(rivals: list[Statement], warnings: list[Message]) -> Statement:
    chosen = max(rivals, key=lambda statement: statement.filed)
    for other in rivals:
        if other is chosen:
            continue
        if other.filed == chosen.filed and other.values != chosen.values:
            raise ReadError(
                Sentence(
                    "filing.conflict",
                    "“{first}” and “{second}” give different figures for firm {firm} and the same "
                    "period, and neither is the later. Remove one.",
                ),
                first=chosen.source,
                second=other.source,
                firm=chosen.firm,
            )
        warnings.append(
            Message(
                Sentence(
                    "filing.repeated",
                    "Firm {firm} filed for {period} more than once: “{used}” is used, and "
                    "“{other}” is not.",
                ),
                firm=chosen.firm,
                period=chosen.end.isoformat(),
                used=chosen.source,
                other=other.source,
            )
        )
    return chosen


def _parse(data: bytes, encoding: str) -> Element:
    limits.check_size(len(data), limits.FILING_BYTES)
    declared = _DECLARATION.match(data[:200].decode("latin-1"))
    named = (declared.group(1) or "") if declared else ""
    # An editor that saves as UTF-8 leaves the declaration as it was. No code page's text is UTF-8.
    if named.lower().startswith("utf-16") or "\ufffd" not in data.decode("utf-8", "replace"):
        named = ""
    text = _DECLARATION.sub("", decode(data, encoding or named).text, count=1)
    try:
        root: Element = ElementTree.fromstring(text, forbid_dtd=True)
    except DefusedXmlException:
        refuse_entities()
    except ParseError as error:
        raise ReadError(
            Sentence("filing.damaged", "The XML is damaged at line {line}."), line=error.position[0]
        ) from None
    return root


def _sections(root: Element) -> tuple[dict[str, str], dict[str, str]]:
    sections = {_tag(child): _fields(child) for child in root} if _tag(root) == "DECLAR" else {}
    if "DECLARHEAD" not in sections or "DECLARBODY" not in sections:
        raise NotAFiling(
            Sentence(
                "filing.not_a_filing",
                "This XML is not a filing: it has no DECLARHEAD and DECLARBODY.",
            )
        )
    return sections["DECLARHEAD"], sections["DECLARBODY"]


def _tag(element: Element) -> str:
    return element.tag.rpartition("}")[2].upper()


def _fields(section: Element) -> dict[str, str]:
    fields: dict[str, str] = {}
    for child in section:
        text = " ".join(normalize("NFC", "".join(child.itertext())).split())
        if fields.setdefault(_tag(child), text) != text and "ROWNUM" not in child.attrib:
            raise ReadError(
                Sentence(
                    "filing.tag_twice", "The filing gives {tag} twice, with different values."
                ),
                tag=excerpt(_tag(child)),
            )
    return fields


def _period(head: dict[str, str]) -> tuple[int, int]:
    year, month = head.get("PERIOD_YEAR", ""), head.get("PERIOD_MONTH", "")
    if not re.fullmatch("(19|20)[0-9]{2}", year) or not re.fullmatch("0?[1-9]|1[0-2]", month):
        raise ReadError(
            Sentence("filing.no_period", "The filing has no valid PERIOD_YEAR and PERIOD_MONTH.")
        )
    return int(year), int(month)


def _month_end(year: int, month: int) -> date:
    return date(year, month, calendar.monthrange(year, month)[1])


def _values(body: dict[str, str], lines: frozenset[int], pattern: str) -> dict[int, float | str]:
    values: dict[int, float | str] = {}
    for code in lines:
        text = body.get(pattern.format(code), "")
        if _NUMBER.fullmatch(text) and math.isfinite(number := float(text)):
            if number:
                values[code] = number
        elif text:
            values[code] = excerpt(text)
    return values
