"""What statements do not hold: the analysts' inputs, and the bank's exposure."""

import numpy as np

from creditrules.portfolios.demo.draws import Draws
from scoring.arrays import Floats, Mask


def opinions(draws: Draws, items: dict[str, Floats], fails: Mask) -> dict[str, Floats]:
    return _borrower(draws, fails) | _loan(draws, items) | _from_statements(draws, items)


def _borrower(draws: Draws, fails: Mask) -> dict[str, Floats]:
    age = np.floor(np.exp(1.8 + 0.7 * draws.trait())) + np.arange(draws.shape[1])
    history = draws.step((1, 2, 3, 4, 5, 6), (0.03, 0.04, 0.07, 0.08, 0.2, 0.58))
    most_days_late = np.array([270, 180, 90, 0, 30, 0])[history.astype(np.intp) - 1]
    return {
        "firm_age_years": age,
        "management_years": np.floor(age * draws.share(0.65, 0.3, 0.8)),
        "industry_risk": draws.of_sector("risk"),
        "credit_history": history,
        "interest_history": np.select([history <= 2, history == 3], [1.0, 2.0], 3.0),
        "worst_arrears_days": np.round(most_days_late * draws.rng.uniform(0.7, 0.95, draws.shape)),
        "product_reputation": draws.step((1, 2, 3), (0.12, 0.4, 0.48), 0.5),
        "audit_opinion": draws.step((1, 2.5, 3.5, 4.5, 5), (0.04, 0.56, 0.15, 0.1, 0.15), 0.5),
        "external_rating": draws.step((1, 2, 3), (0.22, 0.63, 0.15)),
        "documents": draws.step((0, 1), (0.08, 0.92), 0.4),
        "declared_bankrupt": 1.0 * (fails & (draws.rng.random(draws.shape) < 0.08)),
        "late_payment_probability": draws.share(0.04, -0.9, 0.6),
        "overdue_receivables_share": draws.share(0.16, -0.5, 0.6),
        "overdue_payables_share": draws.share(0.15, -0.6, 0.6),
    }


def _loan(draws: Draws, items: dict[str, Floats]) -> dict[str, Floats]:
    debt = items["long_term_debt"] + items["short_term_debt"]
    payments = items["interest_expense"] + 0.25 * debt + 1
    earned = items["operating_profit"] + items["depreciation_amortization"]
    return {
        "exposure": np.round(debt * draws.share(0.5, 0, 0.8), -1) + 10,
        "debt_service_coverage": earned / payments,
        "collateral": draws.step((0.2, 0.4, 0.6, 0.8, 1), (0.07, 0.1, 0.23, 0.4, 0.2), 0.4),
        "free_liquid_property": draws.positive(0.85, 0.45, 0.45),
        "inflow_coverage": draws.positive(1.5, 0.2, 0.3),
        "largest_repaid_loan": draws.positive(0.65, 0.2, 0.4),
        "own_funds_in_project": draws.share(0.24, 0.3, 0.45),
    }


def _from_statements(draws: Draws, items: dict[str, Floats]) -> dict[str, Floats]:
    """Figures that the rule bases ask for, which an analyst would read off the statements."""
    income, equity, assets = items["net_income"], items["equity"], items["total_assets"]
    broke_even = np.abs(income) < 0.002 * items["net_sales"]
    profit, profit_before = income > 0, np.roll(income, 1, axis=1) > 0
    working_capital = items["current_assets"] - items["current_liabilities"]
    shares = assets[:, :1] / 250
    return {
        "past_performance": np.select(
            [broke_even, profit & profit_before, profit, profit_before], [3.0, 5.0, 4.0, 2.0], 1.0
        ),
        "full_liquidity": items["current_assets"] / items["total_liabilities"],
        "own_funds_share": working_capital / items["current_assets"],
        "financial_independence": equity / assets,
        "capital_manoeuvrability": np.where(
            equity > 0, np.clip(working_capital / np.maximum(equity, 1), -1, 1), 0
        ),
        "autonomy": items["total_liabilities"] / assets,
        "payables_share": items["trade_payables"] / items["total_liabilities"],
        "earnings_per_share": income / shares,
        "price_to_earnings": np.where(
            profit, items["market_value"] / np.maximum(income, 1), np.nan
        ),
    }
