"""The hip-knee loops: their shape among healthy controls, then the research estimate."""

from dataclasses import dataclass

from analysis.channels import SIDES, Side
from analysis.methods.cyclogram import Cyclogram, CyclogramEvidence, Spread
from patients import formatting
from patients.figures import Axis, Figure, Line, Mark, Points, Polygon
from patients.reports.stored import Stored

#: The left is larger, so that it shows behind the right where the legs are alike.
_MARKER_PX = {"left": 14, "right": 8}


@dataclass(frozen=True)
class Loop:
    side: Side
    result: Cyclogram
    evidence: CyclogramEvidence

    @property
    def sentence(self) -> str:
        area, inclination = self.result["area"], self.result["inclination"]
        leans = f"leans {formatting.quantity(inclination, '°')}"
        if inclination is None:
            leans = "is too round to have an axis"
        shape = f"The {self.side} loop encloses {formatting.number(area, 0)} deg² and {leans}."
        positions = {name: at for name, at in self.evidence["positions"].items() if at}
        if list(positions.values()) == ["within", "within"]:
            return f"{shape} Both are within the controls' range."
        among = " and ".join(f"{name} is {at}" for name, at in positions.items())
        return f"{shape} Its {among} the controls' range." if among else shape


@dataclass(frozen=True)
class Loops:
    legs: list[Loop]
    figure: Figure
    #: None where the reference has too few controls.
    controls: Spread | None
    among_controls: Figure | None


def loops(stored: Stored) -> Loops | None:
    legs = [
        Loop(side, result, evidence)
        for side in SIDES
        if (result := stored.result["legs"][side]["cyclogram"])
        and (evidence := stored.evidence["legs"][side]["cyclogram"])
    ]
    if not legs:
        return None
    controls = legs[0].evidence["controls"]
    return Loops(
        legs, _figure(stored, legs), controls, _among(legs, controls) if controls else None
    )


def _closed(curve: list[float]) -> list[float]:
    return [*curve, curve[0]]


def _figure(stored: Stored, legs: list[Loop]) -> Figure:
    normal = stored.evidence["reference"]["curves"]
    marks: list[Mark] = []
    if "hip" in normal and "knee" in normal:
        hip, knee = (_closed(normal[joint]["mean"]) for joint in ("hip", "knee"))
        marks.append(Line(hip, knee, name="Healthy mean", colour="band", width=9))
    for loop in legs:
        marks += _leg(stored, loop)
    return Figure(
        title="Hip against knee over one cycle",
        alt=" ".join(loop.sentence for loop in legs),
        x=Axis("Hip flexion", "°"),
        y=Axis("Knee flexion", "°"),
        marks=marks,
        height_px=460,
        equal_scales=True,
    )


def _leg(stored: Stored, loop: Loop) -> list[Mark]:
    side, curves = loop.side, stored.evidence["legs"][loop.side]["curves"]
    hip, knee = curves["hip"]["mean"], curves["knee"]["mean"]
    marks: list[Mark] = [
        Line(_closed(hip), _closed(knee), name=side.capitalize(), colour=side),
        Points(hip[:1], knee[:1], colour=side, size=_MARKER_PX[side], notes=["Foot strike"]),
    ]
    if axis := loop.evidence["shape"]["axis"]:
        x, y = zip(*axis, strict=True)
        marks.append(Line(x, y, colour=side, dash="dot", width=1.5))
    return marks


def _among(legs: list[Loop], controls: Spread) -> Figure | None:
    leaning = [loop for loop in legs if loop.result["inclination"] is not None]
    if not leaning:
        return None
    (small, area, large), (low, inclination, high) = controls["area"], controls["inclination"]
    areas = [loop.result["area"] for loop in leaning]
    inclinations = [loop.result["inclination"] for loop in leaning]
    box = [small, large, large, small], [low, low, high, high]
    return Figure(
        title="Among healthy controls",
        alt=" ".join(loop.sentence for loop in leaning),
        x=Axis("Area", "deg²", range=_roomy(small, large, *areas)),
        y=Axis("Inclination", "°", range=_roomy(low, high, *inclinations)),
        marks=[
            Polygon(*box, name="5th to 95th percentile"),
            Points([area], [inclination], name="Median", colour="muted", symbol="diamond"),
            *(
                Points(
                    [loop.result["area"]],
                    [loop.result["inclination"]],
                    name=loop.side.capitalize(),
                    colour=loop.side,
                    size=_MARKER_PX[loop.side],
                )
                for loop in leaning
            ),
        ],
    )


def _roomy(*values: float | None) -> tuple[float, float]:
    """A range in which the controls' box does not fill the plot."""
    known = [value for value in values if value is not None]
    margin = (max(known) - min(known)) / 5 or 1
    return min(known) - margin, max(known) + margin
