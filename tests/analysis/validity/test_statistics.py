import numpy as np
import pytest
from scipy import stats

from analysis.validity.statistics import auc, rank_correlation


def test_the_auc_is_the_mann_whitney_statistic_with_ties():
    patients, controls = [0, 0.2, 0.2, 0.7, 1], [0, 0, 0.2, 0.3]
    assert auc(patients, controls).value == stats.mannwhitneyu(patients, controls).statistic / 20


@pytest.mark.parametrize(("patients", "controls", "true"), [(47, 37, 0.8), (9, 21, 0.93)])
def test_the_auc_interval_covers_the_truth_at_our_cohorts_sizes(patients, controls, true):
    random = np.random.default_rng(0)
    shift = np.sqrt(2) * stats.norm.ppf(true)
    found = [
        auc(random.normal(shift, 1, patients), random.normal(0, 1, controls)) for _ in range(600)
    ]
    assert 0.93 <= np.mean([each.low <= true <= each.high for each in found]) <= 0.99


def test_a_few_people_who_separate_perfectly_leave_doubt():
    above, below = auc([4, 5, 6], [1, 2, 3]), auc([1, 2, 3], [4, 5, 6])
    assert (above.value, above.high, below.value, below.low) == (1, 1, 0, 0)
    assert above.low == pytest.approx(1 - below.high)
    assert above.low < 0.6


def test_the_correlation_is_spearmans_with_fishers_interval():
    scores, stages = [0.1, 0.3, 0.2, 0.6, 0.5, 0.4, 0.9], [2, 2, 2.5, 2.5, 3, 2, 3]
    rho = stats.spearmanr(scores, stages).statistic
    expected = np.tanh(np.arctanh(rho) + np.array([0, -1.96, 1.96]) * np.sqrt(1.06 / 4))
    assert rank_correlation(scores, stages) == pytest.approx(expected, abs=1e-4)
