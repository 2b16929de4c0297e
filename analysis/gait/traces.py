"""The raw signals that show a walk, thinned for a page on which its cycles are reviewed."""

from collections.abc import Sequence
from typing import TypedDict

import numpy as np

from analysis.channels import CONTACTS, SIDES, Side, is_emg, label
from analysis.gait import curves, markers, sources
from analysis.gait.steps import span_s
from analysis.trial import Signal, Trial

MOST_POINTS = 2000


class Trace(TypedDict):
    signal: str
    label: str
    unit: str
    times_s: list[float]
    #: None in a gap.
    values: list[float | None]


class TrialOverview(TypedDict):
    trial: int
    name: str
    normalised: bool
    start_s: float
    end_s: float
    sides: dict[Side, list[Trace]]


def overview(trials: Sequence[Trial]) -> list[TrialOverview]:
    """For each trial and side: foot contact or marker heights, force and the knee, as JSON."""
    return [_overview(index, trial) for index, trial in enumerate(trials)]


def _overview(index: int, trial: Trial) -> TrialOverview:
    if trial.plates:
        trial = sources.tracks(trial)[0]
    feet = markers.feet(trial)
    start_s, end_s = span_s(trial) or (0.0, 0.0)
    return TrialOverview(
        trial=index,
        name=trial.name,
        normalised=trial.normalised,
        start_s=float(start_s),
        end_s=float(end_s),
        sides={side: _traces(trial, side, feet.get(side)) for side in SIDES},
    )


def _traces(trial: Trial, side: Side, foot: markers.Foot | None) -> list[Trace]:
    def recorded(names: Sequence[str]) -> list[Trace]:
        found = {name: trial.signals.get(f"{side}_{name}") for name in names}
        return [_trace(name, label(name), signal) for name, signal in found.items() if signal]

    traces = recorded(list(CONTACTS))
    if foot and not traces:
        traces = [
            _trace("heel_height", "Heel height", foot.heel_height),
            _trace("toe_height", "Toe height", foot.toe_height),
        ]
    traces += recorded(["vgrf", "knee"])
    return traces or recorded(sorted(curves.signal_names(trial, side), key=is_emg)[:2])


def _trace(name: str, text: str, signal: Signal) -> Trace:
    """The lowest and highest sample of each short stretch, so that no spike is lost."""
    values = signal.values
    kept = np.arange(len(values))
    if len(values) > MOST_POINTS:
        width = -(-2 * len(values) // MOST_POINTS)
        bins = np.pad(values, (0, -len(values) % width), mode="edge").reshape(-1, width)
        # Both land on a NaN if the stretch has one, so gaps stay visible.
        ends = np.stack([bins.argmin(axis=1), bins.argmax(axis=1)]) + width * np.arange(len(bins))
        kept = np.unique(ends)
    return Trace(
        signal=name,
        label=text,
        unit=signal.unit,
        times_s=np.round(signal.start_s + kept / signal.rate_hz, 4).tolist(),
        values=[float(f"{v:.5g}") if np.isfinite(v) else None for v in values[kept].tolist()],
    )
