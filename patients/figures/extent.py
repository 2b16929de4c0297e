"""How far each axis reaches. Both ways of drawing use this, so that page and print agree."""

from collections.abc import Iterable
from typing import Literal

from patients.figures.model import (
    Band,
    Bars,
    Figure,
    Label,
    Mark,
    Points,
    Rule,
    Span,
    Strips,
    Value,
)

Which = Literal["x", "y"]
MARGIN = 0.06
LABEL_MARGIN = 0.14
LEAST_DAYS = 7


def extent(figure: Figure, which: Which) -> tuple[float, float]:
    """The positions at the left and right edges, or at the bottom and top."""
    axis = figure.x if which == "x" else figure.y
    if axis.range:
        return axis.position(axis.range[0]), axis.position(axis.range[1])
    if axis.categories:
        last = len(axis.categories) - 0.5
        return (-0.5, last) if which == "x" else (last, -0.5)
    found = [axis.position(v) for m in figure.marks for v in _values(m, which) if v is not None]
    low, high = min(found, default=0), max(found, default=1)
    size = high - low or abs(high) * (not axis.dates) or 1
    if axis.dates:
        days = max(round(MARGIN * size), LEAST_DAYS)
        return low - days, high + days
    if which == "x":
        return low - MARGIN * size, high + MARGIN * size
    on_floor = low == 0 and any(isinstance(mark, Bars) for mark in figure.marks)
    labelled = any(isinstance(mark, Bars | Points) and mark.labels for mark in figure.marks)
    headroom = LABEL_MARGIN if labelled else MARGIN
    return 0 if on_floor else low - MARGIN * size, high + headroom * size


def _values(mark: Mark, which: Which) -> Iterable[Value | None]:
    match mark, which:
        case Span(), _:
            return [mark.low, mark.high] if mark.axis == which else []
        case Rule(), _:
            return [mark.at] if mark.axis == which else []
        case Label(), _:
            return [getattr(mark, which)]
        case Strips(), "x":
            return [*mark.starts, *mark.ends]
        case Strips(), "y":
            rows = [row for row in mark.rows if not isinstance(row, str)]
            return [row + side * mark.thickness / 2 for row in rows for side in (-1, 1)]
        case Band(), "y":
            return [*mark.low, *mark.high]
        case Points(), "y":
            return [*mark.y, *mark.low, *mark.high]
        case Bars(), "y":
            return [0, *mark.y]
    return list(getattr(mark, which))


def bar_slot(figure: Figure, bars: Bars) -> tuple[float, float]:
    """Where a set of bars starts, from its category's middle, and how wide each bar is."""
    sets = [mark for mark in figure.marks if isinstance(mark, Bars)]
    width = 0.8 / len(sets)
    return next(i for i, mark in enumerate(sets) if mark is bars) * width - 0.4, width
