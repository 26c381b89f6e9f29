import numpy as np
import pytest

from scoring.statistics import by_grade


@pytest.mark.parametrize(("rows", "failures"), [(200, 1), (1000, 35), (40, 39)])
def test_the_jeffreys_test_and_interval_come_from_the_beta_posterior(rows, failures):
    from scipy import stats

    posterior = stats.beta(failures + 0.5, rows - failures + 0.5)
    assert by_grade.jeffreys_test(rows, failures, 0.02) == pytest.approx(posterior.cdf(0.02))
    assert by_grade.jeffreys_interval(rows, failures) == pytest.approx(posterior.interval(0.95))


def test_the_interval_of_a_grade_with_no_failure_starts_at_zero():
    assert by_grade.jeffreys_interval(100, 0)[0] == 0


@pytest.mark.parametrize(
    ("better", "worse"),
    [((100, 9), (150, 4)), ((5, 0), (7, 7)), ((3, 3), (2, 1)), ((9000, 60), (400, 1))],
)
def test_the_order_test_is_fishers(better, worse):
    from scipy import stats

    table = [[failures, rows - failures] for rows, failures in (better, worse)]
    expected = stats.fisher_exact(table, alternative="greater").pvalue
    assert by_grade.inversion_test(better, worse) == pytest.approx(expected)


def test_default_probabilities_rise_with_the_grade_and_skip_an_empty_one():
    from sklearn.isotonic import IsotonicRegression

    rows, failures = np.array([99, 199, 0, 99, 49]), np.array([0, 10, 0, 2, 20])
    found = by_grade.default_probabilities(rows, failures)
    rates, weights = [0.005, 0.0525, 0.025, 0.41], [100, 200, 100, 50]
    expected = IsotonicRegression().fit_transform(range(4), rates, sample_weight=weights)
    np.testing.assert_allclose(found, np.insert(expected, 2, np.nan))


def test_psi_is_the_symmetric_divergence_and_survives_an_empty_grade():
    from scipy import stats

    before, after = np.array([50, 30, 20, 0]), np.array([20, 90, 90, 0])
    expected = stats.entropy(before, after) + stats.entropy(after, before)
    assert by_grade.psi(before, after) == pytest.approx(expected)
    assert by_grade.UNSTABLE < by_grade.psi(np.array([50, 50]), np.array([100, 0])) < np.inf


def test_migration_counts_from_rows_to_columns():
    from sklearn.metrics import confusion_matrix

    before, after = np.random.default_rng(0).integers(4, size=(2, 100))
    expected = confusion_matrix(before, after, labels=range(5))
    np.testing.assert_array_equal(by_grade.migration(before, after, 5), expected)
