"""Long tables, in which a column says which leg or which channel a row belongs to."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analysis.readers import labels, limits, refusals
from analysis.readers.tables.axes import find_axes
from analysis.readers.tables.grid import Grid
from analysis.readers.tables.headings import Heading

_LEG = re.compile(r"side|leg|limb|foot|context|seite|lado|lato|c[oô]t[eé]", re.IGNORECASE)
_CHANNEL = re.compile(r"channel|signal|variable|joint|muscle|sensor", re.IGNORECASE)
_VALUE = re.compile(r"values?|reading|data|angle", re.IGNORECASE)

Part = tuple[Grid, Mapping[int, Heading]]


def unstack(grid: Grid, headings: Mapping[int, Heading]) -> list[Part]:
    """A table for each leg or channel, which its headings then name. Most tables stay whole."""
    keys = _keys(grid, headings)
    if not keys:
        _check_not_interleaved(grid, headings)
        return [(grid, headings)]
    names = np.array([" ".join(row).strip() for row in zip(*keys.values(), strict=True)])
    groups = list(dict.fromkeys(names.tolist()))
    # Beside columns for both legs, it names a state, such as the foot in stance.
    may_be_state = keys.keys() & grid.numbers.keys() or any(
        labels.names_a_side(heading.label) for heading in headings.values()
    )
    if len(groups) > 1 and may_be_state and not (_takes_turns(names) or _restarts(grid, headings)):
        return [(grid, headings)]
    limits.check_channels(grid.name, len(groups) * len(grid.numbers))
    values = replace(grid, numbers={p: v for p, v in grid.numbers.items() if p not in keys})
    return [(_rows(values, names == group), _named(values, headings, group)) for group in groups]


def _keys(grid: Grid, headings: Mapping[int, Heading]) -> dict[int, list[str]]:
    keys = {}
    # A name that never changes says what the values are only where their heading does not.
    fewest = 1 if any(_VALUE.fullmatch(heading.label) for heading in headings.values()) else 2
    for place, heading in headings.items():
        is_leg = _LEG.fullmatch(heading.label)
        if not (is_leg or _CHANNEL.fullmatch(heading.label)):
            continue
        if place in grid.words:
            words = [word.strip() for word in grid.words[place]]
            if all(map(labels.names_a_side, set(words))) if is_leg else len(set(words)) >= fewest:
                keys[place] = words
        elif 1 < len(np.unique(numbers := grid.numbers[place])) <= _rows_a_moment(grid, headings):
            keys[place] = [f"{heading.label} {number:g}" for number in numbers]
    return keys


def _rows_a_moment(grid: Grid, headings: Mapping[int, Heading]) -> int:
    moments = [len(np.unique(grid.numbers[place])) for place in find_axes(grid, headings)]
    return round(len(grid.lines) / min(moments)) if moments else 1


def _restarts(grid: Grid, headings: Mapping[int, Heading]) -> bool:
    return any((np.diff(grid.numbers[place]) < 0).any() for place in find_axes(grid, headings))


def _takes_turns(words: NDArray[Any]) -> bool:
    return bool(np.count_nonzero(words[1:] != words[:-1]) > 0.5 * len(words))


def _check_not_interleaved(grid: Grid, headings: Mapping[int, Heading]) -> None:
    """Rows that take turns between two sources must not pass for one signal at twice the rate."""
    for place, words in grid.words.items():
        if _takes_turns(words) and 1 < len(set(words)) == _rows_a_moment(grid, headings):
            raise refusals.unclear(
                grid.name,
                f"it has several rows for each moment, which differ in column {place + 1}",
                "Head that column `side` (with left and right) or `channel`.",
            )


def _rows(grid: Grid, rows: NDArray[np.bool_]) -> Grid:
    numbers = {place: values[rows] for place, values in grid.numbers.items()}
    return replace(
        grid,
        numbers={place: values for place, values in numbers.items() if np.isfinite(values).any()},
        words={place: words[rows] for place, words in grid.words.items()},
        lines=grid.lines[rows],
    )


def _named(grid: Grid, headings: Mapping[int, Heading], group: str) -> dict[int, Heading]:
    axes = find_axes(grid, headings)

    def label(own: str) -> str:
        if labels.names_a_side(own) and labels.names_a_side(group):
            return own
        return group if _VALUE.fullmatch(own) else f"{group} {own}"

    return {
        place: heading if place in axes else replace(heading, label=label(heading.label))
        for place, heading in headings.items()
    }
