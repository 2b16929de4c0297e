"""From the activations of an output's terms, (terms, cases), to one number a case."""

from collections.abc import Callable

import numpy as np

from analysis.fuzzy.model import Variable
from analysis.fuzzy.shapes import Floats

_GRID_POINTS = 1001
# Cases at a time: their output sets then stay in the processor's cache.
_BATCH = 64


def outrank(strongest: Floats) -> Floats:
    """Let each term outrank those before it, given the strongest rule of each.

    A term holds as far as it or a later one is reached, and no later one takes over. The first
    holds by default. Without this, one more mild finding would lower a moderate score.
    """
    reached = np.fmax.accumulate(strongest[::-1])[::-1]
    unassessed = np.isnan(reached[0])
    reached = np.nan_to_num(reached)
    reached[0] = 1
    reached[:-1] = np.minimum(reached[:-1], 1 - reached[1:])
    return np.where(unassessed, np.nan, reached)


def weighted_mean(weights: Floats, places: Floats) -> Floats:
    """The mean of the places under each column of weights; NaN where nothing has weight."""
    total = weights.sum(axis=0)
    mean: Floats = places @ weights / np.where(total > 0, total, np.nan)
    return mean


def defuzzifier(output: Variable) -> Callable[[Floats], Floats]:
    """The output's method, with all that does not depend on the case worked out once."""
    if output.method.endswith("vertex"):
        vertices = np.array([term.points[1] for term in output.terms.values()])
        return lambda activations: weighted_mean(activations, vertices)

    grid = np.linspace(*output.range, _GRID_POINTS)
    shapes = np.array([term.degree(grid) for term in output.terms.values()])

    def one_batch(activations: Floats) -> Floats:
        heights = np.minimum(activations[:, :, None], shapes[:, None, :]).max(axis=0)
        if output.method == "mean_of_maximum":
            heights = np.where(heights == heights.max(axis=1, keepdims=True), heights, 0)
        else:
            heights[:, [0, -1]] /= 2  # The trapezium rule.
        return weighted_mean(heights.T, grid)

    def all_batches(activations: Floats) -> Floats:
        cuts = range(_BATCH, activations.shape[1], _BATCH)
        return np.concatenate([one_batch(part) for part in np.split(activations, cuts, axis=1)])

    return all_batches
