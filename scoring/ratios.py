"""The catalogue of standard financial ratios, as formulas over statement items."""

from dataclasses import dataclass
from typing import Literal

from scoring.language import gettext_noop

Better = Literal["higher", "lower", "neither"]

FAMILIES = {
    "liquidity": gettext_noop("Liquidity"),
    "stability": gettext_noop("Financial stability"),
    "profitability": gettext_noop("Profitability"),
    "activity": gettext_noop("Business activity"),
    "coverage": gettext_noop("Debt coverage"),
    "size": gettext_noop("Size and growth"),
    "market": gettext_noop("Market"),
}


@dataclass(frozen=True)
class Ratio:
    key: str
    name: str
    """In English, marked for the catalogue of translations."""
    family: str
    formula: str
    better: Better
    """What textbooks hold to be sounder, where they agree."""
    worst_when: str = ""
    """Where the denominator's sign makes a bad firm's ratio look good."""

    @property
    def possible_low(self) -> float | None:
        return _POSSIBLE.get(self.key, (None, None))[0]

    @property
    def possible_high(self) -> float | None:
        return _POSSIBLE.get(self.key, (None, None))[1]

    @property
    def usual_most(self) -> float | None:
        """A size that most firms of any book stay under; None where there is no such size."""
        if self.key.startswith("log_") or self.key.endswith(("_days", "_percent")):
            return None
        if self.family == "profitability" or self.key.endswith("_growth"):
            return 1.0
        if self.formula.endswith("/ total_assets"):
            return 2.0
        return None if self.family == "coverage" else 20.0


# Only what the balance sheet's own arithmetic rules out. Real firms file negative cash, sales and
# equity, and earn many times their assets, so the ratios of those have no limit on that side.
_POSSIBLE: dict[str, tuple[float | None, float | None]] = {
    key: ends
    for ends, keys in {
        (0.0, 1.0): "current_assets_share current_liabilities_share fixed_assets_share "
        "fixed_assets_wear inventory_to_assets",
        (None, 1.0): "cash_to_assets quick_assets_to_assets receivables_to_assets equity_to_assets "
        "permanent_capital_to_assets working_capital_to_assets working_capital_to_current_assets "
        "gross_margin",
        (0.0, None): "current_ratio current_assets_to_liabilities liabilities_to_assets "
        "current_liabilities_to_assets debt_to_assets long_term_debt_to_assets "
        "market_value_to_liabilities market_value_to_assets",
        (-1.0, None): "equity_to_liabilities assets_growth market_value_growth",
    }.items()
    for key in keys.split()
}

_ratios: list[Ratio] = []
_NO_EQUITY, _NO_EBITDA = "equity <= 0", "ebitda <= 0"
# A ready-made ratio comes without its denominator, and only its sign tells.
_OR_NEGATIVE = " or value < 0"
_WORKING = "(current_assets - current_liabilities)"
_FLOW = "(net_income + depreciation_amortization)"
_LIQUID = "(cash + current_investments)"
_QUICK = "(receivables + cash + current_investments)"
_ = gettext_noop


def _family(family: str, better: Better, *rows: tuple[str, ...]) -> None:
    _ratios.extend(Ratio(row[0], row[1], family, row[2], better, *row[3:]) for row in rows)


# fmt: off
_family(
    "liquidity", "higher",
    ("current_ratio", _("Current ratio"), "current_assets / current_liabilities"),
    ("quick_ratio", _("Quick ratio"), f"{_QUICK} / current_liabilities"),
    ("cash_ratio", _("Cash ratio"), f"{_LIQUID} / current_liabilities"),
    ("cash_to_assets", _("Cash to assets"), f"{_LIQUID} / total_assets"),
    ("cash_to_liabilities", _("Cash to liabilities"), f"{_LIQUID} / total_liabilities"),
    ("quick_assets_to_assets", _("Quick assets to total assets"), f"{_QUICK} / total_assets"),
    ("working_capital_to_assets", _("Working capital to assets"), f"{_WORKING} / total_assets"),
    ("working_capital_to_current_assets", _("Working capital to current assets"),
     f"{_WORKING} / current_assets"),
    ("working_capital_to_sales", _("Working capital to sales"), f"{_WORKING} / net_sales"),
    ("current_assets_to_liabilities", _("Current assets to total liabilities"),
     "current_assets / total_liabilities"),
    ("cash_ratio_change", _("Change in cash ratio"),
     f"{_LIQUID} / current_liabilities - previous({_LIQUID} / current_liabilities)"),
)
_family(
    "liquidity", "neither",
    ("cash_to_sales", _("Cash to sales"), f"{_LIQUID} / net_sales"),
    ("current_assets_share", _("Current assets to total assets"), "current_assets / total_assets"),
)
_family(
    "stability", "higher",
    ("equity_to_assets", _("Equity to assets"), "equity / total_assets"),
    ("equity_to_liabilities", _("Equity to liabilities"), "equity / total_liabilities"),
    ("equity_to_non_current_assets", _("Equity to non-current assets"),
     "equity / non_current_assets"),
    ("equity_manoeuvrability", _("Manoeuvrability of equity"),
     "(equity - non_current_assets) / equity", _NO_EQUITY),
    ("own_working_capital_to_current_assets", _("Own working capital to current assets"),
     "(equity - non_current_assets) / current_assets"),
    ("permanent_capital_to_assets", _("Permanent capital to assets"),
     "(equity + long_term_liabilities) / total_assets"),
    ("retained_earnings_to_assets", _("Retained earnings to assets"),
     "retained_earnings / total_assets"),
    ("equity_to_assets_change", _("Change in equity to assets"),
     "equity / total_assets - previous(equity / total_assets)"),
)
_family(
    "stability", "lower",
    ("liabilities_to_assets", _("Liabilities to assets"), "total_liabilities / total_assets"),
    ("liabilities_to_equity", _("Liabilities to equity"), "total_liabilities / equity",
     _NO_EQUITY + _OR_NEGATIVE),
    ("debt_to_equity", _("Borrowings to equity"),
     "(long_term_liabilities + short_term_debt) / equity", _NO_EQUITY + _OR_NEGATIVE),
    ("debt_to_assets", _("Loans to assets"), "(long_term_debt + short_term_debt) / total_assets"),
    ("long_term_debt_to_assets", _("Long-term debt to assets"), "long_term_debt / total_assets"),
    ("current_liabilities_to_assets", _("Current liabilities to assets"),
     "current_liabilities / total_assets"),
    ("net_liabilities_to_assets", _("Liabilities less cash, to assets"),
     "(total_liabilities - cash - current_investments) / total_assets"),
    ("fixed_assets_wear", _("Wear of fixed assets"),
     "accumulated_depreciation / fixed_assets_cost"),
)
_family(
    "stability", "neither",
    ("current_liabilities_share", _("Current liabilities to total liabilities"),
     "current_liabilities / total_liabilities"),
    ("fixed_assets_share", _("Fixed assets to total assets"),
     "(construction_in_progress + fixed_assets + biological_assets) / total_assets"),
)
_family(
    "profitability", "higher",
    ("return_on_assets", _("Return on assets"), "net_income / average(total_assets)"),
    ("return_on_equity", _("Return on equity"), "net_income / equity", _NO_EQUITY),
    ("ebit_to_assets", _("EBIT to assets"), "ebit / total_assets"),
    ("ebitda_to_assets", _("EBITDA to assets"), "ebitda / total_assets"),
    ("gross_profit_to_assets", _("Gross profit to assets"), "gross_profit / total_assets"),
    ("cash_flow_to_assets", _("Net income and depreciation to assets"), f"{_FLOW} / total_assets"),
    ("gross_margin", _("Gross margin"), "gross_profit / net_sales"),
    ("operating_margin", _("Operating margin"), "operating_profit / net_sales"),
    ("ebitda_margin", _("EBITDA margin"), "ebitda / net_sales"),
    ("pre_tax_margin", _("Margin before tax"), "pre_tax_profit / net_sales"),
    ("net_margin", _("Net margin"), "net_income / net_sales"),
    ("profit_to_costs", _("Net income to operating costs"), "net_income / operating_costs"),
    ("non_operating_result_to_assets", _("Net income less EBIT, to assets"),
     "(net_income - ebit) / total_assets"),
    ("net_income_change_to_assets", _("Change in net income, to assets"),
     "(net_income - previous(net_income)) / total_assets"),
)
_family(
    "activity", "higher",
    ("sales_to_assets", _("Sales to assets"), "net_sales / average(total_assets)"),
    ("sales_to_current_assets", _("Sales to current assets"), "net_sales / current_assets"),
    ("sales_to_current_liabilities", _("Sales to current liabilities"),
     "net_sales / current_liabilities"),
    ("sales_to_liabilities", _("Sales to liabilities"), "net_sales / total_liabilities"),
    ("sales_to_non_current_assets", _("Sales to non-current assets"),
     "net_sales / non_current_assets"),
)
_family(
    "activity", "lower",
    ("assets_to_sales", _("Assets to sales"), "total_assets / net_sales"),
    ("receivables_days", _("Receivables days"), "365 * average(receivables) / net_sales"),
    ("inventory_days", _("Inventory days"), "365 * average(inventory) / cost_of_goods_sold"),
    ("payables_days", _("Payables days"), "365 * average(trade_payables) / net_sales"),
    ("inventory_to_sales", _("Inventory to sales"), "inventory / net_sales"),
)
_family(
    "activity", "neither",
    ("sales_to_equity", _("Sales to equity"), "net_sales / equity"),
    ("inventory_to_assets", _("Inventory to assets"), "inventory / total_assets"),
    ("receivables_to_assets", _("Receivables to assets"), "receivables / total_assets"),
    ("depreciation_to_assets", _("Depreciation to assets"),
     "depreciation_amortization / total_assets"),
)
_family(
    "coverage", "higher",
    ("interest_coverage", _("Interest coverage"), "ebit / interest_expense"),
    ("ebitda_to_interest", _("EBITDA to interest"), "ebitda / interest_expense"),
    ("ebitda_to_liabilities", _("EBITDA to liabilities"), "ebitda / total_liabilities"),
    ("ebit_to_current_liabilities", _("EBIT to current liabilities"), "ebit / current_liabilities"),
    ("net_income_to_liabilities", _("Net income to liabilities"), "net_income / total_liabilities"),
    ("beaver_ratio", _("Beaver’s ratio"), f"{_FLOW} / total_liabilities"),
    ("cash_flow_to_current_liabilities", _("Net income and depreciation to current liabilities"),
     f"{_FLOW} / current_liabilities"),
)
_family(
    "coverage", "lower",
    ("liabilities_to_ebitda", _("Liabilities to EBITDA"), "total_liabilities / ebitda",
     _NO_EBITDA + _OR_NEGATIVE),
    ("net_debt_to_ebitda", _("Net debt to EBITDA"),
     "(long_term_debt + short_term_debt - cash) / ebitda", _NO_EBITDA),
    ("interest_to_sales", _("Interest to sales"), "interest_expense / net_sales"),
)
_family(
    "size", "higher",
    ("log_total_assets", _("Logarithm of total assets"), "ln(total_assets)"),
    ("log_sales", _("Logarithm of sales"), "ln(net_sales)"),
    ("sales_growth_percent", _("Sales growth over a year in %"),
     "100 * (net_sales / years_ago(net_sales, 1) - 1)"),
    ("sales_growth_two_years", _("Sales growth over two years"),
     "net_sales / years_ago(net_sales, 2) - 1"),
    ("assets_growth", _("Growth of assets over a year"),
     "total_assets / years_ago(total_assets, 1) - 1"),
)
_family(
    "market", "higher",
    ("market_value_to_liabilities", _("Market value to liabilities"),
     "market_value / total_liabilities"),
    ("market_value_to_assets", _("Market value to assets"), "market_value / total_assets"),
    ("market_value_to_sales", _("Market value to sales"), "market_value / net_sales"),
    ("earnings_yield", _("Net income to market value"), "net_income / market_value"),
    ("net_income_to_market_assets", _("Net income to market value of assets"),
     "net_income / (market_value + total_liabilities)"),
    ("cash_to_market_assets", _("Cash to market value of assets"),
     f"{_LIQUID} / (market_value + total_liabilities)"),
    ("log_market_value", _("Logarithm of market value"), "ln(market_value)"),
    ("market_value_growth", _("Growth of market value over a year"),
     "market_value / years_ago(market_value, 1) - 1"),
)
_family(
    "market", "neither",
    ("book_to_market", _("Book to market value of equity"), "equity / market_value"),
)
# fmt: on

RATIOS: tuple[Ratio, ...] = tuple(_ratios)
BY_KEY = {ratio.key: ratio for ratio in RATIOS}
BY_FORMULA = {ratio.formula: ratio for ratio in RATIOS}
