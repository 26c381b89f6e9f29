"""Units and currencies of money. A ratio of two amounts is true only if both are in one."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from scoring.formats.errors import Choice, Question, ReadError, excerpt
from scoring.formats.options import CHOICES
from scoring.formats.tables import money
from scoring.formats.tables.header_meanings import is_amount, is_money, word_set
from scoring.formats.tables.money import Money
from scoring.formats.tables.reading import Reading
from scoring.language import Message, Sentence
from scoring.table import FIRM_ID, TEXT

UNITS = {"ones": 1.0, "thousands": 1e3, "millions": 1e6, "billions": 1e9}
"""The answers to a question about the unit."""
SCALE = ":scale"
"""Suffix, while a table is read: the unit that a cell states itself."""
UNIT_HEADERS = word_set(
    "unit; units; unit of measure; scale; currency; reporting currency; currency code; "
    "multiplier; одиниця; одиниці; одиниця виміру; одиниці виміру; од. вим.; множник; валюта; "
    "валюта звітності"
)
_MULTIPLIED = Sentence(
    "table.unit_scaled", "“{column}” is multiplied by {factor}, to be in the others' unit."
)
_UNCLEAR = Sentence(
    "table.unit_unclear", "The unit of “{column}” is not clear from “{text}”. What is it in?"
)
_UNSTATED = Sentence(
    "table.unit_unstated",
    "“{other}” states its unit, but “{column}” has amounts that state none. What are those in?",
)


@dataclass
class Sums:
    """A column of money, and what the file says of it."""

    key: str
    header: str
    money: Money
    """From its header, or else from the title."""
    signs: set[str]
    """The currencies in its cells."""
    unit: float | None = None
    """That which it has been brought to, if it states one."""


def _question(text: Sentence, /, **words: str) -> Question:
    choices = [Choice(value, Message(label)) for value, label in CHOICES["unit"].items()]
    return Question("unit", choices, text, **{k: excerpt(v) for k, v in words.items()})


def check_currencies(stated: Sequence[tuple[str, set[str]]]) -> None:
    """`stated` has each column's currencies. Firms may differ, if their columns agree."""
    named = [(header, found) for header, found in stated if found]
    for header, found in named:
        if found != named[0][1]:
            raise ReadError(
                Sentence(
                    "table.currencies_differ",
                    "“{first}” is in {ours}, but “{second}” is in {theirs}. Give a firm's amounts "
                    "in one currency.",
                ),
                first=excerpt(named[0][0]),
                ours=sorted(named[0][1]),
                second=excerpt(header),
                theirs=sorted(found),
            )


def currencies_of(columns: Sequence[Sums], of_rows: set[str]) -> set[str]:
    """Refuses amounts that meet in a ratio and are in two currencies."""
    stated: list[tuple[str, set[str]]] = []
    for each in columns:
        if is_amount(each.key):
            stated += [(each.header, {code}) for code in sorted(each.money.currencies)]
            stated.append((each.header, each.signs))
    check_currencies(stated)
    return {code for _, found in stated for code in found} or of_rows


def in_rows(
    table: pl.DataFrame, keys: Sequence[str], answer: str
) -> tuple[pl.Series | None, set[str]]:
    """Each row's unit, and all the currencies, from columns headed "Unit" or "Currency"."""
    scales, codes = None, set[str]()
    for key in keys:
        of_currency = "currency" in key or "валют" in key
        numbers = None if of_currency else _numeric_units(table, key, answer)
        scales = scales if numbers is None else numbers
        texts = table[key + TEXT] if key + TEXT in table.columns else pl.Series(dtype=pl.String)
        words = {text: money.words_of(text) for text in texts.drop_nulls().unique().sort()}
        units = {text: money.read_unit(each) for text, each in words.items()}
        if not any(units.values()) and not any(map(money.looks_like_unit, words.values())):
            continue  # Such as a bank's business units.
        if not (answer or of_currency) and (odd := [t for t, unit in units.items() if not unit]):
            raise _question(_UNCLEAR, column=key, text=odd[0])
        named = {text: max(unit.currencies, default=None) for text, unit in units.items()}
        codes.update(filter(None, named.values()))
        if len(codes) > 1 and FIRM_ID in table.columns:
            check_firms(table[FIRM_ID], texts.replace_strict(named, default=None))
        sizes = {text: unit.scale if of_currency else unit.unit for text, unit in units.items()}
        if any(sizes.values()):
            scales = texts.replace_strict(sizes, default=None, return_dtype=pl.Float64)
            scales = scales if numbers is None else scales.fill_null(numbers)
    return scales, codes


def _numeric_units(table: pl.DataFrame, key: str, answer: str) -> pl.Series | None:
    """Units written as 1000 or 1000000. Numbers such as 1, 2 and 3 are a bank's business units."""
    if key not in table.columns:
        return None
    found = table[key].drop_nulls().unique().sort()
    odd = found.filter(~found.is_in(list(UNITS.values())))
    large = len(found) > len(odd) + (1.0 in found)
    if odd.is_empty():
        return table[key] if large or (len(found) and key + TEXT in table.columns) else None
    if not answer and (large or odd.is_in([0.0, 1e2, 1e4, 1e5, 1e7]).all()):  # 0 was "000".
        raise _question(_UNCLEAR, column=key, text=f"{odd[0]:.10g}")
    return None


def check_firms(firms: pl.Series, codes: pl.Series) -> None:
    pairs = pl.DataFrame({"firm": firms, "code": codes}).drop_nulls().unique(maintain_order=True)
    twice = pairs.filter(pl.col("firm").is_duplicated()).sort("firm", maintain_order=True)
    check_currencies([(firm, {code}) for firm, code in twice.head(2).iter_rows()])


def in_one_unit(
    table: pl.DataFrame,
    columns: Sequence[Sums],
    of_rows: pl.Series | None,
    answer: str,
    warnings: list[Message],
) -> tuple[pl.DataFrame, float | None]:
    """Bring all sums to the commonest unit, and give it. None if the file states none.

    A cell's own unit comes first, then its header's or title's, its row's, and the user's `answer`.
    """
    cells = [each.key + SCALE for each in columns if each.key + SCALE in table.columns]
    if not (cells or answer or of_rows is not None or any(c.money or c.signs for c in columns)):
        return table, None
    columns = [each for each in columns if table[each.key].count()]
    amounts = [each for each in columns if is_amount(each.key)]
    for each in columns if amounts else ():
        if each.money.unclear and not answer:
            raise _question(_UNCLEAR, column=each.header, text=each.money.unclear)
    scales = {each.key: _scales(table, each, of_rows, UNITS.get(answer)) for each in columns}
    found = {
        key: table.select(scale.filter(pl.col(key) != 0).unique(maintain_order=True)).to_series()
        for key, scale in scales.items()
    }
    stated = [each for each in amounts if found[each.key].count()]
    if stated and (silent := [each for each in amounts if found[each.key].has_nulls()]):
        raise _question(_UNSTATED, column=silent[0].header, other=stated[0].header)
    counted = Counter(s for each in stated or columns for s in found[each.key].drop_nulls())
    if not counted:
        signed = amounts and all(each.signs for each in amounts)
        unit = 1.0 if signed else next((e.money.unit for e in amounts), None)
        return table.drop(cells), unit
    headed = Counter(each.money.unit for each in stated if each.money.unit)
    usual = (headed or counted).most_common(1)[0][0]
    if cells and not headed:
        usual = UNITS.get(answer, 1.0)
    for each in columns:
        each.unit = usual if found[each.key].count() else None
        if others := [scale for scale in found[each.key].drop_nulls() if scale != usual]:
            scaled = pl.col(each.key) * scales[each.key].fill_null(usual) / usual
            table = table.with_columns(scaled)
            if len(found[each.key]) == 1 and each.key + SCALE not in cells:
                factor = others[0] / usual
                warnings.append(Message(_MULTIPLIED, column=excerpt(each.header), factor=factor))
    return table.drop(cells), usual if stated or not amounts else None


def other_sums(columns: Sequence[Sums], unit: float | None) -> dict[str, float]:
    """After `in_one_unit`. An exposure that states no unit is in that of the amounts beside it."""
    units = {c.key: c.unit or (unit if is_money(c.key) else None) for c in columns}
    return {key: own for key, own in units.items() if own and not is_amount(key)}


def _scales(
    table: pl.DataFrame, column: Sums, of_rows: pl.Series | None, answer: float | None
) -> pl.Expr:
    """Each cell's unit, or null."""
    unit = column.money.unit
    # Under "UAH", a row that says "thousands" is in thousands.
    rows_first = of_rows is not None and not column.money.scale
    sources = [
        pl.col(column.key + SCALE) if column.key + SCALE in table.columns else None,
        pl.lit(of_rows) if rows_first else None,
        pl.repeat(unit or (answer if is_money(column.key) else None), pl.len(), dtype=pl.Float64),
    ]
    return pl.coalesce(source for source in sources if source is not None)


def share_unit(parts: Sequence[tuple[str, Reading]], warnings: list[Message]) -> None:
    """Files or sheets are brought to the first's unit. One that states none must not meet them."""
    for place, (name, part) in enumerate(parts):
        if part.currencies:
            for other, earlier in parts[:place]:
                if earlier.currencies not in (set(), part.currencies) and _meet(earlier, part):
                    check_currencies([(other, earlier.currencies), (name, part.currencies)])
    stated = [(name, part, part.unit) for name, part in parts if part.unit]
    for name, part in parts:
        if stated and not part.unit and _has_amounts(part):
            for other, known, _ in stated:
                if _has_amounts(known) and _meet(known, part):
                    raise _question(_UNSTATED, column=name, other=other)
    for name, part, unit in stated:
        if unit != (usual := stated[0][2]):
            others = [key for key, own in part.sums.items() if own == unit]
            sums = [key for key in part.table.columns if is_money(key) or key in others]
            part.sums |= dict.fromkeys(others, usual)
            part.table, part.unit = part.table.with_columns(pl.col(sums) * unit / usual), usual
            warnings.append(Message(_MULTIPLIED, column=name, factor=unit / usual))


def tell_money(whole: Reading, parts: Sequence[tuple[str, Reading]]) -> None:
    """What `whole` is in, once `share_unit` has brought its parts together."""
    whole.unit = next((part.unit for _, part in parts if part.unit), None)
    whole.currencies = {code for _, part in parts for code in part.currencies}
    whole.sums = {key: unit for _, part in parts for key, unit in part.sums.items()}
    if whole.unit:
        whole.unstated = [name for name, part in parts if not part.unit and _has_amounts(part)]


def _has_amounts(part: Reading) -> bool:
    return any(is_amount(column.name) and column.count() for column in part.table)


def _meet(first: Reading, second: Reading) -> bool:
    if first.numbered or second.numbered:
        return False
    ours, theirs = (part.table[FIRM_ID].str.strip_chars_start("0") for part in (first, second))
    return bool(ours.is_in(theirs.implode()).any())
