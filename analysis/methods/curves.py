"""What the methods share in handling a curve: one signal from 0 to 100% of the cycle."""

import numpy as np

from analysis.trial import Floats

#: Perry's seven phases of the gait cycle.
PHASE_NAMES = (
    "Loading response",
    "Mid-stance",
    "Terminal stance",
    "Pre-swing",
    "Initial swing",
    "Mid-swing",
    "Terminal swing",
)

#: Fewer give no spread worth judging a patient by.
LEAST_CONTROLS = 5

_ROUNDING_ERROR = 1e-9


def is_whole(curve: Floats) -> bool:
    return bool(np.isfinite(curve).all())


def unit_scale(curve: Floats, least_range: float = 0.0) -> Floats | None:
    """The curve from 0 at its minimum to 1 at its maximum.

    None where it has gaps or is flat, since stretching would turn noise into a shape.
    """
    if not is_whole(curve):
        return None
    span = np.ptp(curve)
    if span <= max(least_range, _ROUNDING_ERROR * np.abs(curve).max()):
        return None
    scaled: Floats = (curve - curve.min()) / span
    return scaled


def rms(values: Floats) -> float:
    return float(np.sqrt(np.mean(np.square(values))))
