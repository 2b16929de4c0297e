"""What a figure is made of.

All text is plain, and may be a user's. A colour is a name in `palette.PALETTE`, or #rrggbb. A mark
with a `name` is listed in the legend, once for each name. None in the data leaves a gap.
"""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Literal

#: A number, a day on a date axis, or one of an axis's categories.
Value = float | datetime.date | str
Values = Sequence[Value | None]
Numbers = Sequence[float | None]
Dash = Literal["solid", "dash", "dot"]
Symbol = Literal["circle", "square", "diamond"]


@dataclass(frozen=True)
class Axis:
    title: str = ""
    unit: str = ""
    _: KW_ONLY
    #: Fitted to the marks if not given.
    range: tuple[Value, Value] | None = None
    dates: bool = False
    #: From left to right, or from top to bottom. They lie at 0, 1, 2 and so on.
    categories: Sequence[str] = ()
    #: Labels by position, in place of round numbers.
    ticks: Mapping[float, str] = field(default_factory=dict)
    hidden: bool = False

    @property
    def label(self) -> str:
        if not (self.title and self.unit):
            return self.title or self.unit
        return f"{self.title}, {self.unit}" if ")" in self.title else f"{self.title} ({self.unit})"

    @property
    def named_ticks(self) -> Mapping[float, str]:
        return dict(enumerate(self.categories)) or self.ticks

    def position(self, value: Value) -> float:
        if isinstance(value, datetime.date):
            return value.toordinal()
        return self.categories.index(value) if isinstance(value, str) else value


@dataclass(frozen=True)
class Line:
    x: Values
    y: Values
    _: KW_ONLY
    name: str = ""
    colour: str = "ink"
    #: Solid if not given, but dashed in the right leg's colour.
    dash: Dash | None = None
    width: float = 2
    #: Whether pointing at it shows its coordinates.
    hover: bool = True

    @property
    def stroke(self) -> Dash:
        return self.dash or ("dash" if self.colour == "right" else "solid")


@dataclass(frozen=True)
class Points:
    x: Values
    y: Values
    _: KW_ONLY
    name: str = ""
    colour: str = "ink"
    #: Circles if not given, but squares in the right leg's colour.
    symbol: Symbol | None = None
    hollow: bool = False
    size: float = 9
    #: The ends of vertical error bars.
    low: Numbers = ()
    high: Numbers = ()
    #: Printed above each point.
    labels: Sequence[str] = ()
    #: Shown on pointing, in place of the coordinates.
    notes: Sequence[str] = ()
    #: Where a click leads. The page must offer these links to a keyboard as well.
    links: Sequence[str] = ()

    @property
    def shape(self) -> Symbol:
        return self.symbol or ("square" if self.colour == "right" else "circle")


@dataclass(frozen=True)
class Polygon:
    x: Sequence[Value]
    y: Sequence[Value]
    _: KW_ONLY
    name: str = ""
    colour: str = "band"
    opacity: float = 0.75


@dataclass(frozen=True)
class Band:
    x: Sequence[Value]
    low: Sequence[float]
    high: Sequence[float]
    _: KW_ONLY
    name: str = ""
    colour: str = "band"
    opacity: float = 0.75

    @property
    def outline(self) -> Polygon:
        x, y = [*self.x, *reversed(self.x)], [*self.low, *reversed(self.high)]
        return Polygon(x, y, name=self.name, colour=self.colour, opacity=self.opacity)


@dataclass(frozen=True)
class Bars:
    """Upright from 0, at categories. Several sets stand side by side."""

    x: Sequence[str]
    y: Numbers
    _: KW_ONLY
    name: str = ""
    colour: str = "accent"
    #: Printed above each bar.
    labels: Sequence[str] = ()


@dataclass(frozen=True)
class Strips:
    """Lying bars, each in its row from a start to an end."""

    rows: Sequence[float | str]
    starts: Sequence[float]
    ends: Sequence[float]
    _: KW_ONLY
    name: str = ""
    colour: str = "accent"
    #: In the unit of the vertical axis, where a category is 1 high.
    thickness: float = 0.8
    opacity: float = 1
    #: Printed in each strip that is wide enough.
    labels: Sequence[str] = ()
    notes: Sequence[str] = ()
    links: Sequence[str] = ()


@dataclass(frozen=True)
class Span:
    """Shades a stretch of one axis right across the figure, behind all else."""

    axis: Literal["x", "y"]
    low: Value
    high: Value
    _: KW_ONLY
    name: str = ""
    colour: str = "band"
    opacity: float = 0.75


@dataclass(frozen=True)
class Rule:
    """A line right across the figure, at one value of an axis."""

    axis: Literal["x", "y"]
    at: Value
    _: KW_ONLY
    label: str = ""
    colour: str = "muted"
    dash: Dash = "dot"


@dataclass(frozen=True)
class Label:
    x: Value
    y: Value
    text: str
    _: KW_ONLY
    colour: str = "ink"
    anchor: Literal["left", "center", "right"] = "center"


Mark = Line | Points | Polygon | Band | Bars | Strips | Span | Rule | Label


@dataclass(frozen=True, kw_only=True)
class Figure:
    #: What it shows, in a sentence or two, for those who cannot see it.
    alt: str
    x: Axis
    y: Axis
    #: From back to front.
    marks: Sequence[Mark]
    title: str = ""
    height_px: int = 280
    legend: bool = True
    #: One unit is as long on both axes, as a loop's shape needs.
    equal_scales: bool = False
    #: Along the horizontal axis, for long signals.
    zoom: bool = False
