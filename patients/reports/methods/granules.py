"""One signal's similarity in full: its 21 cells, the triangles behind them, and its curve."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from analysis.methods.curves import PHASE_NAMES
from analysis.methods.granular import EDGES, ROWS, Cells
from patients import formatting
from patients.figures import Axis, Figure, Line, Mark, Polygon, Rule, Span, gait
from patients.figures.heatmap import Heatmap, Row
from patients.reports.methods import similarity
from patients.reports.methods.phase_columns import PHASE_COLUMNS
from patients.reports.methods.similarity import Compared
from patients.reports.stored import Stored

#: As the triangles stand: the upper bound on top.
_ROWS: tuple[Literal["a", "m", "b"], ...] = ("b", "m", "a")
_BOUNDARIES = [Rule("x", edge, colour="edge") for edge in EDGES[1:-1]]


@dataclass(frozen=True)
class Detail:
    compared: Compared
    heatmap: Heatmap
    triangles: Figure
    curve: Figure | None
    #: Each phase's name, and a, m and b of the patient and of the reference.
    numbers: list[tuple[str, str, str]]


def details(stored: Stored, signal: str) -> list[Detail]:
    """One for each leg on which the signal was compared."""
    return [
        Detail(
            compared=found,
            heatmap=_heatmap(found),
            triangles=_triangles(found),
            curve=gait.curves(stored.evidence, signal, [found.side], extra=_phases(found)),
            numbers=_numbers(found),
        )
        for found in similarity.compared(stored)
        if found.signal == signal
    ]


def _heatmap(found: Compared) -> Heatmap:
    values, states = found.result["cells"], found.evidence["states"]
    return Heatmap(
        title=f"Similarity of each cell, {found.side} leg",
        corner="Triangle",
        columns=PHASE_COLUMNS,
        rows=[
            Row(
                f"{ROWS[row].split()[0].capitalize()} ({row})",
                [similarity.cell(*pair) for pair in zip(values[row], states[row], strict=True)],
            )
            for row in _ROWS
        ],
    )


def _phases(found: Compared) -> list[Mark]:
    states = zip(pairwise(EDGES), found.evidence["phase_states"], strict=True)
    marked = [
        Span("x", start, end, name="Has a marked cell", colour="severe", opacity=0.08)
        for (start, end), state in states
        if state == "unusual"
    ]
    return [*marked, *_BOUNDARIES]


def _corners(granules: Cells) -> list[tuple[list[float], list[float]]]:
    """Each triangle on its side within its phase: the base from a to b, and the tip at m."""
    phases = zip(pairwise(EDGES), granules["a"], granules["m"], granules["b"], strict=True)
    return [
        ([start + 1, end - 1, start + 1, start + 1], [a, m, b, a])
        for (start, end), a, m, b in phases
    ]


def _triangles(found: Compared) -> Figure:
    marks = _phases(found)
    for x, y in _corners(found.evidence["reference_granules"]):
        # Outlined, since a triangle at rest has no area.
        marks += [Polygon(x, y, name="Healthy"), Line(x, y, colour="edge", width=1)]
    for x, y in _corners(found.evidence["granules"]):
        marks.append(Line(x, y, name=found.side.capitalize(), colour=found.side))
    return Figure(
        title="Triangles: from a to b, with the tip at m",
        alt=f"The {found.side} leg's triangles over the reference's. {found.evidence['sentence']}",
        x=gait.CYCLE,
        y=Axis("Share of the curve's range", range=(-0.04, 1.04)),
        marks=marks,
    )


def _numbers(found: Compared) -> list[tuple[str, str, str]]:
    def written(granules: Cells, phase: int) -> str:
        return ", ".join(formatting.score(granules[row][phase]) for row in reversed(_ROWS))

    own, theirs = found.evidence["granules"], found.evidence["reference_granules"]
    return [(name, written(own, i), written(theirs, i)) for i, name in enumerate(PHASE_NAMES)]
