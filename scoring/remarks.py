"""Reasons and notes for many firms at once: a remark, and the rows it is true of."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from itertools import compress
from typing import NamedTuple, TypeAlias

import numpy as np

from scoring.arrays import Indices, Mask
from scoring.language import Message, Sentence

# Why a firm is unscored.
NO_VALUE = Sentence("reason.no_value", "No value for: {names}.")
BLANK = Sentence("reason.blank", "Blank or absent in the data: {names}.")
UNDEFINED = Sentence("reason.undefined", "Zero divided by zero, or otherwise undefined: {names}.")
NO_EARLIER = Sentence(
    "reason.no_earlier", "A figure from an earlier period is needed, and the data has none."
)
NO_UPSTREAM = Sentence("reason.no_upstream", "No score from: {names}.")
NO_DATA = Sentence("reason.no_data", "None of the rule base's variables has a value.")
NO_RULE = Sentence("reason.no_rule", "No rule fires for these values.")
INFINITE = Sentence("reason.infinite", "The score would be infinite.")
INFINITE_INPUT = Sentence("reason.infinite_input", "Infinite, from a division by zero: {names}.")
TOO_LITTLE = Sentence(
    "reason.too_little", "Too little of the weight is left once missing values are dropped."
)

# What was assumed on the way to a grade.
ESTIMATED = Sentence("note.estimated", "Estimated: {names}.")
PARTIAL = Sentence("note.partial", "Counted without lines that the file does not have: {names}.")
CLOSING = Sentence(
    "note.closing", "With no earlier figure, the closing value stands for the average."
)
DROPPED = Sentence("note.dropped", "Missing, so dropped and the other weights rescaled: {names}.")
TOOK_WORST = Sentence("note.took_worst", "Missing, so taken at the worst: {names}.")
TOOK_VALUE = Sentence("note.took_value", "Missing, so given the set value: {names}.")
GUARDED = Sentence("note.guarded", "Taken at the worst, since the ratio would mislead: {names}.")
CLAMPED = Sentence("note.clamped", "Out of range, so moved to its edge: {names}.")
RATIO_CONFLICT = Sentence(
    "note.ratio_conflict", "Used as given, though far from what the firm's own items give: {names}."
)
WEAK_FIT = Sentence("note.weak_fit", "No rule fits this firm well.")
STOPPED = Sentence("reason.stopped", "Stop factor: {names}")


class Remark(NamedTuple):
    """Remarks with one template merge into one sentence that lists their subjects."""

    template: Sentence
    subject: Message | str = ""


Marks: TypeAlias = dict[Remark, Mask]


def mark(marks: Marks, remark: Remark, rows: Mask) -> None:
    if rows.any():
        marks[remark] = marks[remark] | rows if remark in marks else rows


def merge(marks: Marks, more: Marks, rows: Mask | None = None) -> None:
    """Add `more` to `marks`, for `rows` only if given."""
    for remark, found in more.items():
        mark(marks, remark, found if rows is None else found & rows)


def sentences(remarks: Iterable[Remark]) -> list[Message]:
    subjects: dict[Sentence, list[Message | str]] = {}
    for template, subject in remarks:
        subjects.setdefault(template, []).append(subject)
    messages: list[Message] = []
    for template, names in subjects.items():
        if template == STOPPED:
            messages.extend(Message(template, names=name) for name in names)
        else:
            messages.append(Message(template, names=names) if any(names) else Message(template))
    return messages


@dataclass
class Remarks:
    """Each row's sentences. Rows that share them share one entry of `lists`."""

    codes: Indices
    lists: list[list[Message]] = field(default_factory=list)

    @classmethod
    def gather(cls, size: int, marks: Marks, own: Mapping[int, list[Message]]) -> "Remarks":
        """`own` holds sentences peculiar to a row, which replace its marks."""
        # A fixed order, so that a firm's text does not depend on the firms scored with it.
        order = sorted(marks, key=lambda r: (_ORDER.index(r.template), _sort_key(r.subject)))
        masks = [marks[remark] for remark in order]
        codes, first = _patterns(size, masks)
        lists = [sentences(compress(order, [mask[row] for mask in masks])) for row in first]
        for row, messages in own.items():
            codes[row] = len(lists)
            lists.append(messages)
        return cls(codes, lists)

    def extend(self, rows: Indices, messages: list[Message]) -> None:
        known, place = np.unique(self.codes[rows], return_inverse=True)
        self.codes[rows] = len(self.lists) + place
        self.lists.extend([*self.lists[code], *messages] for code in known.tolist())

    def of(self, row: int) -> list[Message]:
        return self.lists[int(self.codes[row])]


_ORDER = (
    *(NO_DATA, TOO_LITTLE, NO_VALUE, NO_UPSTREAM, BLANK, UNDEFINED, NO_EARLIER, NO_RULE, INFINITE),
    *(INFINITE_INPUT, STOPPED, WEAK_FIT, GUARDED, TOOK_WORST, TOOK_VALUE, DROPPED, CLAMPED),
    *(RATIO_CONFLICT, ESTIMATED, PARTIAL, CLOSING),
)


def _sort_key(subject: Message | str) -> str:
    return subject if isinstance(subject, str) else subject.english()


def _patterns(size: int, masks: list[Mask]) -> tuple[Indices, list[int]]:
    """Number the distinct combinations of masks; also give one row that has each."""
    codes = np.zeros(size, np.intp)
    count = min(size, 1)
    varying = [mask for mask in masks if not mask.all()]
    for start in range(0, len(varying), 8):
        # Eight masks at a time keep the lookup table small, and spare a sort.
        bits = np.zeros(size, np.uint8)
        for mask in varying[start : start + 8]:
            bits += bits + mask
        codes = codes * 256 + bits
        seen = np.zeros(count * 256, np.bool_)
        seen[codes] = True
        codes = (np.cumsum(seen) - 1)[codes]
        count = int(seen.sum())
    rows = np.zeros(count, np.intp)
    rows[codes] = np.arange(size)
    return codes, rows.tolist()
