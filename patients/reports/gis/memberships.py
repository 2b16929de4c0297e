"""A patient's value on a parameter's membership functions."""

from collections.abc import Iterator, Sequence
from itertools import cycle

from analysis.fuzzy.describe import TermDescription
from analysis.methods.gis.result import TermEvidence
from patients import formatting
from patients.figures import Axis, Band, Figure, Line, Mark, Points, Rule
from patients.figures.model import Dash
from patients.reports.gis.parameters import Measure

#: Told apart by their dashes too, and none is a leg's colour.
_STYLES: list[tuple[str, Dash]] = [
    ("severe", "solid"),
    ("warning", "dash"),
    ("accent", "solid"),
    ("ink", "dot"),
    ("#b8860b", "solid"),
    ("#a8508c", "dash"),
    ("#5b7f1b", "dot"),
]


def figure(measure: Measure, term: str | None = None) -> Figure:
    """All the terms over the healthy range. If one is named, the others recede."""
    graded, terms = measure.graded, measure.graded["terms"]
    value, shown = graded["value"], [each for each in terms if term in (None, each["name"])]
    reach = [x for each in terms for x in each["x"]]
    low, high = min(reach), max(reach)
    marks: list[Mark] = [_healthy(graded["normal"], low, high)]
    marks += _picked_out(terms, term) if term else each_in_colour(terms)
    if value is not None:
        label = formatting.quantity(value, graded["unit"])
        degrees = [each["degree"] for each in shown if term or each["degree"]]
        notes = [_holds(each) for each in shown if term or each["degree"]]
        marks += [
            Rule("x", value, label=label, colour=measure.side, dash="solid"),
            Points([value] * len(degrees), degrees, colour=measure.side, notes=notes),
        ]
        # A value beyond every corner would lie on the frame.
        room = (high - low) / 60
        low, high = min(low, value - room), max(high, value + room)
    degrees_text = "; ".join(map(_holds, shown)) if value is not None else "not measured"
    return Figure(
        alt=f"Membership functions of {graded['label']}: {degrees_text}.",
        x=Axis(graded["label"], graded["unit"], range=(low, high)),
        y=Axis("Degree", range=(0, 1.22), ticks={0: "0", 0.5: "0.5", 1: "1"}),
        marks=marks,
        height_px=230 if term else 300,
    )


def _holds(term: TermEvidence) -> str:
    return f"{term['label']} {formatting.degree(term['degree'])}"


def _healthy(normal: list[float | None], low: float, high: float) -> Band:
    a, b, c, d = normal
    rise = [(low, 1)] if a is None or b is None else [(a, 0), (b, 1)]
    fall = [(high, 1)] if c is None or d is None else [(c, 1), (d, 0)]
    x, y = zip(*rise, *fall, strict=True)
    return Band(x, [0] * len(x), y, name="Healthy range")


def _picked_out(terms: list[TermEvidence], name: str) -> Iterator[Mark]:
    for term in sorted(terms, key=lambda term: term["name"] == name):
        x, y = term["x"], term["y"]
        if term["name"] == name:
            yield Band(x, [0] * len(x), y, colour="accent", opacity=0.12)
            yield Line(x, y, name=term["label"], colour="accent", width=2.5)
        else:
            yield Line(x, y, name="Other terms", colour="edge", width=1, dash="dot")


def each_in_colour(terms: Sequence[TermDescription]) -> Iterator[Mark]:
    for term, (colour, dash) in zip(terms, cycle(_STYLES)):
        yield Line(term["x"], term["y"], name=term["label"], colour=colour, dash=dash)
