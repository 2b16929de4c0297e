"""Reading an uploaded system, in either format."""

import re
import unicodedata

from analysis.errors import AnalysisError
from analysis.fuzzy.fis import from_fis
from analysis.fuzzy.model import FuzzySystem, RulesError
from analysis.fuzzy.toml import loads
from analysis.readers.tables.decoding import decode

MAX_BYTES = 1_000_000


def read_text(data: bytes, name: str) -> str:
    if len(data) > MAX_BYTES:
        raise RulesError(f"{name} is over 1 MB, far more than any rule base. Choose another file.")
    try:
        text = decode(name, data).data.decode().replace("\r\n", "\n")
    except AnalysisError:
        raise RulesError(f"{name} is empty or is not text. Choose a .toml or .fis file.") from None
    # MATLAB writes in the computer's code page. Our files' words reach reports, so are not guessed.
    if not is_fis(text) and _in_a_code_page(data):
        raise RulesError(
            f"{name} was not saved as UTF-8, so signs such as ° and σ may have changed. "
            "Check them, and save it as UTF-8."
        )
    return unicodedata.normalize("NFC", text)


def _in_a_code_page(data: bytes) -> bool:
    """UTF-16 and UTF-32 show by their zero bytes."""
    return b"\0" not in data and data.decode(errors="ignore").encode() != data


def is_fis(text: str) -> bool:
    return re.search(r"^[^\S\n]*\[System\]", text, re.IGNORECASE | re.MULTILINE) is not None


def read_system(data: bytes, name: str) -> FuzzySystem:
    """A system from our format or MATLAB's, told apart by content and not by the file's name."""
    text = read_text(data, name)
    return from_fis(text, name) if is_fis(text) else loads(text, name)
