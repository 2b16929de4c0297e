"""EMG to its linear envelope.

The third-order Butterworth band-pass of 20-250 Hz is that of Bogale et al. (2012). Departures: we
then rectify and smooth; every filter runs forwards and backwards, so that no burst is delayed; the
band narrows to fit a slow recording; and the envelope is thinned to about 200 Hz.
"""

import numpy as np
import scipy

from analysis.gait.series import butterworth, percentiles, runs, without_gaps
from analysis.trial import Floats, Signal

BAND_HZ = (20.0, 250.0)
SMOOTHING_HZ = 10.0
ENVELOPE_RATE_HZ = 200.0
#: The highest frequency that is filtered for, as a share of the sampling rate.
USABLE_SHARE_OF_RATE = 0.45
#: Activity lies above 20 Hz, so in raw EMG much of the variance changes within this long.
FAST_CHANGE_S = 0.005
#: Raw EMG is hardly ever stored more slowly than this, but envelopes often are.
SLOWEST_RAW_HZ = 250.0
#: Between gaps, a shorter stretch is mostly the filters' edge effects.
SHORTEST_STRETCH_S = 0.1
#: A few lost samples of a wireless sensor are bridged; a longer gap stays a gap.
LONGEST_BRIDGE_S = 0.02


def envelope(signal: Signal) -> Signal:
    """The activity of a muscle, in the signal's own unit. Gaps stay NaN.

    A channel that is already an envelope is only thinned; one that is rectified is only smoothed.
    """
    if not np.isfinite(signal.values).any():
        return signal
    step = max(1, int(signal.rate_hz / ENVELOPE_RATE_HZ))
    rate_hz = signal.rate_hz / step
    if not is_unsmoothed(signal):
        return Signal(signal.values[::step], rate_hz, signal.start_s, signal.unit)
    values, stretches = _bridged(signal)
    rectified = _has_floor(values) if signal.rate_hz < SLOWEST_RAW_HZ else _is_rectified(values)
    result = np.full(len(values) // step, np.nan)
    for start, stop in stretches:
        first, last = -(-start // step), stop // step
        part = values[first * step : last * step]
        activity = part if rectified else np.abs(_band_passed(part, signal.rate_hz))
        result[first:last] = _smoothed(_block_means(activity, step), rate_hz)
    # Each value is the mean of a block of samples, so it belongs to the middle of that block.
    return Signal(result, rate_hz, signal.start_s + (step - 1) / 2 / signal.rate_hz, signal.unit)


def is_unsmoothed(signal: Signal) -> bool:
    """Whether it still holds the fast interference pattern that an envelope has lost."""
    values = signal.values
    lag = max(1, round(FAST_CHANGE_S * signal.rate_hz))
    changes = (values[lag:] - values[:-lag])[::lag]
    changes = changes[np.isfinite(changes)]
    if len(changes) < 10:
        return False
    if np.mean(changes**2) > 0.4 * np.nanvar(values[::lag]):
        return True
    # Drift or a movement artefact can swamp the variance; raw EMG still reverses at every turn.
    # So does a noisy envelope, which its floor gives away.
    reverses = np.mean(changes[1:] * changes[:-1] < 0) > 0.4
    return bool(reverses and not _has_floor(values))


def _has_floor(values: Floats) -> bool:
    """Whether it rises from a level above 0. Raw EMG swings around 0, or around a large offset."""
    low, _, high = _levels(values)
    return bool(-0.05 * high < low < 0.6 * high)


def _is_rectified(values: Floats) -> bool:
    """Rectified samples crowd against 0; raw ones thin out on both sides of any offset."""
    low, middle, high = _levels(values)
    return bool(abs(low) <= 0.1 * middle and middle - low < 0.5 * (high - middle))


def _levels(values: Floats) -> Floats:
    """The lowest, middle and highest level, without a few wild samples."""
    return percentiles(without_gaps(values[:: 1 + len(values) // 20_000]), [1, 50, 99.5])


def _bridged(signal: Signal) -> tuple[Floats, list[tuple[int, int]]]:
    """The values without NaN, and the (start, stop) of each stretch between long gaps."""
    values, known = signal.values, np.isfinite(signal.values)
    if not known.all():
        values = np.interp(np.arange(len(values)), np.flatnonzero(known), values[known])
    starts, stops = runs(known).T
    breaks = starts[1:] - stops[:-1] > LONGEST_BRIDGE_S * signal.rate_hz
    starts, stops = starts[np.append(True, breaks)], stops[np.append(breaks, True)]
    long = stops - starts >= SHORTEST_STRETCH_S * signal.rate_hz
    return values, list(zip(starts[long].tolist(), stops[long].tolist(), strict=True))


def _band_passed(values: Floats, rate_hz: float) -> Floats:
    low_hz, high_hz = BAND_HZ
    highest_hz = USABLE_SHARE_OF_RATE * rate_hz
    if high_hz < highest_hz:
        return _filtered(butterworth(3, BAND_HZ, rate_hz, "bandpass"), values)
    cutoff_hz = min(low_hz, highest_hz / 2)
    return _filtered(butterworth(3, cutoff_hz, rate_hz, "highpass"), values)


def _block_means(values: Floats, size: int) -> Floats:
    # `mean` is several times slower along so short an axis.
    return np.asarray(np.einsum("ij->i", values.reshape(-1, size)) / size)


def _smoothed(values: Floats, rate_hz: float) -> Floats:
    cutoff_hz = min(SMOOTHING_HZ, USABLE_SHARE_OF_RATE * rate_hz / 2)
    return np.maximum(_filtered(butterworth(2, cutoff_hz, rate_hz), values), 0)


def _filtered(sections: Floats, values: Floats) -> Floats:
    # Mirroring keeps the level at the ends, where the default would pivot on one noisy sample.
    padding = min(len(values) - 1, 100)
    return np.asarray(scipy.signal.sosfiltfilt(sections, values, padtype="even", padlen=padding))
