"""By hand: Z = 1.2·0.3 + 1.4·0.4 + 3.3·0.15 + 0.6·2 + sales/1000 = 2.615 + sales/1000."""

import random

FIGURES = {
    "total_assets": 1000,
    "current_assets": 500,
    "current_liabilities": 200,
    "retained_earnings": 400,
    "ebit": 150,
    "market_value": 800,
    "total_liabilities": 400,
}

BOOK = [
    {"firm_id": "007", "period": "2023", "net_sales": 50},  # 2.665: high
    {"firm_id": "007", "period": "2024", "net_sales": 1500},  # 4.115: very low
    {"firm_id": "a/b", "period": "2024", "net_sales": 500},  # 3.115: very low
    {"firm_id": "c", "period": "2024", "net_sales": 200},  # 2.815: possible
    {"firm_id": "d", "period": "2024", "net_sales": None},  # unscored
]


def figures(net_sales):
    return FIGURES | {"net_sales": net_sales}


def labelled(count=300):
    """Firms that fail the more often, the less they sell. Z < 2.7, which declines, below 85."""
    rng = random.Random(1)
    sales = [rng.uniform(0, 600) for _ in range(count)]
    return [figures(each) | {"bankrupt": int(each < rng.gauss(150, 80))} for each in sales]
