"""A reference, or the controls that would make one, for a page."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from analysis import channels, references
from analysis.errors import AnalysisError
from analysis.methods import gis
from analysis.methods.gis.normals import healthy_range
from analysis.parameters import PARAMETERS, SYSTEMS
from analysis.references import Control, Equipment, Reference, Spread, fit, pool
from analysis.references.pool import Sample
from analysis.trial import Floats
from patients import formatting
from patients.figures import Axis, Band, Figure, Line, Mark, Points
from patients.figures.gait import CYCLE, spread
from patients.services.lab.controls import Candidate

#: More would hide the band.
MOST_LINES = 40
_SCOPES: dict[str, str] = dict([("total", "Whole score"), *SYSTEMS.items()])


@dataclass(frozen=True)
class Preview:
    people: int
    #: Why no reference can be made of them; empty if one can.
    obstacle: str = ""
    ranges: Sequence[Figure] = ()
    curves: Sequence[Figure] = ()
    outliers: Sequence[tuple[Candidate, Sequence[str]]] = ()


def preview(chosen: Sequence[Candidate]) -> Preview:
    """All but the controls' own scores, which are the slow part of building."""
    controls = [each.control for each in chosen]
    people = len({control.person for control in controls})
    try:
        references.check_controls(controls)
    except AnalysisError as error:
        return Preview(people, error.message)
    found = references.outliers(controls)
    values = pool.parameters(controls, references.LEAST_PEOPLE)
    curves = pool.curves(controls, references.LEAST_PEOPLE)
    return Preview(
        people,
        ranges=ranges(references.normals(controls), values),
        curves=[
            _pooled(name, sample, _apart(name, controls, found)) for name, sample in curves.items()
        ],
        outliers=[
            (chosen[index], [each.message for each in found if each.control == index])
            for index in dict.fromkeys(each.control for each in found)
        ],
    )


def equipment(used: Equipment) -> str:
    sources = dict.fromkeys(fit.SOURCES[source] for source in vars(used).values() if source)
    return ", ".join(sources).capitalize() or "Not stated"


def ranges(normals: gis.Normals, values: Mapping[str, Sample] | None = None) -> list[Figure]:
    return [
        _trapezoid(name, normals, values[name].values.tolist() if values else [])
        for name in PARAMETERS
        if name in normals
    ]


def bands(reference: Reference) -> list[Figure]:
    return [
        _curve(name, band.mean, band.sd, band.legs, []) for name, band in reference.curves.items()
    ]


def scores(reference: Reference) -> list[tuple[str, Spread]]:
    return [(_SCOPES[scope], found) for scope, found in reference.gis.items()]


def _trapezoid(name: str, normals: gis.Normals, values: list[float]) -> Figure:
    parameter, corners = PARAMETERS[name], healthy_range(name, normals)
    shown = [*(x for x in corners if abs(x) != float("inf")), *values]
    room = (max(shown) - min(shown)) / 4 or 1
    low, high = min(shown) - room, max(shown) + room
    a, b, c, d = (formatting.number(x) for x in corners)
    if name in gis.OPEN_BELOW:
        text, y = f"normal up to {c}, limit {d}", [1, 1, 1, 0]
    elif name in gis.OPEN_ABOVE:
        text, y = f"normal from {b}, limit {a}", [0, 1, 1, 1]
    else:
        text, y = f"normal {b} to {c}, limits {a} and {d}", [0, 1, 1, 0]
    marks: list[Mark] = [Band([min(max(x, low), high) for x in corners], [0] * 4, y)]
    if values:
        marks.append(Points(values, [0.12] * len(values), colour="accent", hollow=True, size=6))
    return Figure(
        title=parameter.label,
        alt=f"{parameter.label}: {text} ({parameter.unit}).",
        x=Axis(text.capitalize(), parameter.unit, range=(low, high)),
        y=Axis(range=(0, 1.1), hidden=True),
        marks=marks,
        height_px=120,
        legend=False,
    )


def _apart(name: str, controls: Sequence[Control], found: list[references.Outlier]) -> list[Floats]:
    return [controls[each.control].curves[each.side][name] for each in found if each.name == name]


def _pooled(name: str, sample: Sample, apart: list[Floats]) -> Figure:
    legs, cycle = sample.values, range(sample.values.shape[1])
    lines = [Line(cycle, leg.tolist(), colour="edge", width=0.4) for leg in legs[:MOST_LINES]]
    lines += [
        Line(cycle, leg.tolist(), name="Outlier", colour="warning", dash="dash", width=1.5)
        for leg in apart[:MOST_LINES]
    ]
    mean, sd = legs.mean(axis=0).tolist(), legs.std(axis=0, ddof=1).tolist()
    return _curve(name, mean, sd, len(legs), lines)


def _curve(
    name: str, mean: Sequence[float], sd: Sequence[float], legs: int, lines: Sequence[Line]
) -> Figure:
    label, unit = channels.label(name), "Degrees" if name in channels.ANGLES else "Share of peak"
    return Figure(
        title=f"{label}, {legs} legs",
        alt=f"{label} over the gait cycle: the mean runs from {min(mean):.3g} to {max(mean):.3g}.",
        x=CYCLE,
        y=Axis(unit=unit),
        marks=[spread(mean, sd, name="± SD"), *lines, Line(range(len(mean)), mean, name="Mean")],
        height_px=220,
    )
