"""Where the table lies in a text, and how its cells are separated, judged from its two ends."""

import csv
import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, islice, zip_longest

from analysis.readers import limits, refusals
from analysis.readers.tables import cells
from analysis.readers.tables.cells import Kind
from analysis.readers.tables.decoding import CONTROL, Text

Row = list[str]

SPACES = " "
#: The second is tried where a long preamble fills the first.
_HEAD_LINES = (300, 3000)
_HEAD_BYTES = 2**21
_MAX_FOOTER_LINES = 30
_LINE = re.compile(rb"[^\n]*\n|[^\n]+")
_DECLARED = re.compile(r'"?sep=([,;|\t: ])"?[,;\t]*', re.IGNORECASE)
#: A heading's words, with a unit in brackets kept beside its name.
_SPACED_CELL = re.compile(r'"([^"]*)"|(\S+(?: [(\[][^\s()\[\]]*[)\]])?)')


@dataclass(frozen=True)
class Layout:
    separator: str
    #: Every line above the values.
    preamble: list[Row]
    #: The first rows of values.
    sample: list[Row]
    #: What each column mostly holds.
    kinds: list[Kind]
    #: The values' offsets in the text.
    start: int
    end: int


def split(line: str, separator: str) -> Row:
    line = line.rstrip("\r\n")
    if separator == SPACES:
        parts = [quoted or bare for quoted, bare in _SPACED_CELL.findall(line)]
    elif '"' in line and "\r" not in line and len(line) < csv.field_size_limit():
        parts = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    else:
        parts = line.split(separator)
    return [cells.tidy(part) for part in parts]


def find_layout(text: Text, header_lines: int | None = None) -> Layout:
    """`header_lines` is for formats that fix the number of lines above their values."""
    separator = _find_separator(_lines(text, 0, 1), _middle(text))
    for count in _HEAD_LINES:
        raw = _lines(text, 0, count)
        rows = [split(line.decode(errors="replace"), separator) for line in raw]
        limits.check_channels(text.name, max(map(len, rows), default=0))
        row_kinds = [[cells.kind(cell) for cell in row] for row in rows]
        first = _first_values(row_kinds) if header_lines is None else header_lines
        if first is not None or len(raw) < count:
            break
    if first is None or not any(map(any, rows[first:])):
        raise _no_values(text, rows)
    kinds = _column_kinds(row_kinds[first:])
    if header_lines is None and first and _is_spoilt_values(rows[first - 1], rows[first:], kinds):
        first -= 1
    start = sum(map(len, raw[:first]))
    if broken := CONTROL.search(text.data, 0, start):
        line = text.line_at(broken.start())
        raise refusals.damaged(text.name, f"line {line} holds bytes that are not text")
    end = _end_of_values(text, start, separator, kinds)
    sample = rows[first : bisect_left(list(accumulate(map(len, raw))), end) + 1]
    body = [row for row in row_kinds[first : first + len(sample)] if set(row) - {"blank"}]
    kinds = _column_kinds(body)
    prose = sum(not _holds_values(row, kinds) for row in body)
    if header_lines is None and prose > max(3, 0.3 * len(body)):
        raise _no_values(text, rows)
    return Layout(separator, rows[:first], sample, kinds, start, end)


def _lines(text: Text, start: int, count: int) -> list[bytes]:
    found = _LINE.finditer(text.data, start, start + _HEAD_BYTES)
    return [line[0] for line in islice(found, count)]


def _middle(text: Text) -> list[bytes]:
    """Lines clear of any title or footer; in a short file, all of them."""
    if len(text.data) > 2**13:
        lines = _lines(text, len(text.data) * 2 // 3, 41)[1:]
        if len(lines) > 2 and re.search(rb"\d", lines[-1]):
            return lines
    return _lines(text, 0, _HEAD_LINES[0])


def _find_separator(top: Sequence[bytes], middle: Sequence[bytes]) -> str:
    first = top[0].decode(errors="replace").strip("\r\n") if top else ""
    if declared := _DECLARED.fullmatch(first):
        return declared[1]
    filled = [line.decode(errors="replace").strip(" \r\n") for line in middle if line.strip()]
    body = [line for line in filled if re.search(r"\d", line)][-40:] or filled
    common = [mark for mark in "\t;|," if 2 * sum(mark in line for line in body) > len(body)]
    if common and common[0] != ",":
        return common[0]
    one_heading = "," not in first and cells.kind(first) == "word"
    if one_heading and all(re.fullmatch(r"-?\d+(,\d+)?", line) for line in filled[1:]):
        return ";"  # A single column with decimal commas.
    if not common:
        return SPACES if any(" " in line for line in body) else ","
    return max((",", SPACES), key=lambda separator: _fit(body, separator))


def _fit(lines: Sequence[str], separator: str) -> float:
    """The share of cells that come out as one value or as words."""
    parts = [cell for line in lines for cell in split(line[:2000], separator)]
    whole = [cells.kind(cell) != "word" or not re.search(r"\d |,", cell) for cell in parts]
    return sum(whole) / max(len(whole), 1)


def _column_kinds(rows: Sequence[Sequence[Kind]]) -> list[Kind]:
    kinds: list[Kind] = []
    blank: Kind = "blank"
    for column in zip_longest(*rows, fillvalue=blank):
        counts = Counter[Kind](kind for kind in column if kind != "blank")
        order: tuple[Kind, ...] = ("blank", "number", "clock", "word")
        kinds.append(max(order, key=counts.__getitem__))
    return kinds


def _holds_values(row: Sequence[Kind], kinds: Sequence[Kind]) -> bool:
    found = [cell for cell, kind in zip(row, kinds, strict=False) if kind in ("number", "clock")]
    filled = [cell for cell in found if cell != "blank"]
    return bool(filled) and filled[0] != "word" and 2 * filled.count("word") <= len(filled)


def _first_values(rows: Sequence[Sequence[Kind]]) -> int | None:
    filled = [(index, row) for index, row in enumerate(rows) if set(row) - {"blank"}]
    numeric = [row for _, row in filled if {"number", "clock"} & set(row)]
    kinds = _column_kinds(numeric[len(numeric) // 3 :])
    if 4 * len(numeric) < len(filled) and len(filled) > 20:
        return None
    width = sum(kind != "blank" for kind in kinds)
    for place, (index, row) in enumerate(filled):
        if not _holds_values(row, kinds):
            continue
        # A date or a rate on a line of its own has the real headings still below it.
        below = [row for _, row in filled[place + 1 : place + 12]]
        if not any(_heads(row, width) for row in below[:-2] if not _holds_values(row, kinds)):
            return index
    return None


def _is_spoilt_values(row: Row, below: Sequence[Row], kinds: Sequence[Kind]) -> bool:
    """Whether a row is like those below but for its first number, and so is no heading."""
    if len(row) != len(below[0]) or row[0].endswith(("=", ":")):
        return False
    if all(cell.isdecimal() for cell in row[1:]) and len(set(row)) == len(row):
        return False  # Numbered channels.
    alike = [
        cells.kind(cell) == kind
        and (kind != "word" or any(cell in other[place : place + 1] for other in below))
        for place, (cell, kind) in enumerate(zip(row, kinds, strict=False))
        if kind != "blank"
    ]
    return 2 * sum(alike) > len(alike)


def _heads(row: Sequence[Kind], width: int) -> bool:
    return "number" not in row and row.count("word") >= max(2 * width // 3, min(width, 2))


def _no_values(text: Text, rows: Sequence[Row]) -> Exception:
    filled = [row for row in rows if any(row)]
    if not filled:
        return refusals.empty(text.name)
    if broken := CONTROL.search(text.data[:_HEAD_BYTES]):
        line = text.line_at(broken.start())
        return refusals.damaged(text.name, f"line {line} holds bytes that are not text")
    if len(filled) <= 3 and re.match(r"time|percent|frame", filled[0][0], re.IGNORECASE):
        return refusals.empty(text.name, "has headings but no values below them")
    return refusals.Unrelated(text.name, "it holds text, but no columns of numbers")


def _end_of_values(text: Text, start: int, separator: str, kinds: Sequence[Kind]) -> int:
    """Leave out empty lines and a footer such as `Mean` or `End of export`."""
    data, end = text.data, None
    leading = next((place for place, kind in enumerate(kinds) if kind != "blank"), 0)
    for line, last in islice(_lines_backwards(data, start, separator), _MAX_FOOTER_LINES):
        if _is_footer(line, separator, kinds):
            end = None
            continue
        end = end or data.find(b"\n", last) + 1 or len(data)
        # A row that starts blank may be a ragged one, or part of a footer that begins above it.
        if any(split(line.decode(errors="replace"), separator)[: leading + 1]):
            break
    return end or len(data)


def _lines_backwards(data: bytes, start: int, separator: str) -> Iterator[tuple[bytes, int]]:
    """Each line that has anything on it, and the offset at which that ends."""
    filler, end = b' \t\r\n"' + separator.encode(), len(data)
    while end > start:
        tail_start = max(start, end - 2**16)
        last = end = tail_start + len(data[tail_start:end].rstrip(filler))
        if last > tail_start:
            end = max(data.rfind(b"\n", start, last) + 1, start)
            yield data[end:last], last


def _is_footer(line: bytes, separator: str, kinds: Sequence[Kind]) -> bool:
    row = split(line.decode(errors="replace"), separator)
    if CONTROL.search(line) or not re.match(
        r"[#*=_(\[/`]|--|[^\W\d]", next(filter(None, row), "#")
    ):
        return False
    return not _holds_values([cells.kind(cell) for cell in row], kinds)
