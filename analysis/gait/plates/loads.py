"""The spells during which something stands on a plate."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy

from analysis.gait.series import runs
from analysis.trial import Floats, Plate

# Thresholds are shares of the peak force, because some files give force per kilogram.
LOADED_SHARE = 0.04
SMALLEST_LOAD_SHARE = 0.1
#: A plate that never reads less than this is never empty, and so has no baseline to find.
LARGEST_OFFSET_SHARE = 0.4
SMOOTHING_S = 0.025
#: Amplifiers drift, so the baseline is found afresh about this often.
BASELINE_WINDOW_S = 10.0


@dataclass(frozen=True, eq=False)
class Load:
    """One unbroken spell of force on one plate."""

    plate: Plate
    samples: slice
    #: Over `samples`, above the plate's baseline.
    force: Floats


def find_loads(plates: Sequence[Plate], times_s: Floats, rate_hz: float) -> list[Load]:
    forces = [_above_baseline(_resampled(plate, times_s), rate_hz) for plate in plates]
    width = 1 + 2 * round(SMOOTHING_S * rate_hz / 2)
    smooth = [scipy.ndimage.uniform_filter1d(np.nan_to_num(force), width) for force in forces]
    peak = max(np.percentile(force, 99.5) for force in smooth)
    loads = []
    for plate, force, smoothed in zip(plates, forces, smooth, strict=True):
        for start, stop in runs(smoothed > LOADED_SHARE * peak):
            if stop - start > 2 * width and smoothed[start:stop].max() > SMALLEST_LOAD_SHARE * peak:
                # The first and last few newtons lie just outside the threshold.
                samples = slice(max(start - width // 2, 0), min(stop + width // 2, len(force)))
                loads.append(Load(plate, samples, np.maximum(force[samples], 0)))
    return loads


def _resampled(plate: Plate, times_s: Floats) -> Floats:
    force = plate.force
    return np.interp(times_s, force.times(), force.values, left=np.nan, right=np.nan)


def _above_baseline(force: Floats, rate_hz: float) -> Floats:
    known = np.flatnonzero(np.isfinite(force))[:: max(1, int(rate_hz / 200))]
    if not len(known):
        return force
    peak = np.percentile(force[known], 99.5)
    windows = np.array_split(known, 1 + int(len(force) / rate_hz / BASELINE_WINDOW_S))
    levels = {window.mean(): _resting_level(force[window]) for window in windows if len(window)}
    empty = {at: level for at, level in levels.items() if level < LARGEST_OFFSET_SHARE * peak}
    if empty:
        return force - np.interp(np.arange(len(force)), list(empty), list(empty.values()))
    # Either nobody ever stepped on it, and all of it is offset, or it was never empty.
    untouched = peak - min(levels.values()) < SMALLEST_LOAD_SHARE * peak
    return force - np.median(force[known]) if untouched else force


def _resting_level(force: Floats) -> float:
    low, high = np.percentile(force, [2, 99])
    return float(np.median(force[force <= low + SMALLEST_LOAD_SHARE * (high - low)]))
