"""Cycles in which a sensor dropped out, but wrote numbers all the same.

A leg's own other cycles are the measure: a prosthetic knee is still in every stance, and force is
0 in every swing.
"""

import numpy as np

from analysis.channels import ANGLES
from analysis.gait.series import Indices, Mask, known, sampled
from analysis.gait.walk import POINTS
from analysis.trial import Floats, Signal

#: No swing or stance holds one value for this much of the cycle.
DEAD_PERCENT = 80
#: An angle that is held for this much more of a cycle than usual is stuck.
STUCK_PERCENT = 30
#: An angle leaps if it changes by this much at once, and by this many times its usual fastest.
LEAP_DEG = 10.0
LEAP_RATIO = 3.0


def found(name: str, signal: Signal, starts_s: Floats, ends_s: Floats) -> Mask:
    """Whether each cycle holds zeros, the last value received, or a wild sample."""
    rows = sampled(signal, np.linspace(starts_s, ends_s, POINTS, axis=1))
    held_percent = _longest_hold(rows)
    dead: Mask = held_percent > DEAD_PERCENT
    alive = known(rows) & ~dead
    if not alive.any():
        return alive
    if name not in ANGLES:
        return dead
    leaps_deg = _largest_change(signal, starts_s, ends_s)
    stuck = held_percent > np.median(held_percent[alive]) + STUCK_PERCENT
    leaping = leaps_deg > max(LEAP_DEG, LEAP_RATIO * np.median(leaps_deg[alive]))
    return np.asarray(dead | stuck | leaping)


def _longest_hold(rows: Floats) -> Indices:
    steps = np.arange(1, POINTS)
    last_change = np.maximum.accumulate(np.where(np.abs(np.diff(rows)) < 1e-12, 0, steps), axis=1)
    return np.asarray((steps - last_change).max(axis=1))


def _largest_change(signal: Signal, starts_s: Floats, ends_s: Floats) -> Floats:
    """From one sample to the next."""
    changes = np.abs(np.diff(signal.values))
    bounds = np.maximum((np.column_stack([starts_s, ends_s]) - signal.start_s) * signal.rate_hz, 0)
    return np.array([np.fmax.reduce(changes[int(a) : int(b) + 1], initial=0) for a, b in bounds])
