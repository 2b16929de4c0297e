"""From plain data to a PDF, with only Typst's own fonts, so that every machine prints alike."""

import datetime
import json
import re
import unicodedata
from collections.abc import Iterator
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

import typst

#: As in report.typ, which falls back on DejaVu Sans Mono for Georgian, Armenian and the like.
FONT = "Libertinus Serif"

_TEMPLATE = Path(__file__).with_name("report.typ")
_PROBE = b"#sys.inputs.text #strong(sys.inputs.text)"
#: Control characters, and those that reverse the text after them.
_UNSEEN = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
#: The fonts lack Georgian capitals. Names are ordinarily written without them.
_GEORGIAN = {code: chr(code).lower() for code in range(0x1C90, 0x1CC0)}
_SUBSTITUTED = (
    "Some characters are not in this document's fonts. "
    "Each is written as its Unicode number in square brackets."
)


def typeset(document: dict[str, Any], made_at: datetime.datetime) -> bytes:
    """The document reaches Typst as data, so nothing in it is ever read as markup."""
    lacking: set[str] = set()
    printed = _printable(document, lacking) | {"substituted": _SUBSTITUTED if lacking else ""}
    inputs = {"report": json.dumps(printed)}
    return _compile(_TEMPLATE.read_bytes(), inputs, int(made_at.timestamp()))


def unprintable(text: str) -> list[str]:
    """The letters that no font has, each once."""
    return [letter for letter in dict.fromkeys(_letters(text)) if not _prints(letter)]


def _printable(value: Any, lacking: set[str]) -> Any:
    if isinstance(value, dict):
        return {key: _printable(each, lacking) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_printable(each, lacking) for each in value]
    if not isinstance(value, str):
        return value
    lacking.update(unprintable(value))
    return "".join(_spelt(each) if each in lacking else each for each in _letters(value))


def _letters(text: str) -> Iterator[str]:
    """Each character with the accents that follow it, as one font must hold them all."""
    letter = ""
    for character in _UNSEEN.sub(" ", text).translate(_GEORGIAN):
        if letter and not unicodedata.category(character).startswith("M"):
            yield letter
            letter = ""
        letter += character
    yield letter


def _spelt(letter: str) -> str:
    return "".join(c if c.isascii() else f"[U+{ord(c):04X}]" for c in letter)


@lru_cache(maxsize=4096)
def _prints(letter: str) -> bool:
    if letter.isascii():
        return True
    # A font may draw anything at all for a private code.
    if any(unicodedata.category(c) in ("Co", "Cs", "Cn") for c in letter):
        return False
    try:
        _compile(_PROBE, {"text": letter}, 0)
    except typst.TypstError:
        return False
    return True


def _compile(source: bytes, inputs: dict[str, str], timestamp: int) -> bytes:
    """PDF/A is made for archives, and is an error where a plain PDF would show an empty box."""
    return typst.compile(
        source, font_paths=_fonts(), sys_inputs=inputs, pdf_standards="a-2b", timestamp=timestamp
    )


@cache
def _fonts() -> typst.Fonts:
    return typst.Fonts(include_system_fonts=False)
