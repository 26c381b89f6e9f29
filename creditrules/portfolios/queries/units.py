"""A portfolio keeps its amounts in one unit and currency. Later files are brought to it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import polars as pl
from django.utils.translation import gettext as _

from creditrules.errors import Conflict
from creditrules.portfolios.models import Portfolio, Upload
from creditrules.portfolios.storage.results import EXPOSURE
from scoring.formats.errors import Choice, excerpt
from scoring.formats.options import CHOICES
from scoring.formats.tables import Question, ReadError, Reading
from scoring.formats.tables.header_meanings import is_amount
from scoring.language import Message, Sentence

_NAMES = {
    1.0: Sentence("upload.in_ones", "in whole units"),
    1e3: Sentence("upload.in_thousands", "in thousands"),
    1e6: Sentence("upload.in_millions", "in millions"),
    1e9: Sentence("upload.in_billions", "in billions"),
}
_KEPT = Sentence("portfolio.unit", "The portfolio's amounts are {unit}.")
_KEPT_IN = Sentence("portfolio.money", "The portfolio's amounts are {unit} ({currencies}).")
TYPED = Sentence(
    "upload.typed_unit", "The amounts that were typed are taken to be {ours}, like the portfolio's."
)
_CONVERTED = Sentence(
    "upload.unit_converted",
    "Amounts {theirs} are converted to be {ours}, like the portfolio's. Ratios are not touched.",
)
_COLUMN_CONVERTED = Sentence(
    "upload.column_converted", "“{column}” is converted to be {ours}, like the portfolio's amounts."
)
_FILE_SILENT = Sentence(
    "upload.unit_not_stated",
    "The file states no unit. Its amounts are taken to be {ours}, like the portfolio's.",
)
_PART_SILENT = Sentence(
    "upload.part_unit_not_stated",
    "“{name}” states no unit, and is taken to be {ours}, like the portfolio's amounts.",
)
_WHICH_UNIT = Sentence(
    "upload.which_unit",
    "“{name}” states no unit. The portfolio's amounts are {ours}, and the other files' are not. "
    "What is it in?",
)
_PORTFOLIO_SILENT = Sentence(
    "upload.portfolio_unit_unknown",
    "These amounts are {theirs}, but no unit is recorded for the portfolio's. Nothing is "
    "converted: they are taken to be in one unit.",
)
_BOTH_SILENT = Sentence(
    "upload.no_unit_stated",
    "Neither the file nor the portfolio states a unit. Their amounts are taken to be in one.",
)
_CURRENCY_SILENT = Sentence(
    "upload.currency_not_stated",
    "The file states no currency. Its amounts are taken to be in the portfolio's: {currencies}.",
)
_CURRENCY_UNKNOWN = Sentence(
    "upload.portfolio_currency_unknown",
    "These amounts are in {currencies}. No currency is recorded for the portfolio's, which are "
    "taken to be in the same.",
)


@dataclass(frozen=True)
class Money:
    """The unit and currencies that stored amounts are known to be in."""

    unit: float | None = None
    currencies: frozenset[str] = frozenset()

    @classmethod
    def of(cls, reading: Mapping[str, Any]) -> "Money":
        """From an upload's `reading`."""
        if kept := reading.get("money"):
            return cls(kept["unit"], frozenset(kept["currencies"]))
        # The first release recorded none, but the forms prescribe theirs.
        is_filing = reading.get("facts", {}).get("format") == "XML"
        return cls(1e3, frozenset({"UAH"})) if is_filing else cls()

    @classmethod
    def of_uploads(cls, uploads: Iterable[Upload]) -> "Money":
        """The first that is known of each, oldest upload first."""
        known = [cls.of(upload.reading) for upload in uploads]
        return cls(
            next((each.unit for each in known if each.unit), None),
            next((each.currencies for each in known if each.currencies), frozenset()),
        )

    @classmethod
    def of_portfolio(cls, portfolio: Portfolio) -> "Money":
        return cls.of_uploads(portfolio.revision.uploads if portfolio.revision else ())

    @property
    def sentence(self) -> Message | None:
        if not self.unit:
            return None
        if not self.currencies:
            return Message(_KEPT, unit=_name(self.unit))
        return Message(_KEPT_IN, unit=_name(self.unit), currencies=sorted(self.currencies))

    def as_json(self) -> dict[str, Any]:
        return {"unit": self.unit, "currencies": sorted(self.currencies)}


@dataclass(frozen=True)
class Converted:
    table: pl.DataFrame
    money: Money
    warnings: list[Message]


def in_portfolio_unit(reading: Reading, earlier: Sequence[Upload]) -> Converted:
    """The table as it joins these uploads. Raises ReadError for another currency."""
    ours, table = Money.of_uploads(earlier), reading.table
    _check_currencies(Money(currencies=frozenset(reading.currencies)), ours)
    amounts = _amounts(table.columns)
    unit = reading.unit
    sums = {key: own for key, own in reading.sums.items() if key in table.columns}
    warnings = []
    if amounts and any(_amounts(upload.columns) for upload in earlier):
        warnings = _assumptions(Money(unit, frozenset(reading.currencies)), ours)
    if target := ours.unit:
        silent = [excerpt(name) for name in reading.unstated[:1]]
        if silent and unit != target:
            choices = [Choice(value, Message(label)) for value, label in CHOICES["unit"].items()]
            raise Question("unit", choices, _WHICH_UNIT, name=silent[0], ours=_name(target))
        if EXPOSURE in table.columns and EXPOSURE not in sums and (unit or not amounts):
            silent.append(EXPOSURE)
        warnings += [Message(_PART_SILENT, name=name, ours=_name(target)) for name in silent]
        if amounts and unit and unit != target:
            table = _scaled(table, amounts, unit, target)
            warnings.insert(0, Message(_CONVERTED, theirs=_name(unit), ours=_name(target)))
        for key, own in sums.items():
            if own != target:
                table = _scaled(table, [key], own, target)
                warnings.append(Message(_COLUMN_CONVERTED, column=key, ours=_name(target)))
    stored = Money(unit and (ours.unit or unit), frozenset(reading.currencies))
    return Converted(table, stored, warnings)


def typed_warnings(upload: Upload, earlier: Iterable[Upload]) -> list[Message]:
    """Figures from a form or from JSON have no way to state a unit."""
    if upload.reading or not (_amounts(upload.columns) or EXPOSURE in upload.columns):
        return []
    unit = Money.of_uploads(earlier).unit
    return [Message(TYPED, ours=_name(unit))] if unit else []


def check_money(upload: Upload, earlier: Iterable[Upload]) -> None:
    """Someone may have given the portfolio its unit since the files were read."""
    theirs, ours = Money.of(upload.reading), Money.of_uploads(earlier)
    other_unit = theirs.unit and ours.unit and theirs.unit != ours.unit
    if other_unit or (ours.currencies and theirs.currencies - ours.currencies):
        raise Conflict(_("Others keep changing this portfolio. Nothing was stored: try again."))


def _check_currencies(theirs: Money, ours: Money) -> None:
    if ours.currencies and not theirs.currencies <= ours.currencies:
        raise ReadError(
            Sentence(
                "upload.other_currency",
                "The file's amounts are in {theirs}, but the portfolio's are in {ours}. Convert "
                "them, or put them in a portfolio of their own.",
            ),
            theirs=sorted(theirs.currencies),
            ours=sorted(ours.currencies),
        )


def _assumptions(theirs: Money, ours: Money) -> list[Message]:
    found = []
    if ours.unit and not theirs.unit:
        found.append(Message(_FILE_SILENT, ours=_name(ours.unit)))
    elif theirs.unit and not ours.unit:
        found.append(Message(_PORTFOLIO_SILENT, theirs=_name(theirs.unit)))
    elif not theirs.unit:
        found.append(Message(_BOTH_SILENT))
    if ours.currencies and not theirs.currencies:
        found.append(Message(_CURRENCY_SILENT, currencies=sorted(ours.currencies)))
    elif theirs.currencies and not ours.currencies:
        found.append(Message(_CURRENCY_UNKNOWN, currencies=sorted(theirs.currencies)))
    return found


def _amounts(columns: Iterable[str]) -> list[str]:
    return [key for key in columns if is_amount(key)]


def _scaled(table: pl.DataFrame, keys: list[str], unit: float, target: float) -> pl.DataFrame:
    # By a whole number either way, since 0.001 is not exact and a bound may be met exactly.
    if unit > target:
        return table.with_columns(pl.col(keys) * (unit / target))
    divisor = pl.repeat(target / unit, table.height, eager=True)
    return table.with_columns(table[key] / divisor for key in keys)


def _name(unit: float) -> Message | str:
    return Message(_NAMES[unit]) if unit in _NAMES else f"× {unit:g}"
