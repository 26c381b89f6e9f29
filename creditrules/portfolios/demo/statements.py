"""Synthetic statements in whole thousands of hryvnias. Every total is the sum of its parts."""

import numpy as np
from numpy.typing import ArrayLike

from creditrules.portfolios.demo.draws import Draws
from scoring.arrays import Floats

TAX = 0.18


def statements(draws: Draws) -> dict[str, Floats]:
    growth = np.cumsum(
        0.02 + 0.05 * draws.soundness + draws.rng.normal(0, 0.07, draws.shape), axis=1
    )
    total_assets = _whole(np.exp(10.5 + 1.2 * draws.trait() + growth)) + 2000
    items = _assets(draws, total_assets)
    items |= _liabilities(draws, total_assets, items["current_assets"])
    items |= _income(draws, items)
    book = np.maximum(items["equity"], 0.04 * total_assets)
    items["market_value"] = _whole(book * draws.positive(1.15, 0.2, 0.35))
    return {name: values + 0.0 for name, values in items.items()}


def _assets(draws: Draws, total: Floats) -> dict[str, Floats]:
    current = _whole(total * draws.share(draws.of_sector("current_share") + 0.12, 0.15, 0.3))
    cash = _whole(current * draws.share(0.125, 0.5, 0.45))
    investments = _whole((current - cash) * draws.share(0.01, 0.5, 1.0))
    receivables = _whole((current - cash - investments) * draws.share(0.4, 0.15, 0.6))
    long_term = total - current
    fixed = _whole(long_term * draws.share(0.85, 0, 0.5))
    construction = _whole((long_term - fixed) * draws.share(0.4, 0.2, 0.8))
    keeps_herds = draws.sector[:, None] < 2
    cost = _whole(fixed / (1 - draws.share(0.45, -0.1, 0.55)))
    return {
        "cash": cash,
        "current_investments": investments,
        "receivables": receivables,
        "inventory": current - cash - investments - receivables,
        "current_assets": current,
        "construction_in_progress": construction,
        "fixed_assets": fixed,
        "biological_assets": _whole((long_term - fixed - construction) * 0.7) * keeps_herds,
        "fixed_assets_cost": cost,
        "accumulated_depreciation": cost - fixed,
        "non_current_assets": long_term,
        "total_assets": total,
    }


def _liabilities(draws: Draws, assets: Floats, current_assets: Floats) -> dict[str, Floats]:
    leverage = draws.positive(0.52, -0.15, 0.13) + 0.45 * np.maximum(-draws.soundness - 1, 0)
    total = _whole(assets * leverage)
    wanted = current_assets / draws.positive(1.62, 0.17, 0.14)
    current = _whole(np.clip(wanted, 0.25 * total, 0.97 * total))
    payables = _whole(current * draws.share(0.5, 0, 0.5))
    capital = _whole(assets[:, :1] * 0.2 * np.exp(0.4 * draws.trait()))
    return {
        "equity": assets - total,
        "retained_earnings": assets - total - capital,
        "long_term_debt": _whole((total - current) * draws.share(0.8, 0, 0.6)),
        "long_term_liabilities": total - current,
        "short_term_debt": _whole((current - payables) * draws.share(0.55, -0.2, 0.6)),
        "trade_payables": payables,
        "current_liabilities": current,
        "total_liabilities": total,
    }


def _income(draws: Draws, items: dict[str, Floats]) -> dict[str, Floats]:
    turnover = draws.positive(draws.of_sector("turnover"), 0.17, 0.28)
    sales = _whole(items["total_assets"] * turnover)
    gross = _whole(sales * draws.share(draws.of_sector("gross_margin"), 0.2, 0.25))
    margin = draws.around(0.08, 0.045, 0.025) + draws.rng.normal(0, 0.02, draws.shape)
    operating = _whole(np.minimum(sales * margin, 0.85 * gross))
    debt = items["long_term_debt"] + items["short_term_debt"]
    interest = _whole(debt * draws.positive(0.13, -0.08, 0.12))
    pre_tax = operating - interest
    depreciation = _whole(items["fixed_assets_cost"] * draws.positive(0.06, 0, 0.25))
    return {
        "net_sales": sales,
        "cost_of_goods_sold": sales - gross,
        "gross_profit": gross,
        "operating_costs": sales - operating,
        "operating_profit": operating,
        "interest_expense": interest,
        "pre_tax_profit": pre_tax,
        "net_income": pre_tax - _whole(TAX * np.maximum(pre_tax, 0)),
        "depreciation_amortization": depreciation,
    }


def _whole(amounts: ArrayLike) -> Floats:
    return np.asarray(amounts, np.float64).round()
