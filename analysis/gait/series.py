"""Filtering and sampling of signals that may have gaps."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Literal

import numpy as np
import scipy
from numpy.typing import NDArray

from analysis.trial import Floats, Signal

Mask = NDArray[np.bool_]
Indices = NDArray[np.intp]

#: A straight line across this much of an angle or a marker's path changes little.
SHORT_GAP_S = 0.1


def runs(mask: Mask) -> Indices:
    """The (start, stop) of each run of True, as (n, 2)."""
    return np.flatnonzero(np.diff(mask, prepend=False, append=False)).reshape(-1, 2)


def known(values: Floats) -> Mask:
    """Which samples of an (n,) or (n, 3) array are not in a gap."""
    finite: Mask = np.isfinite(values)
    return finite if values.ndim == 1 else np.asarray(finite.all(axis=1))


def without_gaps(values: Floats) -> Floats:
    """The known samples. A long recording is not copied if those are all of them."""
    finite = np.isfinite(values)
    return values if finite.all() else values[finite]


def bridged(signal: Signal, longest_s: float = SHORT_GAP_S) -> Signal:
    """Short gaps closed by straight lines. Longer ones, and those at either end, stay."""
    gaps = runs(~known(signal.values))
    if not len(gaps):
        return signal
    values = signal.values.copy()
    for start, stop in gaps:
        if start > 0 and stop < len(values) and stop - start <= max(1, longest_s * signal.rate_hz):
            values[start - 1 : stop + 1] = np.linspace(
                values[start - 1], values[stop], stop - start + 2
            )
    return replace(signal, values=values)


@lru_cache(maxsize=32)
def butterworth(
    order: int,
    cutoff_hz: float | tuple[float, float],
    rate_hz: float,
    kind: Literal["lowpass", "highpass", "bandpass"] = "lowpass",
) -> Floats:
    """A filter's sections. Designing one takes longer than running it on a short trial."""
    return np.asarray(scipy.signal.butter(order, cutoff_hz, kind, fs=rate_hz, output="sos"))


def low_passed(signal: Signal, cutoff_hz: float, order: int = 2) -> Signal:
    """A zero-phase Butterworth filter, run on each stretch between gaps by itself.

    A signal sampled too slowly to hold anything much above the cut-off is returned as it is.
    """
    if cutoff_hz > 0.45 * signal.rate_hz:
        return signal
    sections = butterworth(order, cutoff_hz, signal.rate_hz)
    settling = round(3 * signal.rate_hz / cutoff_hz)
    values = signal.values.copy()
    for start, stop in runs(known(values)):
        if stop - start > 3:
            padding = min(settling, stop - start - 1)
            values[start:stop] = scipy.signal.sosfiltfilt(
                sections, values[start:stop], axis=0, padlen=padding
            )
    return replace(signal, values=values)


def sampled(signal: Signal, times_s: Floats) -> Floats:
    """The signal at any times: NaN in gaps and more than a sample beyond either end."""
    last = len(signal.values) - 1
    position = (times_s - signal.start_s) * signal.rate_hz
    inside = np.clip(position, 0, last)
    before = np.floor(inside + 1e-6).astype(np.intp)
    after = np.ceil(inside - 1e-6).astype(np.intp)
    share = (inside - before).reshape(inside.shape + (1,) * (signal.values.ndim - 1))
    values: Floats = signal.values[before] * (1 - share) + signal.values[after] * share
    values[np.abs(position - inside) > 1 + 1e-6] = np.nan
    return values


def percentiles(values: Floats, percents: Sequence[float]) -> Floats:
    """As `np.percentile`, whose partial sort is slower than a whole one, above all with ties."""
    places = np.multiply(percents, (len(values) - 1) / 100)
    return np.asarray(np.interp(places, np.arange(len(values)), np.sort(values)))


def extent(values: Floats, tail_percent: float) -> tuple[float, float]:
    """The low and high ends of the values without their tails; (0, 0) if all are missing."""
    # Percentiles of a long recording are as good from some thousands of its samples.
    some = without_gaps(values[:: max(1, len(values) // 20_000)])
    if not len(some):
        return 0.0, 0.0
    low, high = percentiles(some, [tail_percent, 100 - tail_percent])
    return float(low), float(high)
