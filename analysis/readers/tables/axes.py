"""The columns that say when a row was recorded: time, percent of the cycle, or a row count."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from analysis.readers.tables.grid import Grid
from analysis.readers.tables.headings import Heading
from analysis.trial import Floats

_DAY_S = 86_400
_SECONDS = {
    r"s|secs?|seconds?|sek": 1.0,
    r"ms|msecs?|millis(?:econds?)?": 1e-3,
    r"[uµμ]s|micros(?:econds?)?": 1e-6,
    r"ns|nanoseconds?": 1e-9,
    r"min|minutes?": 60.0,
}
_ANY_UNIT = "|".join(_SECONDS)
_TIME = re.compile(
    r"(?:(?:elapsed|relative|rel|sample|event|clock|unix|epoch|date|system) ?)?"
    r"(?:time ?stamps?|times?|t|zeit|temps|tiempo|tempo|tijd|tid|czas|aika|clock|elapsed|onset|"
    r"x value)"
    rf"(?: ?(?:in )?({_ANY_UNIT}))?(?: \d+)?|({_ANY_UNIT})"
)
_PERCENT = re.compile(
    r"(?:percent(?:age)?|pct|perc|%) ?(?:of )?(?:the )?(?:gait ?)?(?:cycle|stride|gc|gait)?|"
    r"(?:gait ?)?(?:cycle|stride|gc) ?(?:in )?(?:percent(?:age)?|pct|%)|gait ?cycle|"
    r"normali[sz]ed time"
)
_COUNT = re.compile(
    r"(?:sub ?)?(?:frames?|samples?|index|idx|row|item|packet|counter|unnamed: 0)"
    r" ?(?:#|no|nr|number|index|count|counter|id)?|#|n|no|nr|"
)


@dataclass(frozen=True)
class Axis:
    kind: Literal["time", "percent", "count"]
    #: Seconds in one unit of a time; None where the heading does not say.
    unit_s: float | None = None


def find_axes(grid: Grid, headings: Mapping[int, Heading]) -> dict[int, Axis]:
    """By column."""
    axes = {}
    for place, values in grid.numbers.items():
        if place in grid.clocks:
            axes[place] = Axis("time", 1.0)
        elif headings and (axis := _named(headings[place], values)):
            axes[place] = axis
    if not headings and not axes:
        for place, values in list(grid.numbers.items())[:2]:
            if not _ticks(values):
                break
            axes[place] = Axis("count" if _counts(values) else "time")
    return axes


def stamps(grid: Grid, place: int) -> Floats:
    """A time column's values; a clock time goes on counting after midnight, or after the hour."""
    values = grid.numbers[place]
    if place not in grid.clocks:
        return values
    known = np.isfinite(values)
    period_s = _DAY_S if values[known].max() >= 3600 else 3600
    values = values.copy()
    values[known] = np.unwrap(values[known], period=period_s)
    return values


def unit_s(unit: str) -> float | None:
    found = (size for pattern, size in _SECONDS.items() if re.fullmatch(pattern, unit.lower()))
    return next(found, None)


def _named(heading: Heading, values: Floats) -> Axis | None:
    label = re.sub(r"[\s_.-]+", " ", heading.label.lower()).strip()
    time = _TIME.fullmatch(label)
    if _PERCENT.fullmatch(label) or (
        heading.unit.startswith("%") and (time or label in ("cycle", "stride", "gait", "phase"))
    ):
        return Axis("percent")
    if time and (time[2] is None or _rises(values)):
        return Axis("time", unit_s(heading.unit) or unit_s(time[1] or time[2] or ""))
    if (unit_s(heading.unit) or re.search(r"\btime\b", label)) and _rises(values):
        return Axis("time", unit_s(heading.unit))
    if _COUNT.fullmatch(label) and (len(label) > 2 or _counts(values)):
        return Axis("count")
    return Axis("time") if not label and _ticks(values) else None


def _rises(values: Floats) -> bool:
    steps = np.diff(values[:200])
    return bool((steps > 0).any() and (steps < 0).sum() <= 1)


def _counts(values: Floats) -> bool:
    return len(values) > 1 and bool(np.mean(np.diff(values) == 1) > 0.9)


def _ticks(values: Floats) -> bool:
    """Whether a column without a heading rises as only a clock does."""
    steps = np.diff(values[np.isfinite(values)])
    if len(steps) < 5 or np.mean(steps >= 0) < 0.99 or np.mean(steps > 0) < 0.05:
        return False
    rises = steps[steps > 0]
    return bool(np.mean(np.abs(rises / np.median(rises) - 1) < 0.55) > 0.6)
