"""Synthetic firms, made from a seed.

Each firm has a hidden soundness that drifts from year to year. Its statements, the experts'
opinions and its chance of failing all follow from that, each with noise of its own.
"""

import numpy as np
import polars as pl

from creditrules.portfolios.demo.draws import SECTORS, Draws
from creditrules.portfolios.demo.opinions import opinions
from creditrules.portfolios.demo.statements import statements
from scoring.table import FIRM_ID, FIRM_NAME, HISTORY, PERIOD, period_ends

SEED = 2012
FIRMS = 2000
YEARS = (2021, 2022, 2023, 2024, 2025)
HISTORY_YEARS = 2
"""The first years only feed growth and averages, so that every graded year has them."""


def generate(firms: int = FIRMS, seed: int = SEED) -> pl.DataFrame:
    """A firm table. `bankrupt` is 1 in a firm's last year before it fails; it has no later rows."""
    draws = Draws(np.random.default_rng(seed), firms, len(YEARS))
    items = statements(draws)
    history = np.broadcast_to(np.arange(len(YEARS)) < HISTORY_YEARS, draws.shape)
    fails = (draws.rng.random(draws.shape) < draws.share(0.009, -1.7, 0.4)) & ~history
    given = {**opinions(draws, items, fails), "bankrupt": fails}

    numbers = [f"{number:04}" for number in range(1, firms + 1)]
    names = [f"Synthetic {SECTORS[s].name} {n}" for s, n in zip(draws.sector, numbers, strict=True)]
    columns = {
        FIRM_ID: np.repeat([f"DEMO{number}" for number in numbers], len(YEARS)),
        FIRM_NAME: np.repeat(names, len(YEARS)),
        PERIOD: np.tile([str(year) for year in YEARS], firms),
        HISTORY: history.ravel(),
        **{name: values.ravel() for name, values in items.items()},
        **{name: np.where(history, np.nan, v).round(3).ravel() + 0.0 for name, v in given.items()},
    }
    table = pl.DataFrame(columns, nan_to_null=True)
    gone = np.greater(np.cumsum(fails, axis=1), fails)
    return table.with_columns(period_ends(table[PERIOD])).filter(~gone.ravel())
