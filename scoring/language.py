"""Translation for a package that must also work without Django, where it speaks English."""

import json
import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, TypeAlias

Parameter: TypeAlias = "str | int | float | Message | Sequence[Parameter]"
Names: TypeAlias = Callable[[str], str]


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
    """Mark text for the catalogue, to be translated when it is shown."""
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


class Message:
    """A sentence kept apart from its language, so it can be stored now and read in any."""

    __slots__ = ("parameters", "template")

    def __init__(self, template: str, /, **parameters: Parameter) -> None:
        self.template = template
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
        def plain(value: Parameter) -> Any:
            if isinstance(value, Message):
                return value.as_json()
            if isinstance(value, float) and not math.isfinite(value):
                return number(value)
            if isinstance(value, str | int | float):
                return value
            return [plain(each) for each in value]

        return {"text": self.template, "with": {k: plain(v) for k, v in self.parameters.items()}}

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> "Message":
        def rich(value: Any) -> Any:
            if isinstance(value, dict):
                return cls.from_json(value)
            return [rich(each) for each in value] if isinstance(value, list) else value

        return cls(data["text"], **{key: rich(value) for key, value in data["with"].items()})

    def __str__(self) -> str:
        return self.render()

    def __repr__(self) -> str:
        return f"Message({self.english()!r})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Message) and self.as_json() == other.as_json()

    def __hash__(self) -> int:
        return hash(self.template)


_KEYED = "{keyed}"


def keyed(name: "Message | str", key: "Message | str") -> Message:
    """A column in a sentence: its name on pages, and its key in the English that programs get."""
    return Message(_KEYED, name=name, keyed=key)


def encode(messages: Iterable[Message]) -> str:
    """Messages as one string for storage; none is the empty string."""
    data = [message.as_json() for message in messages]
    return json.dumps(data, ensure_ascii=False, separators=(",", ":")) if data else ""


def decode(stored: str | None) -> list[Message]:
    return [Message.from_json(each) for each in json.loads(stored)] if stored else []
