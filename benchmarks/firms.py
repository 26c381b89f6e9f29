"""Made-up firms whose statements add up, and the bare read that file speeds are compared with."""

import csv
from pathlib import Path

import numpy as np
import polars as pl


def statements(count: int, *, periods: int = 1, seed: int = 0) -> pl.DataFrame:
    """`count` rows of 18 statement items. Some firms have negative equity, no sales or no debts."""
    random = np.random.default_rng(seed)

    def share(a: float, b: float) -> np.typing.NDArray[np.float64]:
        return random.beta(a, b, count)

    assets = random.lognormal(9, 1.8, count) + 50
    current = assets * share(3, 3)
    parts = random.dirichlet((1.5, 0.3, 3, 3, 1), count).T * current
    liabilities = assets * random.gamma(4, 0.15, count) * (random.random(count) > 0.01)
    short = liabilities * share(5, 2)
    sales = assets * random.gamma(2, 0.6, count) * (random.random(count) > 0.03)
    costs = sales * share(12, 4)
    ebit = (sales - costs) * random.normal(0.3, 0.35, count)
    interest = liabilities * 0.08 * share(2, 3)
    items = {
        "cash": parts[0],
        "current_investments": parts[1],
        "receivables": parts[2],
        "inventory": parts[3],
        "current_assets": current,
        "total_assets": assets,
        "trade_payables": short * share(3, 3),
        "current_liabilities": short,
        "total_liabilities": liabilities,
        "equity": assets.round(1) - liabilities.round(1),
        "retained_earnings": (assets - liabilities) * share(3, 2),
        "net_sales": sales,
        "cost_of_goods_sold": costs,
        "ebit": ebit,
        "interest_expense": interest,
        "depreciation_amortization": (assets - current) * 0.2 * share(3, 4),
        "net_income": (ebit - interest) * np.where(ebit > interest, 0.82, 1),
        "market_value": assets * random.lognormal(-0.5, 0.8, count),
    }
    row = np.arange(count)
    return pl.DataFrame(
        {
            "firm_id": pl.Series(row // periods + 1).cast(pl.String).str.zfill(8),
            "period": 2025 - periods + 1 + row % periods,
            **{key: values.round(1) + 0.0 for key, values in items.items()},
        }
    )


def write_statements(path: Path, count: int, *, periods: int = 1, seed: int = 0) -> Path:
    statements(count, periods=periods, seed=seed).write_csv(path)
    return path


def bare_read(path: Path) -> None:
    """Merely read a file of `write_statements` with Python's `csv` and `float`, keeping nothing."""
    with path.open(newline="", encoding="utf-8") as file:
        lines = csv.reader(file)
        next(lines)
        for line in lines:
            list(map(float, line[2:]))
