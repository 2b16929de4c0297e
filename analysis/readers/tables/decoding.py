"""Text in any common encoding and with any line ends, as UTF-8 bytes that pandas can parse."""

import codecs
import re
from dataclasses import dataclass

from analysis.readers import refusals

_PROBE_BYTES = 4096
#: UTF-32 comes first, because its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
#: Without a mark, wide encodings show by which bytes in every four are zero.
_ZERO_PATTERNS = {
    (False, True, True, True): "utf-32-le",
    (True, True, True, False): "utf-32-be",
    (False, True, False, True): "utf-16-le",
    (True, False, True, False): "utf-16-be",
}
CONTROL = re.compile(rb"[\x00-\x08\x0e-\x1f]")


@dataclass(frozen=True)
class Text:
    """A text file, or a run of its lines. They end in LF or CRLF."""

    name: str
    data: bytes
    first_line: int = 1

    def line_at(self, offset: int) -> int:
        return self.first_line + self.data.count(b"\n", 0, offset)

    def part(self, start: int, end: int | None = None) -> "Text":
        return Text(self.name, self.data[start:end], self.line_at(start))


def decode(name: str, data: bytes) -> Text:
    """Decode by the byte-order mark, else as strict UTF-8, else as Windows-1252."""
    data = _from_wide(name, data)
    while data.startswith(codecs.BOM_UTF8):
        data = data[len(codecs.BOM_UTF8) :]
    data = data.removesuffix(b"\x1a")  # DOS programs end a file with it.
    _check_is_text(name, data)
    if not data.isascii():
        data = _from_narrow(data)
    if re.search(rb"\r[^\n]", data[: 16 * _PROBE_BYTES]) or data.endswith(b"\r"):
        data = re.sub(rb"\r+\n|\r", b"\n", data)
    text = Text(name, data)
    if (zero := data.find(b"\0")) >= 0:
        raise refusals.damaged(name, f"line {text.line_at(zero)} holds bytes that are not text")
    return text


def _from_wide(name: str, data: bytes) -> bytes:
    probe = data[:_PROBE_BYTES]
    zeros = tuple(probe[place::4].count(0) > len(probe) / 5 for place in range(4))
    marked = (encoding for mark, encoding in _MARKS if data.startswith(mark))
    encoding = next(marked, _ZERO_PATTERNS.get(zeros))  # type: ignore[arg-type]
    if encoding is None:
        return data
    try:
        return data.decode(encoding).encode()
    except UnicodeDecodeError as error:
        if error.end == len(data):
            raise refusals.cut_off(name, "it ends in the middle of a character") from None
        raise refusals.damaged(name, "it holds bytes that are not text") from None


def _from_narrow(data: bytes) -> bytes:
    try:
        data.decode()
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace").encode()
    return data


def _check_is_text(name: str, data: bytes) -> None:
    if not data or data.isspace():
        raise refusals.empty(name)
    if data.startswith(b"\0") and data.count(0) == len(data):
        raise refusals.damaged(name, "it holds nothing but zero bytes")
    if CONTROL.search(data[:32]) and len(CONTROL.findall(data[:_PROBE_BYTES])) > 2:
        raise refusals.Unrelated(name, refusals.UNKNOWN)
