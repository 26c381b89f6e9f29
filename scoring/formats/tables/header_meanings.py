"""What a header means."""

import re
from collections.abc import Iterable, Mapping
from typing import Literal, NamedTuple

from scoring.definition import Definition
from scoring.formats.statements.lines import LINES, items_of, line_code, line_name
from scoring.formats.tables import money, synonyms
from scoring.formats.tables.cells import is_number
from scoring.formats.tables.money import Money
from scoring.formulas import parse
from scoring.inputs.facts import conduct_columns
from scoring.inputs.readings import INDUSTRY_AVERAGE, variable_headers
from scoring.items import ITEMS, with_items
from scoring.names import column_key, label_key

_LINE_WORD = r"(?:код)?(?:line|row|code|рядок|рядка|ряд|стр|код|р|p|r|l)"
_LINE = re.compile(rf"(?:(?:ф|f|форма|form)[12])?{_LINE_WORD}([12][0-9]{{3}})")
_BARE_LINE = re.compile(r"([12][0-9]{3})(?:[.,]00?)?")
_TAX_LINE = re.compile(r"r(1[0-9]{3})g4|r(2[0-9]{3})g3")
_NAMED_LINE = (
    re.compile(rf"(?P<name>.*?)_(?P<word>{_LINE_WORD}_?)?(?P<code>[12][0-9]{{3}})"),
    re.compile(rf"(?P<word>{_LINE_WORD}_?)?(?P<code>[12][0-9]{{3}})_(?P<name>.*)"),
)
_MEASURE = re.compile(
    r"(?:_(?:in|в|у))?_(?:(?P<days>днів|дні|днях|days)|(?P<ratio>ratio|коеф|коефіцієнт)|"
    r"років|years|times|разів|частка|x)$"
)
"""A ratio's or a term's unit, which no sum of money has."""
_TAIL = re.compile(r"[(\[¢-¥֏฿₠-₿]|,|\s(?:in|в|у)\s")
_DOUBTED = 9
"""The rank of a header whose unit is unclear: any other column of the item comes first."""
_PERCENT = re.compile(r"(?:[,( ](?:in|в|у))?[\s,(\[]*%[\s)\]]*$")
_PERCENT_WORD = re.compile("(?:_(?:in|в|у))?_(?:percent|pct|відсотках|відсотків)$")
_TRAILING = re.compile(r"(?i)[(\[](?:ttm|ltm)[)\]]|(?<![^\W_])(?:ttm|ltm)(?![^\W_])")
_RESERVED = (*synonyms.IDENTITY, "date", "year", "fiscal_year")
"""No rule base's variable can take these headers."""
_YEARS = range(1990, 2041)


class Meaning(NamedTuple):
    """The column of the firm table that a header stands for."""

    key: str
    kind: Literal["identity", "value", "number", "unknown"]
    """A "number" is a bare line code, which could as well be a value."""
    rank: int = 0
    """Of two columns with one key, the lower rank wins."""
    percent: bool = False
    money: Money = Money()
    """The unit and currency that the header states."""
    resembles: str = ""
    """The item that an unknown header would be without a word such as "ratio"."""
    trailing: bool = False
    """Its figures cover the last twelve months, whatever the row's period."""

    @property
    def is_value(self) -> bool:
        return self.kind in ("value", "number")


def is_amount(key: str) -> bool:
    """Of a statement, so that it meets the others in ratios."""
    return (key in ITEMS and key != "short_form") or line_code(key) is not None


def is_money(key: str) -> bool:
    return is_amount(key) or key == "exposure"


def squeezed(header: str) -> str:
    """Without any separators, so that TotalAssets is total_assets."""
    return column_key(header).replace("_", "")


def word_set(words: str) -> frozenset[str]:
    return frozenset(map(squeezed, synonyms.split(words)))


SIDE_WORDS = word_set(synonyms.LABELS) | word_set(synonyms.CODES)
"""What heads a column of items or of line codes."""
_IDENTITY = {
    squeezed(word): Meaning(key, "identity", rank)
    for key, words in synonyms.IDENTITY.items()
    for rank, word in enumerate(synonyms.split(words))
}
_ITEMS = {
    **{squeezed(w): (key, 2) for key, words in synonyms.ITEMS.items() for w in word_set(words)},
    **{squeezed(name): (key, 1) for key, name in ITEMS.items()},
    **{squeezed(key): (key, 0) for key in (*ITEMS, *synonyms.ITEMS)},
}


class Vocabulary:
    """The standard headers, those of some rule bases, and the user's corrections."""

    def __init__(self, known: Iterable[Definition], corrections: Mapping[str, str]) -> None:
        self.names: set[str] = set(conduct_columns())
        """The columns that the rule bases read, and those that raise flags."""
        self.labels: dict[str, set[str]] = conduct_columns()
        """The names of steps and terms that each may hold."""
        self.in_percent: set[str] = set()
        self.items: set[str] = set()
        """The items that they use, also to stand in for others."""
        for definition in known:
            self._learn(definition)
        self._squeezed = {name.replace("_", ""): name for name in sorted(self.names)}
        self._known: dict[str, Meaning] = {}
        self._corrections = {
            header if header.startswith("#") else column_key(header): name
            for header, name in corrections.items()
        }
        self.kept = set(self.names)
        """Form lines among these stay in the table beside the items that they make."""

    def _learn(self, definition: Definition) -> None:
        headers, spellings = variable_headers(definition), definition.spellings
        for variable in definition.variables:
            self.names.update(headers[variable.key])
            if variable.percent:
                self.in_percent.update(headers[variable.key])
            if variable.industry:
                self.names.add(average := column_key(variable.key + INDUSTRY_AVERAGE))
                if variable.percent:
                    self.in_percent.add(average)
            names = [name for step in variable.steps for name in (step.name, *step.aliases)]
            names += [name for t in variable.terms for name in (t.key, t.label, *t.aliases)]
            labels = {label_key(s) for name in names for s in (name, *spellings.get(name, ()))}
            for header in headers[variable.key]:
                self.labels.setdefault(header, set()).update(labels)
        for _, formula in definition.formulas():
            self.names.update(map(column_key, parse(formula).names))
        for item in with_items(definition).items:
            self.items.update(name for each in item.fallbacks for name in parse(each.formula).names)
        for pin in definition.pins:
            self._learn(pin.definition)

    def meaning(self, header: str, place: int | None = None) -> Meaning:
        """`place` counts columns from 1."""
        if (found := self._known.get(header)) is None:
            found = self._known[header] = self._standard(header[:300])
        if not self._corrections:
            return found
        corrected = self._corrections.get(f"#{place}", self._corrections.get(column_key(header)))
        if corrected is None:
            return found
        wanted = self._standard(corrected)
        kind = "value" if wanted.is_value else wanted.kind
        return found._replace(key=wanted.key, kind=kind, rank=-1, resembles="")

    def with_unit(self, header: str, unit: str) -> str:
        """One header, for a unit that stands in a cell of its own."""
        if not header or not unit.strip("-–—") or ("%" in header and "%" in unit):
            return header
        whole = f"{header}, {unit}"
        meaning = self.meaning(whole)
        return whole if "%" in unit or meaning.is_value or meaning.resembles else header

    def _standard(self, header: str) -> Meaning:
        key, percent = column_key(header), "%" in header
        if found := _BARE_LINE.fullmatch("".join(header.split())):
            known = int(found[1]) in LINES
            return Meaning(line_name(int(found[1])), "number") if known else Meaning(key, "unknown")
        if is_number(header):
            return Meaning(key, "unknown")
        whole = self._named(key)
        if not whole and _TRAILING.search(header):
            rest = self._standard(_TRAILING.sub(" ", header).strip(" ,_"))
            if rest.kind == "value":
                return rest._replace(trailing=True, rank=rest.rank + _DOUBTED)
        bare = column_key(_PERCENT.sub("", header))
        if not whole and _PERCENT_WORD.search(bare):
            bare, percent = _PERCENT_WORD.sub("", bare), True
        if percent:
            named = whole or self._named(bare) or self._named(bare + "_percent")
            # "Equity, %" is a share of something, and not the equity.
            if named and named.key not in ITEMS and named.key in self.names:
                return named._replace(percent=True)
            if named and "%" in header:
                return Meaning(key + "_percent", "unknown")
            return Meaning(key, "unknown", percent="%" in header)
        if whole and not (whole.is_value and money.has_sign(header)):
            return whole
        return self._in_money(header) or whole or self._measured(key, header)

    def _value(self, key: str, header: str) -> Meaning | None:
        named = self._named(key) or self._named_line(key, header)
        return named if named and named.is_value else None

    def _before_unit(self, key: str, header: str) -> Meaning | None:
        """Like a bare 2000, that in "2000, тис. грн" could as well be a year."""
        if _BARE_LINE.fullmatch(key) and int(key) in LINES and int(key) in _YEARS:
            return Meaning(line_name(int(key)), "number")
        return self._value(key, header)

    def _in_money(self, header: str) -> Meaning | None:
        """A name with a unit after it, or a currency before it."""
        words = money.words_of(header)
        cuts = range(max(len(words) - money.MOST_WORDS, 1), len(words))
        splits = [(words[:cut], unit) for cut in cuts if (unit := money.read_unit(words[cut:]))]
        before = [(words[cut:], money.read_unit(words[:cut])) for cut in (1, 2)]
        for name, unit in (*splits, *(each for each in before if each[1].currencies)):
            if len(name) == 2 and name[0].isdecimal() and money.looks_like_unit(name[1:]):
                continue  # In "1300, сотні грн" the second word is not the line's name.
            if named := self._before_unit("_".join(name), header):
                return named._replace(money=unit)
        for mark in _TAIL.finditer(header):
            tail = header[mark.start() :]
            named = self._before_unit(column_key(header[: mark.start()]), header)
            if named and is_money(named.key) and money.looks_like_unit(money.words_of(tail)):
                return named._replace(money=Money(unclear=tail.strip(" ,")), rank=_DOUBTED)
        # The user may yet say which item it is.
        return Meaning(column_key(header), "unknown", money=splits[0][1]) if splits else None

    def _measured(self, key: str, header: str) -> Meaning:
        """ "Quick ratio, times" is that ratio, but "Equity ratio" is not the equity."""
        measure = _MEASURE.search(key)
        named = self._value(key[: measure.start()] if measure else key, header)
        if not named or not measure or not is_money(named.key):
            return named or Meaning(key, "unknown")
        if ratio := synonyms.RATIOS.get((named.key, measure.lastgroup or "")):
            return Meaning(ratio, "value", 1)
        return Meaning(key, "unknown", resembles=named.key)

    def _named(self, key: str) -> Meaning | None:
        tight = key.replace("_", "")
        identity = _IDENTITY.get(tight)
        if identity and (key not in self.names or key in _RESERVED):
            return identity
        if key in self.names:
            return Meaning(key, "value")
        if tight in _ITEMS:
            return Meaning(_ITEMS[tight][0], "value", _ITEMS[tight][1])
        if tight in self._squeezed:
            return Meaning(self._squeezed[tight], "value")
        found = _LINE.fullmatch(tight) or _TAX_LINE.fullmatch(tight)
        if found and (code := int(found[found.lastindex or 1])) in LINES:
            return Meaning(line_name(code), "value")
        return None

    def _named_line(self, key: str, header: str) -> Meaning | None:
        """A name with a line's code, as in "Cash (1165)". In "Cash 2010" the number is a year."""
        if _BARE_LINE.fullmatch(key) and int(key) in LINES and int(key) not in _YEARS:
            return Meaning(line_name(int(key)), "value")
        for pattern in _NAMED_LINE:
            if (found := pattern.fullmatch(key)) and (code := int(found["code"])) in LINES:
                named = self._named(found["name"])
                set_off = code not in _YEARS and re.search(
                    rf"[(\[]{code}[)\]]|^{code}\W+\w", header
                )
                if found["word"] or (named.key in items_of(code) if named else set_off):
                    return Meaning(line_name(code), "value")
        return None


def is_unit(cell: str) -> bool:
    """Such as "%", "тис. грн", or anything in brackets."""
    key = column_key(cell)
    if len(key) == 1 and not money.has_sign(cell):
        return key == "x"  # M is more likely a term than a million.
    if not key or cell[0] + cell[-1] in ("()", "[]") or _MEASURE.fullmatch("_" + key):
        return True
    words = money.words_of(cell)
    return bool(money.read_unit(words)) or all(money.looks_like_unit([word]) for word in words)


def looks_like_year(meaning: Meaning) -> bool:
    return meaning.kind == "number" and int(meaning.key[-4:]) in _YEARS
