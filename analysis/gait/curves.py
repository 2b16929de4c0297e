"""Each signal over each cycle, at 101 points."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from analysis import threads
from analysis.channels import ANGLES, FORCES, Side, is_emg, split
from analysis.gait import dropouts, emg
from analysis.gait.parameters import averaged
from analysis.gait.series import bridged, known, low_passed, sampled
from analysis.gait.steps import FORCE_CUTOFF_HZ, FORCE_GAP_S
from analysis.gait.walk import POINTS, Curves, Cycle
from analysis.trial import Signal, Trial

ANGLE_CUTOFF_HZ = 15.0


def signal_names(trial: Trial, side: Side) -> list[str]:
    """The signals of one leg that have curves."""
    names = [
        parts[1] for channel in trial.signals if (parts := split(channel)) and parts[0] == side
    ]
    return [name for name in names if name in ANGLES or name in FORCES or is_emg(name)]


def of_leg(trials: Sequence[Trial], side: Side, used: Sequence[Cycle]) -> dict[str, Curves]:
    names = dict.fromkeys(name for trial in trials for name in signal_names(trial, side))
    found = threads.each(lambda name: _curves(trials, side, name, used), names)
    return {name: curves for name, curves in zip(names, found, strict=True) if curves}


def _curves(trials: Sequence[Trial], side: Side, name: str, used: Sequence[Cycle]) -> Curves | None:
    rows = np.full((len(used), POINTS), np.nan)
    units = np.full(len(used), "", dtype=object)
    faulty = np.zeros(len(used), dtype=bool)
    for index, trial in enumerate(trials):
        members = [row for row, cycle in enumerate(used) if cycle.trial == index]
        if members and (signal := trial.signals.get(f"{side}_{name}")):
            starts_s, ends_s = np.array([(used[m].start_s, used[m].end_s) for m in members]).T
            if not trial.normalised:
                faulty[members] = dropouts.found(name, signal, starts_s, ends_s)
                signal = _filtered(name, signal)
            rows[members] = sampled(signal, np.linspace(starts_s, ends_s, POINTS, axis=1))
            units[members] = "°" if name in ANGLES else signal.unit
    faulty &= known(rows)
    rows[faulty] = np.nan
    if not known(rows).any():
        return None
    # Newtons and newtons per kilogram have no common mean.
    unit = Counter(units[known(rows)]).most_common(1)[0][0]
    rows[~known(rows) | (units != unit)] = np.nan
    chosen = averaged(used, np.ones((1, len(used))), known(rows))[0] > 0
    sd = rows[chosen].std(axis=0, ddof=1) if chosen.sum() > 1 else None
    return Curves(rows, rows[chosen].mean(axis=0), sd, int(chosen.sum()), unit, int(faulty.sum()))


def _filtered(name: str, signal: Signal) -> Signal:
    if is_emg(name):
        return emg.envelope(signal)
    if name in FORCES:
        return low_passed(bridged(signal, FORCE_GAP_S), FORCE_CUTOFF_HZ)
    return low_passed(bridged(signal), ANGLE_CUTOFF_HZ, order=4)
