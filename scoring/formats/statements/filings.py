"""The XML that Ukrainian firms file. The people named in a filing are never read."""

import calendar
import math
import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple
from unicodedata import normalize
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException, ElementTree

from scoring.formats import limits
from scoring.formats.errors import ReadError, excerpt
from scoring.formats.statements.lines import BALANCE, INCOME
from scoring.formats.statements.signatures import unwrapped
from scoring.formats.text import decode
from scoring.formats.workbook_scan import refuse_entities
from scoring.language import Message, Sentence
from scoring.table import FIRM_NAME, TEXT


class _Cells(NamedTuple):
    """How a form names the cells of one statement."""

    lines: frozenset[int]
    now: str
    earlier: str


_SMALL = (_Cells(BALANCE, "A{}_4", "A{}_3"), _Cells(INCOME, "B{}_3", "B{}_4"))
_TAX = (_Cells(BALANCE, "R{}G4", "R{}G3"), _Cells(INCOME, "R{}G3", "R{}G4"))
FORMS: dict[str, tuple[_Cells, ...]] = {
    "S01001": (_Cells(BALANCE, "B{}", "A{}"),),
    "S01002": (_Cells(INCOME, "A{}", "B{}"),),
    "S01100": _SMALL,
    "S01110": _SMALL,
    "J09001": _TAX[:1],
    "J09002": _TAX[1:],
    "J09011": _TAX,
    "J09012": _TAX,
}
"""By the code without its version: a form that is reissued keeps its lines."""
NAME_LENGTH = 120
"""In messages. Filings' own names are long, and differ near the end."""

_DECLARATION = re.compile(r"""^\s*<\?xml[^>]*?(?:encoding\s*=\s*["']([\w.-]+)["'][^>]*)?\?>""")
_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")
_CELL = re.compile(r"[ABR][0-9]{3}")
_FIELD = re.compile(rb"<(?:\w+:)?([A-Z_]+)>\s*([0-9A-Za-z]{1,10})\s*</")
_CODE_TAGS = ("FIRM_EDRPOU", "HTIN", "TIN")
_LAST_MONTHS = {"3": 6, "4": 9, "5": 12}
"""By PERIOD_TYPE: a half-year, nine months, a year."""


class NotAFiling(ReadError):
    """A sound file of another kind, which a bundle of filings may hold besides."""

    form = ""


class Statement(NamedTuple):
    """One column of a balance sheet or an income statement."""

    end: date
    values: dict[int, float | str]


@dataclass(eq=False)
class Filing:
    """One file. Its statements are keyed by whether they are the balance sheet."""

    source: str
    form: str
    firm: str
    end: date
    filed: date
    signed: bool
    about: dict[str, str | float]
    now: dict[bool, Statement]
    earlier: dict[bool, Statement]

    @property
    def short(self) -> bool:
        return len(self.now) == 2


class Damage(NamedTuple):
    """A filing that could not be read, with what its remains tell."""

    source: str
    cause: Message
    firms: list[str]
    end: date | None


def read_filing(data: bytes, name: str, encoding: str = "") -> Filing:
    limits.check_size(len(data), limits.FILING_BYTES)
    data, signed = unwrapped(data)
    if signed and not data.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \r\n").startswith(
        b"<"
    ):
        raise NotAFiling(
            Sentence("filing.signature_alone", "The signed file holds no filing. Send the XML.")
        )
    head, body = _sections(_parse(data, encoding))
    form = _form(head)
    firm, end, filed = _firm(head, body), _period(head), _filed(head, body)
    about: dict[str, str | float] = {FIRM_NAME: body.get("FIRM_NAME") or body.get("HNAME", "")}
    if _NUMBER.fullmatch(industry := body.get("FIRM_KVED") or body.get("HKVED", "")):
        about["kved"] = float(industry)
    else:
        about["kved" + TEXT] = industry
    now, earlier = {}, {}
    for cells in FORMS[form[:6]]:
        balance = cells.lines is BALANCE
        # A balance sheet opens with the year; an income statement compares the same months.
        before = _month_end(end.year - 1, 12 if balance else end.month)
        now[balance] = Statement(end, _values(body, cells.lines, cells.now))
        earlier[balance] = Statement(before, _values(body, cells.lines, cells.earlier))
    if not any(each.values for each in (*now.values(), *earlier.values())):
        _refuse_other_cells(form, body)
    return Filing(name, form, firm, end, filed, signed, about, now, earlier)


def damage(data: bytes, name: str, cause: Message) -> Damage | None:
    """None where the remains are those of a form that would not have been read."""
    with suppress(ReadError):
        data = unwrapped(data)[0]
    found = _FIELD.findall(data[: limits.FILING_BYTES].replace(b"\0", b""))
    fields = {tag.decode(): text.decode() for tag, text in found}
    end = None
    try:
        _form(fields)
    except NotAFiling:
        return None
    except ReadError:
        pass
    with suppress(ReadError):
        end = _period(fields)
    return Damage(name, cause, [code for code in _codes(fields) if _is_code(code)], end)


def _form(head: dict[str, str]) -> str:
    kind, sub, version = (head.get(tag, "") for tag in ("C_DOC", "C_DOC_SUB", "C_DOC_VER"))
    form = (kind + sub.zfill(3) + version.zfill(2)).upper()
    if not (sub and version and re.fullmatch("[A-Z][0-9]{7,8}", form)):
        raise ReadError(
            Sentence("filing.no_form", "The filing has no valid C_DOC, C_DOC_SUB and C_DOC_VER.")
        )
    if form[:6] not in FORMS:
        error = NotAFiling(
            Sentence(
                "filing.unknown_form", "Form {form} cannot be read. The forms that can are {known}."
            ),
            form=form,
            known=[code + "…" for code in FORMS],
        )
        error.form = form
        raise error
    return form


def _codes(fields: dict[str, str]) -> list[str]:
    given = (fields[tag] for tag in _CODE_TAGS if fields.get(tag))
    return list(dict.fromkeys(code.lstrip("0").zfill(8) for code in given))


def _is_code(code: str) -> bool:
    return bool(re.fullmatch("[0-9]{8,10}", code) and int(code))


def _firm(head: dict[str, str], body: dict[str, str]) -> str:
    codes = _codes(body | head)
    if len(codes) > 1:
        raise ReadError(
            Sentence("filing.two_codes", "The filing gives different firm codes: {codes}."),
            codes=list(map(excerpt, codes)),
        )
    if not codes or not _is_code(codes[0]):
        raise ReadError(Sentence("filing.no_code", "The filing has no firm code."))
    return codes[0]


def _period(head: dict[str, str]) -> date:
    year, month = head.get("PERIOD_YEAR", ""), head.get("PERIOD_MONTH", "")
    if not re.fullmatch("(19|20)[0-9]{2}", year) or not re.fullmatch("0?[1-9]|1[0-2]", month):
        raise ReadError(
            Sentence("filing.no_period", "The filing has no valid PERIOD_YEAR and PERIOD_MONTH.")
        )
    if _LAST_MONTHS.get(head.get("PERIOD_TYPE", ""), int(month)) != int(month):
        raise ReadError(
            Sentence(
                "filing.two_periods",
                "The filing's PERIOD_TYPE and PERIOD_MONTH name different periods.",
            )
        )
    return _month_end(int(year), int(month))


def _filed(head: dict[str, str], body: dict[str, str]) -> date:
    text = head.get("D_FILL") or body.get("HFILL", "")
    if found := re.fullmatch(r"([0-9]{2})\.?([0-9]{2})\.?((?:19|20)[0-9]{2})", text):
        with suppress(ValueError):
            return date(int(found[3]), int(found[2]), int(found[1]))
    raise ReadError(
        Sentence("filing.no_date", "The filing has no valid date: D_FILL must be like 28022025.")
    )


def _refuse_other_cells(form: str, body: dict[str, str]) -> None:
    """A version with other line codes must not pass for a blank form."""
    for tag, text in body.items():
        if _CELL.match(tag) and _NUMBER.fullmatch(text) and float(text):
            raise ReadError(
                Sentence(
                    "filing.other_cells",
                    "Form {form} has its figures in cells that are not known, such as {tag}.",
                ),
                form=form,
                tag=excerpt(tag),
            )


def _parse(data: bytes, encoding: str) -> Element:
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
