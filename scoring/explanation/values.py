"""Each variable's value for one firm: where it came from, and which terms describe it."""

import math
from collections.abc import Iterator

import numpy as np

from scoring import table
from scoring.definition import Definition, Variable
from scoring.explanation.parts import Degree, ExplainedValue, Explanation, Operand, Source
from scoring.formulas import NAME, OWN_VALUE, Call, parse, respell, walk
from scoring.inputs.arithmetic import LOOKING_BACK, calculate, earlier_rows
from scoring.inputs.periods import NONE
from scoring.inputs.readings import Reading
from scoring.items import item_name
from scoring.language import Names, number
from scoring.language import gettext as _
from scoring.names import column_key
from scoring.result import Result
from scoring.system import System
from scoring.terms import BY_VALUE, NO_TERM, Fuzzifier, landmarks, own_terms
from scoring.whatif.lifting import ValueChange


def shown_apart(value: float, marks: list[float], digits: int = 4) -> str:
    """Rounded, but never so far that it seems to lie on a boundary, or past one."""
    for places in range(digits, 14):
        rounded = float(f"{value:.{places}g}")
        if all(np.sign(rounded - mark) == np.sign(value - mark) for mark in marks):
            return number(value, places)
    return number(value, digits)


def shown_value(variable: Variable, value: float, text: Names = str) -> str:
    step = next((step.name for step in variable.steps if step.value == value), None)
    return text(step) if step else shown_apart(value, landmarks(variable))


def shown_change(variable: Variable, change: ValueChange, text: Names = str) -> tuple[str, str]:
    """The old value and the new. A new one is never rounded: it is the number that was scored."""
    step = next((step.name for step in variable.steps if step.value == change.new), None)
    old = shown_value(variable, math.nan if change.old is None else change.old, text)
    if change.new == change.old:
        return old, old
    return old, text(step) if step else number(change.new, 15)


class ValueTracer:
    """Follows one firm's values back through the result's readings."""

    def __init__(self, system: System, result: Result, row: int) -> None:
        self.system, self.row = system, row
        self.definition, self.readings = result.definition, result.readings
        self.columns = result.readings.columns

    def of(self, variable: Variable, upstream: Explanation | None) -> ExplainedValue:
        text, reading = self.definition.text, self.readings[variable.key]
        given = reading.input[self.row : self.row + 1]
        value, source = float(given.values[0]), self._source(reading)
        forced = BY_VALUE if given.terms is None else int(given.terms[0])
        terms: tuple[Degree, ...] = ()
        if source != "unreadable" and (not math.isnan(value) or forced != BY_VALUE):
            degrees = Fuzzifier(variable).memberships(given)
            terms = tuple(
                Degree(term.key, text(term.label), float(degree[0]))
                for term, degree in zip(variable.terms, degrees, strict=True)
            )
        best = terms[own_terms(variable, given)[0]] if any(t.degree for t in terms) else None
        group = next((g.label for g in self.definition.groups if g.key == variable.group), "")
        named = best.name if best and source == "given" and math.isnan(value) else ""
        return ExplainedValue(
            key=variable.key,
            name=text(variable.label),
            group=text(group),
            value=value,
            shown=named or shown_value(variable, value, text),
            source=source,
            origin=self._origin(variable, source),
            operands=() if reading.given[self.row] else tuple(self._operands(variable.formula)),
            terms=terms,
            term=best.name if best and variable.takes_term_names else "",
            remark=self._remark(reading, source, forced),
            note=text(variable.note),
            helper=variable.helper,
            upstream=None if reading.given[self.row] else upstream,
        )

    def _source(self, reading: Reading) -> Source:
        variable, row = reading.variable, self.row
        if reading.quantity.faulty[row]:
            return "unreadable"
        if reading.missing is not None and reading.missing[row]:
            return "assumed" if variable.missing in ("worst", "value") else "missing"
        if reading.given[row] or not (variable.formula or variable.upstream):
            return "given"
        return "formula" if variable.formula else "upstream"

    def _origin(self, variable: Variable, source: Source) -> str:
        if self.readings[variable.key].given[self.row]:
            filled = (
                h for h in self.system.headers[variable.key] if self.columns.holds(h, self.row)
            )
            origin = self.columns.origin(next(filled), self.row)
            if origin:
                return _("Given in {source}.").format(source=origin)
            return _("Given.")
        if variable.formula:
            return _("Formula: {formula}").format(
                formula=in_words(self.definition, variable.formula)
            )
        if pin := self.definition.pin(variable.upstream):
            name = pin.definition.text(pin.definition.label)
            return _("The score of “{name}”, version {version}.").format(
                name=name, version=pin.version
            )
        return self._how(variable.key) if source == "given" else _("Not in the data.")

    def _operands(self, formula: str) -> Iterator[Operand]:
        if not formula:
            return
        parsed = parse(formula)
        for name in parsed.names:
            yield self._operand(name, self.row, self._how(name))
        for node in walk(parsed.tree):
            if isinstance(node, Call) and (earlier := self._earlier_row(node)) != NONE:
                period = self.columns.period(earlier)
                names = dict.fromkeys(n for n in walk(node.arguments[0]) if isinstance(n, str))
                for name in names:
                    yield self._operand(name, earlier, _("for {period}").format(period=period))

    def _earlier_row(self, call: Call) -> int:
        if call.operation not in LOOKING_BACK:
            return NONE
        with np.errstate(all="ignore"):
            subject = calculate(call.arguments[0], self.readings.calculate, self.columns)
        return int(earlier_rows(call, subject, self.columns)[self.row])

    def _operand(self, name: str, row: int, how: str) -> Operand:
        value = float(self.readings.calculate(name).values[row])
        return Operand(name, name_of(self.definition, name), value, how)

    def _how(self, name: str) -> str:
        statement = self.readings.statement
        self.readings.calculate(name)
        for index, rows in enumerate(statement.fallback_rows.get(name, ())):
            if rows[self.row]:
                fallback = statement.items[name].fallbacks[index]
                if not parse(fallback.formula).names:
                    return _("not in the data, so taken as {formula}").format(
                        formula=fallback.formula
                    )
                template = _("estimated as {formula}") if fallback.estimate else _("from {formula}")
                return template.format(formula=in_words(self.definition, fallback.formula))
        if self.columns.cell(column_key(name) + table.ESTIMATE, self.row):
            return _("estimated from the micro form as 2000 + 2160 − 2050 − 2165")
        return str(self.columns.cell(column_key(name) + table.ORIGIN, self.row) or "")

    def _remark(self, reading: Reading, source: Source, forced: int) -> str:
        variable, row = reading.variable, self.row
        if source == "unreadable":
            return _("A cell that this value needs cannot be used.")
        if source in ("assumed", "missing"):
            return {
                "unscored": _("Missing."),
                "worst": _("Missing, so taken at the worst."),
                "value": _("Missing, so given the set value."),
                "drop": _("Missing, so dropped from the sum."),
            }[variable.missing]
        if reading.guarded is not None and reading.guarded[row]:
            template = (
                _("Earns nothing, because {condition}.")
                if forced == NO_TERM
                else _("Takes the worst term, because {condition}.")
            )
            return template.format(condition=in_words(self.definition, variable.worst_when))
        if reading.industry_average is not None and reading.unadjusted is not None:
            before, average = float(reading.unadjusted[row]), float(reading.industry_average[row])
            if not math.isnan(average) and before != average:
                return _(
                    "Adjusted from {value}, against the industry's average of {average}."
                ).format(value=number(before), average=number(average))
        return ""


def name_of(definition: Definition, key: str) -> str:
    """The name of the variable or statement item with this key."""
    for variable in definition.variables:
        if variable.key == key:
            return definition.text(variable.label)
    return str(item_name(key))


def in_words(definition: Definition, formula: str) -> str:
    spellings = {key: name_of(definition, key) for key in NAME.findall(formula)}
    spellings |= {"*": "×", "-": "−", "<=": "≤", ">=": "≥", "==": "=", "!=": "≠"}
    spellings |= {
        "and": _("and"),
        "or": _("or"),
        "not": _("not"),
        "if": _("if"),
        "average": _("average"),
        "previous": _("previous"),
        "years_ago": _("years ago"),
        "missing": _("missing"),
        OWN_VALUE: _("the value"),
    }
    return respell(formula, spellings)
