"""A column of values that remembers what was assumed, what is missing and what was unreadable."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from scoring import flags, remarks, table
from scoring.arrays import Floats, Indices, Mask
from scoring.definition import Variable
from scoring.flags import Flag, Raised
from scoring.inputs.columns import Columns
from scoring.inputs.periods import NONE
from scoring.language import Message, Sentence, decode, wordless
from scoring.remarks import Marks, Remark


class Fault(NamedTuple):
    """A kind of bad cell in one column. No policy stands in for it: the firm is unscored."""

    kind: Literal[
        "text", "label", "range", "conflict", "row", "impossible", "hundredfold", "hundredth"
    ]
    column: str = ""
    detail: Message | str = ""

    @classmethod
    def out_of_range(cls, variable: Variable) -> "Fault":
        return cls("range", variable.key, _stretch(variable.low, variable.high))

    @classmethod
    def impossible(cls, variable: Variable, column: str) -> "Fault":
        return cls("impossible", column, _stretch(variable.possible_low, variable.possible_high))

    def message(self, columns: Columns, row: int) -> Message:
        if self.kind == "row":
            return Message(wordless("{said}"), said=decode(columns.cell(table.FAULT, row)))
        number = columns.row_number(self.column, row)
        header = columns.header(self.column, row)
        if number is None:
            place = Message(COLUMN, column=header)
        else:
            place = Message(_ROW_AND_COLUMN, row=int(number), column=header)
        text = columns.text(self.column, row)[:80] if self.kind in ("text", "label") else ""
        if text.startswith(table.UNCALCULATED):
            said = Message(NEVER_CALCULATED, place=place)
        else:
            said = Message(_FAULTS[self.kind], place=place, text=text, detail=self.detail)
        origin = columns.origin(self.column, row)
        return Message(wordless("{said} ({origin})"), said=said, origin=origin) if origin else said


def _stretch(low: float | None, high: float | None) -> Message:
    return Message(
        wordless("{low} … {high}"),
        low="−∞" if low is None else low,
        high="+∞" if high is None else high,
    )


COLUMN = Sentence("cell.column", "Column {column}")
_ROW_AND_COLUMN = Sentence("cell.row_and_column", "Row {row}, column {column}")
NEVER_CALCULATED = Sentence(
    "cell.never_calculated",
    "{place}: the formula was never calculated. Open the workbook, recalculate it and save it.",
)
_FAULTS = {
    "text": Sentence("cell.not_a_number", "{place}: “{text}” is not a number."),
    "label": Sentence(
        "cell.unknown_label", "{place}: “{text}” is not a number, nor one of: {detail}."
    ),
    "range": Sentence("cell.out_of_range", "{place}: the value is outside {detail}."),
    "impossible": Sentence(
        "cell.impossible",
        "{place}: the value is impossible, as it lies outside {detail}. "
        "If it is a percentage, write it with its % sign.",
    ),
    "hundredfold": Sentence(
        "cell.hundredfold",
        "{place}: the value is about 100 times what the firm's own items give. "
        "If it is a percentage, write it with its % sign.",
    ),
    "hundredth": Sentence(
        "cell.hundredth",
        "{place}: the value is about a hundredth of what the firm's own items give.",
    ),
    "conflict": Sentence(
        "cell.conflict", "{place}: the column {detail} gives another value for the same variable."
    ),
}

Faults: TypeAlias = dict[Fault, Indices]
"""For each row, the row of the bad cell that spoils it (its own or an earlier period), or NONE."""


@dataclass
class Quantity:
    """A value for each row, with the notes, gaps and bad cells behind it."""

    values: Floats
    notes: Marks = field(default_factory=dict)
    causes: Marks = field(default_factory=dict)
    """Why a value is missing. Meaningful only where it is."""
    faults: Faults = field(default_factory=dict)
    raised: Raised = field(default_factory=dict)

    @property
    def faulty(self) -> Mask:
        found = np.zeros(len(self.values), np.bool_)
        for rows in self.faults.values():
            found |= rows != NONE
        return found

    def blame(self, fault: Fault, rows: Mask) -> None:
        self._add_faults({fault: np.arange(len(rows))}, rows)

    def raise_flag(self, flag: Flag, rows: Mask) -> None:
        flags.add(self.raised, flag, rows)

    def absorb(self, other: "Quantity", rows: Mask | None = None) -> "Quantity":
        """Take over another quantity's history, for `rows` only if given."""
        remarks.merge(self.notes, other.notes, rows)
        remarks.merge(self.causes, other.causes, rows)
        flags.merge(self.raised, other.raised, rows)
        self._add_faults(other.faults, rows)
        return self

    def fill(self, other: "Quantity", rows: Mask) -> None:
        self.values = other.values if rows.all() else np.where(rows, other.values, self.values)
        self.absorb(other, rows)

    def earlier(self, links: Indices, damaged: Mask) -> "Quantity":
        """The same quantity in the linked rows."""
        linked = links != NONE
        found = Quantity(np.where(linked, self.values[links], np.nan))
        remarks.merge(found.notes, {r: rows[links] for r, rows in self.notes.items()}, linked)
        remarks.mark(found.causes, Remark(remarks.NO_EARLIER), np.isnan(found.values))
        found._add_faults({fault: rows[links] for fault, rows in self.faults.items()}, linked)
        found._add_faults({Fault("row"): links}, linked & damaged[links])
        return found

    def _add_faults(self, faults: Faults, rows: Mask | None) -> None:
        for fault, cells in faults.items():
            kept = cells if rows is None else np.where(rows, cells, NONE)
            if (kept != NONE).any():
                known = self.faults.get(fault)
                self.faults[fault] = kept if known is None else np.where(known != NONE, known, kept)
