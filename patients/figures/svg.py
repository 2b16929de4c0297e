"""A figure as a still picture, for print and for what must show at once. It has no title."""

import textwrap
from collections.abc import Iterator
from itertools import groupby, zip_longest

from patients.figures.elements import Point, area, box, element, line, marker, text
from patients.figures.extent import bar_slot
from patients.figures.frame import EDGE_PX, FONT_PX, LETTER_PX, LINE_PX, Frame, fit, text_px
from patients.figures.model import (
    Band,
    Bars,
    Figure,
    Label,
    Line,
    Mark,
    Points,
    Polygon,
    Rule,
    Span,
    Strips,
    Value,
)
from patients.figures.palette import rgb, text_on

_ANCHORS = {"left": "start", "center": "middle", "right": "end"}
_KEY_PX = 24


def render(figure: Figure, width_px: int = 640, font: str | None = None) -> str:
    """Its text is 12 px high, and without a font takes that of its surroundings."""
    legend, legend_px = _legend(figure, width_px)
    frame = fit(figure, width_px, legend_px)
    left, top, width, height = (
        frame.x.start_px,
        frame.y.end_px,
        frame.x.length_px,
        frame.y.length_px,
    )
    marks = sorted(figure.marks, key=lambda mark: not isinstance(mark, Span))
    shapes = "".join(shape for mark in marks for shape in _shapes(figure, frame, mark))
    view = f"{left:.5g} {top:.5g} {width:.5g} {height:.5g}"
    parts = [
        *_axes(frame),
        # An inner <svg> cuts off what lies beyond the axes.
        element("svg", shapes, x=left, y=top, width=width, height=height, viewBox=view),
        *(part for mark in marks for part in _overlay(frame, mark)),
        legend,
    ]
    return element(
        "svg",
        "".join(parts),
        xmlns="http://www.w3.org/2000/svg",
        width=width_px,
        height=figure.height_px,
        viewBox=f"0 0 {width_px} {figure.height_px}",
        font_size=FONT_PX,
        font_family=font,
        role="img",
        aria_label=figure.alt,
    )


def _across(frame: Frame, axis: str, at: Value) -> tuple[Point, Point]:
    x, y = frame.x, frame.y
    if axis == "x":
        return (x(at), y.start_px), (x(at), y.end_px)
    return (x.start_px, y(at)), (x.end_px, y(at))


def _axes(frame: Frame) -> Iterator[str]:
    x, y = frame.x, frame.y
    for name, scale, ticks in (("x", x, frame.x_ticks), ("y", y, frame.y_ticks)):
        if not scale.axis.categories:
            yield from (line(_across(frame, name, at), "grid") for at in ticks)
    for at, words in frame.x_ticks.items():
        letters = max(int(x.unit_px / LETTER_PX), 4) if x.axis.categories else 80
        # One long word may overhang its place; cut off, it could be another category's name.
        letters = max([letters, *map(len, words.split())])
        rows = textwrap.wrap(words, letters, max_lines=2, placeholder="…", break_long_words=False)
        yield from (text((x(at), y.start_px + 11 + 13 * n), row) for n, row in enumerate(rows))
    for at, words in frame.y_ticks.items():
        yield text((x.start_px - EDGE_PX, y(at)), words, anchor="end")
    if not x.axis.hidden:
        yield line(_across(frame, "y", y.start), "edge")
        below_px = LINE_PX * (2 if x.axis.categories else 1) + 13
        yield text(((x.start_px + x.end_px) / 2, y.start_px + below_px), x.axis.label)
    if not y.axis.hidden:
        yield line(_across(frame, "x", x.start), "edge")
        yield text((-(y.start_px + y.end_px) / 2, 10), y.axis.label, transform="rotate(-90)")


def _shapes(figure: Figure, frame: Frame, mark: Mark) -> Iterator[str]:
    x, y = frame.x, frame.y
    match mark.outline if isinstance(mark, Band) else mark:
        case Line() as drawn:
            pairs = zip(drawn.x, drawn.y, strict=True)
            points = [None if a is None or b is None else (x(a), y(b)) for a, b in pairs]
            for known, run in groupby(points, key=bool):
                if known:
                    yield line(filter(None, run), drawn.colour, drawn.width, drawn.stroke)
        case Polygon() as shape:
            corners = zip(map(x, shape.x), map(y, shape.y), strict=True)
            yield area(corners, shape.colour, shape.opacity)
        case Span(axis, low, high) as span:
            one, opposite = _across(frame, axis, low)[0], _across(frame, axis, high)[1]
            yield box(one, opposite, span.colour, span.opacity)
        case Rule(axis, at) as rule:
            yield line(_across(frame, axis, at), rule.colour, 1.2, rule.dash)
        case Bars() as bars:
            yield from _bars(frame, bars, *bar_slot(figure, bars))
        case Strips() as strips:
            yield from _strips(frame, strips)


def _bars(frame: Frame, bars: Bars, offset: float, width: float) -> Iterator[str]:
    x, y = frame.x, frame.y
    for category, value, words in zip_longest(bars.x, bars.y, bars.labels):
        if value is not None:
            start = x.axis.position(category) + offset
            yield box((x(start), y(0)), (x(start + width), y(value)), bars.colour)
            beyond = (x(start + width / 2), y(value) + (8 if value < 0 else -8))
            yield text(beyond, words or "", font_size=FONT_PX - 2)


def _strips(frame: Frame, strips: Strips) -> Iterator[str]:
    x, y = frame.x, frame.y
    half_px = strips.thickness * y.unit_px / 2
    for row, start, end, words in zip_longest(
        strips.rows, strips.starts, strips.ends, strips.labels
    ):
        one, opposite = (x(start), y(row) - half_px), (x(end), y(row) + half_px)
        yield box(one, opposite, strips.colour, strips.opacity)
        if words and text_px(words) <= x(end) - x(start):
            middle = (x((start + end) / 2), y(row))
            yield text(middle, words, text_on(strips.colour), font_size=FONT_PX - 1)


def _overlay(frame: Frame, mark: Mark) -> Iterator[str]:
    """What may stand over the plot's edge."""
    x, y, colour = frame.x, frame.y, rgb(mark.colour)
    match mark:
        case Points():
            yield from _points(frame, mark)
        case Label():
            yield text((x(mark.x), y(mark.y)), mark.text, colour, _ANCHORS[mark.anchor])
        case Rule(axis="x") if x.holds(mark.at):
            late = x(mark.at) > (x.start_px + x.end_px) / 2
            at = (x(mark.at) + (-3 if late else 3), y.end_px + 8)
            yield text(at, mark.label, colour, "end" if late else "start")
        case Rule(axis="y") if y.holds(mark.at):
            yield text((x.end_px - 2, y(mark.at) - 8), mark.label, colour, "end")


def _points(frame: Frame, mark: Points) -> Iterator[str]:
    x, y = frame.x, frame.y
    for a, b, low, high, words in zip_longest(mark.x, mark.y, mark.low, mark.high, mark.labels):
        if a is None or b is None or not (x.holds(a) and y.holds(b)):
            continue
        if low is not None and high is not None:
            ends = [min(max(y(end), y.end_px), y.start_px) for end in (low, high)]
            yield line([(x(a) + dx, end) for end in ends for dx in (0, -3, 3, 0)], mark.colour, 1.2)
        yield marker((x(a), y(b)), mark.shape, mark.size, mark.colour, mark.hollow)
        yield text((x(a), y(b) - mark.size / 2 - 9), words or "", rgb(mark.colour))


def _legend(figure: Figure, width_px: float) -> tuple[str, float]:
    """The legend, wrapped to the width, and its height."""
    entries: dict[str, Mark] = {}
    for mark in figure.marks:
        if figure.legend and not isinstance(mark, Rule | Label) and mark.name:
            entries.setdefault(mark.name, mark)
    parts, x, y = [], float(EDGE_PX), LINE_PX / 2 + 1
    for name, mark in entries.items():
        needed_px = _KEY_PX + 4 + text_px(name)
        if x > EDGE_PX and x + needed_px > width_px:
            x, y = EDGE_PX, y + LINE_PX
        parts += [_key(mark, x, y), text((x + _KEY_PX + 4, y), name, anchor="start")]
        x += needed_px + 10
    return "".join(parts), y + LINE_PX / 2 if entries else 0


def _key(mark: Mark, x: float, y: float) -> str:
    if isinstance(mark, Line):
        return line([(x, y), (x + _KEY_PX, y)], mark.colour, mark.width, mark.stroke)
    if isinstance(mark, Points):
        return marker((x + _KEY_PX / 2, y), mark.shape, 8, mark.colour, mark.hollow)
    return box((x + 6, y - 5), (x + _KEY_PX, y + 5), mark.colour, getattr(mark, "opacity", 1))
