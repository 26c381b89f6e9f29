"""Messages and their translation. Without Django, everything here speaks English.

A stored message names its sentence by an identifier, so the English is free to be reworded.
`make messages` copies each `Sentence` of the source into sentences/current.json, where any process
finds it. A sentence that leaves the source is retired: it stays there, and stays translated.

The first release stored only the English. sentences/format_1.json has its sentences under their
identifiers, and never changes.
"""

import json
import math
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, Self, TypeAlias

Parameter: TypeAlias = "str | int | float | Message | Sequence[Parameter]"
Names: TypeAlias = Callable[[str], str]

SENTENCES = Path(__file__).with_name("sentences")


@dataclass
class _Translator:
    gettext: Callable[[str], str] = str
    language: Callable[[], str | None] = lambda: None


_translator = _Translator()


def install(translate: Callable[[str], str], language: Callable[[], str | None]) -> None:
    _translator.gettext, _translator.language = translate, language


def gettext(text: str) -> str:
    return _translator.gettext(text)


def gettext_noop(text: str) -> str:
    """Mark a label for the catalogue, to be translated when shown. A Message takes a Sentence."""
    return text


def current() -> str:
    return (_translator.language() or "en")[:2]


def number(value: float, digits: int = 4, *, local: bool = True) -> str:
    """A number for a sentence: `digits` significant digits, but never fewer than its whole part."""
    if math.isnan(value):
        return "—"
    if math.isinf(value):
        return "+∞" if value > 0 else "−∞"
    if value and not 1e-6 <= abs(value) < 1e15:
        text = f"{value:.{min(digits, 3) - 1}e}"
    elif abs(value) >= 10**digits:
        text = f"{value:.0f}"
    else:
        text = format(Decimal(f"{value + 0.0:.{digits}g}"), "f")
    if local and current() == "uk":
        text = text.replace(".", ",")
    return text.replace("-", "−") if local else text


class Sentence(str):
    """A message's English, marked for the catalogue, with the identifier that is stored for it.

    Reword it freely, but a new parameter or a new meaning needs a new identifier.
    """

    identifier: str

    def __new__(cls, identifier: str, english: str, /) -> Self:
        sentence = super().__new__(cls, english)
        sentence.identifier = identifier
        return sentence

    def __reduce__(self) -> tuple[type[Self], tuple[str, str]]:
        return type(self), (self.identifier, str(self))


@lru_cache
def wordless(pattern: str) -> Sentence:
    """Parameters and punctuation, as in "{name}: {said}": nothing to translate or to identify."""
    if any(map(str.isalpha, re.sub(r"\{\w+\}", "", pattern))):
        raise ValueError(f"{pattern!r} has words, so it must be a Sentence with an identifier.")
    return Sentence("", pattern)


@cache
def _current_english() -> dict[str, str]:
    return dict(json.loads((SENTENCES / "current.json").read_bytes()))


@cache
def _format_1_identifiers() -> dict[str, str]:
    released = json.loads((SENTENCES / "format_1.json").read_bytes())
    return {english: identifier for identifier, english in released.items()}


def _recalled(english: str, identifier: str = "") -> Sentence:
    """Today's wording of a stored sentence. One that this release does not know keeps its own."""
    identifier = identifier or _format_1_identifiers().get(english, "")
    return Sentence(identifier, _current_english().get(identifier, english))


class Message:
    """A sentence and its parameters, which can be stored now and read in any language."""

    __slots__ = ("parameters", "template")

    def __init__(self, template: Sentence, /, **parameters: Parameter) -> None:
        # The type makes the source name each sentence. Other programs may still pass plain text.
        self.template = template if isinstance(template, Sentence) else _recalled(template)
        self.parameters = parameters

    def render(self, names: Names = str) -> str:
        """In the current language. `names` translates a rule base's own words."""
        return self._fill(names, local=True)

    def english(self) -> str:
        return self._fill(str, local=False)

    def _fill(self, names: Names, *, local: bool) -> str:
        def show(value: Parameter) -> str:
            if isinstance(value, Message):
                return value._fill(names, local=local)
            if isinstance(value, str):
                return names(value)
            if isinstance(value, int):
                return str(value)
            if isinstance(value, float):
                return number(value, 6, local=local)
            return ", ".join(map(show, value))

        template = gettext(self.template) if local else self.template
        if local and self.template == _KEYED:
            template = "{name}"
        return template.format(**{key: show(value) for key, value in self.parameters.items()})

    def as_json(self) -> dict[str, Any]:
        sentence = self.template
        parameters = {key: _plain(value) for key, value in self.parameters.items()}
        if sentence.identifier:
            return {"id": sentence.identifier, "text": str(sentence), "with": parameters}
        return {"text": str(sentence), "with": parameters}

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> "Message":
        def rich(value: Any) -> Any:
            if isinstance(value, dict):
                return cls.from_json(value)
            return [rich(each) for each in value] if isinstance(value, list) else value

        sentence = _recalled(data["text"], data.get("id", ""))
        return cls(sentence, **{key: rich(value) for key, value in data["with"].items()})

    def __str__(self) -> str:
        return self.render()

    def __repr__(self) -> str:
        return f"Message({self.english()!r})"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Message):
            return False
        alike = self.template is other.template and self.parameters == other.parameters
        return alike or self.as_json() == other.as_json()

    def __hash__(self) -> int:
        # One sentence is often said of many names, which must not all fall into one bucket.
        values = self.parameters.values()
        single = [_plain(each) for each in values if isinstance(each, (str, int, float))]
        return hash((self.template, frozenset(single)))


def _plain(value: Parameter) -> Any:
    if isinstance(value, (str, int)):
        return value
    if isinstance(value, Message):
        return value.as_json()
    if isinstance(value, float):
        return value if math.isfinite(value) else number(value)
    return [_plain(each) for each in value]


_KEYED = wordless("{keyed}")
_COMPACT = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), check_circular=False)


def keyed(name: "Message | str", key: "Message | str") -> Message:
    """A column in a sentence: its name on pages, and its key in the English that programs get."""
    return Message(_KEYED, name=name, keyed=key)


def is_stored_message(value: object) -> bool:
    """Whether a piece of JSON is what `Message.as_json` gives, or gave in the first release."""
    return isinstance(value, dict) and value.keys() - {"id"} == {"text", "with"}


def encode(messages: Iterable[Message]) -> str:
    """Messages as one string for storage; none is the empty string."""
    data = [message.as_json() for message in messages]
    return _COMPACT.encode(data) if data else ""


def decode(stored: str | None) -> list[Message]:
    return [Message.from_json(each) for each in json.loads(stored)] if stored else []
