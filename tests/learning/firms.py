"""Labelled firms whose truth is known."""

from functools import cache

import numpy as np
import polars as pl

from creditrules.portfolios import demo
from scoring.learning.holdout import Holdout, Split
from scoring.learning.labelled import Labelled
from scoring.table import period_ends


def table(failed, firms=None, periods="", **columns):
    frame = pl.DataFrame(
        {
            "firm_id": firms or [f"F{number:05}" for number in range(len(failed))],
            **{name: pl.Series(v, dtype=pl.Float64, strict=False) for name, v in columns.items()},
            "failed": pl.Series(failed, strict=False).cast(pl.Float64),
        }
    ).fill_nan(None)
    frame = frame.with_columns(period=pl.Series(periods) if periods else pl.lit(""))
    return frame.with_columns(period_ends(frame["period"]))


def drawn(count=1200, seed=0):
    """Columns for `table`. The log-odds of failure are debt − 1.5 · margin − 2.8, in deviations."""
    random = np.random.default_rng(seed)
    margin, debt, noise = random.normal(size=(3, count))
    failed = random.random(count) < 1 / (1 + np.exp(2.8 + 1.5 * margin - debt))
    return {"failed": failed, "margin": 0.05 + margin / 10, "debt": np.exp(debt), "noise": noise}


def true_risk(columns):
    return np.log(columns["debt"]) - 15 * columns["margin"]


def split(columns, by="none", **holdout):
    frame = columns if isinstance(columns, pl.DataFrame) else table(**columns)
    return Split.of(Labelled.of(frame, "failed", "firms"), Holdout(by=by, **holdout))


@cache
def statements(firms=500):
    """The demo's firms, which can feed every built-in rule base."""
    return demo.generate(firms).rename({"bankrupt": "failed"})
