"""The indicators that a table can give: catalogue ratios, and its other numeric columns."""

import re
from collections.abc import Sequence

import numpy as np

from scoring.arrays import Floats, Mask
from scoring.definition import Definition, Variable
from scoring.formulas import KEYWORDS, NAME, OWN_VALUE
from scoring.inputs.columns import Columns
from scoring.inputs.coverage import coverage
from scoring.inputs.quantity import Quantity
from scoring.inputs.readings import Readings, variable_headers
from scoring.inputs.units import unit_of
from scoring.items import ITEMS, with_items
from scoring.language import Message, Sentence
from scoring.learning.labelled import Labelled
from scoring.numbers import Unit
from scoring.ratios import RATIOS
from scoring.table import value_columns

_IDENTIFIER = re.compile(
    r"(.+_)?(id|code|year|date|period|quarter|month|inn|nip|cik|gvkey|zip|edrpou|kved|nace|sic"
    r"|єдрпоу|едрпоу|квед|код|рік|дата|період)|(id|код|unnamed)(_.+)?|no|nr|n|row|index|номер"
    r"|(row|firm|company|client|customer|account|contract|loan|tax|registration)_(no|number)"
)
# In these, the last word only says over what time a value was measured.
_MEASURE = re.compile(
    r".+_(per|last|previous|prior|this|one|a|on|to|за)_\w+|(.+_)?(collection|payback|payment|turnover)_period"
)
_IN_PERCENT = {ratio.key for ratio in RATIOS if ratio.key.endswith("_percent")}
_LONGEST_KEY = 90
_HUGE = 1e100
"""Beyond any boundary, and arithmetic on more would overflow."""


def candidates(data: Labelled) -> tuple[list[Variable], list[Message]]:
    """The variables, without terms as yet, and a sentence on each kind of column left out."""
    columns = Columns(data.table)
    names = value_columns(data.table.columns)
    ratios = [
        Variable(
            key=ratio.key,
            name=ratio.name,
            formula=ratio.formula,
            better=ratio.better,
            possible_low=ratio.possible_low,
            possible_high=ratio.possible_high,
            worst_when=ratio.worst_when,
            worst_when_given=bool(ratio.worst_when),
            percent=ratio.key in _IN_PERCENT,
        )
        for ratio in RATIOS
    ]
    fed = coverage(_holding(ratios), names)
    variables = [ratio for ratio in ratios if ratio.key not in fed.absent]
    identifiers, texts = [], []
    for name in (name for name in names if name not in fed.columns):
        cells = columns.cells(name)
        numbers = cells.numbers[data.known]
        written = sum(int(data.known[rows].sum()) for rows in cells.texts.values())
        if _names_a_firm_or_time(name, numbers, data.firm_count(data.known)):
            identifiers.append(name)
        elif written > 0.02 * data.known.sum() or len(name) > _LONGEST_KEY:
            texts.append(name)
        else:
            variables.append(_column(name))
    notes = (
        (
            Sentence("lab.identifiers_left_out", "Left out as identifiers or periods: {names}."),
            identifiers,
        ),
        (Sentence("lab.texts_left_out", "Left out because they hold text: {names}."), texts),
    )
    return variables, [Message(text, names=found) for text, found in notes if found]


def candidate_unit(key: str) -> Unit:
    return unit_of(key, percent=key in _IN_PERCENT)


def values_of(variables: Sequence[Variable], data: Labelled, rows: Mask) -> Floats:
    """Variables by rows, as the engine reads them.

    NaN is missing. A ratio that takes the worst term whatever its value is infinitely bad.
    """
    table, wanted = data.of_firms(rows)
    columns = Columns(table)
    found = np.empty((len(variables), int(rows.sum())))
    for values, variable in zip(found, variables, strict=True):
        values[:] = _read(variable, columns)[wanted]
    return found


def _read(variable: Variable, columns: Columns) -> Floats:
    definition = _holding([variable])
    readings = Readings(definition, variable_headers(definition), columns, _no_upstream)
    reading = readings[variable.key]
    values = np.where(reading.quantity.faulty, np.nan, reading.quantity.values)
    values[np.abs(values) > _HUGE] *= np.inf
    if reading.guarded is not None:
        values[reading.guarded] = -np.inf if variable.better == "higher" else np.inf
    return values


def _no_upstream(slug: str) -> Quantity:
    raise KeyError(slug)


def _holding(variables: Sequence[Variable]) -> Definition:
    return with_items(Definition(slug="candidates", method="sum", variables=tuple(variables)))


def _column(name: str) -> Variable:
    label = ITEMS.get(name) or name.replace("_", " ").capitalize()
    label = re.sub(r"(?i)\bebit(da)?\b", lambda word: word[0].upper(), label)
    if NAME.fullmatch(name) and name not in KEYWORDS | {OWN_VALUE}:
        return Variable(key=name, name=label)
    return Variable(key=f"column_{name}", name=label, aliases=(name,))


def _names_a_firm_or_time(name: str, numbers: Floats, firms: int) -> bool:
    found = np.unique(numbers[np.isfinite(numbers)])
    whole = len(found) > 1 and bool((found == np.round(found)).all())
    if _IDENTIFIER.fullmatch(name) and not _MEASURE.fullmatch(name):
        return whole or len(found) < 2
    if not whole:
        return False
    counts = len(found) in (len(numbers), firms) and found[-1] - found[0] < 1.5 * len(found)
    years = found[0] >= 1950 and found[-1] <= 2100
    dates = found[0] >= 19500101 and found[-1] <= 21001231 and (found % 10_000 <= 1231).all()
    return bool(counts or years or dates)
