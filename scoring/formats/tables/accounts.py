"""What the reader established about each file, in a sentence."""

from collections.abc import Sequence
from typing import NamedTuple

import polars as pl

from scoring.formats.errors import excerpt
from scoring.formats.tables.ownership import Part, form_of, forms_in, is_of_one_firm
from scoring.formats.tables.reading import Reading
from scoring.language import Message, Sentence, wordless
from scoring.table import FIRM_ID, FIRM_NAME, HISTORY, MONTHS, ORIGIN, PERIOD, PERIOD_END, SOURCE

_LISTED = 50
_UNITS = {
    1.0: Sentence("account.ones", "amounts in whole units of {currency}"),
    1e3: Sentence("account.thousands", "amounts in thousands of {currency}"),
    1e6: Sentence("account.millions", "amounts in millions of {currency}"),
    1e9: Sentence("account.billions", "amounts in billions of {currency}"),
}


class Account(NamedTuple):
    """What is known of a part before it joins the others."""

    name: str
    whose: list[Message]
    flow: str
    """One of its columns of sales, costs or profits, if it has any."""
    money: list[Message]


def opened(parts: Sequence[Part]) -> list[Account]:
    return [_opened(name, part) for name, part in parts if not part.accounts]


def closed(accounts: list[Account], reading: Reading) -> list[Message]:
    """The months are known only once the parts are joined and annualised."""
    said = list(reading.accounts)
    for name, whose, flow, money in accounts[:_LISTED]:
        facts = [*whose, *([_months(reading.table, name, flow)] if flow else []), *money]
        whole = facts[0]
        for fact in facts[1:]:
            whole = Message(wordless("{first}; {second}"), first=whole, second=fact)
        pattern = "{name}: {said}." if name else "{said}."
        said.append(Message(wordless(pattern), name=excerpt(name, 140), said=whole))
    if (unlisted := len(accounts) - _LISTED) > 0:
        text = Sentence("account.further", "Further files that are not listed: {count}.")
        said.append(Message(text, count=unlisted))
    return said


def _real(table: pl.DataFrame) -> pl.DataFrame:
    if HISTORY not in table.columns or table[HISTORY].fill_null(False).all():
        return table
    return table.filter(~pl.col(HISTORY).fill_null(False))


def _opened(name: str, part: Reading) -> Account:
    table = _real(part.table)
    flow = next((c.name for c in table if form_of(c.name) == "income" and c.count()), "")
    money = [_money(part)] if forms_in(table) else []
    return Account(name, [_firms(table, part), _periods(table)], flow, money)


def _firms(table: pl.DataFrame, part: Reading) -> Message:
    if part.numbered:
        text = Sentence("account.numbered", "no firm is named (rows: {count})")
        return Message(text, count=table.height)
    if not is_of_one_firm(table):
        return Message(
            Sentence("account.firms", "several firms (rows: {count})"), count=table.height
        )
    firm = excerpt(table[FIRM_ID][0])
    if part.unnamed:
        return Message(Sentence("account.unnamed", "an unnamed firm, called “{firm}”"), firm=firm)
    if FIRM_NAME in table.columns and (name := excerpt(table[FIRM_NAME][0] or firm)) != firm:
        firm = f"{firm} ({name})"
    return Message(Sentence("account.firm", "the firm {firm}"), firm=firm)


def _periods(table: pl.DataFrame) -> Message:
    first, last = table[PERIOD_END].min(), table[PERIOD_END].max()
    if first is None:
        if (table[PERIOD] != "").any():
            return Message(Sentence("account.undated", "periods that are not dates"))
        return Message(Sentence("account.no_period", "no period"))
    if first == last:
        return Message(Sentence("account.period", "the period that ends on {end}"), end=str(last))
    text = Sentence("account.periods", "periods that end from {first} to {last}")
    return Message(text, first=str(first), last=str(last))


def _months(table: pl.DataFrame, name: str, flow: str) -> Message:
    months = [12]
    if MONTHS in table.columns:
        own = pl.col(flow).is_not_null()
        if sources := [each for each in (flow + ORIGIN, SOURCE) if each in table.columns]:
            own &= pl.coalesce(sources) == name
        found = _real(table).select(pl.col(MONTHS).filter(own).fill_null(12).unique().sort())
        months = found.to_series().to_list() or months
    text = Sentence("account.months", "months that sales and profits cover: {months}")
    return Message(text, months=months)


def _money(part: Reading) -> Message:
    codes = sorted(part.currencies)
    if part.unit in _UNITS:
        unnamed = Message(Sentence("account.no_currency", "an unstated currency"))
        return Message(_UNITS[part.unit], currency=codes or unnamed)
    if codes:
        text = Sentence("account.currency", "amounts in {currency}, with no unit stated")
        return Message(text, currency=codes)
    return Message(Sentence("account.no_unit", "no unit or currency is stated"))
