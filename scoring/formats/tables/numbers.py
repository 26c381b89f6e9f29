"""A column's numbers. Its decimal mark is chosen from the whole column and the whole file."""

from collections import Counter
from collections.abc import Collection, Sequence
from typing import NamedTuple

import polars as pl

from scoring.formats.errors import Choice, Question, excerpt
from scoring.formats.tables import cells
from scoring.formats.tables.sheets import shown
from scoring.language import Message, gettext_noop

OTHER = {"point": "comma", "comma": "point"}
_SIGNS = {"point": ".", "comma": ","}
_SAMPLES = 3
_GLANCE = 200
_POINT, _COMMA = pl.col("point"), pl.col("comma")
_DOUBTFUL = (_POINT != _COMMA).fill_null(False)


class Values(NamedTuple):
    numbers: pl.Series
    texts: pl.Series | None
    percent: pl.Series | None
    errors: pl.Series | None
    """Spreadsheet errors, which are among the `texts` too."""


class Numbers:
    """Takes a column in blocks, and keeps as text only the cells that are not plain numbers."""

    def __init__(self, header: str, labels: Collection[str] = ()) -> None:
        self.header, self.labels = header, labels
        self.votes: Counter[str] = Counter()
        """How many cells are numbers under one decimal mark only."""
        self.grouped: set[str] = set()
        """The marks that are seen to set off thousands."""
        self.doubts: dict[str, str] = {}
        """For each mark, the first cell such as 1,234 that it leaves in doubt."""
        self.samples: dict[int, str] = {}
        self.size = 0
        self._plain: list[pl.Series] = []
        self._odd: list[pl.DataFrame] = []

    def add(self, column: pl.Series) -> None:
        if len(self.samples) < _SAMPLES:
            for place in column.head(5000).is_not_null().arg_true().head(_SAMPLES):
                self.samples[self.size + place] = shown(str(column[place]))
        if column.dtype == pl.String:
            plain = self._plain_numbers(column)
            if plain.null_count() > column.null_count():
                self._add_odd(column, (plain.is_null() & column.is_not_null()).arg_true())
        else:
            plain = column.fill_nan(None)
        self._plain.append(plain)
        self.size += len(column)

    def _plain_numbers(self, column: pl.Series) -> pl.Series:
        """The quick way, for a block that shows its decimal mark at once and never the other."""
        glance = column.head(_GLANCE * 10).drop_nulls().head(_GLANCE)
        clear = glance.filter(~glance.str.contains(cells.AMBIGUOUS))
        for mark, sign in _SIGNS.items():
            if not clear.str.contains(rf"^-?[0-9]+\{sign}[0-9]+$").any():
                continue
            if mark == "comma" and column.str.contains(".", literal=True).any():
                break
            text = column.str.replace(",", ".", literal=True) if mark == "comma" else column
            plain = _finite(text.cast(pl.Float64, strict=False))
            if mark == "point" and plain.null_count() > column.null_count():
                if column.filter(plain.is_null()).str.contains(",", literal=True).any():
                    break
            self.votes[mark] += len(plain) - plain.null_count()
            return plain
        return column.cast(pl.Int64, strict=False).cast(pl.Float64)

    def _add_odd(self, column: pl.Series, places: pl.Series) -> None:
        odd = cells.parse(column.gather(places), self.labels)
        odd = odd.with_columns(place=places + self.size).filter(pl.col("text").is_not_null())
        for mark, other in OTHER.items():
            only = odd["text"].filter(odd[mark].is_not_null() & odd[other].is_null())
            self.votes[mark] += len(only)
            if only.str.contains(_SIGNS[other], literal=True).any():
                self.grouped.add(other)
        doubtful = odd.filter(_DOUBTFUL)["text"]
        for mark, sign in _SIGNS.items():
            if len(found := doubtful.filter(doubtful.str.contains(rf"[0-9]\{sign}[0-9]"))):
                self.doubts.setdefault(mark, found[0])
        self._odd.append(odd)

    @property
    def own_mark(self) -> str:
        """The decimal mark of most of its cells; "" if they do not say."""
        point, comma = self.votes["point"], self.votes["comma"]
        return "point" if point > comma else "comma" if comma > point else ""

    @property
    def mixed(self) -> bool:
        return bool(self.votes["point"] and self.votes["comma"])

    def values(self, mark: str) -> Values:
        numbers = pl.concat(self._plain) if self._plain else pl.Series(dtype=pl.Float64)
        self._plain.clear()
        if not any(odd.height for odd in self._odd):
            return Values(numbers, None, None, None)
        # Where both marks are in use, nothing can vouch for a cell such as 1,234.
        trusted = ~_DOUBTFUL if self.mixed or not mark else pl.lit(True)
        value = pl.col(mark) if mark else pl.when(_POINT == _COMMA).then(_POINT)
        odd = pl.concat(self._odd).with_columns(value=pl.when(trusted).then(value))
        self._odd.clear()
        read, unread = odd.filter(odd["value"].is_not_null()), odd.filter(odd["value"].is_null())
        return Values(
            numbers.rechunk().scatter(read["place"], read["value"]) if read.height else numbers,
            self._spread(unread, "text"),
            self._spread(read.filter("percent"), "percent"),
            self._spread(unread.filter("error"), "error"),
        )

    def _spread(self, odd: pl.DataFrame, name: str) -> pl.Series | None:
        if odd.is_empty():
            return None
        places = pl.repeat(None, self.size, dtype=pl.UInt32, eager=True)
        return odd[name].gather(places.scatter(odd["place"], pl.int_range(odd.height, eager=True)))


def _finite(values: pl.Series) -> pl.Series:
    """NaN, inf and 1e999 go the long way."""
    total = values.sum()
    return values if total - total == 0 else values.set(~values.is_finite().fill_null(True), None)  # type: ignore[operator]


def file_marks(columns: Sequence[Numbers]) -> set[str]:
    return {column.own_mark for column in columns} - {""}


def decimal_mark(column: Numbers, in_file: set[str], given: str, usual: str, *, ask: bool) -> str:
    """`in_file` is what the file's columns show, `given` the user's word, `usual` the format's."""
    shown_by_file = next(iter(in_file)) if len(in_file) == 1 else ""
    own = column.own_mark
    if column.mixed:
        return given or own or shown_by_file or usual
    if not column.doubts:
        return own or "point"
    if own:
        # 1,234 beside 0.5 is over a thousand, unless a comma is a decimal mark elsewhere.
        other = OTHER[own]
        if other not in column.doubts or other in column.grouped or other not in in_file:
            return own
        mark = given
    else:
        mark = given or shown_by_file or (usual if set(column.doubts) == {usual} else "")
    if not mark and ask:
        raise _question(column, OTHER[own] if own else next(iter(column.doubts)))
    return mark


def _question(column: Numbers, mark: str) -> Question:
    cell = column.doubts[mark]
    read = cells.parse(pl.Series([cell])).row(0, named=True)
    labels = {
        "point": gettext_noop("The point is the decimal mark: {cell} is {value}"),
        "comma": gettext_noop("The comma is the decimal mark: {cell} is {value}"),
    }
    return Question(
        "decimal",
        [Choice(m, Message(text, cell=cell, value=float(read[m]))) for m, text in labels.items()],
        gettext_noop(
            "“{cell}” in the column “{column}” is ambiguous: nothing in the file shows whether it "
            "has a decimal mark or a thousands separator."
        ),
        cell=cell,
        column=excerpt(column.header),
    )
