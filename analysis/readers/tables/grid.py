"""The values of a delimited text, as columns.

A clean table takes one pass of pandas' C parser. Whatever that parser rejects or might misread is
read again cell by cell, which either understands it or names the line.
"""

import io
import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice, zip_longest

import numpy as np
from numpy.typing import NDArray

from analysis.readers import limits, refusals
from analysis.readers.tables import bulk, cells
from analysis.readers.tables.cells import Kind, Mark
from analysis.readers.tables.decoding import CONTROL, Text
from analysis.readers.tables.layout import SPACES, Layout, Row, find_layout, split
from analysis.trial import Floats

_BATCH_CELLS = 200_000

Numbers = dict[int, Floats]
Words = dict[int, NDArray[np.object_]]


@dataclass(frozen=True, eq=False)
class Grid:
    """Columns by their place in the file, without empty rows and columns."""

    name: str
    separator: str
    preamble: list[Row]
    numbers: Numbers
    words: Words
    #: The columns of `numbers` that were clock times, now seconds since midnight.
    clocks: frozenset[int]
    #: The line of the file that each row came from.
    lines: NDArray[np.int64]


def read_grid(text: Text, header_lines: int | None = None) -> Grid:
    layout = find_layout(text, header_lines)
    _check_last_line(text, layout)
    if len(text.data) > limits.MAX_VALUES:
        limits.check_values(text.name, text.data.count(b"\n") * len(layout.kinds))
    numbers, words = (
        _parse_quickly(text, layout)
        or _parse_with_remarks(text, layout)
        or _parse_carefully(text, layout)
    )
    filled = np.zeros(len(next(iter((numbers | words).values()))), dtype=bool)
    for place, values in list(numbers.items()):
        finite = np.isfinite(values)
        filled |= finite
        if not finite.any():
            del numbers[place]
        elif not finite.all():
            numbers[place] = np.where(finite, values, np.nan)
    if not numbers:
        raise refusals.empty(text.name, "has headings but no values below them")
    for column in words.values():
        filled |= column != ""
    if not filled.all():
        numbers = {place: values[filled] for place, values in numbers.items()}
        words = {place: values[filled] for place, values in words.items()}
    clocks = frozenset(place for place, kind in enumerate(layout.kinds) if kind == "clock")
    lines = text.line_at(layout.start) + np.flatnonzero(filled)
    return Grid(text.name, layout.separator, layout.preamble, numbers, words, clocks, lines)


def _check_last_line(text: Text, layout: Layout) -> None:
    """A last line without a line end is whole only if it looks like the lines above it."""
    if layout.end < len(text.data) or text.data.endswith(b"\n"):
        return
    tail = text.data[max(layout.start, layout.end - 2**17) :].decode(errors="replace")
    *above, last = (split(line, layout.separator) for line in tail.split("\n")[-21:])
    above = [row for row in above if any(row)]
    if above and (len(last) < len(above[-1]) or _ends_early(last[-1], [r[-1] for r in above])):
        line = text.line_at(layout.end)
        raise refusals.cut_off(text.name, f"its last line, {line}, stops half way")


def _ends_early(cell: str, above: Sequence[str]) -> bool:
    if any(cells.kind(other) != "number" for other in above):
        return False
    if not cell[-1:].isdigit():
        return bool(re.fullmatch(r'"?[-+]?[\d.,]*(?:[eE][-+]?)?', cell))
    *decimals, own = (len(re.sub(r"^[^.,]*", "", number)) for number in (*above, cell))
    return len(decimals) >= 10 and len(set(decimals)) == 1 and own < decimals[0] > 4


def _parse_quickly(text: Text, layout: Layout) -> tuple[Numbers, Words] | None:
    marks = cells.decimal_marks(cell for row in layout.sample[-40:] for cell in row)
    unproven = not marks and any(map(cells.TWO_WAYS.fullmatch, layout.sample[-1]))
    if len(marks) > 1 or unproven or len(set(map(len, filter(any, layout.sample)))) > 1:
        return None
    columns = bulk.parse(text.data, layout, marks.pop() if marks else ".")
    if columns is None:
        return None
    numbers: Numbers = {}
    words: Words = {}
    for place, (kind, column) in enumerate(zip(layout.kinds, columns, strict=True)):
        if kind == "clock":
            times = [_clock_s(cells.tidy(cell)) for cell in column]
            if None in times:
                return None
            numbers[place] = np.array(times, dtype=np.float64)
        elif kind == "word":
            words[place] = column
        else:
            numbers[place] = column
    return numbers, words


def _parse_with_remarks(text: Text, layout: Layout) -> tuple[Numbers, Words] | None:
    """A column that starts empty may hold a word now and then."""
    late = [place for place, kind in enumerate(layout.kinds) if kind == "blank"]
    kinds: list[Kind] = ["word" if kind == "blank" else kind for kind in layout.kinds]
    parsed = _parse_quickly(text, replace(layout, kinds=kinds)) if late else None
    if parsed is None:
        return None
    numbers, words = parsed
    if any(cells.kind(cells.tidy(cell)) == "number" for at in late for cell in set(words[at])):
        return None
    return numbers, {place: column for place, column in words.items() if any(column)}


def _clock_s(cell: str) -> float | None:
    return np.nan if cell.lower() in cells.BLANKS else cells.clock_s(cell)


def _parse_carefully(text: Text, layout: Layout) -> tuple[Numbers, Words]:
    if broken := CONTROL.search(text.data, layout.start, layout.end):
        line = text.line_at(broken.start())
        raise refusals.damaged(text.name, f"line {line} holds bytes that are not text")
    # A column that starts empty can have a heading, and yet no cell in the first rows.
    headed = max(map(len, layout.preamble[-2:]), default=0) if layout.separator != SPACES else 0
    layout = replace(layout, kinds=layout.kinds + ["blank"] * (headed - len(layout.kinds)))
    stream = io.BytesIO(text.data[: layout.end])
    stream.seek(layout.start)
    first_line = text.line_at(layout.start)
    numbers: defaultdict[int, list[Floats]] = defaultdict(list)
    words: defaultdict[int, list[str]] = defaultdict(list)
    widths: list[int] = []
    remarks: defaultdict[int, dict[int, str]] = defaultdict(dict)
    marks = cells.decimal_marks(cell for row in layout.sample for cell in row)
    while batch := list(islice(stream, _BATCH_CELLS // len(layout.kinds))):
        rows = [split(line.decode(errors="replace"), layout.separator) for line in batch]
        line = first_line + len(widths)
        _check_not_wider(text.name, rows, len(layout.kinds), line)
        widths += [len(row) if any(row) else 0 for row in rows]
        columns = zip_longest(layout.kinds, *rows, fillvalue="")
        for place, (kind, *column) in enumerate(islice(columns, len(layout.kinds))):
            if kind == "word":
                words[place] += column
                continue
            if kind == "clock":
                values = [_clock_s(cell) for cell in column]
            else:
                mark = _decimal_mark(text.name, column, marks, line)
                values = [cells.number(cell, mark) for cell in column]
            # A column that starts empty and then holds only words is for remarks.
            if None in values and (kind != "blank" or "number" in map(cells.kind, column)):
                raise not_a_number(text.name, line + values.index(None), place)
            if None in values:
                remarks[place].update(enumerate(column, line - first_line))
            numbers[place].append(np.array(values, dtype=np.float64))
    for place, by_row in remarks.items():
        words[place] = [by_row.get(row, "") for row in range(len(widths))]
    _check_widths(text.name, np.array(widths), layout, first_line)
    return (
        {place: np.concatenate(parts) for place, parts in numbers.items()},
        {place: np.array(column, dtype=object) for place, column in words.items()},
    )


def _decimal_mark(name: str, column: Sequence[str], elsewhere: set[Mark], line: int) -> Mark:
    """What the mark in 1,234 is: as the column proves, else as the rest of the file does."""
    doubtful = next((row for row, cell in enumerate(column) if cells.TWO_WAYS.fullmatch(cell)), -1)
    if doubtful < 0:
        return "."
    own = cells.decimal_marks(column)
    marks = own or elsewhere
    if len(marks) == 1:
        return next(iter(marks))
    if own or any(re.fullmatch(r"-?\d{3}", cell) for cell in column):
        raise refusals.unclear(
            name,
            f"the mark in {column[doubtful]} on line {line + doubtful} could stand for decimals "
            "or for thousands",
            "Save it with one decimal mark and without thousands separators.",
        )
    return "," if "," in column[doubtful] else "."


def not_a_number(name: str, line: int, place: int) -> Exception:
    return refusals.damaged(
        name,
        f"line {line} has something other than a number in column {place + 1}",
        "Export it again, or correct or empty that cell. A file can hold only one table.",
    )


def _check_not_wider(name: str, rows: Sequence[Row], width: int, first_line: int) -> None:
    for line, row in enumerate(rows, first_line):
        if any(row[width:]):
            raise refusals.damaged(name, f"line {line} has more cells than the lines above it")


def _check_widths(name: str, widths: NDArray[np.int64], layout: Layout, first_line: int) -> None:
    """Rows may be ragged as a habit or at the end, but a lone odd one has lost or gained cells."""
    rows = np.flatnonzero(widths)
    widths = widths[rows]
    usual = Counter(widths.tolist()).most_common(1)[0][0]
    longest_to_come = np.maximum.accumulate(widths[::-1])[::-1]
    odd = np.flatnonzero((widths > usual) | ((widths < usual) & (widths < longest_to_come)))
    remarks = layout.kinds[min(int(widths[odd].min(initial=usual)), len(layout.kinds) - 1) :]
    if not len(odd) or set(remarks) <= {"word", "blank"}:
        return
    if len(odd) <= max(2, len(widths) // 100) or layout.separator == SPACES:
        raise refusals.damaged(
            name,
            f"line {first_line + rows[odd[0]]} has {widths[odd[0]]} cells, but most have {usual}",
            "Export it again, or correct that line.",
        )
