"""A table with one row a sample: ours, or any other with free-form headings or none."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from analysis.errors import Notice
from analysis.readers import conventions, limits, refusals
from analysis.readers.recording import Column, Recording
from analysis.readers.tables import cells
from analysis.readers.tables.axes import Axis, find_axes, stamps
from analysis.readers.tables.clock import Clock, fit_clock, rate_hz
from analysis.readers.tables.events_table import marked_rows
from analysis.readers.tables.grid import Grid, not_a_number
from analysis.readers.tables.headings import Heading, empty_channels, stated_rate_hz, unique
from analysis.readers.tables.placeholders import without_placeholders
from analysis.readers.tables.stacked import unstack
from analysis.trial import Event, Floats

#: Nothing slower can show the phases of a stride.
_MIN_RATE_HZ = 5
_MAX_RATE_HZ = 200_000
_MIN_ROWS_WITHOUT_TIME = 20
_MS_RATE_HZ = 1000.0
#: So narrow that the frame numbers of such a walk at 500 or 2000 Hz mostly fall outside.
_STRIDE_MS = (850, 1600)
_MEASURED = re.compile(r"\W?\d+[.,]\d+ ?\D{0,4}")
_STATES = {"on": 1.0, "off": 0.0, "yes": 1.0, "no": 0.0, "closed": 1.0, "open": 0.0, "": np.nan}
_SMALL_UNITS = {"milliseconds": 1e-3, "microseconds": 1e-6, "nanoseconds": 1e-9}


def read_table(grid: Grid, headings: Mapping[int, Heading]) -> Recording:
    parts = [_read_part(*part) for part in unstack(_with_switches(grid), headings)]
    columns = [column for part in parts for column in part.columns]
    labels = unique(column.label for column in columns)
    found = [
        without_placeholders(grid.name, replace(column, label=label))
        for column, label in zip(columns, labels, strict=True)
    ]
    notices = [n for part in parts for n in part.notices] + [n for _, n in found if n]
    if empty := empty_channels(grid, headings):
        message = f"{grid.name} has no values under {', '.join(empty)}. Check the export."
        notices.append(Notice("empty_channel", message))
    return replace(
        parts[0],
        columns=tuple(column for column, _ in found),
        events=tuple(sorted({event for part in parts for event in part.events})),
        notices=tuple(dict.fromkeys(notices)),
    )


def _with_switches(grid: Grid) -> Grid:
    """Columns of words such as `on` and `off`, as 1 and 0."""
    numbers, words = dict(grid.numbers), dict(grid.words)
    for place, column in grid.words.items():
        states = {word: _STATES.get(word.strip().lower()) for word in set(column)}
        if None not in states.values():
            numbers[place] = np.array([states[word] for word in words.pop(place)])
    return replace(grid, numbers=dict(sorted(numbers.items())), words=words)


def _read_part(grid: Grid, headings: Mapping[int, Heading]) -> Recording:
    axes = find_axes(grid, headings)
    places = [place for place in grid.numbers if place not in axes]
    if not places:
        raise refusals.empty(grid.name, "has times, but no measurements beside them")
    named = [headings.get(place, Heading("")) for place in places]
    labels = unique(h.label or f"Column {p + 1}" for p, h in zip(places, named, strict=True))
    raw = {
        place: Column(label, grid.numbers[place], None, unit=heading.unit)
        for place, label, heading in zip(places, labels, named, strict=True)
    }
    times = {place: axis for place, axis in axes.items() if axis.kind == "time"}
    percent = next((place for place, axis in axes.items() if axis.kind == "percent"), None)
    _check_words(grid)
    if not times and percent is not None:
        return Recording(grid.name, "table", _over_cycle(grid, percent, raw), normalised=True)
    if times:
        return _timed(grid, times, raw)
    columns, notices = _untimed(grid, axes, raw)
    return Recording(grid.name, "table", tuple(columns), notices=tuple(notices))


def _check_words(grid: Grid) -> None:
    """A column of remarks is left out, but not a measurement in a notation that we do not know."""
    for place, words in grid.words.items():
        if sum(bool(_MEASURED.fullmatch(word)) for word in set(words)) >= 10:
            row = next((row for row, word in enumerate(words) if cells.kind(word) == "word"), 0)
            raise not_a_number(grid.name, grid.lines[row], place)


def _timed(grid: Grid, times: Mapping[int, Axis], raw: Mapping[int, Column]) -> Recording:
    """Each time column serves the columns to its right, up to the next one."""
    served: dict[int, list[Column]] = {}
    for place, column in raw.items():
        nearest = max((time for time in times if time < place), default=min(times))
        served.setdefault(_finest(grid, times, nearest), []).append(column)
    columns: list[Column] = []
    notices: list[Notice] = []
    events: list[Event] = []
    for place, members in served.items():
        clock = fit_clock(grid.name, stamps(grid, place), grid.lines, len(members))
        unit_s = times[place].unit_s or _infer_unit_s(grid, clock, notices)
        notices += clock.notices(grid.name)
        for column in members:
            values = clock.resample(column.values)
            rate = rate_hz(clock.step * unit_s, len(values)) if unit_s else None
            start_s = _start_s(clock.start * (unit_s or 0))
            columns.append(_thinned(Column(column.label, values, rate, start_s, column.unit)))
            _check_pace(grid.name, rate, len(values))
        if unit_s and len(served) == 1:
            events = _marked_events(grid, place, unit_s)
    return Recording(
        grid.name,
        "table",
        tuple(columns),
        tuple(events),
        likely_rate_hz=_MS_RATE_HZ if _strides_in_ms(columns) else None,
        notices=tuple(notices),
    )


def _strides_in_ms(columns: Sequence[Column]) -> bool:
    """Whether times that count in ones would, as milliseconds, give an ordinary stride."""
    if any(column.rate_hz for column in columns):
        return False
    periods = [period for column in columns if (period := conventions.period(column.values))]
    return bool(periods) and _STRIDE_MS[0] <= float(np.median(periods)) <= _STRIDE_MS[1]


def _marked_events(grid: Grid, place: int, unit_s: float) -> list[Event]:
    times = stamps(grid, place)
    return [
        Event(_start_s(float(times[row]) * unit_s), side, kind)
        for row, side, kind in marked_rows(grid)
        if np.isfinite(times[row])
    ]


def _finest(grid: Grid, times: Mapping[int, Axis], place: int) -> int:
    """Of time columns side by side, such as a clock time and seconds, the one that tells most."""
    run = [place]
    while run[0] - 1 in times:
        run.insert(0, run[0] - 1)
    if len(run) == 1:
        return place
    return max(run, key=lambda time: (len(np.unique(grid.numbers[time])), time not in grid.clocks))


def _infer_unit_s(grid: Grid, clock: Clock, notices: list[Notice]) -> float | None:
    """Only one unit gives a rate at which gait is recorded. None where the rows may be counted."""
    if clock.step <= 1 / _MIN_RATE_HZ - 1e-3:
        return 1.0
    if stated := stated_rate_hz(grid.preamble):
        return 1 / (stated * clock.step)
    by_ones = abs(clock.step - 1) < 1e-6
    if by_ones and clock.start in (0, 1):
        return None
    for unit, size_s in _SMALL_UNITS.items():
        if clock.step * size_s < 1 / _MIN_RATE_HZ:
            message = f"The times in {grid.name} have no unit, and were read as {unit}."
            notices.append(Notice("time_unit", message, serious=by_ones))
            return size_s
    return 1.0


def _start_s(start_s: float) -> float:
    """A Unix time becomes a time of day, like any other clock time."""
    return round(start_s % 86_400 if start_s > 1e8 else start_s, 9)


def _check_pace(name: str, rate: float | None, samples: int) -> None:
    if rate is None:
        return
    if not _MIN_RATE_HZ <= rate <= _MAX_RATE_HZ:
        raise refusals.unclear(
            name,
            f"its rows are {1 / rate:.3g} s apart, which no recording of gait is",
            "Check the unit in the heading of its time column, or export it at the full rate.",
        )
    limits.check_duration(name, samples / rate)


def _thinned(column: Column) -> Column:
    """A slower channel that fills only every nth row gets its own rate."""
    if column.rate_hz is None or not np.isnan(column.values[:2]).any():
        return column
    filled = np.flatnonzero(np.isfinite(column.values))
    steps = np.diff(filled)
    if len(steps) < 10 or steps.min() < 2 or np.median(steps) > steps.min() + 1:
        return column
    stride = int(np.gcd.reduce(steps))
    start_s = column.start_s + int(filled[0]) / column.rate_hz
    if stride > 1:
        values = column.values[filled[0] : filled[-1] + 1 : stride]
        return replace(column, values=values, rate_hz=column.rate_hz / stride, start_s=start_s)
    clock = fit_clock(column.label, filled.astype(np.float64), filled, 1)
    values = clock.resample(column.values[filled])
    rate = rate_hz(clock.step / column.rate_hz, len(values))
    return replace(column, values=values, rate_hz=rate, start_s=start_s)


def _untimed(
    grid: Grid, axes: Mapping[int, Axis], raw: Mapping[int, Column]
) -> tuple[list[Column], list[Notice]]:
    if any(2 * len(set(words)) > len(words) for words in grid.words.values()):
        raise refusals.Unrelated(grid.name, "it is a list of entries, with no column of times")
    if len(grid.lines) < _MIN_ROWS_WITHOUT_TIME:
        raise refusals.Unrelated(grid.name, "it has only a few rows of numbers, and no times")
    clock = Clock(0, 1, slice(None))
    if len(axes) == 1:
        counts = grid.numbers[next(iter(axes))]
        # Frame numbers show dropped rows. A counter that starts over again shows nothing.
        if (np.diff(counts) > 0).all():
            clock = fit_clock(grid.name, counts, grid.lines, len(raw))
    rate = stated_rate_hz(grid.preamble)
    _check_pace(grid.name, rate, len(grid.lines))
    columns = [replace(c, values=clock.resample(c.values), rate_hz=rate) for c in raw.values()]
    return columns, clock.notices(grid.name)


def _over_cycle(grid: Grid, place: int, raw: Mapping[int, Column]) -> tuple[Column, ...]:
    cycle = _as_fraction(grid.numbers[place])
    clock = fit_clock(grid.name, cycle, grid.lines, len(raw))
    first, last = float(np.nanmin(cycle)), float(np.nanmax(cycle))
    if first < -0.011 or last > 1.011 or first > 1.5 * clock.step:
        raise refusals.unclear(
            grid.name,
            f"its cycle runs from {first:.0%} to {last:.0%}",
            "Export one whole cycle, from 0 to 100%.",
        )
    if last < 1 - 1.5 * clock.step:
        raise refusals.cut_off(grid.name, f"its cycle stops at {last:.0%}")
    rate = rate_hz(clock.step, len(cycle))
    return tuple(
        replace(column, values=clock.resample(column.values), rate_hz=rate, start_s=clock.start)
        for column in raw.values()
    )


def _as_fraction(percent: Floats) -> Floats:
    first, last = float(np.nanmin(percent)), float(np.nanmax(percent))
    if last <= 1 and len(percent) > 5:
        return percent
    return (percent - 1 if (first, last) == (1, 101) else percent) / 100
