"""What one cell says: a number in any notation, a clock time, nothing, or a word."""

import math
import re
from collections.abc import Iterable
from typing import Literal

Kind = Literal["blank", "number", "clock", "word"]
Mark = Literal[".", ","]

BLANKS = frozenset(
    ["", "-", "--", "---", "–", "—", ".", "?", "na", "n/a", "n.a.", "nan", "-nan", "null", "none"]
) | {"missing", "<na>", "#n/a", "#nv", "#num!", "#div/0!", "#value!", "-nan(ind)", "1.#qnan"}
_TRUTHS = {"true": 1.0, "false": 0.0, "wahr": 1.0, "falsch": 0.0, "vrai": 1.0, "faux": 0.0}
_DASHES = str.maketrans("−–‐‑", "----")
#: As an East Asian keyboard types digits, letters and brackets.
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_UNIT = re.compile(r"(?<=\d)(?:\s?[%°]|\s(?:m?s|deg|N|[muµ]?V))$")
_PADDING = " \t\r\xa0\u202f\u2009\u200b\ufeff"
_SPACED_THOUSANDS = re.compile(r"[-+]?\d{1,3}(?:[ '’\xa0\u202f\u2009]\d{3})+(?:[.,]\d*)?")
_THOUSANDS = {
    ",": re.compile(r"[-+]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?"),
    ".": re.compile(r"[-+]?[1-9]\d{0,2}(?:\.\d{3})+(?:,\d*)?"),
}
#: 1,234 or 1.234: only the other cells can tell which kind of mark this is.
TWO_WAYS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_DECIMAL = re.compile(r"[-+]?[\d.,' \xa0\u202f]*?([.,])\d+(?:[eE][-+]?\d+)?")
_CLOCK = re.compile(
    r"(?:\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}[T ]+|0 days )?"
    r"(?:(\d{1,3}):)?(\d{1,3}):(\d\d)(?:[.,:](\d+))? ?([ap]m)?(?:Z| ?UTC| ?[-+]\d\d:?\d\d)?",
    re.IGNORECASE,
)


def tidy(cell: str) -> str:
    """Without padding, or the marks by which a spreadsheet keeps a cell as text."""
    cell = cell.strip(_PADDING)
    if not cell.isascii():
        cell = cell.translate(_FULL_WIDTH)
    if cell.startswith(("'", '="')):
        cell = cell.lstrip("=").strip("'\"")
    return cell


def kind(cell: str) -> Kind:
    if cell.lower() in BLANKS:
        return "blank"
    if number(cell, ".") is not None:
        return "number"
    return "word" if clock_s(cell) is None else "clock"


def number(cell: str, mark: Mark) -> float | None:
    """NaN for a blank and None for a word. `mark` decides only what can be read two ways."""
    if mark == "." and "_" not in cell:
        try:
            return float(cell)
        except ValueError:
            pass
    if cell.lower() in BLANKS:
        return math.nan
    plain = _without_thousands(_UNIT.sub("", cell.translate(_DASHES)), mark)
    try:
        return None if "_" in plain else float(plain.replace(",", "."))
    except ValueError:
        return _TRUTHS.get(cell.lower())


def _without_thousands(cell: str, mark: Mark) -> str:
    if _SPACED_THOUSANDS.fullmatch(cell):
        return re.sub(r"[^-\d.,]", "", cell)
    if TWO_WAYS.fullmatch(cell) and mark in cell:
        return cell
    for separator, pattern in _THOUSANDS.items():
        if pattern.fullmatch(cell):
            return cell.replace(separator, "")
    return cell


def decimal_marks(cells: Iterable[str]) -> set[Mark]:
    """The marks that these cells prove to be decimal."""
    marks: set[Mark] = set()
    for cell in cells:
        cell = cell.replace("−", "-")
        found = _DECIMAL.fullmatch(cell)
        if found and cell.count(found[1]) == 1 and not TWO_WAYS.fullmatch(cell):
            marks.add("," if found[1] == "," else ".")
    return marks


def clock_s(cell: str) -> float | None:
    """Seconds since midnight of `14:03:07.25`, with or without a date or the hours."""
    found = _CLOCK.fullmatch(cell)
    if not found:
        return None
    hours, minutes, seconds, fraction, half = found.groups()
    hour = int(hours or 0)
    if half:
        hour = hour % 12 + 12 * (half.lower() == "pm")
    return hour * 3600 + int(minutes) * 60 + float(f"{seconds}.{fraction or 0}")
