"""A variable's own cells: numbers, or the names of its steps and terms."""

from dataclasses import dataclass

import numpy as np

from scoring.arrays import Floats, Indices, Mask
from scoring.definition import Variable
from scoring.inputs.columns import Cells, Columns
from scoring.inputs.quantity import Fault, Quantity
from scoring.language import Message, wordless
from scoring.names import column_key
from scoring.terms import BY_VALUE

Spellings = dict[str, list[str]]


@dataclass
class Given:
    """What a variable's own columns hold, before any formula."""

    quantity: Quantity
    terms: Indices | None
    """Where a cell names a term, its index; else BY_VALUE."""
    rows: Mask
    """The cells that are not blank."""
    sources: dict[str, Mask]
    """The rows that each column supplied."""


def headers(variable: Variable, spellings: Spellings) -> tuple[str, ...]:
    """The columns that hold this variable, as column keys."""
    names = (variable.key, *variable.aliases, variable.name, *spellings.get(variable.name, ()))
    return tuple(dict.fromkeys(key for name in names if (key := column_key(name))))


def read_given(
    variable: Variable, names: tuple[str, ...], columns: Columns, spellings: Spellings
) -> Given | None:
    present = [name for name in names if name in columns]
    if not present:
        return None
    given = _read_column(variable, present[0], columns, spellings)
    for name in present[1:]:
        other = _read_column(variable, name, columns, spellings)
        ours, theirs = _terms(given), _terms(other)
        same = (given.quantity.values == other.quantity.values) | (
            (ours == theirs) & (ours != BY_VALUE)
        )
        given.quantity.blame(Fault("conflict", name, present[0]), given.rows & other.rows & ~same)
        given.quantity.fill(other.quantity, ~given.rows)
        given.terms = np.where(given.rows, ours, theirs)
        given.sources[name] = other.rows & ~given.rows
        given.rows = given.rows | other.rows
    return given


def in_unit(variable: Variable, values: Floats, cells: Cells) -> Floats:
    """The table holds a cell "15%" as 0.15, which is 15 to a variable in percent."""
    if variable.percent and cells.percent is not None:
        return np.where(cells.percent, values * 100, values)
    return values


def _terms(given: Given) -> Indices:
    return np.full(len(given.rows), BY_VALUE) if given.terms is None else given.terms


def _read_column(variable: Variable, name: str, columns: Columns, spellings: Spellings) -> Given:
    cells = columns.cells(name)
    values = in_unit(variable, cells.numbers, cells)
    filled = ~np.isnan(values)
    given = Given(Quantity(values), None, filled, {name: filled})
    if not cells.texts:
        return given
    given.quantity.values = values = values.copy()
    given.terms = np.full(columns.size, BY_VALUE)
    bad = np.zeros(columns.size, np.bool_)
    for text, rows in cells.texts.items():
        given.rows[rows] = True
        if step := variable.find_step(text, spellings):
            values[rows] = step.value
        elif variable.takes_term_names and (term := variable.find_term(text, spellings)):
            given.terms[rows] = variable.terms.index(term)
        else:
            bad[rows] = True
    if steps := [step.name for step in variable.steps]:
        given.quantity.blame(Fault("label", name, Message(wordless("{names}"), names=steps)), bad)
    else:
        given.quantity.blame(Fault("text", name), bad)
    return given
