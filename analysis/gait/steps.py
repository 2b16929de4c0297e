"""Strikes and offs from stored events, from vertical force and from the knee angle."""

from dataclasses import replace

import numpy as np
import scipy

from analysis.channels import Side
from analysis.gait.contact.sensors import unloaded_level
from analysis.gait.series import Indices, bridged, extent, known, low_passed, runs
from analysis.gait.timeline import NO_STEPS, Steps, Timeline
from analysis.trial import Floats, ForceSource, Signal, Trial

#: Of the peak force: about 30 N on a plate. An insole keeps some pressure in swing.
FORCE_THRESHOLD = {"plates": 0.04, "insoles": 0.06}
#: A stance bears at least this share of the peak force.
WEIGHT_BEARING = 0.4
FORCE_GAP_S = 0.02
FORCE_CUTOFF_HZ = 20.0

#: A knee that moves less than this is standing.
LEAST_SWING_DEG = 10.0
#: Where every other peak is lower by this share of the knee's range, those are in stance.
STANCE_PEAK_SHARE = 0.12
#: Events of one kind that are closer than this are the same event, stored twice.
SAME_EVENT_S = 0.1


def span_s(trial: Trial) -> tuple[float, float] | None:
    """From the first sample of anything in the trial to the last."""
    signals = [*trial.signals.values(), *trial.markers.values(), *(p.force for p in trial.plates)]
    if not signals:
        return None
    return min(signal.start_s for signal in signals), max(signal.end_s for signal in signals)


def stored(trial: Trial, side: Side) -> Steps:
    """The file's own events, without repeats and those outside the recording."""
    start_s, end_s = span_s(trial) or (-np.inf, np.inf)

    def times_s(kind: str) -> Floats:
        times = np.sort([e.time_s for e in trial.events if (e.side, e.kind) == (side, kind)])
        times = times[(times >= start_s - 0.01) & (times <= end_s + 0.01)]
        distinct: Floats = times[np.diff(times, prepend=-np.inf) > SAME_EVENT_S]
        return distinct

    return Steps(times_s("strike"), times_s("off"))


def from_force(force: Signal, source: ForceSource | None) -> Steps:
    """Where one foot's vertical force rises from nothing and returns to it."""
    force = low_passed(bridged(force, FORCE_GAP_S), FORCE_CUTOFF_HZ)
    low, peak = extent(force.values, 1)
    if peak <= 0 or low > WEIGHT_BEARING * peak:
        return NO_STEPS
    load = force.values - (unloaded_level(force) if source == "insoles" else _offset(force, peak))
    threshold = FORCE_THRESHOLD[source or "plates"] * peak
    codes = np.where(np.isnan(load), np.nan, 0.0)
    for start, stop in runs(load > threshold):
        if load[start:stop].max() > WEIGHT_BEARING * peak:
            codes[start:stop] = 1
    return Timeline.of_codes(replace(force, values=codes), "SC").debounced().steps()


def _offset(force: Signal, peak: float) -> float:
    """What the empty plate reads, if it is seen empty for long enough to tell."""
    empty = force.values[force.values < extent(force.values, 1)[0] + 0.15 * peak]
    return float(np.median(empty)) if len(empty) > 0.2 * known(force.values).sum() else 0.0


def from_knee(knee: Signal) -> Steps:
    """Strikes where the knee stops extending after each swing. Offs cannot be told."""
    knee = low_passed(bridged(knee), 6.0)
    stretches = [(start, knee.values[start:stop]) for start, stop in runs(known(knee.values))]
    low, high = extent(knee.values, 1)
    if high - low < LEAST_SWING_DEG:
        return NO_STEPS
    strikes = [
        start + strike
        for start, flexion in stretches
        for strike in _extensions(flexion, knee.rate_hz, low, high)
    ]
    return Steps(knee.start_s + np.array(strikes) / knee.rate_hz, np.empty(0))


def _swing_peaks(peaks: Indices, flexion: Floats, range_deg: float) -> Indices:
    """A stiff knee bends nearly as far in stance as in swing, so high and low peaks alternate."""
    heights = flexion[peaks]
    dips = np.minimum(heights[:-2], heights[2:]) - heights[1:-1] > STANCE_PEAK_SHARE * range_deg
    if dips.sum() < max(2, 0.4 * len(dips)):
        return peaks
    between = (np.median(heights[1:-1][dips]) + np.median(heights[2:][dips])) / 2
    return peaks[heights > between]


def _extensions(flexion: Floats, rate_hz: float, low: float, high: float) -> list[int]:
    # Padded, so that a swing that the recording begins in still counts as a peak.
    peaks, _ = scipy.signal.find_peaks(
        np.append(low, flexion),
        height=low + 0.55 * (high - low),
        prominence=max(0.35 * (high - low), 0.8 * LEAST_SWING_DEG),
        distance=max(1, 0.55 * rate_hz),
    )
    strikes = []
    for peak in _swing_peaks(peaks - 1, flexion, high - low):
        after = flexion[peak : peak + round(1.5 * rate_hz)]
        speed = -np.diff(after)
        fastest = np.maximum.accumulate(speed)
        fallen = after[:-1] < after[0] - 0.3 * (after[0] - low)
        # Some knees only hesitate, and extend on into stance, so their minimum comes too late.
        hesitates = (speed < 0.3 * fastest) & (np.diff(speed, append=-np.inf) > 0)
        stopped = np.flatnonzero(fallen & (hesitates | (speed < 0.05 * fastest)))
        if len(stopped):
            strikes.append(int(peak + stopped[0]))
    return strikes
