"""Membership functions. Values and break points broadcast, so one call grades many terms."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

# Stand-ins for an endless shoulder and a vertical edge, whose ratio is still a finite float.
_FAR = 1e150
_NARROW = 1e-150


def _rise(x: Floats, foot: Floats, top: Floats) -> Floats:
    """0 up to the foot, 1 from the top on, and straight between."""
    foot, top = np.maximum(foot, -_FAR), np.maximum(top, -_FAR)
    rise: Floats = (x - top) / np.maximum(top - foot, _NARROW) + 1
    return rise.clip(0, 1, out=rise)


def _trapezoid(x: Floats, a: Floats, b: Floats, c: Floats, d: Floats) -> Floats:
    return np.minimum(_rise(x, a, b), _rise(-x, -d, -c))


def _triangle(x: Floats, a: Floats, b: Floats, c: Floats) -> Floats:
    return _trapezoid(x, a, b, b, c)


def _gaussian(x: Floats, mean: Floats, sigma: Floats) -> Floats:
    return np.exp(-0.5 * ((x - mean) / sigma) ** 2)


def _s(x: Floats, foot: Floats, top: Floats) -> Floats:
    rise = _rise(x, foot, top)
    return np.where(rise < 0.5, 2 * rise**2, 1 - 2 * (1 - rise) ** 2)


def _z(x: Floats, top: Floats, foot: Floats) -> Floats:
    return _s(-x, -foot, -top)


FUNCTIONS: dict[str, Callable[..., Floats]] = {
    "trapezoid": _trapezoid,
    "triangle": _triangle,
    "gaussian": _gaussian,
    "s": _s,
    "z": _z,
}
