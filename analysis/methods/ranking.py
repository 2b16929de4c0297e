"""Rankings from raters' pairwise judgements, and their agreement (Rosati et al. 2017, 2.4.5).

The ranking is the principal eigenvector of the analytic hierarchy process (AHP).

Departures: the paper names four grades and no weights, so 1, 3, 5 and 7 are ours. Pairs may be left
unjudged. Kendall's τ allows for ties (τ-b), and equals the paper's formula where there are none.
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from typing import Literal, NamedTuple, TypedDict

import numpy as np
import scipy

from analysis.trial import Floats

Grade = Literal["equal", "slightly_better", "better", "strongly_better"]
WEIGHTS: dict[Grade, int] = {"equal": 1, "slightly_better": 3, "better": 5, "strongly_better": 7}
#: By convention, judgements with a higher consistency ratio should be looked at again.
ACCEPTABLE_RATIO = 0.1

_SIMULATED_ENTRIES = 400_000
_TIE_DECIMALS = 9


class Judgement(NamedTuple):
    """`better` walks better than `worse` by `grade`. For "equal", either may come first."""

    better: str
    worse: str
    grade: Grade


class Ranking(TypedDict):
    #: By item, best first. They sum to 1.
    priorities: dict[str, float]
    #: 1 is the best. Tied items share the mean of their ranks.
    ranks: dict[str, float]
    #: Whether every pair was judged.
    complete: bool
    #: 0 is perfectly consistent and about 1 is random. None unless complete, with three or more.
    consistency_ratio: float | None


class Agreement(TypedDict):
    #: How many items both rank.
    count: int
    #: None where either ranks them all alike.
    tau: float | None
    p_value: float | None


def rank(items: Sequence[str], judgements: Iterable[Judgement]) -> Ranking | None:
    """One rater's ranking. None until their judgements link every item to every other.

    A later judgement of a pair replaces an earlier one.
    """
    matrix = _comparisons(items, judgements)
    if len(items) < 2 or scipy.sparse.csgraph.connected_components(matrix, directed=False)[0] > 1:
        return None
    # Taking an unjudged pair as the ratio of its priorities adds 1 to the diagonal of both rows.
    unjudged = (matrix == 0).sum(axis=1)
    values, vectors = np.linalg.eig(matrix + np.diag(unjudged))
    principal = np.argmax(values.real)
    priorities = vectors[:, principal].real / vectors[:, principal].real.sum()
    # Rounded, so that the solver's last digits do not part items that were judged alike.
    ranks = scipy.stats.rankdata(-np.log(priorities).round(_TIE_DECIMALS))
    order = np.argsort(ranks, kind="stable").tolist()
    complete = not unjudged.any()
    return Ranking(
        priorities={items[i]: float(priorities[i]) for i in order},
        ranks={items[i]: float(ranks[i]) for i in order},
        complete=complete,
        consistency_ratio=_consistency(values[principal].real, len(items)) if complete else None,
    )


def agreement(first: Mapping[str, float | None], second: Mapping[str, float | None]) -> Agreement:
    """Kendall's τ over the items that both have. In both, lower is better: a rank, or a GIS."""
    pairs = [
        (value, other)
        for item, value in first.items()
        if value is not None and (other := second.get(item)) is not None
    ]
    x, y = np.reshape(pairs, (-1, 2)).T
    if len(set(x)) < 2 or len(set(y)) < 2:
        return Agreement(count=len(pairs), tau=None, p_value=None)
    result = scipy.stats.kendalltau(x, y)
    return Agreement(count=len(pairs), tau=float(result.statistic), p_value=float(result.pvalue))


@cache
def random_index(size: int) -> float:
    """The mean consistency index of random judgements on Saaty's 1-9 scale, by seeded simulation.

    That scale, though wider than ours, is the one for which the limit of 0.1 is known.
    """
    draws = max(_SIMULATED_ENTRIES // size**2, 50)
    scale = np.concatenate([1 / np.arange(2, 10), np.arange(1, 10)])
    logs = np.triu(np.random.default_rng(size).choice(np.log(scale), (draws, size, size)), 1)
    largest = np.linalg.eigvals(np.exp(logs - logs.swapaxes(1, 2))).real.max(axis=1)
    return _consistency_index(float(largest.mean()), size)


def _comparisons(items: Sequence[str], judgements: Iterable[Judgement]) -> Floats:
    """How many times better each row is than each column; 0 for an unjudged pair."""
    place = {item: index for index, item in enumerate(items)}
    if len(place) < len(items):
        raise ValueError("An item is listed twice.")
    matrix = np.eye(len(items))
    for better, worse, grade in judgements:
        if better == worse or not {better, worse} <= place.keys():
            raise ValueError("A judgement must compare two different items of the study.")
        matrix[place[better], place[worse]] = WEIGHTS[grade]
        matrix[place[worse], place[better]] = 1 / WEIGHTS[grade]
    return matrix


def _consistency(eigenvalue: float, size: int) -> float | None:
    return _consistency_index(eigenvalue, size) / random_index(size) if size > 2 else None


def _consistency_index(eigenvalue: float, size: int) -> float:
    return max(float(eigenvalue - size) / (size - 1), 0.0)
