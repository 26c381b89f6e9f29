"""What a form asks about a firm so that rule bases can score it."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Literal

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from creditrules.ui import numbers
from creditrules.ui.forms import NumberField
from scoring.definition import Definition, Variable
from scoring.formats.statements.lines import ITEM_LINES
from scoring.formulas import OWN_VALUE, parse
from scoring.inputs.readings import INDUSTRY_AVERAGE, variable_headers
from scoring.inputs.units import ColumnUnits
from scoring.items import ITEMS
from scoring.names import column_key
from scoring.numbers import Unit
from scoring.table import IDENTITY

Kind = Literal["expert", "item", "ratio", "industry"]
SHORT_FORM = "short_form"
_OR = re.compile(" (?:or|або) ")


@dataclass
class FirmQuestion:
    """One column of a firm's data, as a box to fill in."""

    column: str
    label: str
    kind: Kind
    note: str = ""
    percent: bool = False
    unit: Unit = "amount"
    low: float | None = None
    high: float | None = None
    steps: dict[float, list[str]] = field(default_factory=dict)
    """Each step's value and its names: rule bases that share a column may name it differently."""
    words: dict[str, str] = field(default_factory=dict)
    """Answers that are stored as words, since rule bases count them differently, with labels."""
    headers: list[str] = field(default_factory=list)
    """Every column that a rule base would read it from."""
    used_by: list[str] = field(default_factory=list)

    @property
    def name(self) -> str:
        return f"value-{self.column}"

    def show(self, value: float | str) -> str:
        if isinstance(value, str):
            return self.words.get(value, value)
        return " / ".join(self.steps[value]) if value in self.steps else numbers.number(value, 6)

    def form_field(self, blank: str) -> forms.Field:
        if self.steps:
            return forms.TypedChoiceField(
                label=self.label,
                help_text=self.note,
                required=False,
                choices=[
                    ("", blank),
                    *((repr(value), self.show(value)) for value in self.steps),
                    *self.words.items(),
                ],
                coerce=lambda chosen: chosen if chosen in self.words else float(chosen),
                empty_value=None,
            )
        return NumberField(
            unit=self.unit,
            label=self.label,
            help_text=" ".join(filter(None, (self.note, self._range()))),
            required=False,
            min_value=self.low,
            max_value=self.high,
            error_messages=dict.fromkeys(("min_value", "max_value"), _("This is out of range.")),
        )

    def _range(self) -> str:
        ends = {"low": numbers.number(self.low), "high": numbers.number(self.high)}
        if self.high is None:
            return "" if self.low is None else _("At least {low}.").format(**ends)
        template = _("At most {high}.") if self.low is None else _("From {low} to {high}.")
        return template.format(**ends)


def firm_questions(definitions: Iterable[Definition]) -> list[FirmQuestion]:
    """One for each column that these rule bases read, or those that they take scores from."""
    found: dict[str, FirmQuestion] = {}
    definitions = list(definitions)
    units = ColumnUnits(definitions)
    for definition in definitions:
        name = definition.text(definition.label)
        for new in _of_rule_base(definition):
            known = found.setdefault(new.column, new)
            known.unit = units[new.column]
            if known.kind == "ratio" and new.kind == "expert":
                known.kind = "expert"
            known.headers = list(dict.fromkeys([new.column, *known.headers, *new.headers]))
            known.used_by = list(dict.fromkeys([*known.used_by, name]))
            known.words = new.words | known.words
            for value, names in list(new.steps.items()):
                known.steps[value] = list(dict.fromkeys([*known.steps.get(value, ()), *names]))
    order = {key: place for place, key in enumerate(ITEMS)}
    asked = (each for each in found.values() if each.column not in (*IDENTITY, ""))
    return sorted(asked, key=lambda each: order.get(each.column, len(order)))


def _of_rule_base(definition: Definition) -> Iterator[FirmQuestion]:
    headers = variable_headers(definition)
    for variable in definition.variables:
        question = _of_variable(definition, variable)
        question.headers = list(headers[variable.key])
        yield question
        if variable.industry:
            label = _("{name}: the industry's average").format(name=question.label)
            yield FirmQuestion(column_key(variable.key + INDUSTRY_AVERAGE), label, "industry")
    formulas = [formula for _variable, formula in definition.formulas()]
    formulas += [fallback.formula for item in definition.items for fallback in item.fallbacks]
    for name in dict.fromkeys(name for formula in formulas for name in parse(formula).names):
        if name == SHORT_FORM:
            yield FirmQuestion(
                name, _(ITEMS[name]), "item", steps={0.0: [_("No")], 1.0: [_("Yes")]}
            )
        elif name in ITEMS and name not in headers:
            yield FirmQuestion(name, _(ITEMS[name]), "item", _lines(name))
        elif name not in (*headers, OWN_VALUE):
            yield FirmQuestion(column_key(name), name, "expert")
    for pin in definition.pins:
        yield from _of_rule_base(pin.definition)


def _lines(item: str) -> str:
    """Where Ukrainian statements have it. A negative code is a line that is taken away."""
    codes = ITEM_LINES.get(item, ())
    if not codes:
        return ""
    total = " + ".join(str(code) for code in codes if code > 0)
    if less := " + ".join(str(-code) for code in codes if code < 0):
        return _("Line {profit} less line {loss}").format(profit=total, loss=less)
    return ngettext("Line {codes}", "Lines {codes}", len(codes)).format(codes=total)


def _of_variable(definition: Definition, variable: Variable) -> FirmQuestion:
    text = definition.text
    kind: Kind = "ratio" if variable.formula or variable.upstream else "expert"
    if kind == "expert" and variable.key in ITEMS:
        kind = "item"
    notes = [text(variable.note) if kind == "expert" else ""]
    if variable.percent:
        notes.append(_("In percent: type 15 for 15%."))
    question = FirmQuestion(
        column_key(variable.key), text(variable.label), kind, percent=variable.percent
    )
    question.note = " ".join(filter(None, notes))
    for step in variable.steps:
        # "On time or never borrowed" is two answers, and another rule base may part them.
        word, labels = _OR.split(step.name)[-1], _OR.split(text(step.name))
        if word in step.aliases and len(labels) == 2:
            question.steps[float(step.value)], question.words[word] = labels[:1], labels[1]
        else:
            question.steps[float(step.value)] = [text(step.name)]
    if variable.outside == "refuse":
        question.low, question.high = variable.low, variable.high
    return question
