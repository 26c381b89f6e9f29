"""What a rule base is measured against: Altman's Z, and a logistic regression."""

import numpy as np

from scoring import builtin
from scoring.arrays import Floats, Mask
from scoring.definition import Definition
from scoring.inputs.coverage import coverage
from scoring.learning.candidates import values_of
from scoring.learning.holdout import Split, folds
from scoring.learning.labelled import Labelled
from scoring.learning.selection import select
from scoring.statistics import logistic
from scoring.statistics.ranking import share_below

ALTMAN = ("altman-z", "altman-z-prime", "altman-z-double-prime")
_FOLDS = 3
_RIDGE = 3.0
_LEAST_FAILURES = 15


def altman(data: Labelled) -> Definition | None:
    """The first of Altman's models that the data can feed."""
    models = map(builtin.definition, ALTMAN)
    return next((each for each in models if coverage(each, data.table.columns).can_score), None)


def regression(split: Split) -> Floats:
    """The log-odds of failure, for the testing rows. No row is scored by a fit that saw it.

    Raises LabError where there is too little to fit it on.
    """
    data, seed = split.data, split.holdout.seed
    data.require(split.training, _LEAST_FAILURES)
    risk = np.full(len(data.table), np.nan)
    if split.holdout.by == "none":
        fold = folds(data, _FOLDS, seed)
        parts = [(data.known & (fold != n), data.known & (fold == n)) for n in range(_FOLDS)]
    else:
        parts = [(split.training, split.testing)]
    for training, testing in parts:
        risk[testing] = _predict(data, training, testing, seed)
    return risk


def _predict(data: Labelled, training: Mask, testing: Mask, seed: int) -> Floats:
    """On the ranks of the indicators that selection keeps, since raw ratios have wild outliers."""
    selection = select(data, training, seed)
    kept, failed = [each for each, _ in selection.usable({})], selection.failed
    features = np.array([np.ones(len(failed)), *(_ranks(e.values, e.values) for e in kept)])
    weights = np.where(failed, 1.0, failed.sum() / (~failed).sum())
    intercept, *slopes = logistic.fit(features, failed, weights, _RIDGE).coefficients
    risk = np.full(int(testing.sum()), intercept)
    for each, slope in zip(kept, slopes, strict=True):
        risk += slope * _ranks(values_of([each.variable], data, testing)[0], each.values)
    return risk


def _ranks(values: Floats, among: Floats) -> Floats:
    return np.where(np.isnan(values), 0.0, share_below(values, among[~np.isnan(among)]) - 0.5)
