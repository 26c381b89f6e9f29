"""What scoring gives: arrays in the order of the firms."""

from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np
import polars as pl
from numpy.typing import NDArray

from scoring import flags
from scoring.arrays import Floats, Indices, Mask
from scoring.definition import Definition
from scoring.flags import Raised
from scoring.inputs.facts import facts
from scoring.inputs.periods import NONE
from scoring.inputs.quantity import Faults
from scoring.inputs.readings import Readings
from scoring.language import Message, decode, encode
from scoring.remarks import Marks, Remarks
from scoring.table import NOTE
from scoring.terms import Input

Texts: TypeAlias = NDArray[np.str_]
NO_RANK = -1
_STATUSES = ("scored", "unscored")


@dataclass(frozen=True, eq=False)
class Evidence:
    """All that grading needs to know of some firms. Boundaries and weights do not change it."""

    criteria: list[Input]
    cap: Indices
    """The best grade that stop factors leave each firm; NO_RANK where none applies."""
    unusable: Mask
    """A bad or blank cell leaves the firm unscored."""

    def __getitem__(self, rows: Indices) -> "Evidence":
        return Evidence([each[rows] for each in self.criteria], self.cap[rows], self.unusable[rows])


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """Each firm's score and grade, and all that an explanation needs."""

    definition: Definition
    score: Floats
    """NaN where the firm is unscored."""
    rank: Indices
    """The grade's place in the scale, from 0 for the best; NO_RANK if it has none."""
    rank_before_stops: Indices
    evidence: Evidence
    readings: Readings
    upstream: dict[str, "Result"]
    reason_marks: Marks
    note_marks: Marks
    faults: Faults
    raised: Raised
    """The flags that arose on the way to the grade. `flags` adds those of the data itself."""

    def __len__(self) -> int:
        return len(self.score)

    @cached_property
    def grade(self) -> Texts:
        return np.array(self._by_rank("key"))[self.rank]

    @cached_property
    def national_class(self) -> Texts:
        return np.array(self._by_rank("national_class"))[self.rank]

    @cached_property
    def decision(self) -> Texts:
        return np.array(self._by_rank("decision"))[self.rank]

    @cached_property
    def status(self) -> Texts:
        return np.array(_STATUSES)[np.isnan(self.score).astype(np.intp)]

    @cached_property
    def reason(self) -> NDArray[np.object_]:
        """In English: why the firm is unscored, or the stop factors that apply to it."""
        return _english(self.reason_remarks)

    @cached_property
    def notes(self) -> NDArray[np.object_]:
        """In English: what was assumed or estimated."""
        return _english(self.note_remarks)

    @cached_property
    def flags(self) -> NDArray[np.object_]:
        """The codes of each firm's flags, joined by ";"."""
        return self._flag_cells.to_numpy()

    def flag_codes(self, row: int) -> list[str]:
        return [flag.code for flag in flags.split(self.flags[row])]

    @cached_property
    def _flag_cells(self) -> pl.Series:
        raised = facts(self.definition, self.readings.columns)
        flags.merge(raised, self.raised)
        return flags.cells(raised, len(self))

    @cached_property
    def reason_remarks(self) -> Remarks:
        own: dict[int, list[Message]] = {}
        for fault in sorted(self.faults, key=lambda fault: (fault.column, fault.kind)):
            cells = self.faults[fault]
            for row in np.flatnonzero(cells != NONE).tolist():
                message = fault.message(self.readings.columns, int(cells[row]))
                own.setdefault(row, []).append(message)
        return Remarks.gather(len(self), self.reason_marks, own)

    @cached_property
    def note_remarks(self) -> Remarks:
        remarks = Remarks.gather(len(self), self.note_marks, {})
        for stored, rows in self.readings.columns.remarks(NOTE).items():
            remarks.extend(rows, decode(stored))
        return remarks

    def frame(self) -> pl.DataFrame:
        """The columns that `scoring.results_table.score_table` describes."""
        rank = pl.Series(self.rank, dtype=pl.Int16)
        place = self.rank % len(self._by_rank("key"))
        return pl.DataFrame(
            {
                "score": pl.Series(self.score, nan_to_null=True),
                "rank": rank.set(rank == NO_RANK, None),
                "grade": _pick(self._by_rank("key"), place),
                "class": _pick(self._by_rank("national_class"), place),
                "decision": _pick(self._by_rank("decision"), place),
                "status": _pick(list(_STATUSES), np.isnan(self.score).astype(np.intp)),
                "reason": _encoded(self.reason_remarks),
                "notes": _encoded(self.note_remarks),
                "flags": self._flag_cells,
            }
        )

    def _by_rank(self, field: str) -> list[str]:
        # NO_RANK picks the blank at the end.
        return [*(getattr(grade, field) for grade in self.definition.scale.grades), ""]


def _pick(texts: list[str], codes: Indices) -> pl.Series:
    return pl.Series(texts, dtype=pl.String).gather(codes)


def _encoded(remarks: Remarks) -> pl.Series:
    return _pick([encode(messages) for messages in remarks.lists], remarks.codes)


def _english(remarks: Remarks) -> NDArray[np.object_]:
    texts = [" ".join(message.english() for message in each) for each in remarks.lists]
    return np.array(texts, dtype=object)[remarks.codes]
