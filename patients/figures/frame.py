"""Where things lie in a still picture: the plot's box, its scales and their ticks."""

import datetime
import math
from dataclasses import dataclass

from patients.figures.extent import extent
from patients.figures.model import Axis, Figure, Value
from patients.formatting import number

FONT_PX = 12
LINE_PX = 15
EDGE_PX = 6
#: No font is measured, so text is taken to be as wide as in a broad sans-serif.
LETTER_PX = 0.56 * FONT_PX


def text_px(text: str) -> float:
    return LETTER_PX * len(text)


@dataclass(frozen=True)
class Scale:
    """An axis laid between two pixels."""

    axis: Axis
    start: float
    end: float
    start_px: float
    end_px: float

    def __call__(self, value: Value) -> float:
        share = (self.axis.position(value) - self.start) / (self.end - self.start)
        return self.start_px + share * (self.end_px - self.start_px)

    @property
    def length_px(self) -> float:
        return abs(self.end_px - self.start_px)

    @property
    def unit_px(self) -> float:
        return self.length_px / abs(self.end - self.start)

    def holds(self, value: Value) -> bool:
        low, high = sorted((self.start, self.end))
        return low - 1e-9 <= self.axis.position(value) <= high + 1e-9

    def widened(self, unit_px: float) -> "Scale":
        middle = (self.start + self.end) / 2
        half = math.copysign(self.length_px / unit_px / 2, self.end - self.start)
        return Scale(self.axis, middle - half, middle + half, self.start_px, self.end_px)

    def ticks(self, spacing_px: float) -> dict[float, str]:
        if self.axis.hidden:
            return {}
        low, high = sorted((self.start, self.end))
        step = (high - low) / max(self.length_px / spacing_px, 2)
        automatic = _days if self.axis.dates else _round_numbers
        ticks = self.axis.named_ticks or automatic(low, high, step)
        return {at: text for at, text in ticks.items() if self.holds(at)}


def _round_numbers(low: float, high: float, least_step: float) -> dict[float, str]:
    power = math.floor(math.log10(least_step))
    step = next(n * 10.0**power for n in (1, 2, 5, 10) if n * 10.0**power >= least_step)
    decimals = max(0, -math.floor(math.log10(step) + 1e-9))
    counts = range(math.floor(low / step), math.ceil(high / step) + 1)
    return {n * step: number(n * step, decimals) for n in counts}


def _days(low: float, high: float, least_days: float) -> dict[float, str]:
    first, last = (datetime.date.fromordinal(round(end)) for end in (low, high))
    if least_days < 20:
        ordinals = range(first.toordinal() + 1, last.toordinal(), math.ceil(1.3 * least_days))
        days = map(datetime.date.fromordinal, ordinals)
        return {day.toordinal(): f"{day.day} {day:%b %Y}" for day in days}
    years = math.ceil(least_days / 365)
    step = next((months for months in (1, 2, 3, 6) if 31 * months >= least_days), 12 * years)
    months = range(12 * first.year, 12 * last.year + 12, step)
    starts = (datetime.date(month // 12, month % 12 + 1, 1) for month in months)
    return {day.toordinal(): f"{day:%Y}" if step >= 12 else f"{day:%b %Y}" for day in starts}


@dataclass(frozen=True)
class Frame:
    x: Scale
    y: Scale

    @property
    def x_ticks(self) -> dict[float, str]:
        return self.x.ticks(85 if self.x.axis.dates else 50)

    @property
    def y_ticks(self) -> dict[float, str]:
        return self.y.ticks(28)


def fit(figure: Figure, width_px: float, top_px: float) -> Frame:
    """The plot, inside the room that its ticks and titles need."""
    lines_below = (2 if figure.x.categories else 1) + bool(figure.x.label)
    below_px = EDGE_PX + (not figure.x.hidden) * (lines_below * LINE_PX + 4)
    y = Scale(figure.y, *extent(figure, "y"), figure.height_px - below_px, top_px + EDGE_PX)
    widest_px = max(map(text_px, Frame(y, y).y_ticks.values()), default=0)
    title_px = (LINE_PX + 4) * bool(figure.y.label and not figure.y.hidden)
    left_px = 2 * EDGE_PX + min(widest_px, width_px / 2) + title_px
    x = Scale(figure.x, *extent(figure, "x"), left_px, width_px - 3 * EDGE_PX)
    if figure.equal_scales:
        unit_px = min(x.unit_px, y.unit_px)
        return Frame(x.widened(unit_px), y.widened(unit_px))
    return Frame(x, y)
