"""Each column's decimal mark, chosen from the whole column and the whole file."""

from collections.abc import Sequence

import polars as pl

from scoring.formats.errors import Choice, Question, excerpt
from scoring.formats.tables import cells
from scoring.formats.tables.numbers import OTHER, Numbers
from scoring.language import Message, Sentence

_MIXED = Sentence(
    "table.mixed_marks",
    "The column “{column}” mixes decimal points and decimal commas. The cells that do not fit are "
    "not read as numbers.",
)
_CONTRARY = Sentence(
    "table.other_mark",
    "The column “{column}” shows the other decimal mark than the one given, "
    "and is read by its own.",
)
_UNSETTLED = Sentence(
    "table.ambiguous_kept", "Ambiguous numbers in the column “{column}” are kept as text."
)
_ANSWERS = {
    "point": Sentence(
        "table.point_choice", "The point is the decimal mark: {cell} is about {value}"
    ),
    "comma": Sentence(
        "table.comma_choice", "The comma is the decimal mark: {cell} is about {value}"
    ),
}


class DecimalMarks:
    """Chooses a point or a comma for each column, and asks where the file leaves it in doubt."""

    def __init__(
        self, known: Sequence[Numbers], others: Sequence[Numbers], given: str, usual: str
    ) -> None:
        """`given` is the user's word, and `usual` the mark that the file's format implies."""
        self.vital = known or others
        """The columns that are worth a question."""
        self.given = given
        self.shown = _marks(self.vital) or _marks([column for column in others if column.grouped])
        # An unknown column may hold codes. It can vouch for a decimal mark, but not for thousands.
        self.usual = usual or _only(_marks(others))
        self.used: set[str] = set()
        self.warnings: list[Message] = []

    def of(self, column: Numbers) -> str:
        """Empty if nothing settles it: only the cells that read alike both ways are numbers."""
        mark, vital = self._choose(column), column in self.vital
        if not mark and column.doubts and not column.mixed:
            if vital:
                raise _question(column)
            self._warn(_UNSETTLED, column)
        elif vital and column.mixed:
            self._warn(_MIXED, column)
        elif vital and self.given and mark == OTHER[self.given]:
            self._warn(_CONTRARY, column)
        if vital and mark:
            self.used.add(mark)
        return mark

    def _choose(self, column: Numbers) -> str:
        own = column.own_mark
        if column.mixed:
            return self.given or own or _only(self.shown) or self.usual
        if not column.doubts:
            return own
        if not own:
            usual = self.usual if set(column.doubts) == {self.usual} else ""
            return self.given or _only(self.shown) or usual
        # 1,234 beside 0.5 is over a thousand, unless a comma is a decimal mark elsewhere.
        other = OTHER[own]
        contested = other in self.shown or other == self.given
        if other in column.doubts and other not in column.grouped and contested:
            return self.given
        return own

    def _warn(self, text: Sentence, column: Numbers) -> None:
        self.warnings.append(Message(text, column=excerpt(column.header)))


def _marks(columns: Sequence[Numbers]) -> set[str]:
    return {column.own_mark for column in columns} - {""}


def _only(marks: set[str]) -> str:
    return max(marks) if len(marks) == 1 else ""


def _question(column: Numbers) -> Question:
    cell = column.doubts[OTHER[column.own_mark] if column.own_mark else max(column.doubts)]
    read = cells.parse(pl.Series([cell]), money=column.money).row(0, named=True)
    return Question(
        "decimal",
        [
            Choice(mark, Message(text, cell=cell, value=float(round(read[mark], 2))))
            for mark, text in _ANSWERS.items()
        ],
        Sentence(
            "table.mark_question",
            "“{cell}” in the column “{column}” is ambiguous: nothing in the file shows whether it "
            "has a decimal mark or a thousands separator.",
        ),
        cell=cell,
        column=excerpt(column.header),
    )
