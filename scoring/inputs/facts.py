"""The flags that follow from a firm's data alone, whether or not the rule base reads it."""

from collections.abc import Iterator
from functools import reduce

import numpy as np
import polars as pl

from scoring import flags, table
from scoring.arrays import Floats, Mask
from scoring.definition import Definition, Step, Variable
from scoring.flags import Raised
from scoring.inputs.columns import Columns
from scoring.inputs.given import Given, headers, read_given
from scoring.inputs.readings import variable_headers
from scoring.inputs.unit_doubt import unit_doubts
from scoring.language import decode

_BANKRUPT = Variable(
    key="declared_bankrupt",
    aliases=("Визнано банкрутом",),
    steps=(
        Step(value=0, name="no", aliases=("false", "ні")),
        Step(value=1, name="yes", aliases=("true", "так")),
    ),
)
_DAYS_LATE = Variable(
    key="worst_arrears_days", aliases=("Worst arrears in days", "Найбільше прострочення в днях")
)
_CONDUCT = (_BANKRUPT, _DAYS_LATE)
"""Read for the flags' sake under every rule base."""
_BALANCE = (
    *("total_assets", "current_assets", "non_current_assets", "equity"),
    *("total_liabilities", "current_liabilities", "long_term_liabilities"),
)
_MOST_MARKET_TO_ASSETS = 300
_COSTS = (
    *("cost_of_goods_sold", "interest_expense", "operating_costs"),
    *("depreciation_amortization", "accumulated_depreciation"),
)
_EQUITY_SHARES = {
    "equity_to_assets": "equity / total_assets",
    "equity_to_liabilities": "equity / total_liabilities",
}
ROUNDING = 0.005
"""The share of total assets by which named items may miss their total. Their unit is unknown."""


def conduct_columns() -> dict[str, set[str]]:
    """Their keys, and the words that each may hold."""
    return {
        name: {word for step in variable.steps for word in (step.name, *step.aliases)}
        for variable in _CONDUCT
        for name in headers(variable, {})
    }


def with_restated(filed: pl.DataFrame, corrected: pl.DataFrame) -> pl.DataFrame:
    """`corrected`, marked where a total of its balance sheet is not the one that was filed."""
    changes = [filed[name] != corrected[name] for name in _BALANCE if name in filed.columns]
    restated = reduce(pl.Series.__or__, changes).fill_null(False) if changes else None
    if restated is None or not restated.any():
        return corrected
    return corrected.with_columns(restated.alias(table.RESTATED))


def facts(definition: Definition, columns: Columns) -> Raised:
    raised: Raised = {}
    _tell_reader_notes(raised, columns)
    figures = _Figures(definition, columns)
    with np.errstate(all="ignore"):
        equity = _either(figures["equity"], figures["total_assets"] - figures["total_liabilities"])
        bankrupt, unread_word = figures.conduct(_BANKRUPT)
        days_late, unread_days = figures.conduct(_DAYS_LATE)
        found = {
            flags.BANKRUPT: bankrupt > 0,
            flags.ARREARS: days_late > flags.MOST_DAYS_LATE,
            flags.CONDUCT_UNREAD: unread_word | unread_days,
            flags.NEGATIVE_EQUITY: _either(equity, figures.equity_share()) < 0,
            flags.NO_SALES: figures["net_sales"] <= 0,
            flags.NEGATIVE_COST: reduce(np.logical_or, (figures[key] < 0 for key in _COSTS)),
            flags.UNBALANCED: _unbalanced(figures),
            # A market value is often quoted in dollars beside statements in thousands.
            flags.UNIT_DOUBT: figures["market_value"] / figures["total_assets"]
            > _MOST_MARKET_TO_ASSETS,
        }
        if dated := columns.dated_firms():
            leaps = unit_doubts(*dated, figures.__getitem__)
            found[flags.UNIT_DOUBT] = found[flags.UNIT_DOUBT] | leaps
    for flag, rows in found.items():
        # A damaged row's cells may be shifted, and then say nothing of the firm.
        flags.add(raised, flag, rows & ~columns.damaged)
    return raised


def _tell_reader_notes(raised: Raised, columns: Columns) -> None:
    told = [
        (flags.BY_NOTE.get(message.template.identifier, flags.DATA_DOUBT), rows)
        for stored, rows in columns.remarks(table.NOTE).items()
        for message in decode(stored)
    ]
    for codes, rows in columns.remarks(table.FLAGS).items():
        told += [(flag, rows) for flag in flags.split(codes)]
    for flag, rows in told:
        if flag:
            raised.setdefault(flag, np.zeros(columns.size, np.bool_))[rows] = True
    # The reader judged the form as it was filed. Once corrected, it is judged by its items.
    if flags.UNBALANCED in raised:
        raised[flags.UNBALANCED] &= ~columns.flags(table.RESTATED)


def _unbalanced(figures: "_Figures") -> Mask:
    assets, debts = figures["total_assets"], figures["total_liabilities"]
    slack = ROUNDING * np.abs(assets)
    current, fixed = figures["current_assets"], figures["non_current_assets"]
    short, long = figures["current_liabilities"], figures["long_term_liabilities"]
    # No item holds line 1200, and the first release did not keep it. It may fill a form's gap.
    known = np.isnan(figures["short_form"]) | ~np.isnan(figures["line_1300"])
    for_sale = _either(figures["line_1200"], np.where(known, 0, np.nan))
    debts_in_all = _either(debts, short + long + _or_zero(figures["line_1700"]))
    claims = figures["equity"] + debts_in_all + _or_zero(figures["line_1800"])
    found: Mask = (
        (np.abs(assets - claims) > slack)
        | (np.abs(assets - current - fixed - for_sale) > slack)
        | (_or_zero(current) + _or_zero(fixed) - np.abs(assets) > slack)
        | (_or_zero(short) + _or_zero(long) - np.abs(debts) > slack)
    )
    return found


def _equity_shares(definition: Definition) -> Iterator[str]:
    for each in definition.family():
        yield from (v.key for v in each.variables if v.formula in _EQUITY_SHARES.values())


def _either(first: Floats, second: Floats) -> Floats:
    blank = np.isnan(first)
    return np.where(blank, second, first) if blank.any() else first


def _or_zero(values: Floats) -> Floats:
    return _either(values, np.zeros(1))


class _Figures:
    """Cells as they were given, under their standard headers or a rule base's own."""

    def __init__(self, definition: Definition, columns: Columns) -> None:
        self.definition, self.columns = definition, columns

    def __getitem__(self, key: str) -> Floats:
        """One NaN for a column that is absent, so that sums over it cost nothing."""
        own = [self.columns.cells(key).numbers] if key in self.columns else []
        found = [*own, *(given.quantity.values for given in self._own(key))]
        return reduce(_either, found) if found else np.full(1, np.nan)

    def equity_share(self) -> Floats:
        """A ready-made ratio that has the sign of the equity, whatever a rule base calls it."""
        keys = dict.fromkeys((*_EQUITY_SHARES, *_equity_shares(self.definition)))
        return reduce(_either, (self[key] for key in keys))

    def conduct(self, variable: Variable) -> tuple[Floats, Mask]:
        """The worst value, if two columns hold it, and the rows whose text gave none."""
        standard = read_given(variable, headers(variable, {}), self.columns, {})
        found = [*([standard] if standard else []), *self._own(variable.key)]
        worst = reduce(np.fmax, (given.quantity.values for given in found), np.full(1, np.nan))
        filled = reduce(np.logical_or, (given.rows for given in found), np.zeros(1, np.bool_))
        return worst, filled & np.isnan(worst)

    def _own(self, key: str) -> Iterator[Given]:
        for each in self.definition.family():
            for variable in (v for v in each.variables if v.key == key):
                names = variable_headers(each)[key]
                if given := read_given(variable, names, self.columns, each.spellings):
                    yield given
