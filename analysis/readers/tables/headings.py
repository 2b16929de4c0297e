"""The label and unit of each column, from the lines above a table's values."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from analysis.readers import labels, refusals
from analysis.readers.recording import Column
from analysis.readers.tables import cells
from analysis.readers.tables.grid import Grid
from analysis.readers.tables.layout import SPACES, Row

_UNITS = (
    r"s|secs?|seconds?|ms|msecs?|milliseconds?|[uµμ]s|microseconds?|ns|min|minutes?|°|º|deg|"
    r"degs|degrees?|grad|grados|rad|radians?|[muµμ]?v|(?:milli|micro)?volts?|k?n|newtons?|n/kg|"
    r"%? ?bw|kgf?|lbf?|[mc]?m|n[.·* ]?m?m(?:/kg)?|k?pa|n/cm[2²]|%|% ?(?:mvc|gc)|a\.?u\.?|g|"
    r"(?:deg|°|rad|m?m)/s[2²]?|0/1|on/off|bool|binary|counts?|hz|w(?:/kg)?|-|1|(?:hh:)?mm:ss\S*"
)
_UNIT = re.compile(_UNITS, re.IGNORECASE)
_BRACKETED = re.compile(rf"(.*?)[ _]*[(\[{{] *(?:in )?({_UNITS}|) *[)\]}}]", re.IGNORECASE)
#: Without brackets, only what could not be a side, an axis or a muscle's initials.
_TRAILING = re.compile(
    r"(.+?)(?: in |[ _,/]+|(?=°))(deg|degrees|°|rad|radians|[muµμ]v|mm|newtons?|(?-i:N))",
    re.IGNORECASE,
)
_SIDE = re.compile(r"(?:left|right|l|r|lt|rt)(?: (?:leg|side|foot))?", re.IGNORECASE)
_AXIS = re.compile(r"[xyz]\d*", re.IGNORECASE)
_MAX_HEADING_ROWS = 4
_RATE = re.compile(
    r"(?:sampl\w*[ _]?(?:rate|freq\w*)|frame[ _]?rate|data[ _]?rate|^\W*(?:frequency|rate|fs)\b)"
    r"\W{0,4}(?:(k?hz)\W{0,4})?(\d+(?:[.,]\d+)?) ?(k?hz)?|^\W*(\d+(?:[.,]\d+)?) ?hz$",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Heading:
    label: str
    unit: str = ""


def parse_heading(cell: str) -> Heading:
    """`S1:Knee L [deg]` as the label `Knee L` and the unit `deg`."""
    cell = " ".join(cell[:200].split())
    found = _BRACKETED.fullmatch(cell) or _TRAILING.fullmatch(cell)
    label, unit = found.groups() if found and found[1] else (cell, "")
    # Vicon puts the subject's name before a colon, with no space after it.
    prefixed = re.fullmatch(r"([^:]+):([^\s:]{3}.*)", label)
    return Heading(prefixed[2] if prefixed and not _SIDE.fullmatch(prefixed[1]) else label, unit)


def find_headings(grid: Grid) -> dict[int, Heading]:
    """By column; empty where the table has no row of headings."""
    places = sorted(grid.numbers | grid.words)
    rows = [
        _uncommented(row, grid.separator)
        for row in grid.preamble
        if re.search(r"[\w%]", "".join(row))
    ]
    units = rows.pop() if len(rows) > 1 and _is_units(rows[-1]) else []
    # A remark can stand between the headings and the values.
    found = [row for row in range(len(rows))[-3:] if _is_names(rows[row], places, grid.separator)]
    # LabChart says which of its many rows holds the names.
    if titled := next((row for row in rows if row[0] == "ChannelTitle="), None):
        units = next((["s", *row[1:]] for row in rows if row[0] == "UnitName="), [])
        rows, found = [["", *titled[1:]]], [0]
    if not found:
        return {}
    names = _aligned(grid, rows[found[-1]], places)
    above = rows[: found[-1]][-_MAX_HEADING_ROWS:]
    if sum(bool(_AXIS.fullmatch(name)) for name in names) >= 3:
        names = _with_owners(names, above)
    elif above:
        names = _with_groups(names, above[-1], places)
    headings = {place: parse_heading(_at(names, place)) for place in places}
    return {
        place: Heading(heading.label, heading.unit or _at(units, place).strip("()[] -"))
        for place, heading in headings.items()
    }


def empty_channels(grid: Grid, headings: Mapping[int, Heading]) -> list[str]:
    """The headings that name one of our signals, and have no value beneath them."""
    for row in grid.preamble[-_MAX_HEADING_ROWS:] if headings else []:
        named = {place: parse_heading(cell).label for place, cell in enumerate(row)}
        if all(named.get(place, "") == heading.label for place, heading in headings.items()):
            return [
                f"“{label}”"
                for place, label in named.items()
                if place not in headings and labels.understand(Column(label, np.empty(0), None))
            ]
    return []


def stated_rate_hz(preamble: Iterable[Row]) -> float | None:
    """From a title line such as `Sampling rate: 100 Hz`."""
    for row in preamble:
        if found := _RATE.search(" ".join(row).strip()[:500]):
            before, digits, after, alone = found.groups()
            rate = cells.number(digits or alone, "." if "000" in (digits or alone) else ",")
            return rate * (1000 if "k" in f"{before}{after}".lower() else 1) if rate else None
    return None


def unique(names: Iterable[str]) -> list[str]:
    """Number the repeats: `knee`, `knee (2)`."""
    taken: dict[str, None] = {}
    for label in names:
        candidate, count = label, 1
        while candidate in taken:
            count += 1
            candidate = f"{label} ({count})"
        taken[candidate] = None
    return list(taken)


def _at(row: Row, place: int) -> str:
    return row[place] if place < len(row) else ""


def _uncommented(row: Row, separator: str) -> Row:
    if separator == SPACES and row[0] in ("#", "//"):
        return row[1:]
    return [re.sub(r"^(?:#|//) *(?=\w)", "", row[0]), *row[1:]]


def _is_units(row: Row) -> bool:
    filled = [cell.strip("()[] ") for cell in row if cell]
    return 3 * sum(bool(_UNIT.fullmatch(cell)) for cell in filled) >= 2 * len(filled)


def _is_names(row: Row, places: Sequence[int], separator: str) -> bool:
    if any(re.fullmatch(r"-?\d+[.,]\d+", cell) for cell in row):
        return False
    if separator == SPACES:
        return len(row) == places[-1] + 1
    filled = sum(bool(_at(row, place)) for place in places)
    if len(places) == 2 and filled == 1:
        return not row[0]
    return 2 * filled > len(places) or (filled > 2 and separator == ",")


def _aligned(grid: Grid, names: Row, places: Sequence[int]) -> Row:
    if len(names) > places[-1]:
        return names
    first = grid.numbers.get(0)
    counts_rows = first is not None and first[0] == 1 and first[-1] == len(first)
    if len(names) == places[-1] and counts_rows:
        return ["", *names]  # R writes no heading above its row numbers.
    raise refusals.unclear(
        grid.name,
        f"it has {len(names)} headings, but up to {places[-1] + 1} values on a line from line "
        f"{grid.lines[0]} on",
        "Give every column a heading. With decimal commas, separate the columns by semicolons.",
    )


def _with_owners(axes: Row, above: Sequence[Row]) -> Row:
    """Join X, Y and Z to the row above them that says whose they are, as in TRC and Visual3D."""
    starts = [place for place, name in enumerate(axes) if re.fullmatch(r"[xX]\d*", name)]
    telling = [row for row in above if len({_at(row, x) for x in starts} - {""}) == len(starts)]
    if not (starts and telling):
        return axes
    # With one vector, the rows of file names and folders tell it apart too, but name no side.
    row = max(reversed(telling), key=lambda row: sum(map(labels.names_a_side, row)))
    names = [name or _at(row, place) for place, name in enumerate(axes)]
    for x in starts:
        for place in range(x, x + 3):
            if _AXIS.fullmatch(_at(axes, place)):
                names[place] = f"{row[x]} {axes[place][0]}"
    return names


def _with_groups(names: Row, above: Row, places: Sequence[int]) -> Row:
    """Join a row such as `Left,,Right,` to the headings below it, but never a title."""
    groups, current = [], ""
    for place in range(len(names)):
        current = _at(above, place) or current
        groups.append(current)
    joined = [
        name if group == name else f"{group} {name}".strip()
        for group, name in zip(groups, names, strict=True)
    ]
    sides = [bool(_SIDE.fullmatch(cell)) for cell in above[1:] if cell]
    below_sides = sum(bool(_SIDE.fullmatch(name)) for name in names) > 1
    distinct_before = len({names[place] for place in places} - {""})
    distinct_after = len({joined[place] for place in places})
    tells_apart = distinct_before < distinct_after == len(places) and len(sides) > 1
    return joined if sides and (all(sides) or tells_apart or below_sides) else names
