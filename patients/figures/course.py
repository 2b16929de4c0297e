"""Values over the visits. Only the readings of one track are joined by a line."""

import datetime
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from analysis.result import Interval
from patients import formatting
from patients.figures.model import Axis, Figure, Line, Mark, Points, Rule, Span

#: Events nearer than this share of the time axis share one label, as two would overlap.
CROWDED = 0.2
#: A long legend takes a line for each entry, which must not come out of the plot.
_KEY_PX = 20


@dataclass(frozen=True)
class Reading:
    date: datetime.date
    value: float
    interval: Interval
    url: str


@dataclass(frozen=True)
class Track:
    name: str
    readings: Sequence[Reading]
    colour: str
    #: Its entry in the legend; empty for none.
    key: str
    partial: bool = False
    #: Measured or scored otherwise than the newest visit.
    apart: bool = False


@dataclass(frozen=True)
class Event:
    date: datetime.date
    label: str


def figure(
    title: str,
    y: Axis,
    tracks: Sequence[Track],
    *,
    band: Span | None,
    events: Sequence[Event],
    decimals: int,
    height_px: int = 280,
) -> Figure | None:
    """`events` are in order of date. None without a track."""
    if not tracks:
        return None
    marks: list[Mark] = [band] if band else []
    marks += _rules(events, [reading.date for track in tracks for reading in track.readings])
    for track in tracks:
        marks += _marks(track, decimals)
    alt = " ".join(_in_words(track, decimals) for track in tracks)
    return Figure(
        title=title,
        alt=f"{title}. {alt}",
        x=Axis(dates=True),
        y=y,
        marks=marks,
        height_px=height_px + _KEY_PX * max(sum(bool(track.key) for track in tracks) - 2, 0),
    )


def _rules(events: Sequence[Event], dates: Sequence[datetime.date]) -> Iterator[Rule]:
    days = [*dates, *(event.date for event in events)]
    near = (max(days) - min(days)) * CROWDED
    groups: list[list[Event]] = []
    for event in events:
        if groups and event.date - groups[-1][0].date <= near:
            groups[-1].append(event)
        else:
            groups.append([event])
    for first, *rest in groups:
        labels = dict.fromkeys(event.label for event in (first, *rest) if event.label)
        yield Rule("x", first.date, label=", ".join(labels))
        yield from (Rule("x", event.date) for event in rest)


def _marks(track: Track, decimals: int) -> Iterator[Mark]:
    readings = track.readings
    dates, values = [r.date for r in readings], [r.value for r in readings]
    if len(readings) > 1:
        yield Line(dates, values, colour=track.colour, dash="dot" if track.apart else None)
    yield Points(
        dates,
        values,
        name=track.key,
        colour=track.colour,
        symbol="diamond" if track.apart else None,
        hollow=track.partial,
        size=8,
        low=[r.interval[0] if r.interval else None for r in readings],
        high=[r.interval[1] if r.interval else None for r in readings],
        notes=[_note(track, reading, decimals) for reading in readings],
        links=[r.url for r in readings],
    )


def _note(track: Track, reading: Reading, decimals: int) -> str:
    ends = formatting.interval(reading.interval, decimals)
    sureness = f"95% interval {ends}" if reading.interval else "too few cycles for an interval"
    return f"{track.name}\n{_dated(reading, decimals)}\n{sureness}"


def _in_words(track: Track, decimals: int) -> str:
    first, last = track.readings[0], track.readings[-1]
    since = "" if first is last else f"from {_dated(first, decimals)} to "
    return f"{track.name}: {since}{_dated(last, decimals)}."


def _dated(reading: Reading, decimals: int) -> str:
    return f"{formatting.number(reading.value, decimals)} on {formatting.day(reading.date)}"
