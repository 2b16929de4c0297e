"""Text exports of Biometrics DataLOG and DataLINK: a line about each channel, then the values."""

import re
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from analysis.errors import Notice
from analysis.readers import limits, refusals
from analysis.readers.recording import Column, Recording
from analysis.readers.tables.decoding import Text
from analysis.readers.tables.grid import read_grid
from analysis.readers.tables.headings import stated_rate_hz, unique
from analysis.trial import Floats

_HEAD_BYTES = 2**14
_CHANNEL = re.compile(
    r"^\W*(?:Channel\W+\w+:\W*?['‘](?P<label>.*)['’]|Digital[^:\n]*:)"
    r"\W+(?P<count>\d{1,12})\W+values(?P<rest>.*)",
    re.IGNORECASE | re.MULTILINE,
)
_UNIT = re.compile(r"units:[\s,;\"]*([^\s,;\"]+)", re.IGNORECASE)
_STRETCHED = re.compile(r"from\W+([1-9]\d{0,5})\W+to\W+([1-9]\d{0,5})\W+samples", re.IGNORECASE)
_SLIP = re.compile(rb"(?<=[\t\n;])-?\d{1,9}[.,]?\d{0,9}[A-Za-z](?=[\s;])")
_MAX_SLIPS = 2


@dataclass(frozen=True)
class _Channel:
    #: None for the digital inputs.
    label: str | None
    unit: str
    #: The fewest rows that the header promises.
    rows: int
    #: Stated only where a slower channel was stretched to the rate of the others.
    rate_hz: float | None


def sniff(text: Text) -> bool:
    return bool(_CHANNEL.search(_head(text)))


def read(text: Text) -> Recording:
    described = [_channel(line) for line in _CHANNEL.finditer(_head(text))]
    channels = [channel for channel in described if channel.label is not None and channel.rows]
    text, notices = _without_slips(text)
    grid = read_grid(text)
    # The digital inputs come last, and their column may be missing.
    if not 0 < len(channels) <= len(grid.numbers) <= len(described):
        cause = f"it describes {len(described)} channels, but has values for {len(grid.numbers)}"
        raise refusals.damaged(text.name, cause)
    rows = max(channel.rows for channel in channels)
    if len(grid.lines) < rows:
        cause = f"its header promises {rows} rows of values, but it has {len(grid.lines)}"
        raise refusals.cut_off(text.name, cause)
    rates = (channel.rate_hz for channel in channels if channel.rate_hz)
    rate_hz = next(rates, None) or stated_rate_hz(grid.preamble)
    if rate_hz:
        limits.check_duration(text.name, len(grid.lines) / rate_hz)
    labels = unique(channel.label or f"Column {n}" for n, channel in enumerate(channels, 1))
    columns = tuple(
        Column(label, _at_full_rate(values, channel, rows), rate_hz, unit=channel.unit)
        for label, channel, values in zip(labels, channels, grid.numbers.values(), strict=False)
    )
    return Recording(text.name, "biometrics", columns, angle_source="goniometer", notices=notices)


def _without_slips(text: Text) -> tuple[Text, tuple[Notice, ...]]:
    """Blank the odd cell such as `7.5V`. The header's counts still show any real loss."""
    start = text.data.find(b"\n", text.data[:_HEAD_BYTES].lower().rfind(b"values"))
    slips = list(islice(_SLIP.finditer(text.data, start), _MAX_SLIPS + 1))
    if not 0 < len(slips) <= _MAX_SLIPS:
        return text, ()
    line = text.line_at(slips[0].start())
    message = f"{text.name} has a stray letter after a number on line {line}. It was left blank."
    data = text.data[:start] + _SLIP.sub(b"NaN", text.data[start:])
    return replace(text, data=data), (Notice("stray_letter", message),)


def _head(text: Text) -> str:
    return text.data[:_HEAD_BYTES].decode(errors="replace").replace("\xa0", " ")


def _channel(line: re.Match[str]) -> _Channel:
    unit, count = _UNIT.search(line["rest"]), int(line["count"])
    rate_hz = None
    if stretched := _STRETCHED.search(line["rest"]):
        rate_hz = float(stretched[2])
        count = int((count - 1) * rate_hz / int(stretched[1])) + 1
    return _Channel(line["label"], unit[1] if unit else "", count, rate_hz)


def _at_full_rate(values: Floats, channel: _Channel, rows: int) -> Floats:
    """Without the blanks that pad it to the longest column, and at the fastest one's rate."""
    values = values[: np.flatnonzero(np.isfinite(values))[-1] + 1]
    speed_up = round(rows / max(channel.rows, len(values)))
    if speed_up < 2:
        return values
    return np.interp(np.arange(rows) / speed_up, np.arange(len(values)), values)
