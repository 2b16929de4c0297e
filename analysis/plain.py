"""Figures as they are stored: JSON's own types, rounded, and None for NaN."""

import math
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import ArrayLike

T = TypeVar("T")

_CURVE_DIGITS = 5


def plain(document: T, decimals: int) -> T:
    """A copy that JSON gives back unchanged."""
    return cast(T, _plain(document, decimals))


def curve(values: ArrayLike) -> list[float]:
    """To a few digits of its largest value, as a muscle in volts peaks at about 0.0001."""
    peak = float(np.abs(values).max())
    decimals = _CURVE_DIGITS - math.ceil(math.log10(peak)) if peak else 0
    return [round(value, decimals) + 0.0 for value in np.asarray(values, dtype=float).tolist()]


def _plain(value: Any, decimals: int) -> Any:
    if isinstance(value, float):
        # Adding 0 turns -0.0 into 0.0.
        return round(float(value), decimals) + 0.0 if math.isfinite(value) else None
    if isinstance(value, dict):
        return {key: _plain(item, decimals) for key, item in value.items()}
    if isinstance(value, (list, tuple)):
        return [_plain(item, decimals) for item in value]
    return value.item() if isinstance(value, np.generic) else value
