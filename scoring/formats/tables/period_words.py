"""The words that periods are written in, and the slips of typing that hide them."""

import re
from functools import lru_cache

from scoring.formats.tables.sheets import shown

_UK = "(?:ень|ня|ні)"
MONTH_NAMES = (
    rf"jan(?:uary)?|січ{_UK}?|янв(?:ар[ья])?",
    r"feb(?:r|ruary)?|лют(?:ий|ого|ому)?|фев(?:р|рал[ья])?",
    rf"mar(?:ch)?|бер(?:ез{_UK}?)?|мар(?:та?)?",
    rf"apr(?:il)?|кві(?:т{_UK}?)?|апр(?:ел[ья])?",
    rf"may|тра(?:в{_UK}?)?|ма[йя]",
    rf"june?|чер(?:в{_UK}?)?|июн[ья]?",
    rf"july?|лип{_UK}?|июл[ья]?",
    rf"aug(?:ust)?|сер(?:п{_UK}?)?|авг(?:уста?)?",
    rf"sep(?:t|tember)?|вер(?:ес{_UK}?)?|сен(?:т|тябр[ья])?",
    rf"oct(?:ober)?|жов(?:т{_UK}?)?|окт(?:ябр[ья])?",
    r"nov(?:ember)?|лис(?:т|топ|топад[аі]?)?|ноя(?:б|бр[ья])?",
    rf"dec(?:ember)?|гру(?:д{_UK}?)?|дек(?:абр[ья])?",
)
MONTH_NAME = "|".join(MONTH_NAMES)
QUARTER = r"(?:qtr\.?|quarter|q|квартал[уі]?|кварт\.?|кв-л|кв\.?)"
HALF = r"(?:half(?:[- ]?year)?|hy|h|пів[- ]?річч[яі]|півр\.?|пів ?року|полугодие)"
MONTHS = r"(?:months?|mths?|mos?\.?|m|місяц(?:ів|і|ь|я)|міс\.?|месяц(?:ев|а)|мес\.?|м\.?)"
YEAR = re.compile(r"(?<![0-9])(?:19|20)[0-9]{2}(?![0-9])")

_NUMBERS = {
    "1": "first|one|перш(?:ий|е|ого|ому)|один",
    "2": "second|two|друг(?:ий|е|ого|ому)|два",
    "3": "third|three|трет(?:ій|ього|ьому)|три",
    "4": "fourth|four|четверт(?:ий|ого|ому)|чотири",
    "6": "six|шість",
    "9": "nine|дев'?ять",
    "12": "twelve|дванадцять",
}
_NUMBER = re.compile("|".join(rf"\b({words})\b" for words in _NUMBERS.values()))
_COUNT = r"(?:[1-9]|i{1,3}|iv)(?:-[^\W\d]{1,2})?"
_PART = re.compile(
    rf"(?<![^\W\d])(?:{MONTH_NAME}|quarter(?:s|ly)?|qtr|квартал\w*|кв|half|semi\w*|semester|семестр"
    r"|пів-?р\w*|полугод\w*|months?|monthly|міс|місяц\w*|мес|месяц\w*|weeks?|тижн\w*|interim"
    r"|проміжн\w*|ytd|ttm|ltm|trimester|сезон|season|spring|summer|autumn|winter|весна|літо|осінь"
    r"|зима)(?![^\W\d])"
    r"|(?<![^\W\d])[qh] ?[0-9]|(?<![\w.,])[0-9]{1,2}(?:[qhmм]|hy)(?![^\W\d])"
    r"|(?<![0-9.])[0-9]{1,2}[./][0-9]{1,2}[./][0-9]{2}"
    # A count and a short word that is not known, as in "1 сем. 2024".
    rf"|(?:^|\bза ){_COUNT} ?(?!рік|р\.)[^\W\d]{{1,6}}[./][^\W\d]*\.? ?20[0-9]{{2}}\b"
)
_SHORT_HALF = re.compile(rf"\b({_COUNT}) ?(?:п/р|пол|півріч|п-ч?чя)\.?(?= ?20[0-9]{{2}})")
_WHEN = re.compile(
    r"(?<![^\W\d])(?:period\w*|період\w*|years?|рік|року|роки|dated?|дат[аиу]|станом|as (?:of|at)"
    r"|end(?:ed|ing)|fy|last|next|останн\w+|наступн\w+|звітний|базовий|план|прогноз|бюджет|plan|budget|forecast)(?![^\W\d])"
)
_FIRM = re.compile(
    r"\b(?:тов|тзов|пп|прат|пат|ат|фг|дп|фоп) (?!за |на )\S+|\S+ (?:ltd|llc|inc|plc|corp|gmbh)\b"
)
_VERB = re.compile(r"\bmay (?=not|be\b|differ|change|vary)")
_LATIN, _CYRILLIC = "abcehikmoptxyï", "авсенікмортхуї"
_TO_CYRILLIC, _TO_LATIN = str.maketrans(_LATIN, _CYRILLIC), str.maketrans(_CYRILLIC, _LATIN)
_MIXED = re.compile(r"[^\W\d]*(?:[a-zï][а-яіїєґ]|[а-яіїєґ][a-zï])[^\W\d]*")
_SIGNS = str.maketrans(
    dict.fromkeys('«»"“”„_', " ")
    | dict.fromkeys("‐‑‒–—−", "-")
    | dict.fromkeys("’ʼ`", "'")
    | dict.fromkeys("\xad\u200b\ufeff", "")
)


@lru_cache(maxsize=4096)
def plain(cell: str) -> str:
    """In lower case, on one line, with each word in one alphabet and numbers as digits."""
    text = shown(cell)[:400].lower().replace("_x000d_", "").translate(_SIGNS)
    text = " ".join(re.sub(r"(?<=[^\W\d])-[ \r]*\n\s*(?=[^\W\d])", "", text).split())
    if not text.isascii():
        text = _MIXED.sub(_in_one_alphabet, text)
        # Roman numerals are often typed with the Cyrillic І, and H1 with the Cyrillic Н.
        text = re.sub(r"(?<![^\W\d])і+(?=v|\b|кв)", lambda found: "i" * len(found[0]), text)
        text = re.sub(r"\bн(?=[12]\b)|(?<=\b[12])н\b", "h", text)
        text = re.sub(r"\b3а\b", "за", re.sub(r"\bha\b", "на", text))
    text = re.sub(r"(?<=[0-9]{2}) ?p\b", " р", text)
    # Printed forms have the century ready, and a blank for the rest of the year.
    text = re.sub(r"(?<![0-9.])20 ([0-9]{2})(?= ?(?:р|рік|року)\b)", r"20\1", text)
    text = _NUMBER.sub(lambda found: list(_NUMBERS)[(found.lastindex or 1) - 1], text)
    return _SHORT_HALF.sub(r"\1 півріччя", text)


def _in_one_alphabet(word: re.Match[str]) -> str:
    cyrillic = word[0].translate(_TO_CYRILLIC)
    return word[0].translate(_TO_LATIN) if re.search("[a-z]", cyrillic) else cyrillic


def _about_time(cell: str) -> str:
    """Without words that only look like periods, as in "ТОВ Травень"."""
    return _VERB.sub("", _FIRM.sub("", plain(cell)))


def names_part_of_year(cell: str) -> bool:
    """It has a day, a month, a quarter or the like in it."""
    return bool(_PART.search(_about_time(cell)))


def is_count(word: str) -> bool:
    """Such as II or 31. Left over before a period, it shows that only its end was understood."""
    return bool(re.fullmatch(r"(?:[0-9]{1,2}|i{1,3}|iv)(?:-?[^\W\d]{1,2})?[-.]?", plain(word)))


def has_period_words(cell: str) -> bool:
    return names_part_of_year(cell) or bool(_WHEN.search(_about_time(cell)))


def looks_like_period(cell: str) -> bool:
    """Whether or not it can be read as one."""
    return has_period_words(cell) or bool(YEAR.search(_about_time(cell)))
