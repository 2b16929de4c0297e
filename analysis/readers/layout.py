"""Where the table lies in a text, and how its cells are separated, judged from its two ends."""

import csv
import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, islice, zip_longest

from analysis.readers import cells, limits, refusals
from analysis.readers.cells import Kind
from analysis.readers.decoding import CONTROL, Text

Row = list[str]

SPACES = " "
_HEAD_LINES = 300
_HEAD_BYTES = 2**21
_MAX_FOOTER_LINES = 30
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*', re.IGNORECASE)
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
    raw = _head(text)
    lines = [line.decode(errors="replace") for line in raw]
    separator = find_separator(lines)
    rows = [split(line, separator) for line in lines]
    limits.check_channels(text.name, max(map(len, rows), default=0))
    row_kinds = [[cells.kind(cell) for cell in row] for row in rows]
    first = _first_values(row_kinds) if header_lines is None else header_lines
    if first is None or not any(map(any, rows[first:])):
        raise _no_values(text, rows)
    kinds = _column_kinds(row_kinds[first:])
    start = sum(map(len, raw[:first]))
    if broken := CONTROL.search(text.data, 0, start):
        line = text.line_at(broken.start())
        raise refusals.damaged(text.name, f"line {line} holds bytes that are not text")
    end = _end_of_values(text, start, separator, kinds)
    sample = rows[first : bisect_left(list(accumulate(map(len, raw))), end) + 1]
    body = [row for row in row_kinds[first : first + len(sample)] if set(row) - {"blank"}]
    kinds = _column_kinds(body)
    if header_lines is None and sum(_holds_values(row, kinds) for row in body) < 0.7 * len(body):
        raise _no_values(text, rows)
    return Layout(separator, rows[:first], sample, kinds, start, end)


def _head(text: Text) -> list[bytes]:
    found = re.finditer(rb"[^\n]*\n|[^\n]+", text.data[:_HEAD_BYTES])
    return [line[0] for line in islice(found, _HEAD_LINES)]


def find_separator(lines: Sequence[str]) -> str:
    if lines and (declared := _DECLARED.fullmatch(lines[0].strip("\r\n"))):
        return declared[1] if declared[1] in ",;|\t: " else ","
    filled = [line.strip(" \r\n") for line in lines if line.strip()]
    body = [line for line in filled if re.search(r"\d", line)][-40:] or filled
    for separator in "\t;|":
        if 2 * sum(separator in line for line in body) > len(body):
            return separator
    one_heading = bool(filled) and "," not in filled[0] and cells.kind(filled[0]) == "word"
    if one_heading and all(re.fullmatch(r"-?\d+(,\d+)?", line) for line in filled[1:]):
        return ";"  # A single column with decimal commas.
    return max((",", SPACES), key=lambda separator: _fit(body, separator))


def _fit(lines: Sequence[str], separator: str) -> float:
    """The share of cells that come out as one value or one word."""
    parts = [cell for line in lines for cell in split(line[:2000], separator)]
    whole = [
        cells.kind(cell) != "word" or not re.search(r"\d[ ,]|[ ,]\d|,", cell) for cell in parts
    ]
    return sum(whole) / max(len(whole), 1)


def _column_kinds(rows: Sequence[Sequence[Kind]]) -> list[Kind]:
    kinds: list[Kind] = []
    blank: Kind = "blank"
    for column in zip_longest(*rows, fillvalue=blank):
        counts = Counter(kind for kind in column if kind != "blank")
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


def _heads(row: Sequence[Kind], width: int) -> bool:
    return "number" not in row and row.count("word") >= max(width - 1, min(width, 2))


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
    data, end, footer = text.data, len(text.data), 0
    filler = b' \t\r\n"' + separator.encode()
    while end > start and footer <= _MAX_FOOTER_LINES:
        tail_start = max(start, end - 2**16)
        last = tail_start + len(data[tail_start:end].rstrip(filler))
        if last == tail_start:
            end = last
            continue
        begin = max(data.rfind(b"\n", start, last) + 1, start)
        line = data[begin:last]
        if not _is_footer(line, separator, kinds):
            return data.find(b"\n", last) + 1 or len(data)
        end, footer = begin, footer + 1
    return len(data)


def _is_footer(line: bytes, separator: str, kinds: Sequence[Kind]) -> bool:
    row = split(line.decode(errors="replace"), separator)
    if CONTROL.search(line) or not re.match(r"[#*=_(\[/]|--|[^\W\d]", next(filter(None, row), "#")):
        return False
    return not _holds_values([cells.kind(cell) for cell in row], kinds)
