"""A C3D file's header and parameters, and its three encodings of numbers."""

import struct
import warnings
from typing import BinaryIO

import c3d
import numpy as np
from numpy.typing import NDArray

from analysis.trial import Floats

BLOCK = 512


class Damaged(Exception):
    """The file contradicts itself. The text completes "it is damaged: ...", and quotes nothing."""


class _Reader(c3d.Reader):
    def _check_metadata(self) -> None:
        """The library compares rates exactly, and so refuses 59.94 Hz. `c3d.py` checks instead."""


class Parameters:
    """Values by `GROUP:NAME`, flat and in stored order. One that is absent is empty."""

    def __init__(self, handle: BinaryIO) -> None:
        try:
            with warnings.catch_warnings(action="ignore"):
                self._reader = _Reader(handle)
            self.processor: str = self._reader.proc_type
        except Exception:
            # The library raises whatever it runs into, and its text may quote the subject's name.
            raise Damaged("its header and parameters cannot be read") from None
        self.header = self._reader.header
        self._order = ">" if self.processor == "MIPS" else "<"

    def integers(self, raw: bytes, *, unsigned: bool = False) -> NDArray[np.integer]:
        return np.frombuffer(raw, f"{self._order}{'u' if unsigned else 'i'}2")

    def floats(self, raw: bytes) -> NDArray[np.float32]:
        if self.processor != "DEC":
            return np.frombuffer(raw, f"{self._order}f4")
        # A DEC float is an IEEE one with its two words swapped and its exponent two higher.
        swapped = np.frombuffer(raw, "<u2").reshape(-1, 2)[:, ::-1].copy()
        return np.asarray(swapped.view("<f4").ravel() / 4, dtype=np.float32)

    def numbers(self, name: str, *, unsigned: bool = False) -> Floats:
        """With its continuations: a list longer than 255 goes on in NAME2, NAME3 and so on."""
        parts: list[NDArray[np.number]] = [np.empty(0)]
        for size, _, raw in self._parts(name):
            if size == 4:
                parts.append(self.floats(raw))
            elif size == 2:
                parts.append(self.integers(raw, unsigned=unsigned))
            elif size == 1:
                parts.append(np.frombuffer(raw, np.uint8))
        return np.concatenate(parts, dtype=np.float64)

    def number(self, name: str) -> float | None:
        """A count, rate or factor: an integer one is unsigned."""
        values = self.numbers(name, unsigned=True)
        if not np.isfinite(values).all():
            raise Damaged(f"{name} is not a number")
        return float(values[0]) if len(values) else None

    def texts(self, name: str, count: int = 0) -> list[str]:
        """Padded with empty ones to at least `count`."""
        texts: list[str] = []
        for size, shape, raw in self._parts(name):
            width = shape[0] if shape else 1
            if size == -1 and width:
                texts += [_decode(raw[i : i + width]) for i in range(0, len(raw), width)]
        return texts + [""] * (count - len(texts))

    def shape(self, name: str) -> tuple[int, ...]:
        parts = self._parts(name)
        return parts[0][1] if parts else ()

    def _parts(self, name: str) -> list[tuple[int, tuple[int, ...], bytes]]:
        parts: list[tuple[int, tuple[int, ...], bytes]] = []
        while (found := self._reader.get(f"{name}{len(parts) + 1 if parts else ''}")) is not None:
            try:
                size, shape, raw = found.bytes_per_element, found.dimensions, found.bytes_value
            except (AttributeError, struct.error):
                raise Damaged(f"{name} cannot be read") from None
            if size not in (-1, 1, 2, 4) or len(raw) != abs(size) * np.prod(shape, dtype=float):
                raise Damaged(f"{name} is incomplete")
            parts.append((size, tuple(shape), bytes(raw)))
        return parts


def _decode(raw: bytes) -> str:
    try:
        text = raw.decode()
    except UnicodeDecodeError:
        text = raw.decode("cp1252", "replace")
    return "".join(letter for letter in text if letter.isprintable()).strip()
