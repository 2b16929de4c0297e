"""The area and principal axis of the loop of hip (x) against knee (y), after Kutilek et al. (2013).

The paper does not say what a loop that crosses itself encloses. Here it is every point that the
curve winds round, counted once. The shoelace formula would subtract a lobe that runs the other way,
and give a figure of eight no area and a meaningless axis.
"""

from typing import TypedDict

import numpy as np

from analysis.methods.curves import is_whole
from analysis.trial import Floats

_LEAST_AREA_DEG2 = 1.0
#: Principal moments that differ by a smaller share belong to a loop too round to have an axis.
_LEAST_ELONGATION = 0.01
#: Two-point Gauss-Legendre quadrature on 0-1, which is exact for cubics.
_NODES = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)


class Shape(TypedDict):
    #: In deg².
    area: float
    #: In degrees from the knee axis, positive towards hip flexion. None for a round loop.
    inclination: float | None
    #: As [hip, knee].
    centroid: list[float]
    #: The two ends of the long axis of the ellipse with the same moments, each as [hip, knee].
    axis: list[list[float]] | None


def loop_shape(*, hip: Floats, knee: Floats) -> Shape | None:
    """From curves in degrees, closed by a straight line. None for gaps, or if nothing is inside."""
    if not is_whole(hip + knee):
        return None
    points, weights = _quadrature(hip, knee)
    area = float(weights.sum())
    if area < _LEAST_AREA_DEG2:
        return None
    centroid = points @ weights / area
    (iyy, ixy), (_, ixx) = np.cov(points, aweights=weights, ddof=0)
    elongation = np.hypot(2 * ixy, ixx - iyy)
    if elongation < _LEAST_ELONGATION * (ixx + iyy):
        return Shape(area=area, inclination=None, centroid=centroid.tolist(), axis=None)
    theta = np.arctan2(2 * ixy, ixx - iyy) / 2
    half_axis = np.sqrt(2 * (ixx + iyy + elongation)) * np.array([np.sin(theta), np.cos(theta)])
    return Shape(
        area=area,
        inclination=float(np.degrees(theta)),
        centroid=centroid.tolist(),
        axis=[(centroid - half_axis).tolist(), (centroid + half_axis).tolist()],
    )


def _quadrature(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """Points (2, n) inside the loop, with weights whose sums give its moments exactly.

    Upright cuts at every corner and crossing leave trapezia, each integrated by four points.
    """
    x_next, y_next = np.roll(x, -1), np.roll(y, -1)
    dx, dy = x_next - x, y_next - y
    cuts = np.unique(np.concatenate([x, _crossings(x, y, dx, dy)]))
    widths = np.diff(cuts)
    columns = (cuts[:-1, None] + widths[:, None] * _NODES).reshape(-1, 1)
    meets = (x <= columns) != (x_next <= columns)
    slopes = np.divide(dy, dx, out=np.zeros(len(x)), where=dx != 0)
    heights = np.where(meets, y + slopes * (columns - x), np.inf)
    upwards = np.argsort(heights, axis=1)
    winding = np.take_along_axis(meets * np.sign(dx), upwards, axis=1).cumsum(axis=1)
    column, edge = np.nonzero(winding)
    bottom, top = heights[column, upwards[column, edge]], heights[column, upwards[column, edge + 1]]
    ys = bottom[:, None] + (top - bottom)[:, None] * _NODES
    weights = widths[column // 2] * (top - bottom) / 4
    return np.stack([columns[column, 0].repeat(2), ys.ravel()]), weights.repeat(2)


def _crossings(x: Floats, y: Floats, dx: Floats, dy: Floats) -> Floats:
    """The x of each point where two edges cross."""
    i, j = np.triu_indices(len(x), 2)
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        determinant = dx[i] * dy[j] - dy[i] * dx[j]
        along_i = ((x[j] - x[i]) * dy[j] - (y[j] - y[i]) * dx[j]) / determinant
        along_j = ((x[j] - x[i]) * dy[i] - (y[j] - y[i]) * dx[i]) / determinant
    cross = (along_i > 0) & (along_i < 1) & (along_j > 0) & (along_j < 1)
    crossings: Floats = x[i[cross]] + along_i[cross] * dx[i[cross]]
    return crossings
