"""Granular similarity of a curve to a reference curve.

Bogale et al. (2012) describe each of seven phases by a triangle (a, m, b) and compare them cell by
cell. Alaqtash, Sarkodie-Gyan and Kreinovich add the overall similarity, the equal-parts form and
the severity index.

Departures: by default a and b rest on all the points on their side of m, because the exact optimum
collapses onto the nearest two or three; they are clipped to 0-1; the overall similarity divides by
the sum of maxima, which the second paper misprints; cells "at rest" and "unusual" are our own.
"""

from collections.abc import Hashable, Sequence
from typing import Literal, TypedDict

import numpy as np
from numpy.typing import NDArray

from analysis import channels
from analysis.methods.curves import LEAST_CONTROLS, PHASE_NAMES, unit_scale
from analysis.trial import Floats
from analysis.words import in_words

#: Where the seven phases begin and end, in % of the cycle.
EDGES = (0, 10, 30, 50, 60, 70, 85, 100)
ROWS = {"a": "lower bound", "m": "median", "b": "upper bound"}
EQUAL_PARTS = 20
#: As a share of the curve's range. Below it, a ratio is noise divided by noise.
REST = 0.05

_LEAST_ANGLE_RANGE_DEG = 0.5
_EQUAL = 1e-12
_NAMED_CELLS = 3

State = Literal["usual", "unusual", "at_rest", "not_assessed"]


class Cells(TypedDict):
    a: list[float]
    m: list[float]
    b: list[float]


class Similarity(TypedDict):
    overall: float
    severity: float
    cells: Cells


class Spread(TypedDict):
    """How healthy controls compare with the mean of the others."""

    count: int
    #: The 5th, 50th and 95th percentile of their overall similarity.
    overall: list[float]
    #: By cell, the 5th percentile of their similarity and the 95th of their distance.
    least_similarity: Cells
    greatest_distance: Cells


class Finding(TypedDict):
    row: str
    #: 0 to 6.
    phase: int
    similarity: float
    direction: Literal["higher", "lower"]


class SimilarityEvidence(TypedDict):
    granules: Cells
    reference_granules: Cells
    #: Shaped like the cells. Without controls, those not at rest are "not_assessed".
    states: dict[str, list[State]]
    #: For each phase, the similarity of its whole triangle and its state.
    by_phase: list[float]
    phase_states: list[State]
    #: The unusual cells, worst first.
    unusual: list[Finding]
    sentence: str
    equal_parts: int
    equal_parts_similarity: float
    controls: Spread | None


def compare(
    signal: str,
    curve: Floats,
    reference: Floats,
    controls: Spread | None = None,
    *,
    exact: bool = False,
    parts: int = EQUAL_PARTS,
) -> tuple[Similarity, SimilarityEvidence] | None:
    """A mean curve against the reference's, each in any unit. None if one is flat or has gaps."""
    least_range = _LEAST_ANGLE_RANGE_DEG if signal in channels.ANGLES else 0.0
    scaled, normal = unit_scale(curve, least_range), unit_scale(reference)
    if scaled is None or normal is None:
        return None
    own, theirs = _granulate(np.stack([scaled, normal]), exact=exact)
    own_parts, their_parts = _granulate(np.stack([scaled, normal]), parts, exact=exact)
    cells = _ratio(own, theirs)
    at_rest = _at_rest(own, theirs)
    if signal in channels.FORCES:
        # A swing ends on the next strike, which lifts the reference's upper bound but is no load.
        at_rest |= _at_rest(own, theirs[1])
    excess = np.where(at_rest, 0.0, _excess(own, theirs, controls))
    states = np.select(
        [at_rest, np.isnan(excess), excess > 0],
        ["at_rest", "not_assessed", "unusual"],
        "usual",
    )
    findings = _findings(cells, excess, own > theirs)
    similarity = Similarity(
        overall=float(_ratio(own, theirs, axis=(0, 1))),
        severity=float(np.abs(scaled - normal).sum() / normal.sum()),
        cells=_as_cells(cells),
    )
    return similarity, SimilarityEvidence(
        granules=_as_cells(own),
        reference_granules=_as_cells(theirs),
        states=dict(zip(ROWS, states.tolist(), strict=True)),
        by_phase=_ratio(own, theirs, axis=(0,)).tolist(),
        phase_states=[_phase_state(column) for column in states.T.tolist()],
        unusual=findings,
        sentence=_sentence(signal, findings, assessed=controls is not None),
        equal_parts=parts,
        equal_parts_similarity=float(_ratio(own_parts, their_parts, axis=(0, 1))),
        controls=controls,
    )


def granules(curve: Floats, *, exact: bool = False) -> Cells | None:
    """The seven triangles of a curve, on its own 0-1 scale. None if it is flat or has gaps."""
    scaled = unit_scale(curve)
    return None if scaled is None else _as_cells(_granulate(scaled, exact=exact))


def control_spread(
    curves: Floats, subjects: Sequence[Hashable] | None = None, *, exact: bool = False
) -> Spread | None:
    """The spread of controls' curves, one a row, each compared with the mean of the others.

    `subjects` says whose each row is, so that a person's two legs are left out together.
    None with fewer than `LEAST_CONTROLS` people.
    """
    owners = range(len(curves)) if subjects is None else subjects
    rows = [(s, c) for s, c in zip(owners, curves, strict=True) if unit_scale(c) is not None]
    if len({subject for subject, _ in rows}) < LEAST_CONTROLS:
        return None
    pairs = []
    for subject, curve in rows:
        others = unit_scale(np.mean([c for s, c in rows if s != subject], axis=0))
        if others is None:
            return None
        pairs.append([unit_scale(curve), others])
    own, theirs = _granulate(np.array(pairs), exact=exact).swapaxes(0, 1)
    # A control at rest agrees with the others. Their noise must not excuse a foot that drags.
    cells = np.where(_at_rest(own, theirs), 1.0, _ratio(own, theirs))
    return Spread(
        count=len(rows),
        overall=np.percentile(_ratio(own, theirs, axis=(1, 2)), [5, 50, 95]).tolist(),
        least_similarity=_as_cells(np.percentile(cells, 5, axis=0)),
        greatest_distance=_as_cells(np.percentile(np.abs(own - theirs), 95, axis=0)),
    )


def _granulate(scaled: Floats, parts: int | None = None, *, exact: bool) -> Floats:
    """Curves (..., points) as triangles (..., 3, parts); the seven phases if no parts are given."""
    edges = _edges(scaled.shape[-1], parts)
    sizes = np.diff(edges)
    index = edges[:-1, None] + np.arange(sizes.max())
    # Parts differ in length. Padded with NaN, which sorts last, they fit one array.
    padded = np.where(index < edges[1:, None], scaled.take(index, axis=-1, mode="clip"), np.nan)
    points = np.sort(padded, axis=-1)
    part = np.arange(len(sizes))
    median = (points[..., part, (sizes - 1) // 2] + points[..., part, sizes // 2]) / 2
    above = points - median[..., None]
    triangle = [median - _reach(-above, exact=exact), median, median + _reach(above, exact=exact)]
    clipped: Floats = np.clip(np.stack(triangle, axis=-2), 0, 1)
    return clipped


def _edges(points: int, parts: int | None) -> NDArray[np.int_]:
    if parts is None:
        starts = np.rint(np.array(EDGES[:-1]) * (points - 1) / 100).astype(int)
        return np.append(starts, points)
    if not 1 <= parts <= points:
        raise ValueError(f"A curve of {points} points cannot be cut into {parts} parts.")
    return np.arange(parts + 1) * points // parts


def _reach(distances: Floats, *, exact: bool) -> Floats:
    """How far a triangle extends on the side where the distances from m are positive.

    Over the k nearest points, whose distances sum to S, a side of width w scores (k - S/w) / w.
    That peaks at w = 2S/k with the value k²/4S, so the exact optimum is the best k.
    """
    on_side = distances > _EQUAL
    if exact:
        distances = np.sort(np.where(on_side, distances, np.inf), axis=-1)
        k = np.arange(1, distances.shape[-1] + 1)
        best = np.argmax(k**2 / np.cumsum(distances, axis=-1), axis=-1, keepdims=True)
        on_side = (k <= best + 1) & np.isfinite(distances)
    reach: Floats = 2 * distances.sum(axis=-1, where=on_side) / np.maximum(on_side.sum(axis=-1), 1)
    return reach


def _ratio(own: Floats, theirs: Floats, axis: tuple[int, ...] = ()) -> Floats:
    """The sum of minima over the sum of maxima along the axes; 1 where all are 0."""
    least, most = np.minimum(own, theirs).sum(axis), np.maximum(own, theirs).sum(axis)
    ratio: Floats = np.divide(least, most, out=np.ones_like(most), where=most > 0)
    return ratio


def _at_rest(own: Floats, theirs: Floats) -> NDArray[np.bool_]:
    return (own < REST) & (theirs < REST)


def _excess(own: Floats, theirs: Floats, controls: Spread | None) -> Floats:
    """Positive for an unusual cell: how much further from the reference it is than controls get.

    The ratio cannot decide alone: against a reference of 0 it is 0 for 0.01 and for 0.9 alike.
    """
    if controls is None:
        return np.full_like(own, np.nan)
    allowed = np.maximum(_as_matrix(controls["greatest_distance"]), REST)
    dissimilar = _ratio(own, theirs) <= _as_matrix(controls["least_similarity"])
    return np.where(dissimilar, np.abs(own - theirs) - allowed, 0.0)


def _findings(cells: Floats, excess: Floats, higher: NDArray[np.bool_]) -> list[Finding]:
    worst_first = sorted(np.argwhere(excess > 0).tolist(), key=lambda at: -excess[tuple(at)])
    return [
        Finding(
            row=list(ROWS)[row],
            phase=phase,
            similarity=float(cells[row, phase]),
            direction="higher" if higher[row, phase] else "lower",
        )
        for row, phase in worst_first
    ]


def _phase_state(states: list[State]) -> State:
    precedence: tuple[State, ...] = ("unusual", "not_assessed", "usual", "at_rest")
    return min(states, key=precedence.index)


def _sentence(signal: str, findings: list[Finding], *, assessed: bool) -> str:
    name = channels.label(signal)
    if not assessed:
        return f"{name}: the reference has too few controls to say which cells are unusual."
    if not findings:
        return f"{name} has a shape within the spread of healthy controls in every phase."
    # No figure is given: a cell's would differ from its phase's, which the heatmap shows.
    worst_by_phase: dict[int, Finding] = {}
    for finding in findings:
        worst_by_phase.setdefault(finding["phase"], finding)
    worst = [
        f"{finding['direction']} in {PHASE_NAMES[phase].lower()}"
        for phase, finding in list(worst_by_phase.items())[:_NAMED_CELLS]
    ]
    return f"{name} is {in_words(worst)}, against the healthy shape."


def _as_cells(matrix: Floats) -> Cells:
    a, m, b = matrix.tolist()
    return Cells(a=a, m=m, b=b)


def _as_matrix(cells: Cells) -> Floats:
    return np.array([cells["a"], cells["m"], cells["b"]])
