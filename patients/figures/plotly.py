"""A figure as Plotly's JSON. Plain dictionaries, since the library's classes are slow to build."""

import datetime
import html
from collections.abc import Iterable, Sequence
from typing import Any

from patients.figures.extent import Which, bar_slot, extent
from patients.figures.model import (
    Axis,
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
from patients.figures.palette import channels, rgb, text_on

_DAY_MS = 86_400_000
Json = dict[str, Any]
FONT = 'system-ui, "Segoe UI", Roboto, "Helvetica Neue", "Liberation Sans", sans-serif'


def describe(figure: Figure) -> Json:
    """The `data`, `layout` and `config` that `Plotly.newPlot` takes."""
    listed = {""}
    data = []
    for mark in figure.marks:
        if not isinstance(mark, Span | Rule | Label):
            data.append(_trace(figure, mark) | _entry(mark.name, listed))
    shapes = [
        _span(figure, m) | _entry(m.name, listed) for m in figure.marks if isinstance(m, Span)
    ]
    shapes += [_rule(figure, mark) for mark in figure.marks if isinstance(mark, Rule)]
    layout = _layout(figure) | {
        "shapes": shapes,
        "annotations": [note for mark in figure.marks if (note := _annotation(figure, mark))],
        "showlegend": figure.legend and len(listed) > 1,
    }
    config = {
        "responsive": True,
        "displaylogo": False,
        # Or the toolbar offers to upload a patient's chart.
        "showSendToCloud": False,
        "showTips": False,
        "displayModeBar": figure.zoom,
        "modeBarButtons": [["zoom2d", "pan2d", "zoomIn2d", "zoomOut2d", "resetScale2d"]],
    }
    return {"data": data, "layout": layout, "config": config}


def _text(text: str) -> str:
    """Plotly reads tags and entities in all text."""
    return html.escape(text, quote=False).replace("\n", "<br>")


def _texts(texts: Iterable[str]) -> list[str]:
    return [_text(text) for text in texts]


def _at(axis: Axis, value: Value | None) -> float | str | None:
    if value is None:
        return None
    position = axis.position(value)
    if axis.dates:
        return datetime.date.fromordinal(round(position)).isoformat()
    return float(f"{position:.7g}")


def _all(axis: Axis, values: Iterable[Value | None]) -> list[float | str | None]:
    return [_at(axis, value) for value in values]


def _fill(colour: str, opacity: float) -> str:
    return "rgba({},{},{},{})".format(*channels(colour), opacity)


def _entry(name: str, listed: set[str]) -> Json:
    first = name not in listed
    listed.add(name)
    return {"name": _text(name), "showlegend": first, "legendgroup": _text(name)}


def _hover(name: str, notes: Sequence[str] = (), links: Sequence[str] = ()) -> Json:
    hover: Json = {"hoverinfo": "x+y+name" if name else "x+y"}
    if notes:
        hover = {"hoverinfo": "text", "hovertext": _texts(notes)}
    return hover | ({"customdata": list(links)} if links else {})


def _trace(figure: Figure, mark: Line | Points | Polygon | Band | Bars | Strips) -> Json:
    if isinstance(mark, Strips):
        return _strips(figure, mark)
    if isinstance(mark, Band):
        mark = mark.outline
    trace = {"type": "scatter", "x": _all(figure.x, mark.x), "y": _all(figure.y, mark.y)}
    match mark:
        case Line():
            line = {"color": rgb(mark.colour), "dash": mark.stroke, "width": mark.width}
            hover = _hover(mark.name) if mark.hover else {"hoverinfo": "skip"}
            return trace | {"mode": "lines", "line": line} | hover
        case Polygon():
            fill = _fill(mark.colour, mark.opacity)
            return trace | {
                "mode": "none",
                "fill": "toself",
                "fillcolor": fill,
                "hoverinfo": "skip",
            }
        case Points():
            return trace | _points(mark)
        case Bars():
            return trace | _bars(figure, mark)


def _points(mark: Points) -> Json:
    colour = rgb(mark.colour)
    trace = _hover(mark.name, mark.notes, mark.links) | {
        "mode": "markers+text" if mark.labels else "markers",
        "text": _texts(mark.labels),
        "textposition": "top center",
        "textfont": {"color": colour},
        "cliponaxis": False,
        "marker": {
            "symbol": mark.shape,
            "size": mark.size,
            "color": rgb("paper") if mark.hollow else colour,
            "line": {"color": colour, "width": 1.5},
        },
    }
    if mark.low:
        trace["error_y"] = {
            "array": _differences(mark.high, mark.y),
            "arrayminus": _differences(mark.y, mark.low),
            "color": colour,
            "thickness": 1.2,
            "width": 3,
        }
    return trace


def _differences(upper: Sequence[Any], lower: Sequence[Any]) -> list[float | None]:
    pairs = zip(upper, lower, strict=True)
    return [None if a is None or b is None else round(a - b, 6) for a, b in pairs]


def _bars(figure: Figure, mark: Bars) -> Json:
    offset, width = bar_slot(figure, mark)
    return _hover(mark.name) | {
        "type": "bar",
        "offset": offset,
        "width": width,
        "marker": {"color": rgb(mark.colour)},
        "text": _texts(mark.labels),
        "textposition": "outside",
        "constraintext": "none",
        "textfont": {"size": 11},
    }


def _strips(figure: Figure, mark: Strips) -> Json:
    hover = _hover(mark.name, mark.notes, mark.links)
    return (hover if mark.notes else hover | {"hoverinfo": "none"}) | {
        "type": "bar",
        "orientation": "h",
        "y": _all(figure.y, mark.rows),
        "base": _all(figure.x, mark.starts),
        "x": _differences(mark.ends, mark.starts),
        "width": mark.thickness,
        "marker": {"color": _fill(mark.colour, mark.opacity), "line": {"width": 0}},
        "text": _texts(mark.labels),
        "textposition": "inside",
        "insidetextanchor": "middle",
        "textangle": 0,
        "textfont": {"color": text_on(mark.colour), "size": 11},
    }


def _across(figure: Figure, which: Which, low: Value, high: Value) -> Json:
    axis, other = (figure.x, "y") if which == "x" else (figure.y, "x")
    return {
        f"{which}0": _at(axis, low),
        f"{which}1": _at(axis, high),
        f"{other}ref": f"{other} domain",
        f"{other}0": 0,
        f"{other}1": 1,
    }


def _span(figure: Figure, mark: Span) -> Json:
    return _across(figure, mark.axis, mark.low, mark.high) | {
        "type": "rect",
        "layer": "below",
        "fillcolor": _fill(mark.colour, mark.opacity),
        "line": {"width": 0},
    }


def _rule(figure: Figure, mark: Rule) -> Json:
    line = {"color": rgb(mark.colour), "dash": mark.dash, "width": 1.2}
    return _across(figure, mark.axis, mark.at, mark.at) | {"type": "line", "line": line}


def _annotation(figure: Figure, mark: Mark) -> Json | None:
    place: Json
    match mark:
        case Label(text=text):
            place = {"x": _at(figure.x, mark.x), "y": _at(figure.y, mark.y), "xanchor": mark.anchor}
        case Rule(axis="x", label=text) if text:
            left, right = extent(figure, "x")
            anchor = "right" if figure.x.position(mark.at) > (left + right) / 2 else "left"
            place = {"x": _at(figure.x, mark.at), "xanchor": anchor}
            place |= {"y": 1, "yref": "y domain", "yanchor": "top"}
        case Rule(label=text) if text:
            place = {"x": 1, "xref": "x domain", "xanchor": "right"}
            place |= {"y": _at(figure.y, mark.at), "yanchor": "bottom"}
        case _:
            return None
    return place | {"text": _text(text), "showarrow": False, "font": {"color": rgb(mark.colour)}}


def _axis(figure: Figure, which: Which) -> Json:
    axis = figure.x if which == "x" else figure.y
    ticks = axis.named_ticks
    described: Json = {
        "type": "date" if axis.dates else "linear",
        "range": _all(axis, extent(figure, which)),
        "title": {"text": _text(axis.label), "standoff": 8, "font": {"size": 12}},
        "visible": not axis.hidden,
        "fixedrange": not (figure.zoom and which == "x"),
        "hoverformat": "%-d %b %Y" if axis.dates else ".4~r",
        "automargin": True,
        "zeroline": False,
        "showgrid": not axis.categories,
        "gridcolor": rgb("grid"),
        "showline": True,
        "linecolor": rgb("edge"),
        "ticks": "outside",
        "ticklen": 3,
        "tickcolor": rgb("edge"),
    }
    if axis.dates:
        described["tickformatstops"] = [
            {"dtickrange": [None, 20 * _DAY_MS], "value": "%-d %b %Y"},
            {"dtickrange": [20 * _DAY_MS, None], "value": "%b %Y"},
        ]
    if ticks:
        described |= {"tickvals": list(ticks), "ticktext": _texts(ticks.values())}
    if figure.equal_scales and which == "y":
        described["scaleanchor"] = "x"
    return described


def _layout(figure: Figure) -> Json:
    return {
        "height": figure.height_px,
        "margin": {"l": 8, "r": 14, "t": 28 if figure.zoom else 8, "b": 8},
        "font": {"family": FONT, "size": 12, "color": rgb("ink")},
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "rgba(0,0,0,0)",
        "xaxis": _axis(figure, "x"),
        "yaxis": _axis(figure, "y"),
        "modebar": {"bgcolor": rgb("paper"), "color": rgb("edge"), "activecolor": rgb("accent")},
        "barmode": "overlay",
        "uniformtext": {"mode": "hide", "minsize": 9},
        "hovermode": "closest",
        "hoverlabel": {"namelength": -1},
        "dragmode": "zoom" if figure.zoom else False,
        "legend": {
            "orientation": "h",
            "traceorder": "normal",
            "x": 0,
            "y": 1.02,
            "yanchor": "bottom",
        },
    }
