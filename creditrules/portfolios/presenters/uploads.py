"""How a file was read, in the words of the pages."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from django.utils.translation import gettext, gettext_noop
from django.utils.translation import gettext_lazy as _

from creditrules.rulebases.models import Version
from scoring import numbers
from scoring.formats.options import ALL_SHEETS, CHOICES
from scoring.formats.statements.lines import items_of, line_code
from scoring.formats.tables.synonyms import INDUSTRY_CODE
from scoring.formulas import OWN_VALUE, parse
from scoring.items import ITEMS
from scoring.names import column_key
from scoring.table import FIRM_ID, FIRM_NAME, PERIOD

OPTION_NAMES = {
    "encoding": _("Encoding"),
    "delimiter": _("Between cells"),
    "sheet": _("Sheet"),
    "layout": _("Layout"),
    "header_row": _("Header's row"),
    "decimal": _("Decimal mark"),
    "dates": _("Dates"),
    "interim": _("Sales and profits of a period that ends before December"),
    "percent": _("Values below 1 under a header with a percent sign"),
    "ratios": _("Ratios that look 100 times too large"),
    "firm": _("Firm's code, if all is of one firm"),
    "period": _("Period, where none is stated"),
    "unit": _("Unit, where none is stated"),
}
_IDENTITY = {
    FIRM_ID: gettext_noop("Firm code"),
    FIRM_NAME: gettext_noop("Firm's name"),
    PERIOD: gettext_noop("Period"),
    "exposure": gettext_noop("Exposure"),
    INDUSTRY_CODE: gettext_noop("Industry code (KVED)"),
}


def option_value(name: str, value: str | list[str]) -> str:
    if isinstance(value, list):
        return ", ".join(value)
    if name == "sheet" and value == ALL_SHEETS:
        return gettext("All of them")
    label = CHOICES.get(name, {}).get(value)
    return gettext(label) if label else value


def option_rows(found: Mapping[str, str]) -> list[tuple[str, str]]:
    """The name and value of each option with which a file was read."""
    named = [
        (str(OPTION_NAMES[n]), option_value(n, found[n])) for n in OPTION_NAMES if found.get(n)
    ]
    return [(gettext("Format"), found["format"]), *named] if "format" in found else named


class ColumnNames:
    """The names of the columns that something reads."""

    def __init__(self, versions: Sequence[Version]) -> None:
        self.identity = {key: gettext(name) for key, name in _IDENTITY.items()}
        self.items = {key: gettext(name) for key, name in ITEMS.items()}
        self.variables: dict[str, str] = {}
        self._aliases: dict[str, str] = {}
        for version in versions:
            definition = version.definition
            for variable in definition.variables:
                name = definition.text(variable.label)
                if variable.key not in ITEMS:
                    self.variables.setdefault(column_key(variable.key), name)
                for header in version.system.headers[variable.key]:
                    self._aliases.setdefault(header, name)
        for version in versions:
            for _owner, formula in version.definition.formulas():
                for key in map(column_key, parse(formula).names):
                    if key not in ITEMS and key != OWN_VALUE and not line_code(key):
                        self.variables.setdefault(key, key)

    def groups(self) -> list[tuple[str, list[tuple[str, str]]]]:
        """For a list to choose from. Variables with one name are told apart by their keys."""
        names = list(self.variables.values())
        variables = [
            (key, name if names.count(name) == 1 else f"{name} ({key})")
            for key, name in self.variables.items()
        ]
        return [
            (gettext("The firm"), list(self.identity.items())),
            (gettext("Statement items"), list(self.items.items())),
            (gettext("Variables"), sorted(variables, key=lambda each: each[1].casefold())),
        ]

    def of(self, key: str) -> str:
        """Empty for a column that nothing reads."""
        if code := line_code(key):
            if items := [self.items[item] for item in items_of(code)]:
                text = gettext("Line {code}, in: {items}")
                return text.format(code=code, items=", ".join(items))
            return gettext("Line {code}").format(code=code)
        sources = (self.identity, self.items, self.variables, self._aliases)
        return next((source[key] for source in sources if key in source), "")

    def columns(self, columns: Iterable[Mapping[str, Any]]) -> list[dict[str, Any]]:
        """A reading's stored columns, with their names and their samples as pages show them."""
        return [
            {
                **column,
                "name": self.of(column["key"]) or (column["key"] if column["known"] else ""),
                "samples": list(
                    dict.fromkeys(_sample(column, *each) for each in column["samples"])
                ),
            }
            for column in columns
        ]


def _sample(column: Mapping[str, Any], cell: str, read: float | str | None) -> tuple[str, str]:
    """The cell, and its value if that looks any different."""
    if isinstance(read, int | float):
        value = numbers.write(round(read, 12))
        return cell, "" if value in (cell, cell.removesuffix(".0")) else value
    if read == cell and column["known"] and column["numbers"]:
        return cell, gettext("text")
    return cell, "" if read == cell else read or gettext("blank")
