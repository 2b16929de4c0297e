"""A regular table through pandas' C parser, which frees the interpreter: a block to a thread."""

import io
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from analysis import threads
from analysis.readers.tables import cells
from analysis.readers.tables.cells import Mark
from analysis.readers.tables.layout import SPACES, Layout

_BLOCK_BYTES = 2**22
_BLANKS = sorted({form for blank in cells.BLANKS for form in (blank, blank.upper())} | {"NaN"})


def parse(data: bytes, layout: Layout, mark: Mark) -> list[NDArray[Any]] | None:
    """Each column as floats, or as text if it holds words or clock times. None if irregular."""

    def parse_block(block: slice) -> list[NDArray[Any]]:
        return _parse(data[block], layout, mark)

    try:
        parts = threads.each(parse_block, _blocks(data, layout.start, layout.end))
    except (ValueError, TypeError):
        return None
    return threads.each(np.concatenate, zip(*parts, strict=True))


def _blocks(data: bytes, start: int, end: int) -> Iterator[slice]:
    while start < end:
        stop = data.find(b"\n", start + _BLOCK_BYTES, end) + 1 or end
        yield slice(start, stop)
        start = stop


def _parse(block: bytes, layout: Layout, mark: Mark) -> list[NDArray[Any]]:
    separator, textual = layout.separator, [kind in ("word", "clock") for kind in layout.kinds]
    frame = pd.read_csv(
        io.BytesIO(block),
        sep=r"\s+" if separator == SPACES else separator,
        header=None,
        dtype={place: object for place, is_text in enumerate(textual) if is_text},
        decimal=mark,
        na_values=_BLANKS,
        keep_default_na=False,
        skip_blank_lines=False,
        # Asked for only where needed: it makes the parser take half as long again.
        skipinitialspace=b" " in block,
        low_memory=False,
        engine="c",
    )
    if frame.shape[1] != len(textual):
        raise ValueError("a block starts with an odd line")
    # pandas pads a short line without a word, and a stray quote swallows whole lines.
    if (any(textual) or frame.iloc[:, -1].hasnans) and (
        separator == SPACES or block.count(separator.encode()) != len(frame) * (len(textual) - 1)
    ):
        raise ValueError("the lines differ in length")
    return [_values(frame[place], is_text=is_text) for place, is_text in enumerate(textual)]


def _values(column: "pd.Series[Any]", *, is_text: bool) -> NDArray[Any]:
    if is_text:
        return column.fillna("").to_numpy(dtype=object)
    if column.dtype.kind not in "biuf":
        raise ValueError("a cell is no plain number")
    return column.to_numpy(dtype=np.float64)
