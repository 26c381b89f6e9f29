"""What a user can settle about a file. An empty option is left to the reader."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, fields
from typing import Any, Self

from scoring import numbers
from scoring.formats.errors import ReadError, excerpt
from scoring.language import Sentence

ALL_SHEETS = "*"
"""No sheet can have this name."""

CHOICES: dict[str, dict[str, Sentence]] = {
    "delimiter": {
        "comma": Sentence("option.comma", "Comma"),
        "semicolon": Sentence("option.semicolon", "Semicolon"),
        "tab": Sentence("option.tab", "Tab"),
        "bar": Sentence("option.bar", "Vertical bar"),
    },
    "decimal": {
        "point": Sentence("option.decimal_point", "Point: 1,234.5"),
        "comma": Sentence("option.decimal_comma", "Comma: 1 234,5"),
    },
    "dates": {
        "day-first": Sentence("option.day_first", "Day first: 31/12/2024"),
        "month-first": Sentence("option.month_first", "Month first: 12/31/2024"),
    },
    "layout": {
        "rows": Sentence("option.upright", "A firm in each row"),
        "columns": Sentence("option.sideways", "Items down the side"),
    },
    "interim": {
        "annualise": Sentence("option.annualise", "From 1 January: scale them up to a year"),
        "as-is": Sentence("option.twelve_months", "Twelve months: leave them as they are"),
        "quarterly": Sentence("option.quarterly", "One quarter each: multiply them by four"),
    },
    "percent": {
        "percent": Sentence("option.percent", "In percent: 0.5 is half of one percent"),
        "fraction": Sentence("option.fractions", "Fractions: 0.5 is fifty percent"),
    },
    "unit": {
        "ones": Sentence("option.ones", "Whole hryvnias, dollars or the like"),
        "thousands": Sentence("option.thousands", "Thousands"),
        "millions": Sentence("option.millions", "Millions"),
        "billions": Sentence("option.billions", "Billions"),
    },
    "ratios": {
        "percent": Sentence(
            "option.ratios_in_percent",
            "Out by a factor of 100: divide those too large, multiply those too small",
        ),
        "as-is": Sentence("option.ratios_as_written", "Plain ratios: leave them as they are"),
    },
}
UNITS = {"ones": 1.0, "thousands": 1e3, "millions": 1e6, "billions": 1e9}
TYPED = {"firm": "CODE", "period": "DATE"}
"""The options whose answer is typed, and what stands for it on a command line."""
OF_ONE_FILE = ("firm", "period", "unit")
"""They say nothing of the next file with the same headers, so they are never remembered."""
_LONGEST_TYPED = 100
_BAD_FORM = Sentence("option.bad_form", "The option {name} has the wrong form.")


@dataclass(frozen=True)
class Options:
    """How to read a file, as far as the user has said."""

    encoding: str = ""
    delimiter: str = ""
    decimal: str = ""
    dates: str = ""
    sheet: str | Sequence[str] = ""
    """One name or several. `sheets` has them in one form."""
    header_row: str = ""
    layout: str = ""
    interim: str = ""
    percent: str = ""
    columns: Mapping[str, str] = field(default_factory=dict)
    """A header, or a place such as "#3", to the name it is read as. "" leaves the column out."""
    firm: str = ""
    """The code of the one firm whose statements the files are."""
    period: str = ""
    """The period of figures that state none."""
    unit: str = ""
    """The unit of amounts that state none."""
    ratios: str = ""

    def __post_init__(self) -> None:
        names = self.sheets
        object.__setattr__(self, "sheet", list(names) if len(names) > 1 else "".join(names))
        for name in TYPED:
            object.__setattr__(self, name, " ".join(getattr(self, name).split()))
            if len(getattr(self, name)) > _LONGEST_TYPED:
                raise ReadError(_BAD_FORM, name=name)
        for name, allowed in CHOICES.items():
            if (value := getattr(self, name)) and value not in allowed:
                raise ReadError(
                    Sentence(
                        "option.bad_value",
                        "The option {name} cannot be “{value}”. It can be: {allowed}.",
                    ),
                    name=name,
                    value=excerpt(value),
                    allowed=list(allowed),
                )
        if self.header_row and not 1 <= self.header_number < 10**8:
            raise ReadError(
                Sentence("option.bad_header_row", "The header's row must be a whole number from 1.")
            )

    @property
    def sheets(self) -> tuple[str, ...]:
        names = [self.sheet] if isinstance(self.sheet, str) else self.sheet
        return (ALL_SHEETS,) if ALL_SHEETS in names else tuple(dict.fromkeys(filter(None, names)))

    @property
    def header_number(self) -> int:
        """The header's row, from 1. It is 0 where none can be read."""
        try:
            return numbers.read_whole(self.header_row, local=False)
        except numbers.NumberError:
            return 0

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Self:
        given = {name: value for name, value in data.items() if value not in (None, "")}
        if type(given.get("header_row")) is int:
            given["header_row"] = str(given["header_row"])
        for name, value in given.items():
            if name not in NAMES:
                raise ReadError(
                    Sentence("option.unknown", "“{name}” is not an option. These are: {known}."),
                    name=excerpt(name),
                    known=NAMES,
                )
            if not {"columns": _is_mapping, "sheet": _is_texts}.get(name, _is_text)(value):
                raise ReadError(_BAD_FORM, name=name)
        return cls(**given)

    def as_json(self) -> dict[str, Any]:
        return {name: value for name, value in asdict(self).items() if value}

    def answered(self, option: str, answer: str) -> Self:
        """With a question settled. An answer about columns has the form `header=name`."""
        if option != "columns":
            return self.from_json({**self.as_json(), option: answer})
        header, _, name = answer.rpartition("=")
        return self.from_json({**self.as_json(), option: {**self.columns, header: name}})


NAMES = tuple(each.name for each in fields(Options))


def _is_text(value: object) -> bool:
    return isinstance(value, str) and "\0" not in value


def _is_texts(value: object) -> bool:
    return all(map(_is_text, value)) if isinstance(value, list | tuple) else _is_text(value)


def _is_mapping(value: object) -> bool:
    return isinstance(value, Mapping) and all(map(_is_text, (*value, *value.values())))
