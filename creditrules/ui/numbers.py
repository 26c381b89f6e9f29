"""Numbers as pages show and accept them: 1,234.5 in English and 1 234,5 in Ukrainian."""

import math
import re

from django.utils.translation import gettext as _

from creditrules.errors import Refusal
from scoring import language

NOTHING = "—"
_PLAIN = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?", re.ASCII | re.IGNORECASE)
_SPACED = re.compile(r"[-+]?\d{1,3}(\s\d{3})+([.,]\d*)?")
# One comma and no point, as in 1,234, may be a Ukrainian decimal typed into an English page.
_ENGLISH_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}((,\d{3}){2,}(\.\d*)?|,\d{3}\.\d+)")


def number(value: float | None, digits: int = 4) -> str:
    """To so many significant digits, but never fewer than the whole part."""
    if value is None:
        return NOTHING
    value = float(value)
    return fixed(value, 0) if 10_000 <= abs(value) < 1e15 else language.number(value, digits)


def fixed(value: float | None, decimals: int = 3) -> str:
    if value is None or not math.isfinite(value):
        return number(value)
    text = f"{round(value, decimals) + 0:,.{decimals}f}".replace("-", "−")
    if language.current() == "uk":
        return text.replace(",", "\N{NO-BREAK SPACE}").replace(".", ",")
    return text


def percent(share: float | None, decimals: int = 1) -> str:
    """A share that is neither none nor all is never rounded to 0% or 100%."""
    if share is None or math.isnan(share):
        return NOTHING
    value, least = share * 100, 10**-decimals
    if 0 < value < least / 2:
        return f"<{fixed(least, decimals)}%"
    if 100 - least / 2 <= value < 100:
        return f">{fixed(100 - least, decimals)}%"
    return f"{fixed(value, decimals)}%"


def for_input(value: float) -> str:
    """Every digit and no grouping, so that a form gives back what it was given."""
    text = repr(float(value)).removesuffix(".0")
    return text.replace(".", ",") if language.current() == "uk" else text


def parse(typed: str) -> float:
    text = typed.strip().replace("−", "-")
    if _SPACED.fullmatch(text):
        text = "".join(text.split())
    if language.current() == "uk":
        text = text.replace(",", ".")
    elif _ENGLISH_THOUSANDS.fullmatch(text):
        text = text.replace(",", "")
    if not _PLAIN.fullmatch(text) or not math.isfinite(float(text)):
        raise Refusal(_("Type a number such as {example}.").format(example=for_input(1234.5)))
    return float(text)
