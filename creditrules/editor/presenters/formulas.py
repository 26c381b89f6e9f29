"""What the formula box offers, and what it says about the text typed so far."""

from django.utils.translation import gettext as _

from creditrules.editor.presenters import JsonObject
from scoring import ratios
from scoring.definition import Definition
from scoring.formulas import FUNCTIONS, KEYWORDS, OWN_VALUE, FormulaError, parse
from scoring.items import ITEMS
from scoring.table import IDENTITY


def formula_names() -> JsonObject:
    """The items, ratios and functions that a formula may use, and the words that it may not."""
    return {
        "items": [{"key": key, "name": _(name)} for key, name in ITEMS.items()],
        "ratios": [
            {
                "key": each.key,
                "name": _(each.name),
                "family": _(ratios.FAMILIES[each.family]),
                "formula": each.formula,
                "better": each.better,
                "worst_when": each.worst_when,
                "possible_low": each.possible_low,
                "possible_high": each.possible_high,
            }
            for each in ratios.RATIOS
        ],
        "functions": list(FUNCTIONS),
        "reserved": [*sorted(KEYWORDS), OWN_VALUE, *IDENTITY],
    }


def formula_feedback(definition: Definition, text: str, is_condition: bool) -> JsonObject:
    """The fault and its place; or else the names that only a column can supply, like typos."""
    try:
        formula = parse(text)
    except FormulaError as error:
        return {"fault": {"message": str(error), "position": error.position}}
    if is_condition and not formula.is_condition:
        message = _("A condition compares values, like equity <= 0.")
        return {"fault": {"message": message, "position": len(text)}}
    known = {*ITEMS, *(variable.key for variable in definition.variables)}
    if is_condition:
        known.add(OWN_VALUE)
    return {"columns": [name for name in formula.names if name not in known]}
