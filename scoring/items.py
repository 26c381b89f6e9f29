"""The standard statement items, and what stands in for each when a firm lacks it."""

from collections.abc import Iterable, Iterator

from scoring.definition import Definition, Fallback, Item
from scoring.formulas import FormulaError, parse
from scoring.language import Message, Sentence

ITEMS: dict[str, Sentence] = {
    "cash": Sentence("item.cash", "Cash and equivalents"),
    "current_investments": Sentence("item.current_investments", "Current financial investments"),
    "receivables": Sentence("item.receivables", "Receivables"),
    "inventory": Sentence("item.inventory", "Inventory"),
    "current_assets": Sentence("item.current_assets", "Current assets"),
    "non_current_assets": Sentence("item.non_current_assets", "Non-current assets"),
    "total_assets": Sentence("item.total_assets", "Total assets"),
    "construction_in_progress": Sentence(
        "item.construction_in_progress", "Construction in progress"
    ),
    "fixed_assets": Sentence("item.fixed_assets", "Fixed assets"),
    "biological_assets": Sentence("item.biological_assets", "Long-term biological assets"),
    "fixed_assets_cost": Sentence("item.fixed_assets_cost", "Fixed assets at cost"),
    "accumulated_depreciation": Sentence(
        "item.accumulated_depreciation", "Accumulated depreciation"
    ),
    "equity": Sentence("item.equity", "Equity"),
    "retained_earnings": Sentence("item.retained_earnings", "Retained earnings"),
    "long_term_liabilities": Sentence("item.long_term_liabilities", "Long-term liabilities"),
    "long_term_debt": Sentence("item.long_term_debt", "Long-term debt"),
    "short_term_debt": Sentence("item.short_term_debt", "Short-term debt"),
    "trade_payables": Sentence("item.trade_payables", "Trade payables"),
    "current_liabilities": Sentence("item.current_liabilities", "Current liabilities"),
    "total_liabilities": Sentence("item.total_liabilities", "Total liabilities"),
    "net_sales": Sentence("item.net_sales", "Net sales"),
    "cost_of_goods_sold": Sentence("item.cost_of_goods_sold", "Cost of goods sold"),
    "gross_profit": Sentence("item.gross_profit", "Gross profit"),
    "operating_profit": Sentence("item.operating_profit", "Operating profit"),
    "interest_expense": Sentence("item.interest_expense", "Interest expense"),
    "pre_tax_profit": Sentence("item.pre_tax_profit", "Profit before tax"),
    "ebit": Sentence("item.ebit", "EBIT"),
    "net_income": Sentence("item.net_income", "Net income"),
    "depreciation_amortization": Sentence(
        "item.depreciation_amortization", "Depreciation and amortisation"
    ),
    "ebitda": Sentence("item.ebitda", "EBITDA"),
    "operating_costs": Sentence("item.operating_costs", "Operating costs"),
    "market_value": Sentence("item.market_value", "Market value of equity"),
    "short_form": Sentence("item.short_form", "Filed on the short form"),
}
_KEYS = tuple(ITEMS)
BALANCE_ITEMS = frozenset(_KEYS[: _KEYS.index("net_sales")])
INCOME_ITEMS = frozenset(_KEYS[_KEYS.index("net_sales") : _KEYS.index("market_value")])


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
