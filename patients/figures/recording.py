"""Raw signals one above another, on one clock, under the cycles that were found in them."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from analysis.channels import Side
from analysis.gait.thinning import between, thinned
from analysis.trial import Signal
from patients.figures.model import Axis, Figure, Line, Mark, Span, Strips

#: For each signal: about two to a pixel.
MOST_POINTS = 2400
LANE_PX = 54
#: In lanes.
HEAD = 0.5
BETWEEN_LEGS = 0.3


class Block(NamedTuple):
    """One cycle."""

    start_s: float
    end_s: float
    used: bool
    label: str
    note: str
    link: str


def recording(
    legs: Mapping[Side, tuple[Mapping[str, Signal], Sequence[Block]]],
    view_s: tuple[float, float],
    excluded_s: Sequence[tuple[float, float]],
) -> Figure:
    """Each leg's signals by name, and its cycles. A signal fills its lane, whatever its size."""
    marks: list[Mark] = [Span("x", *ends, colour="moderate", opacity=0.4) for ends in excluded_s]
    ticks, top = {}, 0.0
    for side, (signals, blocks) in legs.items():
        ticks[top + HEAD / 2] = f"{side.capitalize()} cycles"
        marks += _cycles(side, blocks, top, len(signals), gap_s=(view_s[1] - view_s[0]) / 1500)
        top += HEAD
        for name, signal in signals.items():
            line, reach = _lane(thinned(between(signal, *view_s), MOST_POINTS), side, top)
            ticks[top + 0.5] = f"{name}\n{reach}"
            marks.append(line)
            top += 1
        top += BETWEEN_LEGS
    return Figure(
        alt=f"The raw signals from {view_s[0]:.1f} to {view_s[1]:.1f} s, with the cycles that the "
        "tables below list.",
        x=Axis("Time", "s", range=view_s),
        y=Axis(range=(top, -0.2), ticks=ticks),
        marks=marks,
        height_px=round(90 + LANE_PX * top),
        zoom=True,
    )


def _cycles(
    side: Side, blocks: Sequence[Block], top: float, lanes: int, gap_s: float
) -> Iterator[Strips]:
    """A head and a wash for each. static/js/cycles.js counts on the pairs: used, then excluded."""
    for is_head, start, height in ((True, top, HEAD), (False, top + HEAD, lanes)):
        for used in (True, False):
            own = [block for block in blocks if block.used == used]
            yield Strips(
                [start + height / 2] * len(own),
                [block.start_s + gap_s for block in own],
                [block.end_s - gap_s for block in own],
                colour=side if used else "muted",
                opacity=1 if is_head else 0.07 if used else 0.35,
                thickness=0.8 * height if is_head else height,
                labels=[block.label for block in own] if is_head else (),
                notes=[block.note for block in own],
                links=[block.link for block in own],
            )


def _lane(signal: Signal, side: Side, top: float) -> tuple[Line, str]:
    known = np.isfinite(signal.values)
    if not known.any():
        return Line([], []), "no data here"
    low, high = signal.values[known].min(), signal.values[known].max()
    heights = top + 0.92 - 0.84 * (signal.values - low) / (high - low or 1)
    line = Line(
        signal.times().round(3).tolist(),
        [height if math.isfinite(height) else None for height in heights.round(2).tolist()],
        colour=side,
        dash="solid",
        width=1.2,
        hover=False,
    )
    ends = (f"{float(f'{end:.3g}'):zg}".replace("-", "−") for end in (low, high))
    return line, f"{' to '.join(ends)} {signal.unit}".strip()
