"""The words for units and currencies of money, in Ukrainian and English."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from scoring.names import column_key

SCALES = {
    1e3: "тис|тыс|тисяч[аіу]?|тисячах|тысяч|тысячах|thousands?|thous|ths|thsn?d|tsd|k|к",
    1e6: "млн|мільйон(?:и|а|ів|ах)?|миллионах|millions?|mill?|mln|mio|mn|mm|m|м",
    1e9: "млрд|мільярд(?:и|а|ів|ах)?|billions?|bln|bn|b",
    1e12: "трлн|trillions?|trn|tn",
}
CURRENCIES = {
    "UAH": "₴|грн|грив(?:ень?|ня|ні|нях|нах)|uah|hryvn(?:i|y)?as?",
    "USD": r"(?:us)?\$|usd|dollars?|дол|долл|долар(?:и|ів|ах)?",
    "EUR": "€|eur|euros?|євро|евро",
    "GBP": "£|gbp|pounds|sterling|фунт(?:ів|ах)",
    "PLN": "zł|pln|zlotys?|злотих",
    "CHF": "chf",
    "CZK": "czk|kč",
    "CAD": "cad",
    "AUD": "aud",
    "CNY": "cny|rmb|yuan|юан(?:ів|ях)",
    "JPY": "¥|jpy|yen",
    "INR": "₹|inr|rupees",
    "RUB": "₽|rub|руб|рубл(?:ів|ях|ей)",
}
MOST_WORDS = 7
"""As in "in thousands of U.S. dollars"."""
_SCALE_WORDS = {
    **{scale: re.compile(words) for scale, words in SCALES.items()},
    1e3: re.compile(f"{SCALES[1e3]}|000s?|x1000|1000s"),
    1.0: re.compile("ones|whole"),
}
_CURRENCY_WORDS = {code: re.compile(words) for code, words in CURRENCIES.items()}
_ANY_SCALE, _ANY_CURRENCY = "|".join(SCALES.values()), "|".join(CURRENCIES.values())
_SIGNS = {"₴": "uah", "$": "usd", "€": "eur", "£": "gbp", "¥": "jpy", "₹": "inr", "₽": "rub"}
_SIGN = re.compile("[$¢-¥֏฿₠-₿]")
_GLUED = (
    re.compile(f"({_ANY_SCALE})({_ANY_CURRENCY})"),
    re.compile(f"({_ANY_CURRENCY})({_ANY_SCALE}|000s?)"),
)
_LOOK_ALIKES = str.maketrans("aceiopxy", "асеіорху")
_FILLERS = frozenset(("in", "of", "в", "у", "us", "u", "s", "сша", "ukrainian", "x"))
_UNIT_LIKE = re.compile(
    r"(?:т[иы]с|млн|млрд|міль[йя]|милли|сот(?:ень|н)|десятк|копій|thous|milli|billi|hundred)\w*|"
    r"lakhs?|lacs?|crores?|tens|cents|коп|x10+|10+s|[tт](?:eur|usd|uah|грн)|"
    r"sek|nok|dkk|huf|ron|try|kzt|mdl|gel|krw|brl|hkd|sgd|xxx"
)


class Money(NamedTuple):
    """What some words say of the amounts under them."""

    scale: float | None = None
    """Only if a word such as "thousands" names it."""
    currencies: frozenset[str] = frozenset()
    unclear: str = ""
    """Words that look like a unit, and were not understood."""
    bare: bool = True
    """False where the currency is known, but says nothing of the unit."""
    excepted: frozenset[tuple[str, str]] = frozenset()
    """The items that it does not hold for, each with the words that say so."""

    def __bool__(self) -> bool:
        return bool(self.scale or self.currencies or self.unclear)

    @property
    def unit(self) -> float | None:
        """A bare currency is a unit of 1."""
        if self.unclear:
            return None
        return self.scale or (1.0 if self.currencies and self.bare else None)

    def of(self, key: str) -> "Money":
        """What a title says of one item."""
        words = max((text for item, text in self.excepted if item == key), default="")
        return Money(None, self.currencies, words) if words else self

    def under(self, title: "Money") -> "Money":
        """A heading overrules its title. But "$" under "in thousands" could mean either."""
        if not self:
            return title
        if self.scale or self.unclear:
            return self._replace(
                currencies=self.currencies or title.currencies,
                excepted=self.excepted | title.excepted,
            )
        if title.unclear or title.scale not in (None, 1.0):
            return self._replace(unclear=", ".join(sorted(self.currencies)))
        return self


def words_of(text: str) -> list[str]:
    """As in a column's key, but with currency signs spelled out, and "USDm" in two."""
    words: list[str] = []
    for word in column_key(_SIGN.sub(_spelled, text)).split("_"):
        glued = _GLUED[0].fullmatch(word) or _GLUED[1].fullmatch(word)
        words += glued.groups() if glued else [word] if word else []
    return words


def _spelled(sign: re.Match[str]) -> str:
    return f" {_SIGNS.get(sign[0], 'xxx')} "  # The standard code of an unknown currency.


def has_sign(text: str) -> bool:
    return bool(_SIGN.search(text))


@lru_cache(maxsize=8192)
def _of_word(word: str) -> Money:
    word = word if word.isascii() or word in ("zł", "kč") else word.translate(_LOOK_ALIKES)
    scale = next((scale for scale, words in _SCALE_WORDS.items() if words.fullmatch(word)), None)
    codes = (code for code, words in _CURRENCY_WORDS.items() if words.fullmatch(word))
    return Money(scale, frozenset(codes))


def read_unit(words: Sequence[str]) -> Money:
    """Nothing, unless all the words are those of one unit."""
    if list(words[-2:]) == ["грн", "коп"]:  # Hryvnias, with kopecks after the decimal mark.
        words = words[:-1]
    found = [_of_word(word) for word in words if word not in _FILLERS]
    if not all(found) or sum(bool(each.scale) for each in found) > 1:
        return Money()
    return together(found, "")


def looks_like_unit(words: Sequence[str]) -> bool:
    return any(_UNIT_LIKE.fullmatch(w) or (len(w) > 1 and _of_word(w)) for w in words)


def together(stated: Iterable[Money], text: str) -> Money:
    """Several statements about the same amounts. `text` is unclear if their units differ."""
    stated = list(stated)
    scales = {each.scale for each in stated if each.scale}
    unclear = next((each.unclear for each in stated if each.unclear), "")
    codes = frozenset(code for each in stated for code in each.currencies)
    if len(scales) > 1 or unclear:
        return Money(None, codes, unclear or text)
    excepted = frozenset(item for each in stated for item in each.excepted)
    return Money(max(scales, default=None), codes, excepted=excepted)
