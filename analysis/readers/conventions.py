"""Units and signs: what the numbers themselves say about how a file was written."""

from collections.abc import Sequence
from typing import Literal

import numpy as np
import scipy

from analysis.trial import Floats

#: Percentiles of this many samples are as good as those of all.
ENOUGH_SAMPLES = 20_000
#: No hip, knee or ankle turns further than this in radians, and any walk does in degrees.
MOST_RADIANS = 3.3
#: A knee that moves less than this shows no swing peak to tell its sign by.
LEAST_SWING_DEG = 15.0
#: No knee hyperextends further.
MOST_HYPEREXTENSION_DEG = 25.0
#: A knee that is mostly beyond this is given as the angle between thigh and shank.
INCLUDED_ANGLE_DEG = 120.0
MOST_INCLUDED_DEG = 200.0
#: An angle beyond this is a negative one, a whole turn on.
LEAST_WRAPPED_DEG = 235.0

KneeConvention = Literal["positive", "negative", "included", "still", "unclear"]


def spread(values: Floats, tail: float = 1.0) -> tuple[float, float, float]:
    """Low, median and high, unmoved by spikes and gaps; zeros if there is no sample."""
    thinned = values[:: max(1, len(values) // ENOUGH_SAMPLES)]
    finite = thinned[np.isfinite(thinned)]
    if not finite.size:
        return 0.0, 0.0, 0.0
    low, median, high = np.percentile(finite, [tail, 50, 100 - tail])
    return float(low), float(median), float(high)


def magnitude(values: Floats) -> float:
    low, _, high = spread(values)
    return max(-low, high)


def load_sign(force: Floats) -> int:
    """A foot only ever pushes, so the larger excursion is the load."""
    low, _, high = spread(force, tail=0.2)
    return -1 if -low > high else 1


def period(values: Floats) -> float | None:
    """In samples, of the strongest rhythm that comes at least twice; None in a flat signal."""
    centred = np.nan_to_num(values - spread(values)[1])
    if len(centred) < 8 or not np.ptp(centred):
        return None
    return len(centred) / float(2 + np.argmax(np.abs(np.fft.rfft(centred))[2:]))


def fit_radians(angles: Sequence[Floats]) -> bool:
    return all(magnitude(values) <= MOST_RADIANS for values in angles)


def wrapping_turn(angle: Floats) -> float | None:
    """360 or 2π, if it is written from zero to a whole turn, so that -5° reads 355°."""
    highest = np.nanmax(angle, initial=0)
    if highest > LEAST_WRAPPED_DEG:
        return 360.0 if _skips_half_turn(angle) else None
    # A stiff joint in degrees may lie just under 2π, but does not leap there from zero.
    if 6 < highest < 6.3 and np.nanmax(np.abs(np.diff(angle)), initial=0) > 6:
        return 2 * np.pi if _skips_half_turn(np.degrees(angle)) else None
    return None


def _skips_half_turn(angle_deg: Floats) -> bool:
    """Tenths of a degree may reach as high, but they pass through the values between."""
    finite = angle_deg[np.isfinite(angle_deg)]
    between = (finite > MOST_INCLUDED_DEG) & (finite <= LEAST_WRAPPED_DEG)
    return bool(((finite >= 0) & (finite < 361)).mean() > 0.999 and between.mean() < 0.001)


def knee_convention(knee_deg: Floats) -> KneeConvention:
    """Judged twice: by which side of zero the knee moves on, and by where its brief peak points.

    A walking knee is near straight for most of the cycle and bends far only in swing, so its median
    lies towards the extended end whatever a goniometer's zero is.
    """
    low, median, high = spread(knee_deg)
    span, middle = high - low, (high + low) / 2
    if median > INCLUDED_ANGLE_DEG and high < MOST_INCLUDED_DEG:
        return "included"
    if span < LEAST_SWING_DEG:
        return "still" if low > -MOST_HYPEREXTENSION_DEG else "unclear"
    level, peak = middle / span, (middle - median) / span
    if (level > 0.25 and peak > -0.2) or (level > 0 and peak > 0.05):
        return "positive"
    if level < -0.25 and peak < 0.05 and low < -MOST_HYPEREXTENSION_DEG:
        return "negative"
    return "unclear"


def is_like_knee(values: Floats) -> bool:
    """Near zero for most of the time, with brief peaks the size of a swing, either way up."""
    low, median, high = spread(values)
    straight = min(low, high, key=abs)
    span = high - low
    return abs(straight) < 20 and 40 < span < 90 and 0.08 < abs(median - straight) / span < 0.35


def is_like_foot_load(values: Floats) -> bool:
    """Unloaded for a quarter of the time or more, and near a person's weight for over half."""
    loads = load_sign(values) * values
    (low, _, peak), (quartile, median, _) = spread(loads), spread(loads, tail=25)
    return 200 < peak < 2000 and max(abs(low), abs(quartile)) < 0.1 * peak and median > peak / 2


def pelvis_facing_forwards(angles_deg: Floats) -> Floats:
    """OpenSim's (n, 3) tilt, list and rotation, as if the walk had been along its X axis.

    They are measured in the lab's axes: on the way back, tilt and list change sign and rotation
    is near 180°. The walkway is taken to lie along an axis of the lab.
    """
    heading_deg = 90 * np.round(angles_deg[:, 2] / 90)
    turned = np.isfinite(angles_deg).all(axis=1) & (heading_deg != 0)
    facing = angles_deg.copy()
    if turned.any():
        back = scipy.spatial.transform.Rotation.from_euler(
            "Y", -heading_deg[turned, np.newaxis], degrees=True
        )
        pelvis = scipy.spatial.transform.Rotation.from_euler(
            "ZXY", angles_deg[turned], degrees=True
        )
        facing[turned] = (back * pelvis).as_euler("ZXY", degrees=True)
    return facing
