"""What spreadsheets and loggers do to the shape of a table, undone before it is read."""

import re
from dataclasses import replace

from analysis.readers import limits, refusals
from analysis.readers.tables.decoding import Text

_HEAD_BYTES = 2**16
#: A quoted cell of words that runs over a few lines, as a heading wrapped in a spreadsheet does.
_WRAPPED = re.compile(
    rb'(?<![^\n,;\t])"(?=[^"\n]*[A-Za-z])[^"\n]{1,200}(?:\n[^"\n]{0,200}){1,3}"(?![^\r\n,;\t])'
)
_ONE_CELL = re.compile(rb'"(?:[^"\n]|"")*"\r?')
#: Many numbers after the heading, and then a line that starts with a name.
_ROW_OF_TIMES = re.compile(
    rb'"?(?:time|percent|frame|%)[^,;\t\n]{0,20}([,;\t])(?>[-\d.,e]{1,24}?\1){20}.*\n"?[a-z]',
    re.IGNORECASE,
)


def as_plain_table(text: Text) -> Text:
    data = text.data
    if b'"' in data[:_HEAD_BYTES]:
        data = _unwrapped(_out_of_one_column(data))
    return replace(text, data=_upright(text.name, data))


def _out_of_one_column(data: bytes) -> bytes:
    """Opened with the wrong separator, each line lands in one cell, and is saved in quotes."""
    first, *lines = data[:_HEAD_BYTES].split(b"\n")[:20]
    if not (b"," in first or b";" in first) or not all(
        _ONE_CELL.fullmatch(line) for line in [first, *lines[:-1]]
    ):
        return data
    return re.sub(rb'(?m)^"(.*)"\r?$', rb"\1", data).replace(b'""', b'"')


def _unwrapped(data: bytes) -> bytes:
    head = data[:_HEAD_BYTES]
    joined = _WRAPPED.sub(lambda cell: b" ".join(cell[0].split()), head)
    return data if joined == head else joined + data[_HEAD_BYTES:]


def _upright(name: str, data: bytes) -> bytes:
    """A table with a row for each channel, turned to have a column for each."""
    found = _ROW_OF_TIMES.match(data)
    if not found:
        return data
    separator, lines = found[1], data.splitlines()
    limits.check_channels(name, len(lines))
    limits.check_sheet(name, data.count(separator))
    rows = [line.split(separator) for line in lines if line.strip(separator + b" ")]
    if len({len(row) for row in rows}) > 1:
        raise refusals.damaged(name, "it has a row for each channel, but they differ in length")
    return b"".join(separator.join(column) + b"\n" for column in zip(*rows, strict=True))
