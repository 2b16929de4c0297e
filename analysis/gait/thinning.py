"""Fewer samples that draw the same picture."""

from dataclasses import replace

import numpy as np

from analysis.trial import Signal


def thinned(signal: Signal, most: int) -> Signal:
    """The lowest and highest sample of each short stretch, in order, so that no spike is lost."""
    values = signal.values
    if len(values) <= most:
        return signal
    width = -(-len(values) // (most // 2))
    bins = np.pad(values, (0, -len(values) % width), mode="edge").reshape(-1, width)
    # Both land on a NaN if the stretch has one, so gaps stay visible.
    ends = np.sort(np.stack([bins.argmin(axis=1), bins.argmax(axis=1)], axis=1))
    return replace(
        signal,
        values=np.take_along_axis(bins, ends, axis=1).ravel(),
        rate_hz=2 * signal.rate_hz / width,
        start_s=signal.start_s + (width - 2) / 4 / signal.rate_hz,
    )


def between(signal: Signal, start_s: float, end_s: float) -> Signal:
    """With a sample beyond each end, where there is one."""
    first = max(0, int((start_s - signal.start_s) * signal.rate_hz))
    last = max(0, int((end_s - signal.start_s) * signal.rate_hz) + 2)
    start_s = signal.start_s + first / signal.rate_hz
    return replace(signal, values=signal.values[first:last], start_s=start_s)
