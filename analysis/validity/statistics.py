"""Estimates with 95% intervals. None is resampled, so the same scores give the same table."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize, stats

_Z = float(stats.norm.ppf(0.975))
# Ranks make Fisher's z of a correlation vary this much more than Pearson's.
_RANK_VARIANCE = 1.06
_EDGE = 1e-9


class Estimate(NamedTuple):
    value: float
    low: float
    high: float


def auc(higher: ArrayLike, lower: ArrayLike) -> Estimate:
    """The chance that one of `higher` exceeds one of `lower`, a tie counting half.

    The interval holds every true AUC that the observed one is within 1.96 standard errors of.
    Unlike a bootstrap's, it does not shrink to a point when a few people separate perfectly.
    """
    signs = np.sign(np.subtract.outer(higher, lower))
    observed = float(signs.mean() + 1) / 2

    def excess(true: float) -> float:
        # Hanley and McNeil's variance, with both groups given their mean size.
        shared = (np.mean(signs.shape) - 1) * ((1 - true) / (2 - true) + true / (1 + true))
        variance = true * (1 - true) * (1 + shared) / signs.size
        return float((observed - true) ** 2 - _Z**2 * variance)

    inside = float(np.clip(observed, _EDGE, 1 - _EDGE))
    low = optimize.brentq(excess, 0, inside) if observed > 0 else 0.0
    high = optimize.brentq(excess, inside, 1) if observed < 1 else 1.0
    return Estimate(observed, low, high)


def rank_correlation(first: ArrayLike, second: ArrayLike) -> Estimate:
    """Spearman's, with an interval through Fisher's z."""
    ranks = stats.rankdata(np.array([first, second], float), axis=1)
    rho = float(stats.pearsonr(ranks[0], ranks[1]).statistic)
    reach = np.tanh(_Z * np.sqrt(_RANK_VARIANCE / (np.size(first) - 3)))
    return Estimate(rho, (rho - reach) / (1 - rho * reach), (rho + reach) / (1 + rho * reach))
