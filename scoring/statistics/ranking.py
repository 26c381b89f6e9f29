"""How well a score ranks failed firms below sound ones: ROC, CAP, AUC and KS."""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit, logit

from scoring.arrays import Floats, Indices, Mask

Z_95 = 1.959963984540054


@dataclass(frozen=True)
class Estimate:
    """With its 95% interval, where there are firms enough for one."""

    value: float
    low: float | None = None
    high: float | None = None


@dataclass(frozen=True)
class Roc:
    """Point i declines the firms whose risk is `cuts[i - 1]` or more; point 0 declines none."""

    cuts: Floats
    failed: Floats
    """The share of failed firms that are declined."""
    sound: Floats
    everyone: Floats

    @classmethod
    def of(cls, risk: Floats, failed: Mask) -> "Roc":
        cuts, place = np.unique(-risk, return_inverse=True)
        bad, good = (
            np.append(0, np.bincount(place[rows], minlength=len(cuts)).cumsum())
            for rows in (failed, ~failed)
        )
        return cls(-cuts, bad / bad[-1], good / good[-1], (bad + good) / len(risk))

    @property
    def ks(self) -> float:
        return float(np.abs(self.failed - self.sound).max())

    def outline(self, most: int = 120) -> Indices:
        """Points enough to draw the curve by, evenly spaced along it."""
        along = self.failed + self.sound
        found = np.searchsorted(along, np.linspace(0, 2, most)).clip(max=len(along) - 1)
        return np.unique([*found, *(found - 1).clip(min=0)])


def share_below(values: Floats, others: Floats) -> Floats:
    """For each value, the share of `others` that are lower. A tie counts half."""
    # Values are looked up several times quicker in ascending order.
    ordered, order = np.sort(others), np.argsort(values)
    ascending, found = values[order], np.empty(len(values), np.intp)
    found[order] = ordered.searchsorted(ascending, "left") + ordered.searchsorted(
        ascending, "right"
    )
    return found / (2 * len(others))


def auc(risk: Floats, failed: Mask) -> float:
    """The chance that a failed firm looks riskier than a sound one."""
    return float(share_below(risk[failed], risk[~failed]).mean())


def auc_estimate(risk: Floats, failed: Mask, firms: Indices) -> Estimate:
    """The interval is worked out on the logit scale, and so stays between 0 and 1."""
    value, error = auc(risk, failed), auc_error(risk, failed, firms)
    if not error or not 0 < value < 1:
        return Estimate(value)
    reach = Z_95 * error / (value * (1 - value))
    return Estimate(value, float(expit(logit(value) - reach)), float(expit(logit(value) + reach)))


def auc_error(risk: Floats, failed: Mask, firms: Indices) -> float | None:
    return _error(_influence(risk, failed), failed, firms)


def auc_difference(risk: Floats, other: Floats, failed: Mask, firms: Indices) -> Estimate:
    """The first AUC less the second, on the same firms."""
    value = auc(risk, failed) - auc(other, failed)
    error = _error(_influence(risk, failed) - _influence(other, failed), failed, firms)
    if error is None:
        return Estimate(value)
    return Estimate(value, value - Z_95 * error, value + Z_95 * error)


def _influence(risk: Floats, failed: Mask) -> Floats:
    """How far each row pulls the AUC."""
    found = np.empty(len(risk))
    bad, good = risk[failed], risk[~failed]
    for rows, placed in ((failed, share_below(bad, good)), (~failed, 1 - share_below(good, bad))):
        found[rows] = (placed - placed.mean()) / len(placed)
    return found


def _error(influence: Floats, failed: Mask, firms: Indices) -> float | None:
    """DeLong's standard error, as Obuchowski (1997) extends it to a firm's several rows."""
    count = int(firms.max()) + 1
    variance, parts = 0.0, []
    for rows in (failed, ~failed):
        clusters = len(np.unique(firms[rows]))
        if clusters < 2:
            return None
        parts.append(np.bincount(firms[rows], influence[rows], count))
        variance += clusters / (clusters - 1) * float(parts[-1] @ parts[-1])
    clusters = len(np.unique(firms))
    variance += 2 * clusters / (clusters - 1) * float(parts[0] @ parts[1])
    return float(np.sqrt(max(variance, 0.0)))


def rank_correlations(columns: Floats) -> Floats:
    """Spearman's, between the rows of `columns`. A blank counts as its column's median."""
    ranks = np.full(columns.shape, 0.0)
    for ranked, values in zip(ranks, columns, strict=True):
        known = ~np.isnan(values)
        ranked[known] = share_below(values[known], values[known]) - 0.5
        ranked /= np.linalg.norm(ranked) or 1.0
    correlations: Floats = np.clip(ranks @ ranks.T, -1, 1)
    return correlations
