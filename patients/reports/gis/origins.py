"""The curves and timelines that parameters were read from."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from itertools import groupby

from analysis.channels import SIDES, Side
from analysis.evidence import CycleEvidence, Evidence
from analysis.parameters import SYSTEMS, System
from patients import formatting
from patients.figures import Axis, Figure, Mark, Points, Rule, Span, Strips, gait
from patients.reports.stored import Stored

#: The knee's parameters, by the landmarks that each is read from.
_LANDMARKS = {
    "k1": {"k1"},
    "k2": {"k2"},
    "k3": {"k3"},
    "k5": {"k5"},
    "k6": set(),
    "k2_minus_k1": {"k1", "k2"},
    "k2_minus_k3": {"k2", "k3"},
    "t_k5": {"k5"},
    "sd_k1": {"k1"},
    "sd_k5": {"k5"},
}
_CHIEF = {"gait_phases": ["s_phase"], "joint_kinematics": ["k1", "k2", "k3", "k5"]}
_BOTH_FEET_S = 8

Stretch = tuple[float, float]


def figures(stored: Stored, side: Side, parameters: Collection[str]) -> list[Figure]:
    """Those that show where these parameters came from, as far as they were measured."""
    evidence, values = stored.evidence, stored.result["legs"][side]["parameters"]
    names = {name for name in parameters if values[name] is not None}
    on_timeline = names - _LANDMARKS.keys() - {"cadence", "double_support"}
    found = [
        knee(evidence, side, names) if names & _LANDMARKS.keys() else None,
        gait.contact_timeline(evidence, side) if on_timeline else None,
        both_feet(evidence) if "double_support" in names else None,
        cadence(evidence, side) if "cadence" in names else None,
    ]
    return [figure for figure in found if figure]


def overview(stored: Stored, side: Side, systems: Iterable[System] = SYSTEMS) -> list[Figure]:
    """One figure for each system: foot contact, and the knee curve."""
    return [found for name in systems for found in figures(stored, side, _CHIEF[name])]


def knee(evidence: Evidence, side: Side, parameters: Collection[str]) -> Figure | None:
    """The mean curve with its landmarks, of which those behind the parameters stand out."""
    curve = evidence["legs"][side]["curves"].get("knee")
    if not curve:
        return None
    mean, places = curve["mean"], evidence["legs"][side]["landmarks"]
    wanted = {landmark for name in parameters for landmark in _LANDMARKS.get(name, ())}
    marks: list[Mark] = []
    if "k6" in parameters:
        span = formatting.quantity(max(mean) - min(mean), "°")
        marks += [Rule("y", min(mean)), Rule("y", max(mean), label=f"Range (K6) {span}")]
    if "t_k5" in parameters:
        marks.append(Rule("x", places["k5"]))
    for name, percent in places.items():
        flexion = mean[round(percent)]
        note = f"{name.upper()} {formatting.quantity(flexion, '°')}"
        marks.append(
            Points(
                [percent],
                [flexion],
                colour=side if name in wanted else "muted",
                hollow=name not in wanted,
                labels=[note if name in wanted else name.upper()],
                notes=[f"{note} at {percent:g}% of the cycle"],
            )
        )
    figure = gait.curves(evidence, "knee", [side], extra=marks)
    cycles = f"mean ± SD of {curve['count']} cycles" if curve["sd"] else "one cycle"
    # The axis starts early, to leave room for the label of K1.
    x, title = replace(gait.CYCLE, range=(-7, 100)), f"Knee flexion, {side} leg: {cycles}"
    return figure and replace(figure, title=title, x=x, height_px=320)


def _timed(evidence: Evidence, side: Side) -> list[CycleEvidence]:
    cycles, trials = evidence["legs"][side]["cycles"], evidence["trials"]
    return [c for c in cycles if not c["excluded"] and not trials[c["trial"]]["normalised"]]


def cadence(evidence: Evidence, side: Side) -> Figure | None:
    each = [60 / (cycle["end_s"] - cycle["start_s"]) for cycle in _timed(evidence, side)]
    if not each:
        return None
    _, low, high, _ = evidence["reference"]["ranges"]["cadence"]
    typical = [] if low is None or high is None else [Span("y", low, high, name="Healthy, typical")]
    rows = range(1, len(each) + 1)
    return Figure(
        title=f"Cadence of each cycle, {side} leg",
        alt=f"Cadence runs from {min(each):.1f} to {max(each):.1f} cycles a minute.",
        x=Axis("Cycle", ticks=gait.cycle_ticks(len(each))),
        y=Axis("Cadence", "cycles/min"),
        marks=[*typical, Points(rows, each, name=side.capitalize(), colour=side, size=5)],
        height_px=240,
    )


def both_feet(evidence: Evidence) -> Figure | None:
    """A few seconds of both feet, from the first cycle used that has double support."""
    for cycle in _timed(evidence, "left"):
        left, right = (_stances(evidence, side, cycle) for side in SIDES)
        both = [(max(a, c), min(b, d)) for a, b in left for c, d in right if a < d and c < b]
        if both:
            return _contact_rows({"Left": left, "Right": right, "Both": both}, min(both)[0])
    return None


def _stances(evidence: Evidence, side: Side, first: CycleEvidence) -> list[Stretch]:
    """Cycles that were left out count too, or their foot would seem to be in the air."""
    found = [
        (cycle["start_s"] + start * percent_s, cycle["start_s"] + end * percent_s)
        for cycle in evidence["legs"][side]["cycles"]
        if cycle["trial"] == first["trial"]
        for percent_s in [(cycle["end_s"] - cycle["start_s"]) / 100]
        for start, end in _on_ground(cycle)
    ]
    return [
        (a, b) for a, b in found if b > first["start_s"] and a < first["start_s"] + _BOTH_FEET_S
    ]


def _on_ground(cycle: CycleEvidence) -> Iterator[Stretch]:
    for standing, group in groupby(cycle["phases"], key=lambda phase: phase[0] != "S"):
        phases = list(group)
        if standing:
            yield phases[0][1], phases[-1][2]


def _contact_rows(rows: dict[str, list[Stretch]], from_s: float) -> Figure:
    to_s = max(end for _, end in rows["Both"])
    marks = []
    for (row, stretches), colour in zip(rows.items(), ("left", "right", "ink"), strict=True):
        starts, ends = zip(*stretches, strict=True)
        marks.append(Strips([row] * len(starts), starts, ends, colour=colour, thickness=0.6))
    return Figure(
        title="Feet on the ground: the first seconds",
        alt=f"When each foot and both feet are on the ground, from {from_s:.1f} to {to_s:.1f} s.",
        x=Axis("Time", "s", range=(from_s, to_s)),
        y=Axis(categories=list(rows)),
        marks=marks,
        height_px=180,
    )
