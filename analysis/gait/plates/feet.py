"""What else a trial says about a foot: roughly when it stands, and whether on a plate."""

from collections.abc import Sequence

import numpy as np
import scipy

from analysis.channels import Side
from analysis.gait.series import runs
from analysis.gait.steps import from_knee, stored
from analysis.trial import Floats, Signal, Trial

Stance = tuple[float, float]

#: A foot swings while it gains on the ground by more than this share of its top speed.
SWING_SPEED_SHARE = 0.3
SLOWEST_SWING_MM_S = 300.0
SHORTEST_STANCE_S = 0.25
USUAL_STANCE_SHARE = 0.62
#: The knee stops extending about this long before the foot lands.
KNEE_LEAD_S = 0.05
#: Markers sit on the skin, so they can overhang a plate that bears the whole sole.
OVERHANG_MM = 35.0


def completed(given: Sequence[Stance], trial: Trial, side: Side) -> list[Stance]:
    """Labs often mark only the steps on the plates, but their neighbours matter too."""
    starts, ends = np.reshape(given, (-1, 2)).T
    found = _marker_stances(trial, side) or _stances_after_strikes(trial, side)
    return sorted([*given, *((a, b) for a, b in found if not ((starts < b) & (a < ends)).any())])


def _stances_after_strikes(trial: Trial, side: Side) -> list[Stance]:
    """The usual share of a stride after each strike, whether stored or told from the knee."""
    strikes_s = stored(trial, side).strikes_s
    if len(strikes_s) < 2 and (knee := trial.signals.get(f"{side}_knee")):
        strikes_s = from_knee(knee).strikes_s + KNEE_LEAD_S
    if len(strikes_s) < 2:
        return []
    stance_s = USUAL_STANCE_SHARE * np.median(np.diff(strikes_s))
    return [(strike_s, strike_s + stance_s) for strike_s in strikes_s]


def _marker_stances(trial: Trial, side: Side) -> list[Stance]:
    """When the foot moves with the ground or the belt: good to about a tenth of a second."""
    markers = _foot(trial, side)
    if markers is None:
        return []
    heel, toe = markers
    forward = scipy.ndimage.uniform_filter1d(
        np.nan_to_num(toe.values - heel.values), round(heel.rate_hz), axis=0
    )
    forward /= np.maximum(np.linalg.norm(forward, axis=1, keepdims=True), 1e-9)
    velocity = np.gradient((heel.values + toe.values) / 2, axis=0) * heel.rate_hz
    speed = np.einsum("ij,ij->i", velocity, forward)
    if not np.isfinite(speed).any():
        return []
    ground, top = np.nanpercentile(speed, [25, 98])
    if top - ground < SLOWEST_SWING_MM_S:
        return []
    times_s = heel.times()
    return [
        (times_s[start], times_s[stop - 1])
        for start, stop in runs(speed < ground + SWING_SPEED_SHARE * (top - ground))
        if stop - start > SHORTEST_STANCE_S * heel.rate_hz
    ]


def stands_on(
    trial: Trial, side: Side, time_s: float, plates: Sequence[Floats | None]
) -> bool | None:
    """Whether heel and toe are both over these plates' corners; None if the file cannot tell."""
    markers = _foot(trial, side)
    outlines = [corners for corners in plates if corners is not None and _has_area(corners)]
    if markers is None or len(outlines) < len(plates):
        return None
    index = round((time_s - markers[0].start_s) * markers[0].rate_hz)
    if not 0 <= index < len(markers[0].values):
        return None
    points = np.array([marker.values[index] for marker in markers])
    if np.isnan(points).any():
        return None
    return all(any(_is_over(point, corners) for corners in outlines) for point in points)


def _foot(trial: Trial, side: Side) -> tuple[Signal, Signal] | None:
    heel, toe = trial.markers.get(f"{side}_heel"), trial.markers.get(f"{side}_toe")
    if heel is None or toe is None or not 1 < len(heel.values) == len(toe.values):
        return None
    return heel, toe


def _has_area(corners: Floats) -> bool:
    """Files of labs that never located their plates hold zeros."""
    return bool(np.linalg.norm(corners[[1, 3]] - corners[0], axis=1).min() > OVERHANG_MM)


def _is_over(point: Floats, corners: Floats) -> bool:
    """Measured along the plate's own edges, so the lab's vertical axis does not matter."""
    edges = corners[[1, 3]] - corners[0]
    lengths = np.linalg.norm(edges, axis=1)
    along = edges @ (point - corners[0]) / lengths
    return bool(np.all((along > -OVERHANG_MM) & (along < lengths + OVERHANG_MM)))
