"""The what-if panel: choosing a firm, its inputs and grades, its lifts and its heat map."""

import math
from collections.abc import Iterable

import numpy as np
import polars as pl
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from creditrules.editor.presenters import JsonObject
from creditrules.editor.queries import samples
from creditrules.editor.queries.firms import Values, WhatIfFirm, term_of
from creditrules.errors import Refusal
from creditrules.rulebases.models import Draft
from scoring import flags, terms
from scoring.definition import Definition
from scoring.explanation import Explanation, explain, explain_result
from scoring.explanation.values import shown_change
from scoring.formulas import OWN_VALUE, parse
from scoring.inputs.readings import INDUSTRY_AVERAGE, Reading
from scoring.inputs.units import ColumnUnits, unit_of
from scoring.items import ITEMS
from scoring.language import number
from scoring.probes import ladder
from scoring.result import Result
from scoring.system import System
from scoring.table import FIRM_ID, PERIOD
from scoring.whatif import surface_of
from scoring.whatif.lifting import ValueChange, find_lifts
from scoring.whatif.variations import Variations

_FIRMS_OFFERED = 12
_HEAT_MAP_STEPS = 80
_RULES_SHOWN = 3


def search_results(found: pl.DataFrame) -> JsonObject:
    remark = ""
    if found.height > _FIRMS_OFFERED:
        remark = _("More firms match. Type more of the name, or add the period.")
    elif found.is_empty():
        remark = _("No firm matches. Of a large portfolio, the editor holds only a sample.")
    return {"firms": firm_choices(found.head(_FIRMS_OFFERED)), "remark": remark}


def firm_choices(table: pl.DataFrame) -> list[JsonObject]:
    """Each row's label, and the code and period by which the page asks for it."""
    rows = table.select(FIRM_ID, PERIOD, samples.firm_name(table)).iter_rows()
    return [
        {"id": code, "period": period, "label": ", ".join(filter(None, (name or code, period)))}
        for code, period, name in rows
    ]


def grades(draft: Draft, system: System, found: WhatIfFirm, typed: Values) -> JsonObject:
    """The panel's inputs, and the firm's grade by the draft and by the live version."""
    firm = found.with_values(typed, system)
    result = system.evaluate(firm.table)
    answer: JsonObject = {
        "inputs": _variable_inputs(result, firm.row),
        "items": _item_inputs(system, result, firm.row, typed),
        "draft": _verdict(_("This draft"), explain_result(system, result, firm.row, lifts=False)),
    }
    if live := draft.rule_base.live:
        values = _under_old_keys(typed, system.definition, live.definition)
        same = found.with_values(values, live.system)
        title = _("Live, version {number}").format(number=live.number)
        answer["live"] = _verdict(title, explain(live.system, same.table, same.row, lifts=False))
    return answer


def explanation(system: System, firm: WhatIfFirm) -> JsonObject:
    whole = explain(system, firm.table, firm.row, lifts=False)
    return {"html": render_to_string("editor/explanation.html", {"whole": whole})}


def lifts(system: System, chosen: WhatIfFirm) -> JsonObject:
    """The changes that would give the firm a better grade."""
    firm = _variations(system, chosen)
    if firm.rank <= 0:
        best = _("The firm already has the best grade.")
        remark = best if firm.rank == 0 else _("The firm has no grade to lift.")
        return {"lifts": [], "remark": remark}
    definition = firm.system.definition
    found = [
        {"grade": lift.grade, "changes": [_change(definition, each) for each in lift.changes]}
        for lift in find_lifts(firm)
    ]
    if not found:
        return {"lifts": [], "remark": _("No change to the variables was found that lifts it.")}
    return {
        "lifts": found,
        "remark": _("Each way is enough alone, and was confirmed by scoring it."),
    }


def heat_map(system: System, chosen: WhatIfFirm, x: str, y: str) -> JsonObject:
    """The grade as two variables move and the others stay."""
    firm, keys = _variations(system, chosen), (x, y)
    if len({each.key for each in system.definition.criteria}.intersection(keys)) < len(keys):
        raise Refusal(_("Choose two different variables."))
    found = surface_of(firm, *keys, _HEAT_MAP_STEPS)
    own = (firm.result.readings[key].as_typed(firm.row) for key in keys)
    place = [float(np.clip(value, -1e300, 1e300)) for value in own]
    return {
        "keys": keys,
        "x": found.x,
        "y": found.y,
        "rank": found.rank,
        "grades": system.definition.scale.keys,
        "firm": None if None in map(_finite, place) else place,
    }


def as_test_firm(system: System, firm: WhatIfFirm) -> JsonObject:
    result = system.evaluate(firm.table)
    grade = str(result.grade[firm.row])
    score = None if grade else _finite(round(result.score[firm.row], 6))
    return {"values": firm.as_typed(system), "grade": grade, "score": score}


def _variations(system: System, firm: WhatIfFirm) -> Variations:
    return Variations(system, system.evaluate(firm.table), firm.row)


def _under_old_keys(values: Values, new: Definition, old: Definition) -> Values:
    """A renamed variable keeps its old key as an alias, which is how the live version knows it."""
    gone = {each.key for each in old.variables} - {each.key for each in new.variables}
    was = {each.key: alias for each in new.variables for alias in each.aliases if alias in gone}
    return {was.get(key, key): value for key, value in values.items()}


def _verdict(title: str, found: Explanation) -> JsonObject:
    keys, rules = found.definition.scale.keys, found.workings.rules
    # In a matrix one row decides, or none where a quota does. Elsewhere the rules blend.
    if found.definition.traits.concludes_grades:
        rules = tuple(rule for rule in rules if rule.decisive)
    return {
        "title": title,
        "grade": found.grade and found.grade.key,
        "grades": keys,
        "verdict": found.verdict,
        "because": [*found.workings.decided, *found.reasons],
        "notes": found.notes,
        "flags": render_to_string(
            "ui/flags.html", {"flags": list(map(flags.named, found.flags))}
        ).strip(),
        "rules": [vars(rule) for rule in rules[:_RULES_SHOWN]],
    }


def _change(definition: Definition, change: ValueChange) -> JsonObject:
    variable, text = definition.variable(change.variable), definition.text
    return {
        "key": variable.key,
        "name": text(variable.label),
        "to": change.new,
        "words": " → ".join(shown_change(variable, change, text)),
    }


def _variable_inputs(result: Result, row: int) -> list[JsonObject]:
    definition = result.definition
    return [
        _variable_input(definition, result.readings[each.key], row) for each in definition.variables
    ]


def _variable_input(definition: Definition, reading: Reading, row: int) -> JsonObject:
    variable = reading.variable
    missing = reading.missing is not None and bool(reading.missing[row])
    value = math.nan if missing else reading.as_typed(row)
    typical = ladder(variable)
    return {
        "key": variable.key,
        "name": definition.text(variable.label),
        "value": _finite(value),
        "text": number(value) if math.isinf(value) else "",
        "unit": unit_of(variable.key, percent=variable.percent),
        "term": term_of(reading, row),
        "axis": terms.span(variable),
        "typical": typical[len(typical) // 2] if missing else None,
    }


def _item_inputs(
    system: System, result: Result, row: int, typed: Iterable[str]
) -> list[JsonObject]:
    """Whatever formulas and stop factors read, and whatever else was typed."""
    variables = {name for names in system.headers.values() for name in names}
    variables |= {OWN_VALUE, *system.headers}
    units = ColumnUnits([system.definition])
    return [
        {
            "key": key,
            "name": _(ITEMS[key]) if key in ITEMS else key,
            "value": _finite(result.readings.statement.item(key).values[row]),
            "text": "",
            "unit": units[key],
        }
        for key in dict.fromkeys([*_names_read(system.definition), *typed])
        if key not in variables
    ]


def _names_read(definition: Definition) -> list[str]:
    names = [name for _owner, text in definition.formulas() for name in parse(text).names]
    names += [each.key + INDUSTRY_AVERAGE for each in definition.variables if each.industry]
    return names


def _finite(value: float) -> float | None:
    """JSON has no NaN and no infinity."""
    return float(value) if math.isfinite(value) else None
