"""A column's numbers, held back until its decimal mark is chosen."""

import math
import re
from collections import Counter
from collections.abc import Collection
from typing import NamedTuple

import polars as pl

from scoring.formats.tables import cells
from scoring.formats.tables.sheets import shown

OTHER = {"point": "comma", "comma": "point"}
_SIGNS = {"point": ".", "comma": ","}
_SAMPLES = 3
_GLANCE = 200
_FRACTION = re.compile("-?[0-9]+([.,])[0-9]+")
_AMBIGUOUS = re.compile("-?[1-9][0-9]{0,2}[.,][0-9]{3}")
_POINT, _COMMA = pl.col("point"), pl.col("comma")
_SAID = pl.col("text").is_not_null()
_DOUBTFUL = (_POINT != _COMMA).fill_null(False)


class Values(NamedTuple):
    """A column's cells, sorted into numbers and the kinds of text."""

    numbers: pl.Series
    texts: pl.Series | None
    percent: pl.Series | None
    errors: pl.Series | None
    """Spreadsheet errors, which are among the `texts` too."""
    unknown: pl.Series | None
    """Blanks that are spelled as "n/a" or the like."""
    scales: pl.Series | None = None
    """The unit that a cell states itself, as 480M does. Its number is then 480."""


class Numbers:
    """Takes a column in blocks, and keeps as text only the cells that are not plain numbers."""

    def __init__(
        self,
        header: str,
        labels: Collection[str] = (),
        given: str = "",
        *,
        money: bool = False,
        ratio: bool = False,
    ) -> None:
        self.header, self.labels, self.given, self.money = header, labels, given, money
        self.ratio = ratio and not any(re.search("[0-9].?[xх]$", label) for label in labels)
        """It may hold 1.5x, which is then no name of a step."""
        self.votes: Counter[str] = Counter()
        """How many cells are numbers under one decimal mark only."""
        self.grouped: set[str] = set()
        """The marks that are seen to set off thousands."""
        self.doubts: dict[str, str] = {}
        """For each mark, the first cell such as 1,234 that it leaves in doubt."""
        self.samples: dict[int, str] = {}
        self.currencies: set[str] = set()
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
            plain = column.cast(pl.Float64).fill_nan(None)
            if self.votes["point"]:
                self.votes["point"] += plain.count()
        self._plain.append(plain)
        self.size += len(column)

    def _plain_numbers(self, column: pl.Series) -> pl.Series:
        """The quick way, for a block that shows its decimal mark at once and never the other."""
        mark = _evident_mark(column)
        mark = "" if self.given and mark != self.given else mark
        if mark == "point":
            plain = _finite(column.cast(pl.Float64, strict=False))
            unread = column.filter(plain.is_null()) if plain.has_nulls() else column.clear()
            pure = not unread.str.contains(",", literal=True).any()
        elif pure := mark == "comma" and not column.str.contains(".", literal=True).any():
            text = column.str.replace(",", ".", literal=True)
            plain = _finite(text.cast(pl.Float64, strict=False))
        if not pure:
            return column.cast(pl.Int64, strict=False).cast(pl.Float64)
        self.votes[mark] += plain.count()
        return plain

    def _add_odd(self, column: pl.Series, places: pl.Series) -> None:
        odd = cells.parse(column.gather(places), self.labels, money=self.money, ratio=self.ratio)
        odd = odd.with_columns(place=places + self.size).filter(_SAID | pl.col("unknown"))
        for mark, other in OTHER.items():
            only = odd["text"].filter(odd[mark].is_not_null() & odd[other].is_null())
            self.votes[mark] += len(only)
            if len(only) and only.str.contains(_SIGNS[other], literal=True).any():
                self.grouped.add(other)
        self._odd.append(odd)
        figures = odd["text"].filter(odd["point"].is_not_null() | odd["comma"].is_not_null())
        if figures.is_empty():
            return
        self.currencies |= cells.currencies(figures.filter(figures.str.contains(r"[\p{L}\p{Sc}]")))
        doubtful = odd.filter(_DOUBTFUL)["text"]
        if doubtful.is_empty():
            return
        for mark, sign in _SIGNS.items():
            if len(found := doubtful.filter(doubtful.str.contains(rf"[0-9]\{sign}[0-9]"))):
                self.doubts.setdefault(mark, found[0])

    @property
    def plain_type(self) -> pl.DataType | None:
        """What a CSV parser may read the next block as, to the same effect as `add`."""
        if self._odd or self.votes["comma"]:
            return None
        return pl.Float64() if self.votes["point"] else pl.Int64()

    @property
    def own_mark(self) -> str:
        """The decimal mark of most of its cells; "" if they do not say."""
        point, comma = self.votes["point"], self.votes["comma"]
        return "point" if point > comma else "comma" if comma > point else ""

    @property
    def mixed(self) -> bool:
        return bool(self.votes["point"] and self.votes["comma"])

    def cell_currencies(self) -> pl.DataFrame:
        """The `place` and `code` of each number that names a currency. Ask before `values`."""
        odd = pl.concat(self._odd).filter(_POINT.is_not_null() | _COMMA.is_not_null())
        return pl.concat(
            odd.filter(cells.in_currency(odd["text"], code)).select("place", code=pl.lit(code))
            for code in sorted(self.currencies)
        )

    def values(self, mark: str) -> Values:
        numbers = pl.concat(self._plain) if self._plain else pl.Series(dtype=pl.Float64)
        self._plain.clear()
        if not any(odd.height for odd in self._odd):
            return Values(numbers, None, None, None, None)
        # Where both marks are in use, nothing can vouch for a cell such as 1,234.
        trusted = ~_DOUBTFUL if self.mixed or not mark else pl.lit(True)
        value = pl.col(mark) if mark else pl.when(_POINT == _COMMA).then(_POINT)
        odd = pl.concat(self._odd).with_columns(value=pl.when(trusted).then(value))
        self._odd.clear()
        read, unread = odd.filter(odd["value"].is_not_null()), odd.filter(odd["value"].is_null())
        return Values(
            numbers.rechunk().scatter(read["place"], read["value"]) if read.height else numbers,
            self._spread(unread, "text", unread["text"].is_not_null()),
            self._spread(read, "percent", read["percent"]),
            self._spread(unread, "error", unread["error"]),
            self._spread(unread, "unknown", unread["unknown"]),
            self._spread(read, "scale", read["scale"].is_not_null()),
        )

    def _spread(self, odd: pl.DataFrame, name: str, rows: pl.Series) -> pl.Series | None:
        if not rows.any():
            return None
        odd = odd.filter(rows)
        places = pl.repeat(None, self.size, dtype=pl.UInt32, eager=True)
        return odd[name].gather(places.scatter(odd["place"], pl.int_range(odd.height, eager=True)))


def _evident_mark(column: pl.Series) -> str:
    for cell in column.drop_nulls().head(_GLANCE).to_list():
        if (found := _FRACTION.fullmatch(cell)) and not _AMBIGUOUS.fullmatch(cell):
            return "point" if found[1] == "." else "comma"
    return ""


def _finite(values: pl.Series) -> pl.Series:
    """NaN, inf and 1e999 go the long way."""
    if math.isfinite(values.sum()):
        return values
    return values.set(~values.is_finite().fill_null(True), None)
