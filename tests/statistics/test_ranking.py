import numpy as np
import pytest

from scoring.statistics import logistic, ranking
from tests.support.scoring import pairwise_auc


def sample(seed, count=400, decimals=1):
    random = np.random.default_rng(seed)
    failed = random.random(count) < 0.2
    return (random.normal(size=count) + failed).round(decimals), failed


def delong(risks, failed):
    """The covariance of several AUCs, from the table of all pairs, as the 1988 paper has it."""
    pairs = np.array([(np.sign(r[failed][:, None] - r[~failed]) + 1) / 2 for r in risks])
    return np.cov(pairs.mean(axis=2)) / failed.sum() + np.cov(pairs.mean(axis=1)) / (~failed).sum()


@pytest.mark.parametrize("decimals", [0, 1, 9])
def test_auc_roc_and_ks_agree_with_scikit_learn_and_scipy_whatever_the_ties(decimals):
    from scipy import stats
    from sklearn.metrics import roc_auc_score, roc_curve

    risk, failed = sample(decimals, decimals=decimals)
    roc = ranking.Roc.of(risk, failed)
    false_alarms, hits, cuts = roc_curve(failed, risk, drop_intermediate=False)
    assert ranking.auc(risk, failed) == pytest.approx(roc_auc_score(failed, risk))
    assert pairwise_auc(failed, risk) == pytest.approx(roc_auc_score(failed, risk))
    np.testing.assert_allclose([roc.sound, roc.failed], [false_alarms, hits])
    np.testing.assert_allclose(roc.cuts, cuts[1:])
    assert roc.ks == pytest.approx(stats.ks_2samp(risk[failed], risk[~failed]).statistic)


def test_the_cap_curves_accuracy_ratio_is_the_gini():
    from sklearn.metrics import roc_auc_score

    risk, failed = sample(1)
    roc = ranking.Roc.of(risk, failed)
    ratio = (np.trapezoid(roc.failed, roc.everyone) - 0.5) / (0.5 - failed.mean() / 2)
    assert ratio == pytest.approx(2 * roc_auc_score(failed, risk) - 1)


def test_the_drawn_curve_keeps_its_ends_and_its_area():
    from sklearn.metrics import roc_auc_score

    risk, failed = sample(2, 5000, 9)
    roc = ranking.Roc.of(risk, failed)
    points = roc.outline(80)
    assert len(points) <= 160
    assert (points[0], points[-1]) == (0, len(roc.failed) - 1)
    area = np.trapezoid(roc.failed[points], roc.sound[points])
    assert area == pytest.approx(roc_auc_score(failed, risk), abs=0.002)


def test_with_a_row_for_each_firm_the_errors_are_delongs():
    from scipy import stats
    from sklearn.metrics import roc_auc_score

    risk, failed = sample(3)
    other, firms = risk + np.random.default_rng(4).normal(size=400), np.arange(400)
    covariance = delong([risk, other], failed)
    assert ranking.auc_error(risk, failed, firms) == pytest.approx(covariance[0, 0] ** 0.5)
    gap = ranking.auc_difference(risk, other, failed, firms)
    error = (covariance.trace() - 2 * covariance[0, 1]) ** 0.5
    expected = roc_auc_score(failed, risk) - roc_auc_score(failed, other)
    assert (gap.low, gap.high) == pytest.approx(stats.norm.interval(0.95, expected, error))


def test_the_interval_is_close_to_scipys_bootstrap():
    from scipy import stats

    risk, failed = sample(5, 600)
    drawn = stats.bootstrap(
        (risk[failed], risk[~failed]),
        lambda bad, good, axis: (
            stats.mannwhitneyu(bad, good, axis=axis)[0] / bad.shape[-1] / good.shape[-1]
        ),
        n_resamples=1500,
        method="percentile",
        rng=0,
    )
    found = ranking.auc_estimate(risk, failed, np.arange(600))
    assert (found.low, found.high) == pytest.approx(tuple(drawn.confidence_interval), abs=0.006)


def test_repeating_a_firms_rows_does_not_narrow_the_interval():
    risk, failed = sample(6)
    once = ranking.auc_error(risk, failed, np.arange(400))
    assert ranking.auc_error(
        *(a.repeat(5) for a in (risk, failed, np.arange(400)))
    ) == pytest.approx(once)


def test_one_failed_firm_gives_no_interval():
    found = ranking.auc_estimate(np.array([3.0, 1, 2, 4]), np.arange(4) == 0, np.arange(4))
    assert found == ranking.Estimate(pytest.approx(2 / 3))


def test_rank_correlations_are_spearmans():
    from scipy import stats

    columns = np.random.default_rng(7).normal(size=(4, 200)).cumsum(axis=0).round(1)
    columns[0, :3] = np.inf
    np.testing.assert_allclose(ranking.rank_correlations(columns), stats.spearmanr(columns.T)[0])


def test_the_logistic_fit_is_scikit_learns():
    from sklearn.linear_model import LogisticRegression

    risk, failed = sample(8)
    features, weights = np.array([np.ones(400), risk, risk**2]), np.where(failed, 1, 0.5)
    peer = LogisticRegression(C=1 / 4, tol=1e-10).fit(features[1:].T, failed, weights)
    found = logistic.fit(features, failed, weights, 4).coefficients
    np.testing.assert_allclose(found, [*peer.intercept_, *peer.coef_[0]], atol=1e-4)
