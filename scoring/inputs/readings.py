"""Each variable's values: from its cells, formula or upstream score, then by its policy."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np

from scoring import remarks
from scoring.arrays import Floats, Indices, Mask, settle
from scoring.definition import Definition, Variable
from scoring.formulas import OWN_VALUE, parse
from scoring.inputs.arithmetic import calculate
from scoring.inputs.columns import Columns
from scoring.inputs.given import Given, headers, in_unit, read_given
from scoring.inputs.plausibility import compare, impossible, is_ratio
from scoring.inputs.quantity import Fault, Quantity
from scoring.inputs.statement import Statement
from scoring.items import ITEMS
from scoring.language import Message, Sentence, wordless
from scoring.names import column_key
from scoring.remarks import Remark
from scoring.table import TYPED
from scoring.terms import BY_VALUE, Input, worst_term

INDUSTRY_AVERAGE = "_industry_average"


@dataclass
class Reading:
    variable: Variable
    quantity: Quantity
    given: Mask
    terms: Indices | None = None
    gates: dict[int, Floats] = field(default_factory=dict)
    missing: Mask | None = None
    """Had no value before the policy; None if every firm has one."""
    guarded: Mask | None = None
    unadjusted: Floats | None = None
    industry_average: Floats | None = None

    @property
    def input(self) -> Input:
        dropped = self.missing if self.variable.missing == "drop" else None
        return Input(self.quantity.values, self.terms, dropped, self.gates)

    @property
    def typed(self) -> Floats:
        """The values as they would be typed: before any adjustment to the industry's average."""
        return self.quantity.values if self.unadjusted is None else self.unadjusted

    def as_typed(self, row: int) -> float:
        return float(self.typed[row])

    def take_worst(self, rows: Mask) -> None:
        others = BY_VALUE if self.terms is None else self.terms
        self.terms = np.where(rows, worst_term(self.variable), others)

    def note(self, template: Sentence, rows: Mask) -> None:
        remarks.mark(self.quantity.notes, Remark(template, self.variable.label), rows)


def subject(variable: Variable) -> Message | str:
    """A variable in a reason: its name, and the column that would supply it."""
    if variable.name:
        return Message(wordless("{name} ({key})"), name=variable.name, key=variable.key)
    return variable.key


def variable_headers(definition: Definition) -> dict[str, tuple[str, ...]]:
    """Each variable's columns. A mere name yields to another's key or alias, and to an item."""
    spellings = definition.spellings
    variables = definition.variables
    keyed = {v.key: {*map(column_key, (v.key, *v.aliases))} for v in variables}
    named = {v.key: headers(v, spellings) for v in variables}
    claims = Counter(header for found in named.values() for header in found)
    claims.update(name for _, formula in definition.formulas() for name in parse(formula).names)
    return {
        key: tuple(h for h in found if h in keyed[key] or claims[h] == 1)
        for key, found in named.items()
    }


class Readings:
    """Works each variable out once, when it is first asked for."""

    def __init__(
        self,
        definition: Definition,
        headers: Mapping[str, tuple[str, ...]],
        columns: Columns,
        upstream: Callable[[str], Quantity],
    ) -> None:
        self.columns = columns
        self.statement = Statement(definition.items, columns)
        self._variables = {variable.key: variable for variable in definition.variables}
        self.headers = headers
        self._spellings = definition.spellings
        self._upstream = upstream
        self._known: dict[str, Reading] = {}

    @classmethod
    def alone(cls, definition: Definition, columns: Columns) -> "Readings":
        """With the scores of other rule bases left missing."""
        headers = variable_headers(definition)
        return cls(definition, headers, columns, lambda _: Quantity(np.full(columns.size, np.nan)))

    def __getitem__(self, key: str) -> Reading:
        if key not in self._known:
            with np.errstate(all="ignore"):
                self._known[key] = self._read(self._variables[key])
        return self._known[key]

    def calculate(self, formula: str, own: Floats | None = None) -> Quantity:
        def lookup(name: str) -> Quantity:
            if name == OWN_VALUE and own is not None:
                return Quantity(own)
            return self[name].quantity if name in self._variables else self.statement.item(name)

        with np.errstate(all="ignore"):
            return calculate(parse(formula).tree, lookup, self.columns)

    def _read(self, variable: Variable) -> Reading:
        reading = self._source(variable)
        quantity = reading.quantity
        quantity.values = settle(quantity.values)
        self._keep_in_range(reading)
        self._guard(reading)
        self._adjust_to_industry(reading)
        missing = np.isnan(quantity.values)
        for index, term in enumerate(variable.terms):
            if term.when:
                gate = self.calculate(term.when, quantity.values)
                reading.gates[index] = np.abs(np.sign(gate.values))
                quantity.absorb(gate)
                missing |= np.isnan(gate.values)
        if reading.terms is not None:
            missing &= reading.terms == BY_VALUE
        if missing.any():
            self._apply_policy(reading, missing & ~quantity.faulty)
        return reading

    def _source(self, variable: Variable) -> Reading:
        size = self.columns.size
        given = read_given(variable, self.headers[variable.key], self.columns, self._spellings)
        if given:
            self._check_given(variable, given)
            reading = Reading(variable, given.quantity, given.rows, given.terms)
        else:
            reading = Reading(variable, Quantity(np.full(size, np.nan)), np.zeros(size, np.bool_))
        if not reading.given.all():
            if variable.formula:
                computed = self.calculate(variable.formula)
            elif variable.upstream:
                computed = self._upstream(variable.upstream)
            else:
                computed = self.statement.item(variable.key)
            reading.quantity.fill(computed, ~reading.given)
        return reading

    def by_items(self, variable: Variable) -> Quantity | None:
        """What the rows' own items give for a ratio; None if the data has none of them."""
        if not is_ratio(variable):
            return None
        names = parse(variable.formula).names
        fed = any(n in self._variables or column_key(n) in self.columns for n in names)
        if fed or any(item in self.columns for item in ITEMS):
            return self.calculate(variable.formula)
        return None

    def _check_given(self, variable: Variable, given: Given) -> None:
        quantity = given.quantity
        refused = impossible(variable, quantity.values)
        faults = [(Fault.impossible(variable, ""), refused)]
        if computed := self.by_items(variable):
            found = compare(variable, quantity.values, computed)
            checked = ~(refused | self._typed_over(variable))
            faults.append((Fault("hundredfold"), found.hundredfold & checked))
            faults.append((Fault("hundredth"), found.hundredth & checked))
            conflict = Remark(remarks.RATIO_CONFLICT, variable.label)
            remarks.mark(quantity.notes, conflict, found.far & checked)
        for fault, rows in faults:
            for column, supplied in given.sources.items() if rows.any() else ():
                quantity.blame(fault._replace(column=column), rows & supplied)

    def _typed_over(self, variable: Variable) -> Mask:
        """Where a what-if value stands for the variable, or for one that it is computed from."""
        rows = np.zeros(self.columns.size, np.bool_)
        for header in self.headers[variable.key]:
            rows |= self.columns.flags(header + TYPED)
        for name in parse(variable.formula).names if variable.formula else ():
            if name in self._variables:
                rows |= self._typed_over(self._variables[name])
        return rows

    def _keep_in_range(self, reading: Reading) -> None:
        variable, quantity = reading.variable, reading.quantity
        if variable.outside == "allow":
            return
        low = -np.inf if variable.low is None else variable.low
        high = np.inf if variable.high is None else variable.high
        outside = (quantity.values < low) | (quantity.values > high)
        if variable.outside == "refuse":
            quantity.blame(Fault.out_of_range(variable), outside)
        else:
            quantity.values = np.clip(quantity.values, low, high)
            reading.note(remarks.CLAMPED, outside)

    def _guard(self, reading: Reading) -> None:
        variable = reading.variable
        watched = ~reading.given | variable.worst_when_given
        if not variable.worst_when or not watched.any():
            return
        condition = self.calculate(variable.worst_when, reading.quantity.values)
        reading.quantity.absorb(Quantity(condition.values, faults=condition.faults), watched)
        reading.guarded = watched & (np.abs(condition.values) > 0)
        if reading.guarded.any():
            reading.take_worst(reading.guarded)
            reading.note(remarks.GUARDED, reading.guarded)

    def _adjust_to_industry(self, reading: Reading) -> None:
        factors = reading.variable.industry
        if factors is None:
            return
        values = reading.unadjusted = reading.quantity.values
        name = reading.variable.key + INDUSTRY_AVERAGE
        average = self.statement.item(name)
        reading.quantity.absorb(Quantity(values, faults=average.faults))
        cells = self.columns.cells(column_key(name))
        level = reading.industry_average = settle(in_unit(reading.variable, average.values, cells))
        factor = np.select([values > level, values < level], [factors.above, factors.below], 1.0)
        reading.quantity.values = settle(values * factor)

    def _apply_policy(self, reading: Reading, missing: Mask) -> None:
        variable, quantity = reading.variable, reading.quantity
        reading.missing = missing
        unexplained = missing.copy()
        for rows in quantity.causes.values():
            unexplained &= ~rows
        remarks.mark(quantity.causes, Remark(remarks.UNDEFINED, variable.label), unexplained)
        # What was estimated on the way to no value at all is of no interest.
        quantity.notes = {remark: rows & ~missing for remark, rows in quantity.notes.items()}
        if variable.missing == "value":
            assert variable.missing_value is not None
            quantity.values = np.where(missing, variable.missing_value, quantity.values)
            reading.note(remarks.TOOK_VALUE, missing)
        elif variable.missing == "worst":
            reading.take_worst(missing)
            reading.note(remarks.TOOK_WORST, missing)
        elif variable.missing == "drop" and not variable.helper:
            reading.note(remarks.DROPPED, missing)
