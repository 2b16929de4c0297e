"""Vicon Nexus CSV: sections, each with a title, a rate, headings and rows by frame."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from analysis.errors import Notice
from analysis.readers import limits, refusals
from analysis.readers.formats.plates import as_plate
from analysis.readers.recording import Column, Recording
from analysis.readers.tables import cells
from analysis.readers.tables.clock import fit_clock
from analysis.readers.tables.decoding import Text
from analysis.readers.tables.events_table import read_events
from analysis.readers.tables.grid import Grid, read_grid
from analysis.readers.tables.headings import find_headings, parse_heading, unique
from analysis.readers.tables.layout import Row
from analysis.trial import Event, Plate

_SAMPLED = ("devices", "model outputs", "trajectories")
_TITLES = "|".join((*_SAMPLED, "events", "joints", "segments", "gait cycle parameters"))
_TITLE = re.compile(rf'[ ,;\t"]*({_TITLES})[ ,;\t"]*\r?$'.encode(), re.IGNORECASE | re.MULTILINE)
_NEXT_TITLE = re.compile(rb"\n" + _TITLE.pattern, _TITLE.flags)
_SIGNATURE = re.compile(rb"Frame\W+Sub ?Frame|Subject\W+Context\W+Name", re.IGNORECASE)
#: A device's outputs that say nothing of their own: the device's name has to.
_GENERIC = re.compile(r"v|volt\w*|value|signal|emg|[a-z]?[xyz]|\d*", re.IGNORECASE)
_PLATE_OUTPUT = re.compile(r" - (?:force|moment|cop)$", re.IGNORECASE)

#: By heading: its columns, whose labels are the components, such as X, Y and Z.
_Groups = list[tuple[str, list[Column]]]


@dataclass(frozen=True)
class _Extent:
    last_frame: float
    end_s: float
    stops_mid_frame: bool


def sniff(text: Text) -> bool:
    head = text.data[: 2**20]
    return bool(_NEXT_TITLE.search(b"\n" + head[:4096]) and _SIGNATURE.search(head))


def read(text: Text) -> Recording:
    columns: list[Column] = []
    plates: list[Plate] = []
    events: list[Event] = []
    notices: list[Notice] = []
    extents: dict[str, _Extent] = {}
    for title, section in _sections(text):
        if title == "events":
            events += _events(section)
        elif title in _SAMPLED and (grid := _grid(section)):
            groups, extents[title] = _groups(grid, notices)
            plates += _plates(groups) if title == "devices" else []
            columns += _devices(groups) if title == "devices" else _points(text.name, groups)
    _check_whole(text, extents, events)
    if not (columns or plates or events):
        raise refusals.empty(text.name, "has no devices, model outputs, trajectories or events")
    labels = unique(column.label for column in columns)
    return Recording(
        text.name,
        "nexus" if columns or plates else "events",
        columns=tuple(replace(c, label=label) for c, label in zip(columns, labels, strict=True)),
        events=tuple(sorted(events)),
        plates=tuple(plates),
        angle_source="mocap" if "model outputs" in extents else None,
        force_source="plates" if plates else None,
        notices=tuple(dict.fromkeys(notices)),
    )


def _sections(text: Text) -> Iterator[tuple[str, Text]]:
    titles = [*filter(None, [_TITLE.match(text.data)]), *_NEXT_TITLE.finditer(text.data)]
    limits.check_files(text.name, len(titles))
    ends = [title.start() + 1 for title in titles[1:]] + [len(text.data)]
    for title, end in zip(titles, ends, strict=True):
        yield title[1].decode().lower(), text.part(title.end() + 1, end)


def _events(section: Text) -> tuple[Event, ...]:
    heading = _SIGNATURE.search(section.data)
    if heading is None:
        raise refusals.damaged(section.name, "its Events section has no headings")
    body = section.part(section.data.rfind(b"\n", 0, heading.start()) + 1)
    if not re.search(rb"\d", body.data):
        return ()
    grid = read_grid(body, header_lines=1)
    recording = read_events(grid, find_headings(grid))
    return recording.events if recording else ()


def _grid(section: Text) -> Grid | None:
    """None for a section that was exported with nothing in it."""
    found = _SIGNATURE.search(section.data)
    if found is None:
        if re.fullmatch(rb"[\W\d]{0,40}\n\W*\n", section.data) or not section.data.strip():
            _check_empty(section)
            return None
        raise refusals.damaged(
            section.name, f"the section at line {section.first_line - 1} has no headings"
        )
    values = re.compile(rb'\n[ ,;\t"]*\d').search(section.data, found.end())
    if values is None:
        _check_empty(section)
        return None
    return read_grid(section, header_lines=section.data.count(b"\n", 0, values.start() + 1))


def _is_closed(text: Text) -> bool:
    """Nexus ends each section with an empty line, though a spreadsheet drops the last."""
    return bool(re.search(rb"\n[ ,;\t\r]*\n$", text.data[-(2**14) :]))


def _check_empty(section: Text) -> None:
    if not _is_closed(section):
        cause = f"the section at line {section.first_line - 1} has no values"
        raise refusals.cut_off(section.name, cause)


def _groups(grid: Grid, notices: list[Notice]) -> tuple[_Groups, _Extent]:
    """The columns under each heading, and where they end. Frame 1 is at 0 s, as for the events."""
    rate_hz, names, components, units = _header(grid)
    frame_place = [cell.lower() for cell in components].index("frame")
    if frame_place not in grid.numbers:
        raise refusals.damaged(grid.name, f"line {grid.lines[0]} has no frame number")
    frame = grid.numbers[frame_place]
    sub_frame = grid.numbers.get(frame_place + 1, np.zeros(len(frame)))
    per_frame = np.nanmax(sub_frame) + 1
    ticks = (frame - 1) * per_frame + sub_frame
    clock = fit_clock(grid.name, ticks, grid.lines, len(grid.numbers))
    limits.check_duration(grid.name, (np.nanmax(ticks) - clock.start) / rate_hz)
    notices += clock.notices(grid.name)
    blank = np.full(len(frame), np.nan)
    groups: _Groups = []
    for place in range(frame_place + 2, len(components)):
        if names[place] or not groups:
            groups.append((names[place], []))
        if components[place]:
            values = clock.resample(grid.numbers.get(place, blank))
            own_rate_hz = round(rate_hz / clock.step, 6)
            column = Column(components[place], values, own_rate_hz, clock.start / rate_hz)
            groups[-1][1].append(replace(column, unit=units[place]))
    return groups, _Extent(frame[-1], ticks[-1] / rate_hz, sub_frame[-1] < per_frame - 1)


def _header(grid: Grid) -> tuple[float, Row, Row, Row]:
    rows = [row for row in grid.preamble if any(row)]
    at = next((n for n, row in enumerate(rows) if "frame" in map(str.lower, row[:3])), 0)
    rate_hz = cells.number(next(filter(None, rows[0])), ".") if at else None
    if not rate_hz or not 1 <= rate_hz < 1e6:
        raise refusals.damaged(grid.name, f"the section above line {grid.lines[0]} has no rate")
    if max(grid.numbers) >= len(rows[at]) or grid.words:
        raise refusals.damaged(grid.name, f"the headings above line {grid.lines[0]} do not fit")
    padding = [""] * len(rows[at])
    names = rows[at - 1] if at > 1 else []
    units = rows[at + 1] if at + 1 < len(rows) else []
    return rate_hz, names + padding, rows[at], units + padding


def _plates(groups: _Groups) -> list[Plate]:
    # "Combined" adds up plates that are listed by themselves too.
    vertical = [
        (_PLATE_OUTPUT.sub("", name), column)
        for name, columns in groups
        for column in columns
        if column.label.lower() == "fz" and _is_plate(name) and _has_values(column)
    ]
    single = [(name, column) for name, column in vertical if "combined" not in name.lower()]
    names = unique(name or "Plate" for name, _ in single or vertical)
    return [as_plate(n, column) for n, (_, column) in zip(names, single or vertical, strict=True)]


def _is_plate(name: str) -> bool:
    """As opposed to a plate's raw voltages, which are called Fz too."""
    return not re.search(r" - (?:raw|volt)", name, re.IGNORECASE)


def _devices(groups: _Groups) -> list[Column]:
    return [
        replace(column, label=_device_label(name, column.label))
        for name, columns in groups
        if not _PLATE_OUTPUT.search(name) and "fz" not in (c.label.lower() for c in columns)
        for column in columns
        if _has_values(column)
    ]


def _device_label(device: str, component: str) -> str:
    return f"{device} {component}".strip() if _GENERIC.fullmatch(component) else component


def _points(name: str, groups: _Groups) -> list[Column]:
    """Velocities and accelerations (X', X'') can follow the positions, and are left out."""
    if len({heading.partition(":")[0] for heading, _ in groups if _is_gait(heading)}) > 1:
        raise refusals.unclear(name, "it holds more than one subject", "Export one at a time.")
    points = []
    for heading, columns in groups:
        label = parse_heading(heading.rpartition(":")[2]).label
        if [column.label.upper()[-1] for column in columns[:3]] == ["X", "Y", "Z"]:
            if len({column.values.shape for column in columns[:3]}) == 1:
                values = np.column_stack([column.values for column in columns[:3]])
                points.append(replace(columns[0], label=label, values=values))
        elif len(columns) == 1:
            points.append(replace(columns[0], label=label))
    return [point for point in points if _has_values(point)]


def _is_gait(heading: str) -> bool:
    return bool(re.search(r":[LR](?:HEE|KneeAngles)$", heading))


def _has_values(column: Column) -> bool:
    return bool(np.isfinite(column.values).any())


def _check_whole(text: Text, extents: dict[str, _Extent], events: list[Event]) -> None:
    """Every section covers the same whole frames, so a last one that stops early was cut."""
    if not extents:
        return
    first, (title, last) = next(iter(extents.values())), list(extents.items())[-1]
    cause = f"its {title} stop early, at frame {last.last_frame:.0f}"
    if last.last_frame < first.last_frame - 1:
        raise refusals.cut_off(text.name, f"{cause} of {first.last_frame:.0f}")
    outrun = len(extents) == 1 and any(event.time_s > last.end_s + 2 for event in events)
    if (last.stops_mid_frame or outrun) and not _is_closed(text):
        raise refusals.cut_off(text.name, cause)
