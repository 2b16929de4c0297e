"""The raw signals that show a walk, for a page on which its cycles are reviewed."""

from collections.abc import Sequence
from typing import NamedTuple

from analysis.channels import CONTACTS, SIDES, Side, is_emg, label
from analysis.gait import curves, markers
from analysis.gait.thinning import thinned
from analysis.trial import Signal, Trial

#: Enough to see where a step begins. Beyond about an hour, a trace is thinned further.
RATE_HZ = 120
MOST_SAMPLES = 400_000


class Trace(NamedTuple):
    side: Side
    label: str
    signal: Signal


def traces(trial: Trial) -> list[Trace]:
    """For each side: foot contact or marker heights, force and the knee."""
    return [
        Trace(side, name, thinned(signal, _enough(signal)))
        for side in SIDES
        for name, signal in _telling(trial, side).items()
    ]


def _enough(signal: Signal) -> int:
    return min(MOST_SAMPLES, max(1000, round(RATE_HZ * len(signal.values) / signal.rate_hz)))


def _telling(trial: Trial, side: Side) -> dict[str, Signal]:
    def recorded(names: Sequence[str]) -> dict[str, Signal]:
        found = {name: trial.signals.get(f"{side}_{name}") for name in names}
        return {label(name): signal for name, signal in found.items() if signal}

    shown = recorded(list(CONTACTS))
    if not shown and (foot := markers.feet(trial).get(side)):
        shown = {"Heel height": foot.heel_height, "Toe height": foot.toe_height}
    shown |= recorded(["vgrf", "knee"])
    return shown or recorded(sorted(curves.signal_names(trial, side), key=is_emg)[:2])
