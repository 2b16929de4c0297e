"""SVG elements. They are styled by attributes alone, which a page's security policy allows."""

import html
import re
from collections.abc import Iterable

from patients.figures.model import Dash, Symbol
from patients.figures.palette import rgb

Point = tuple[float, float]

_DASHES = {"solid": None, "dash": "7 5", "dot": "2 3"}
_NOT_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def element(tag: str, inside: str = "", /, **attributes: str | float | None) -> str:
    written = "".join(
        f' {name.replace("_", "-")}="{_written(value)}"'
        for name, value in attributes.items()
        if value is not None
    )
    return f"<{tag}{written}>{inside}</{tag}>" if inside else f"<{tag}{written}/>"


def _written(value: str | float) -> str:
    return html.escape(_NOT_XML.sub(" ", value)) if isinstance(value, str) else f"{value:.5g}"


def text(
    at: Point, words: str, fill: str = rgb("ink"), anchor: str = "middle", **more: str | float
) -> str:
    """One line, centred in height on the point."""
    x, y = at
    return words and element(
        "text", _written(words), x=x, y=y + 4, fill=fill, text_anchor=anchor, **more
    )


def _listed(points: Iterable[Point]) -> str:
    return " ".join(f"{x:.1f},{y:.1f}" for x, y in points)


def line(points: Iterable[Point], colour: str, width: float = 1, dash: Dash = "solid") -> str:
    return element(
        "polyline",
        points=_listed(points),
        fill="none",
        stroke=rgb(colour),
        stroke_width=width,
        stroke_linejoin="round",
        stroke_dasharray=_DASHES[dash],
    )


def area(points: Iterable[Point], colour: str, opacity: float = 1) -> str:
    return element("polygon", points=_listed(points), fill=rgb(colour), fill_opacity=opacity)


def _corners(one: Point, opposite: Point) -> list[Point]:
    return [one, (opposite[0], one[1]), opposite, (one[0], opposite[1])]


def box(one: Point, opposite: Point, colour: str, opacity: float = 1) -> str:
    return area(_corners(one, opposite), colour, opacity)


def marker(at: Point, shape: Symbol, size: float, colour: str, hollow: bool) -> str:
    (x, y), r = at, size / 2
    paint = {
        "fill": rgb("paper" if hollow else colour),
        "stroke": rgb(colour),
        "stroke_width": "1.5",
    }
    if shape == "circle":
        return element("circle", cx=x, cy=y, r=r, **paint)
    far = 1.3 * r
    diamond = [(x - far, y), (x, y - far), (x + far, y), (x, y + far)]
    corners = diamond if shape == "diamond" else _corners((x - r, y - r), (x + r, y + r))
    return element("polygon", points=_listed(corners), **paint)
