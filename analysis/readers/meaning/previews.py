"""A small picture of each column, for the person who is asked what it is."""

import math
from collections.abc import Sequence

from analysis.answers import IGNORE, ColumnPreview, FilePreview
from analysis.readers import labels
from analysis.readers.meaning.reading import Reading
from analysis.readers.recording import Column

POINTS = 200
SECONDS = 5.0
#: Shown where the rate is not known.
SAMPLES = 3000
#: After this many columns, a file like an earlier one gets no pictures of its own.
PICTURED_COLUMNS = 400


def previews(readings: Sequence[Reading]) -> list[FilePreview]:
    found: list[FilePreview] = []
    columns = 0
    for reading in readings:
        columns += len(reading.recording.columns)
        is_new = all(earlier["layout"] != reading.layout for earlier in found)
        found.append(_file_preview(reading, pictured=is_new or columns <= PICTURED_COLUMNS))
    return found


def _file_preview(reading: Reading, *, pictured: bool) -> FilePreview:
    columns = reading.recording.columns
    rates_hz = [column.rate_hz or reading.rate_hz for column in columns]
    return FilePreview(
        file=reading.name,
        format=reading.recording.format,
        layout=reading.layout,
        rate_hz=max(filter(None, rates_hz), default=None),
        columns=[_column_preview(reading, column, pictured) for column in columns],
    )


def _column_preview(reading: Reading, column: Column, pictured: bool) -> ColumnPreview:
    meaning = next((c.meaning for c in reading.claims if c.column is column), None)
    is_unknown = column in reading.unknown
    understood = meaning.channel if meaning else None if is_unknown else IGNORE
    rate_hz, axis = column.rate_hz or reading.rate_hz, meaning.axis if meaning else None
    return ColumnPreview(
        label=column.label,
        unit=column.unit,
        vector=column.values.ndim == 2,
        meaning=understood,
        guess=labels.guess(column) if is_unknown else understood,
        values=_thinned(column, rate_hz, axis) if pictured else [],
    )


def _thinned(column: Column, rate_hz: float | None, axis: int | None) -> list[float | None]:
    """From the middle, where the patient is most likely to be walking."""
    values = column.values if column.values.ndim == 1 else column.values[:, axis or 0]
    count = max(POINTS, int(SECONDS * rate_hz)) if rate_hz else SAMPLES
    start = max(0, (len(values) - count) // 2)
    window = values[start : start + count]
    thinned = window[:: max(1, -(-len(window) // POINTS))]
    return [float(f"{value:.4g}") if math.isfinite(value) else None for value in thinned.tolist()]
