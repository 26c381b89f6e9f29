"""Statement items and plain columns, with the fallbacks that stand in for blank ones."""

from collections.abc import Iterable

import numpy as np

from scoring import remarks
from scoring.arrays import Mask
from scoring.definition import Item
from scoring.formulas import parse
from scoring.inputs.arithmetic import calculate
from scoring.inputs.columns import Columns
from scoring.inputs.quantity import Fault, Quantity
from scoring.items import item_name
from scoring.language import keyed
from scoring.names import column_key
from scoring.remarks import Remark
from scoring.table import ESTIMATE, PARTIAL

Asking = frozenset[str]


class Statement:
    """Each item's values: its own cells, and its fallbacks where those are blank."""

    def __init__(self, items: Iterable[Item], columns: Columns) -> None:
        self.columns = columns
        self.items = {item.key: item for item in items}
        self.fallback_rows: dict[str, list[Mask]] = {}
        """For an item that was asked for, the rows that each of its fallbacks filled."""
        self._known: dict[tuple[str, Asking], Quantity] = {}

    def item(self, name: str, asking: Asking = frozenset()) -> Quantity:
        """`asking` holds the items being derived, since equity and liabilities give each other."""
        if (name, asking) not in self._known:
            found = self._cells(name)
            blank = np.isnan(found.values)
            if name in self.items and name not in asking and blank.any():
                self._derive(found, self.items[name], asking)
                blank = np.isnan(found.values)
            remarks.mark(found.causes, Remark(remarks.BLANK, keyed(item_name(name), name)), blank)
            self._known[name, asking] = found
        return self._known[name, asking]

    def _cells(self, name: str) -> Quantity:
        column = column_key(name)
        if column not in self.columns:
            return Quantity(np.full(self.columns.size, np.nan))
        cells = self.columns.cells(column)
        found = Quantity(cells.numbers)
        for suffix, note in ((ESTIMATE, remarks.ESTIMATED), (PARTIAL, remarks.PARTIAL)):
            if column + suffix in self.columns:
                rows = self.columns.flags(column + suffix) & ~np.isnan(cells.numbers)
                remarks.mark(found.notes, Remark(note, item_name(name)), rows)
        if cells.texts:
            bad = np.zeros(self.columns.size, np.bool_)
            bad[np.concatenate(list(cells.texts.values()))] = True
            found.blame(Fault("text", column), bad)
        return found

    def _derive(self, found: Quantity, item: Item, asking: Asking) -> None:
        filled = []
        for fallback in item.fallbacks:
            derived = calculate(
                parse(fallback.formula).tree,
                lambda name: self.item(name, asking | {item.key}),
                self.columns,
            )
            usable = ~np.isnan(derived.values) | derived.faulty
            rows = np.isnan(found.values) & ~found.faulty & usable
            found.fill(derived, rows)
            if fallback.estimate:
                remarks.mark(found.notes, Remark(remarks.ESTIMATED, item_name(item.key)), rows)
            filled.append(rows)
        found.causes.clear()
        if not asking:
            self.fallback_rows[item.key] = filled
