"""Figures that between them use every kind of mark and axis."""

from datetime import date

from patients.figures import (
    Axis,
    Band,
    Bars,
    Figure,
    Label,
    Line,
    Points,
    Polygon,
    Rule,
    Span,
    Strips,
)

MARKUP = '<a href="x">R&D</a> %{y}'
DAYS = [date(2023, 1, 10), date(2023, 6, 1), date(2024, 2, 20)]

TREND = Figure(
    alt="A trend",
    x=Axis(dates=True),
    y=Axis("Score", range=(0, 1)),
    marks=[
        Span("y", 0.05, 0.2, name="Healthy"),
        Line(DAYS, [0.7, 0.5, 0.3], name="Right", colour="right"),
        Points(
            DAYS,
            [0.7, 0.5, 0.3],
            name="Right",
            colour="right",
            low=[0.6, None, 0.25],
            high=[0.9, None, 0.4],
            links=["/a/", "/b/", "/c/"],
            notes=[MARKUP, "b", "c"],
        ),
        Rule("x", date(2023, 3, 1), label=MARKUP),
    ],
)
BARS = Figure(
    alt="Bars",
    x=Axis(categories=["Hip flexion", "Knee flexion", MARKUP]),
    y=Axis("Distance", "°"),
    marks=[
        Bars(
            ["Hip flexion", "Knee flexion"], [4, 12], name="Left", colour="left", labels=["4", "12"]
        ),
        Bars(["Hip flexion", MARKUP], [None, 6], name=MARKUP, colour="right"),
        Rule("y", 5, label="Healthy"),
    ],
)
LOOP = Figure(
    alt="A loop",
    x=Axis("Hip", "°"),
    y=Axis("Knee", "°"),
    equal_scales=True,
    marks=[
        Polygon([0, 30, 30, 0], [0, 0, 30, 30], name="Square"),
        Band([0, 10, 20], [40, 42, 40], [50, 55, 50], colour="left", opacity=0.2),
        Line([0, 10, 15, 20, 30], [5, 20, None, 25, 5], colour="left"),
        Label(15, 35, MARKUP),
    ],
)
ROWS = Figure(
    alt="Strips",
    x=Axis("Time", "s"),
    y=Axis(categories=["Found", "Normal"]),
    zoom=True,
    marks=[Strips(["Found", "Normal"], [0, 10], [60, 11], name="Stance", labels=["Long", "Short"])],
)
ALL = [TREND, BARS, LOOP, ROWS]


def marks(figure, kind):
    return [mark for mark in figure.marks if isinstance(mark, kind)]
