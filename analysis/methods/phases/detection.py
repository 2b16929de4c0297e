"""Phase detection by the Mamdani system of Chacon-Murguia et al.

Departures: the paper's "variance" is read as the Gaussian's σ. Its mean of maximum would turn a
tie between phases 2 and 4 into phase 3, so the most active phase is taken, which is otherwise the
same. How onsets and out-of-order phases are read from the sequence is our own.
"""

from functools import cache
from importlib.resources import files
from typing import TypedDict

import numpy as np

from analysis import fuzzy
from analysis.gait.walk import POINTS
from analysis.methods.curves import PHASE_NAMES, unit_scale
from analysis.methods.phases.runs import Run, in_order, length, runs_of
from analysis.trial import Floats
from analysis.words import in_words

#: The first point of each phase in Table 1, as the paper reads it: 0-10%, 11-30% and so on.
NORMAL_ONSETS = (0, 11, 31, 51, 61, 74, 88)
#: In points. Healthy strides often stray for this long.
BRIEF_RUN = 4

#: A joint that moves less shows noise, which scaling would stretch into phases.
_LEAST_RANGE_DEG = 5.0
_TIE = 1e-9


class Phases(TypedDict):
    #: In % of the cycle; None for a missing phase.
    onsets: list[int | None]
    #: The share of the cycle in which the detected phase is the normal one.
    agreement: float


class RuleActivation(TypedDict):
    id: str
    text: str
    phase: int
    #: At each point of the cycle.
    strengths: list[float]


class PhasesEvidence(TypedDict):
    """Phases are numbered 0 to 6, in the order of `names`."""

    names: list[str]
    #: The phase at each point of the cycle.
    detected: list[int]
    normal: list[int]
    runs: list[Run]
    normal_onsets: list[int]
    #: In % of the cycle, positive where the phase begins late; None for a missing phase.
    shifts: list[int | None]
    missing: list[int]
    #: Brief runs are left out.
    out_of_order: list[Run]
    rules: list[RuleActivation]
    sentence: str


def published_system() -> fuzzy.FuzzySystem:
    return _engine().system


def detect_phases(*, knee: Floats, hip: Floats) -> tuple[Phases, PhasesEvidence] | None:
    """From one leg's mean curves in degrees. None if either has gaps or hardly moves."""
    scaled = {"knee": unit_scale(knee, _LEAST_RANGE_DEG), "hip": unit_scale(hip, _LEAST_RANGE_DEG)}
    if any(curve is None for curve in scaled.values()):
        return None
    time = np.linspace(0, 1, POINTS)
    inference = _engine().run({**scaled, "time": time, "stage": time})
    detected = most_active(inference.activations["phase"])
    normal = np.searchsorted(NORMAL_ONSETS, np.arange(POINTS), side="right") - 1
    runs = runs_of(detected)
    ordered = in_order(runs)
    strays = [run for run in runs if run not in ordered and length(run) > BRIEF_RUN]
    onsets = [_onset(phase, ordered + strays) for phase in range(len(PHASE_NAMES))]
    shifts = [None if o is None else o - n for o, n in zip(onsets, NORMAL_ONSETS, strict=True)]
    phases = Phases(onsets=onsets, agreement=float(np.mean(normal == detected)))
    return phases, PhasesEvidence(
        names=list(PHASE_NAMES),
        detected=detected,
        normal=normal.tolist(),
        runs=runs,
        normal_onsets=list(NORMAL_ONSETS),
        shifts=shifts,
        missing=[phase for phase, onset in enumerate(onsets) if onset is None],
        out_of_order=strays,
        rules=_activations(inference.strengths),
        sentence=_sentence(phases["agreement"], shifts, strays),
    )


def most_active(activations: Floats) -> list[int]:
    """The phase at each point, from (phases, points).

    A tie goes to the phase under way, or else to the tied one that follows it soonest.
    """
    tied = activations >= activations.max(axis=0) * (1 - _TIE)
    phases, current, count = [], 0, len(activations)
    for candidates in tied.T.tolist():
        while not candidates[current]:
            current = (current + 1) % count
        phases.append(current)
    return phases


@cache
def _engine() -> fuzzy.Engine:
    rules = files("analysis.methods.phases") / "phases.toml"
    return fuzzy.Engine(fuzzy.loads(rules.read_text(encoding="utf-8"), rules.name))


def _onset(phase: int, runs: list[Run]) -> int | None:
    return next((run["start"] for run in runs if run["phase"] == phase), None)


def _activations(strengths: Floats) -> list[RuleActivation]:
    system = published_system()
    phases = list(system.outputs["phase"].terms)
    return [
        RuleActivation(
            id=rule.id, text=rule.text, phase=phases.index(rule.conclusions["phase"]), strengths=row
        )
        for rule, row in zip(system.rules, strengths.round(4).tolist(), strict=True)
    ]


def _sentence(agreement: float, shifts: list[int | None], strays: list[Run]) -> str:
    names = [name.lower() for name in PHASE_NAMES]
    parts = [f"The detected phase is the normal one for {agreement:.0%} of the cycle."]
    if missing := [name for name, shift in zip(names, shifts, strict=True) if shift is None]:
        parts.append(f"Not detected: {in_words(missing)}.")
    if misplaced := [f"{names[r['phase']]} at {r['start']}–{r['end']}%" for r in strays]:
        parts.append(f"Out of order: {in_words(misplaced)}.")
    shift, name = max(zip(shifts, names, strict=True), key=lambda pair: abs(pair[0] or 0))
    if shift:
        when = "late" if shift > 0 else "early"
        parts.append(f"The largest shift is in {name}, {abs(shift)}% of the cycle {when}.")
    return " ".join(parts)
