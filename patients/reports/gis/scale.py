"""The score's scale, with the patient on it beside the healthy controls."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from analysis.methods.gis.result import LEVELS
from analysis.parameters import SYSTEMS
from patients import formatting
from patients.figures import Axis, Figure, Label, Line, Mark, Points, Strips
from patients.reports.gis.score import Part
from patients.reports.stored import Stored

if TYPE_CHECKING:
    from analysis.references import Spread

#: A score takes the level whose vertex is nearest.
_EDGES = (0, 1 / 6, 1 / 2, 5 / 6, 1)
_OFFSETS = {None: 0, "left": -0.2, "right": 0.2}


def figure(stored: Stored, total: Part) -> Figure:
    """A row for the total, and one for each system with a mark for each leg."""
    spreads = stored.evidence["reference"]["gis"]
    rows = {"Total": ([total], spreads.get("total"))} | {
        label: ([leg.parts[index] for leg in total.parts], spreads.get(name))
        for index, (name, label) in enumerate(SYSTEMS.items())
    }
    marks: list[Mark] = [
        Strips([0.1], [start], [end], colour=level, thickness=0.56, labels=[level.capitalize()])
        for level, start, end in zip(LEVELS, _EDGES, _EDGES[1:], strict=False)
    ]
    for row, (parts, healthy) in enumerate(rows.values(), 1):
        marks += _controls(row, healthy) if healthy else []
        marks += [mark for part in parts for mark in _patient(row, part)]
        if all(part.score is None for part in parts):
            marks.append(Label(0.5, row, "Not assessed", colour="muted"))
    return Figure(
        alt=f"The total of {formatting.score(total.score)} and each system's scores, from 0 to 1.",
        x=Axis(range=(0, 1), ticks={n / 5: f"{n / 5:.1f}" for n in range(6)}),
        y=Axis(range=(len(rows) + 0.55, -0.2), ticks=dict(enumerate(rows, 1))),
        marks=marks,
        height_px=200,
    )


def _controls(row: int, healthy: Spread) -> list[Mark]:
    name, median = "Healthy: median, 5th to 95th centile", healthy["median"]
    return [
        Strips([row], [healthy["p5"]], [healthy["p95"]], name=name, colour="band"),
        Line([median, median], [row - 0.4, row + 0.4], colour="edge", width=1.5),
    ]


def _patient(row: int, part: Part) -> Iterator[Mark]:
    if part.score is None:
        return
    at, colour = row + _OFFSETS[part.side], part.side or "ink"
    if part.interval:
        yield Line(part.interval, [at, at], colour=colour, dash="solid")
    yield Points(
        [part.score],
        [at],
        name=(part.side or "").capitalize(),
        colour=colour,
        symbol=None if part.side else "diamond",
        size=9 if part.side else 13,
        hollow=not part.complete,
    )
