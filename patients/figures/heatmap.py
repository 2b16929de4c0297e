"""A table of shaded numbers. `{% heatmap h %}` puts it on a page; print uses `fill` and `ink`."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

from patients.figures.palette import rgb, text_on
from patients.formatting import MISSING, number

#: As in static/css/heatmap.css. Purple and green differ to colour-blind eyes, and are no leg's hue.
FILLS = {
    "low-0": "#fbf9fd",
    "low-1": "#eee4f4",
    "low-2": "#dcc6e7",
    "low-3": "#c2a1d3",
    "low-4": "#8a529f",
    "low-5": "#5c2070",
    "high-1": "#dff1dc",
    "high-2": "#a9daa4",
    "high-3": "#1b7837",
    "rest": "#e4e7ea",
    "missing": "#ffffff",
}
DECIMALS = 2


@dataclass(frozen=True)
class Cell:
    text: str = MISSING
    #: A key of `FILLS`.
    shade: str = "missing"
    _: KW_ONLY
    marked: bool = False
    url: str = ""

    @property
    def fill(self) -> str:
        return FILLS[self.shade]

    @property
    def ink(self) -> str:
        return rgb("muted") if self.shade in ("rest", "missing") else text_on(self.fill)


@dataclass(frozen=True)
class Scale:
    """Steps of shade. A value on an edge takes the step above it."""

    edges: Sequence[float]
    shades: Sequence[str]
    #: What the two ends of the key mean.
    low: str
    high: str
    signed: bool = False

    def cell(
        self, value: float | None, *, at_rest: bool = False, marked: bool = False, url: str = ""
    ) -> Cell:
        if value is None:
            return Cell()
        # Two cells that print the same number have the same shade.
        shown = round(value, DECIMALS)
        shade = "rest" if at_rest else self.shades[bisect_right(self.edges, shown)]
        sign = "+" if self.signed and shown > 0 else ""
        return Cell(sign + number(shown, DECIMALS), shade, marked=marked, url=url)


SIMILARITY = Scale(
    edges=(0.2, 0.4, 0.6, 0.75, 0.9),
    shades=("low-5", "low-4", "low-3", "low-2", "low-1", "low-0"),
    low="0, unlike healthy",
    high="1, the same",
)
DIFFERENCE = Scale(
    edges=(-0.295, -0.145, -0.045, 0.045, 0.145, 0.295),
    shades=("low-4", "low-2", "low-1", "low-0", "high-1", "high-2", "high-3"),
    low="Less like healthy",
    high="More like healthy",
    signed=True,
)


@dataclass(frozen=True)
class Column:
    label: str
    #: In smaller type, beneath the label.
    detail: str = ""
    #: The label in full, where it is an abbreviation.
    stands_for: str = ""


@dataclass(frozen=True)
class Row:
    label: str
    cells: Sequence[Cell]
    _: KW_ONLY
    url: str = ""
    #: Colours the label: "left" or "right".
    side: str = ""
    #: Unshaded figures, one for each of the heatmap's `totals`.
    totals: Sequence[str] = ()


@dataclass(frozen=True, kw_only=True)
class Heatmap:
    title: str
    #: The heading of the rows' labels.
    corner: str
    columns: Sequence[Column]
    rows: Sequence[Row]
    scale: Scale = SIMILARITY
    #: The headings of unshaded columns, after the shaded ones.
    totals: Sequence[Column] = ()
    #: Colours the title: "left" or "right".
    side: str = ""
    mark_means: str = "outside the controls' spread"

    @property
    def has_marks(self) -> bool:
        return any(cell.marked for row in self.rows for cell in row.cells)

    @property
    def has_rest(self) -> bool:
        return any(cell.shade == "rest" for row in self.rows for cell in row.cells)
