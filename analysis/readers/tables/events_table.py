"""Foot strikes and offs in a table: one row an event, or one column of times for each kind."""

import re
from collections.abc import Mapping
from typing import Literal

import numpy as np

from analysis.channels import Side
from analysis.errors import Notice
from analysis.readers import labels, refusals
from analysis.readers.recording import Recording
from analysis.readers.tables.axes import find_axes, stamps, unit_s
from analysis.readers.tables.grid import Grid
from analysis.readers.tables.headings import Heading, stated_rate_hz
from analysis.trial import Event, Floats

Kind = Literal["strike", "off"]

_SIDES: dict[Side, str] = {
    "left": r"left|lt|l|links|gauche|izquierd[ao]|sinistr[ao]|sx",
    "right": r"right|rt|r|rechts|droite?|derech[ao]|destr[ao]|dx",
}
_KINDS: dict[Kind, str] = {
    "strike": r"(?:foot|heel)? ?strikes?|(?:initial|heel|foot) ?contact|touch ?down|hs|fs|ic|td|on",
    "off": r"(?:foot|toe|lift|take)? ?offs?|(?:final|terminal|end) ?contact|to|fo|tc|lo",
}
#: Named like a strike or an off, but another moment of the stride.
_OTHER = re.compile(r"\b(?:heel ?off|toe ?(?:strike|on)|opposite|contralateral)\b")
_EVENT_WORDS = re.compile(
    r"(left|right|[lr]t?|gait|event|foot|heel|toe|initial|contact|strike|off|hs|fs|ic|to|fo)+"
)
_MAX_EVENTS = 100_000
_MAX_TEXT_COLUMNS = 8
#: No foot strikes twice within this.
_MIN_APART_S = 0.2


def name_event(text: str) -> tuple[Side | None, Kind | None]:
    """What `LHS`, `Right Foot Off` or `toe_off_r` says."""
    words = re.sub(r"(?<=[a-z])(?=[A-Z])|[\W_]+", " ", text[:200]).lower()
    words = re.sub(r"\b(l|r|left|right)(hs|fs|ic|to|fo|on|off|heel|toe|foot)", r"\1 \2", words)
    sides = [side for side, names in _SIDES.items() if re.search(rf"\b(?:{names})\b", words)]
    kinds = [kind for kind, names in _KINDS.items() if re.search(rf"\b(?:{names})\b", words)]
    plain = len(kinds) == 1 and not _OTHER.search(words)
    return sides[0] if len(sides) == 1 else None, kinds[0] if plain else None


def plain_event(text: str) -> tuple[Side | None, Kind | None]:
    """In free text, "turn to the left" must not become a left toe-off (TO)."""
    is_plain = _EVENT_WORDS.fullmatch("".join(labels.words(text[:40])))
    return name_event(text) if is_plain else (None, None)


def read_events(grid: Grid, headings: Mapping[int, Heading]) -> Recording | None:
    """None where the table is not one of events."""
    if len(grid.lines) > _MAX_EVENTS or len(grid.words) > _MAX_TEXT_COLUMNS:
        return None
    return _by_row(grid, headings) or _by_column(grid, headings)


def marked_rows(grid: Grid) -> list[tuple[int, Side, Kind]]:
    """The rows of a table of signals that are marked with an event, such as `LHS`."""
    marked = []
    for words in grid.words.values():
        rows = np.flatnonzero(words != "")
        # A word on most rows names a state, and a sentence is a remark.
        if 4 * len(rows) < len(words):
            named = ((int(row), *plain_event(words[row])) for row in rows)
            marked += [(row, side, kind) for row, side, kind in named if side and kind]
    return marked


def _by_row(grid: Grid, headings: Mapping[int, Heading]) -> Recording | None:
    # A subject's initials or a remark could pass for a side or an event.
    telling = [
        words
        for place, words in grid.words.items()
        if not re.match(r"subj|patient|descr|comment|note", _label(headings, place), re.IGNORECASE)
    ]
    texts = [" ".join(row) for row in zip(*telling, strict=True)]
    meanings = {text: name_event(text) for text in set(texts)}
    named = [meanings[text] for text in texts]
    rows = [row for row, (_, kind) in enumerate(named) if kind]
    repeats = sum(named[row] == named[row - 1] for row in rows)
    if not rows or 4 * len(rows) < len(named) or (repeats > 0.8 * len(rows) and _dense(grid)):
        return None
    if not any(side for side, _ in named) and not (headings and find_axes(grid, headings)):
        return None  # Prose, in which `on` and `to` are only words.
    times_s = _row_times_s(grid, headings)
    events = []
    for row, (side, kind) in enumerate(named):
        if kind and (side is None or np.isnan(times_s[row])):
            raise refusals.unclear(
                grid.name,
                f"the event on line {grid.lines[row]} has no {'time' if side else 'side'}",
                "Give each event a time, left or right, and strike or off.",
            )
        if side and kind:
            events.append(Event(float(times_s[row]), side, kind))
    others = [line for line, (_, kind) in zip(grid.lines, named, strict=True) if not kind]
    return _recording(grid.name, events, others)


def _label(headings: Mapping[int, Heading], place: int) -> str:
    return headings[place].label if headings else ""


def _dense(grid: Grid) -> bool:
    """Whether the rows are samples, beside which a column names the current state."""
    steps = np.diff(next(iter(grid.numbers.values())))
    if len(steps) < 20:
        return False
    if len(grid.numbers) < 2:
        return bool(0 < np.median(steps) < _MIN_APART_S / 4)
    return len(steps) > 200 or bool(np.median(steps) < _MIN_APART_S or np.ptp(steps) == 0)


def _row_times_s(grid: Grid, headings: Mapping[int, Heading]) -> Floats:
    axes = find_axes(grid, headings) if headings or grid.clocks else {}
    for place, axis in axes.items():
        if axis.kind == "time":
            times = stamps(grid, place)
            return times * (axis.unit_s or _inferred_unit_s(grid.name, times))
    if len(grid.numbers) == 1 and not axes:
        (times,) = grid.numbers.values()
        return times * _inferred_unit_s(grid.name, times)
    if len(axes) == 1 and (rate := stated_rate_hz(grid.preamble)):
        return (grid.numbers[next(iter(axes))] - 1) / rate
    raise _no_seconds(grid.name)


def _inferred_unit_s(name: str, times: Floats) -> float:
    times = np.unique(times[np.isfinite(times)])
    apart = float(np.ptp(times)) / max(len(times) - 1, 1)
    if apart < 10:
        return 1.0
    # Between these lie frame numbers at the usual camera rates, which no unit would explain.
    if apart > 200:
        return 1e-3
    raise _no_seconds(name)


def _no_seconds(name: str) -> Exception:
    remedy = "Give them in a column headed `time (s)` or `time (ms)`."
    return refusals.unclear(name, "the times of its events are in no known unit", remedy)


def _by_column(grid: Grid, headings: Mapping[int, Heading]) -> Recording | None:
    sided = [name_event(" ".join(row))[0] for row in zip(*grid.words.values(), strict=True)]
    events = []
    for place, values in grid.numbers.items():
        side, kind = name_event(_label(headings, place))
        if kind is None:
            continue
        rows = np.flatnonzero(np.isfinite(values))
        # A switch may be called `heel contact` too, but its values repeat.
        if len(np.unique(values[rows])) < len(rows) or _is_signal(values[rows]):
            return None
        size_s = unit_s(headings[place].unit) or _inferred_unit_s(grid.name, values)
        for row in rows:
            if not (own := side or (sided[row] if sided else None)):
                remedy = "Add left or right to each heading, or a column of sides."
                raise refusals.unclear(grid.name, "its events have no side", remedy)
            events.append(Event(float(values[row] * size_s), own, kind))
    return _recording(grid.name, events, []) if events else None


def _is_signal(values: Floats) -> bool:
    steps = np.diff(values)
    return len(steps) > 3 and bool(np.mean(steps > _MIN_APART_S) < 0.7)


def _recording(name: str, events: list[Event], other_lines: list[int]) -> Recording:
    notices = []
    if other_lines:
        message = (
            f"{name} has rows that name neither a foot strike nor a foot off, first on line "
            f"{other_lines[0]}. They were left out."
        )
        notices.append(Notice("other_events", message))
    rounded = {Event(round(event.time_s, 9), event.side, event.kind) for event in events}
    return Recording(name, "events", events=tuple(sorted(rounded)), notices=tuple(notices))
