"""The standard statement items, and what stands in for each when a firm lacks it."""

from collections.abc import Iterable, Iterator

from scoring.definition import Definition, Fallback, Item
from scoring.formulas import FormulaError, parse
from scoring.language import Message, gettext_noop

ITEMS: dict[str, str] = {
    "cash": gettext_noop("Cash and equivalents"),
    "current_investments": gettext_noop("Current financial investments"),
    "receivables": gettext_noop("Receivables"),
    "inventory": gettext_noop("Inventory"),
    "current_assets": gettext_noop("Current assets"),
    "non_current_assets": gettext_noop("Non-current assets"),
    "total_assets": gettext_noop("Total assets"),
    "construction_in_progress": gettext_noop("Construction in progress"),
    "fixed_assets": gettext_noop("Fixed assets"),
    "biological_assets": gettext_noop("Long-term biological assets"),
    "fixed_assets_cost": gettext_noop("Fixed assets at cost"),
    "accumulated_depreciation": gettext_noop("Accumulated depreciation"),
    "equity": gettext_noop("Equity"),
    "retained_earnings": gettext_noop("Retained earnings"),
    "long_term_liabilities": gettext_noop("Long-term liabilities"),
    "long_term_debt": gettext_noop("Long-term debt"),
    "short_term_debt": gettext_noop("Short-term debt"),
    "trade_payables": gettext_noop("Trade payables"),
    "current_liabilities": gettext_noop("Current liabilities"),
    "total_liabilities": gettext_noop("Total liabilities"),
    "net_sales": gettext_noop("Net sales"),
    "cost_of_goods_sold": gettext_noop("Cost of goods sold"),
    "gross_profit": gettext_noop("Gross profit"),
    "operating_profit": gettext_noop("Operating profit"),
    "interest_expense": gettext_noop("Interest expense"),
    "pre_tax_profit": gettext_noop("Profit before tax"),
    "ebit": gettext_noop("EBIT"),
    "net_income": gettext_noop("Net income"),
    "depreciation_amortization": gettext_noop("Depreciation and amortisation"),
    "ebitda": gettext_noop("EBITDA"),
    "operating_costs": gettext_noop("Operating costs"),
    "market_value": gettext_noop("Market value of equity"),
    "short_form": gettext_noop("Filed on the short form"),
}


def _item(key: str, exact: str = "", estimate: str = "") -> Item:
    fallbacks = (Fallback(formula=exact), Fallback(formula=estimate, estimate=True))
    return Item(key=key, fallbacks=tuple(each for each in fallbacks if each.formula))


STANDARD: tuple[Item, ...] = (
    _item("cash", estimate="current_assets - inventory - receivables - current_investments"),
    _item("current_investments", "0"),
    _item("non_current_assets", "total_assets - current_assets"),
    _item("equity", "total_assets - total_liabilities"),
    _item("long_term_liabilities", "total_liabilities - current_liabilities"),
    _item("total_liabilities", "total_assets - equity"),
    _item("gross_profit", "net_sales - cost_of_goods_sold"),
    _item("operating_profit", "ebit"),
    _item(
        "ebit",
        "pre_tax_profit + interest_expense",
        estimate="if(short_form == 1, pre_tax_profit, missing)",
    ),
    _item("ebitda", "ebit + depreciation_amortization"),
)


def item_name(key: str) -> Message | str:
    """A standard item's name, translated when shown; any other column's key."""
    return Message(ITEMS[key]) if key in ITEMS else key


def with_items(definition: Definition) -> Definition:
    """The definition holding exactly the item formulas it uses: its own, else the standard ones."""
    known = {item.key: item for item in (*STANDARD, *definition.items)}
    given = [v.key for v in definition.variables if not v.formula and not v.upstream]
    waiting = [*given, *_names(formula for _, formula in definition.formulas())]
    used: set[str] = set()
    while waiting:
        if (name := waiting.pop()) in known and name not in used:
            used.add(name)
            waiting.extend(_names(fallback.formula for fallback in known[name].fallbacks))
    return definition.replace(items=tuple(known[key] for key in sorted(used)))


def _names(formulas: Iterable[str]) -> Iterator[str]:
    for formula in formulas:
        try:
            yield from parse(formula).names
        except FormulaError:
            continue  # A draft's broken formula is the checker's to report.
