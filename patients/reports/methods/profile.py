"""The Gait Profile Score, and the score of each joint angle beneath it."""

from dataclasses import dataclass

from analysis.channels import ANGLES, SIDES, Side
from analysis.references.model import Spread
from analysis.words import in_words
from patients import formatting
from patients.figures import Axis, Bars, Figure, Mark, Strips
from patients.reports.stored import Stored

_NAMED = 3
#: So that ten labels fit under the bars, on a tablet and on paper.
_SHORT = {
    "obliquity": "obliq.",
    "adduction": "adduct.",
    "dorsiflexion": "dorsifl.",
    "progression": "progr.",
}


@dataclass(frozen=True)
class Distance:
    """From the reference's mean, in degrees."""

    value: float | None
    controls: Spread | None

    @property
    def high(self) -> bool:
        return bool(self.controls and self.value is not None and self.value > self.controls["p95"])


@dataclass(frozen=True)
class Variable:
    label: str
    legs: dict[Side, Distance]
    controls: Spread | None


@dataclass(frozen=True)
class Profile:
    overall: Distance
    #: The GPS of each leg.
    sides: Variable
    #: Those that either leg has.
    variables: list[Variable]
    sentence: str
    figure: Figure


def profile(stored: Stored) -> Profile | None:
    """None if no joint angle could be scored."""
    gps, spreads = stored.result["gps"], stored.evidence["reference"]["gps"]
    scores = stored.evidence["profile"]["variables"]
    variables = [
        _variable(label, {side: scores[side][name] for side in SIDES}, spreads.get(name))
        for name, label in ANGLES.items()
        if any(scores[side][name] is not None for side in SIDES)
    ]
    if not variables:
        return None
    sides = _variable("GPS", {side: gps[side] for side in SIDES}, spreads.get("side"))
    has_gps = any(gps[side] is not None for side in SIDES)
    sentence = _sentence(variables)
    return Profile(
        overall=Distance(gps["overall"], spreads.get("overall")),
        sides=sides,
        variables=variables,
        sentence=sentence,
        figure=_figure([*variables, sides] if has_gps else variables, sentence),
    )


def _variable(label: str, values: dict[Side, float | None], controls: Spread | None) -> Variable:
    return Variable(label, {side: Distance(values[side], controls) for side in SIDES}, controls)


def _sentence(variables: list[Variable]) -> str:
    judged = [variable for variable in variables if variable.controls]
    if not judged:
        return "The reference has too few controls to say which angles are unusual."
    high = [
        (distance.value or 0, f"{side} {variable.label.lower()}")
        for variable in judged
        for side, distance in variable.legs.items()
        if distance.high
    ]
    if not high:
        which = "angle" if judged == variables else "angle that has enough controls"
        return f"No {which} is further from the reference than 95% of healthy controls are."
    named = [f"{name} ({value:.1f}°)" for value, name in sorted(high, reverse=True)[:_NAMED]]
    more = [f"{len(high) - _NAMED} more"] if len(high) > _NAMED else []
    return f"Further from the reference than 95% of healthy controls: {in_words(named + more)}."


def _figure(variables: list[Variable], sentence: str) -> Figure:
    labels = ["\n".join(_SHORT.get(word, word) for word in v.label.split()) for v in variables]
    marks: list[Mark] = [
        _backdrop(place, variable.controls["p95"])
        for place, variable in enumerate(variables)
        if variable.controls
    ]
    for side in SIDES:
        values = [variable.legs[side].value for variable in variables]
        if any(value is not None for value in values):
            printed = [formatting.number(value) for value in values]
            marks.append(Bars(labels, values, name=side.capitalize(), colour=side, labels=printed))
    return Figure(
        title="Distance of each angle from the reference",
        alt=sentence,
        x=Axis(categories=labels),
        y=Axis("RMS difference", "°"),
        marks=marks,
        height_px=340,
    )


def _backdrop(place: int, limit_deg: float) -> Strips:
    """One block behind both legs' bars. Plotly would draw a polygon in front of them."""
    return Strips(
        [limit_deg / 2],
        [place - 0.46],
        [place + 0.46],
        name="95% of healthy controls",
        colour="band",
        thickness=limit_deg,
    )
