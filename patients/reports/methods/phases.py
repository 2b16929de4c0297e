"""The phases that were detected on each leg, against normal timing."""

from collections.abc import Sequence
from dataclasses import dataclass

from analysis.channels import SIDES, Side
from analysis.evidence import band
from analysis.methods.phases import Phases, PhasesEvidence
from analysis.methods.phases.detection import RuleActivation
from analysis.methods.phases.runs import Run, runs_of
from patients import formatting
from patients.figures import Axis, Band, Figure, Line, Mark, Polygon, Strips, gait
from patients.reports.methods.phase_columns import SHORT_NAMES
from patients.reports.stored import Stored

#: Green in stance and amber in swing. Neighbours differ in lightness too.
_COLOURS = ("#12303f", "#86c5bc", "#1f736c", "#b3dcd6", "#7d5200", "#f3d68f", "#d19a2a")
_TICK_DEG = 20
#: The share of its row that a rule fills at full strength.
_RIDGE = 0.9


@dataclass(frozen=True)
class Onset:
    name: str
    short_name: str
    #: In % of the cycle.
    detected: int | None
    normal: int
    controls: int | None
    shift: str
    out_of_order: bool


@dataclass(frozen=True)
class PhaseRule:
    id: str
    text: str
    peak: float
    peak_at: int


@dataclass(frozen=True)
class LegPhases:
    side: Side
    sentence: str
    strips: Figure
    onsets: list[Onset]
    activations: Figure
    rules: list[PhaseRule]


def legs(stored: Stored) -> list[LegPhases]:
    """Those on which phases could be detected."""
    return [
        LegPhases(
            side=side,
            sentence=found["sentence"],
            strips=_over_curves(stored, side, found),
            onsets=_onsets(result, found, stored.evidence["reference"]["onsets"]),
            activations=_activations(found),
            rules=[_rule(rule) for rule in found["rules"]],
        )
        for side in SIDES
        if (result := stored.result["legs"][side]["phases"])
        and (found := stored.evidence["legs"][side]["phases"])
    ]


def _onsets(
    result: Phases, found: PhasesEvidence, controls: Sequence[int | None] | None
) -> list[Onset]:
    strays = {run["phase"] for run in found["out_of_order"]}
    return [
        Onset(
            name=name,
            short_name=SHORT_NAMES[phase],
            detected=result["onsets"][phase],
            normal=found["normal_onsets"][phase],
            controls=controls[phase] if controls else None,
            shift=_shift(found["shifts"][phase]),
            out_of_order=phase in strays,
        )
        for phase, name in enumerate(found["names"])
    ]


def _shift(shift: int | None) -> str:
    if shift is None:
        return formatting.MISSING
    return f"{abs(shift)} {'late' if shift > 0 else 'early'}" if shift else "0"


def _over_curves(stored: Stored, side: Side, found: PhasesEvidence) -> Figure:
    """The strips lie in the curves' own plot, so that they line up on the page and in print."""
    curves = stored.evidence["legs"][side]["curves"]
    knee, hip = curves["knee"]["mean"], curves["hip"]["mean"]
    bands = [
        gait.spread(*normal, name="Healthy, mean ± SD", opacity=0.55)
        for joint in ("knee", "hip")
        if (normal := band(stored.evidence, side, joint))
    ]
    drawn = [*knee, *hip, *(value for each in bands for value in (*each.low, *each.high))]
    low, high = min(drawn), max(drawn)
    step = (high - low) / 7
    detected, normal_row = high + step, high + 2 * step
    degrees = range(int(low // _TICK_DEG) * _TICK_DEG, int(high) + 1, _TICK_DEG)
    ticks: dict[float, str] = {at: f"{formatting.number(at, 0)}°" for at in degrees}
    return Figure(
        title="Detected and normal phases, over knee and hip flexion",
        alt=found["sentence"],
        x=gait.CYCLE,
        y=Axis(
            range=(low - step / 3, normal_row + step / 2),
            ticks=ticks | {detected: "Detected", normal_row: "Normal"},
        ),
        marks=[
            *bands,
            Line(range(len(knee)), knee, name="Knee", colour=side),
            Line(range(len(hip)), hip, name="Hip", colour=side, dash="dot"),
            *(_strip(run, found, normal_row, step) for run in runs_of(found["normal"])),
            *(_strip(run, found, detected, step) for run in found["runs"]),
        ],
        height_px=340,
    )


def _strip(run: Run, found: PhasesEvidence, row: float, step: float) -> Strips:
    phase, start, end = run["phase"], run["start"], run["end"]
    return Strips(
        [row],
        [start],
        [min(end + 1, 100)],
        colour=_COLOURS[phase],
        thickness=0.85 * step,
        labels=[SHORT_NAMES[phase]],
        notes=[f"{found['names'][phase]}, {start} to {end}%"],
    )


def _activations(found: PhasesEvidence) -> Figure:
    marks: list[Mark] = []
    for row, rule in enumerate(found["rules"]):
        floor, x = row + _RIDGE / 2, range(len(rule["strengths"]))
        # Rows count downwards.
        ridge = [floor - _RIDGE * strength for strength in rule["strengths"]]
        marks += [
            Band(x, [floor] * len(x), ridge, colour=_COLOURS[rule["phase"]], opacity=1),
            Polygon([0, 100, 100, 0], [floor] * 2 + [floor + 0.03] * 2, colour="edge"),
        ]
    peaks = (f"{rule.id} {rule.peak:.2f} at {rule.peak_at}%" for rule in map(_rule, found["rules"]))
    return Figure(
        title="Strength of each rule, from 0 to 1 in its row",
        alt=f"The rules peak at: {'; '.join(peaks)}.",
        x=gait.CYCLE,
        y=Axis(categories=[f"{r['id']} {SHORT_NAMES[r['phase']]}" for r in found["rules"]]),
        marks=marks,
        height_px=300,
    )


def _rule(rule: RuleActivation) -> PhaseRule:
    peak = max(rule["strengths"])
    return PhaseRule(rule["id"], rule["text"], peak, rule["strengths"].index(peak))
