"""Reading an uploaded system, in either format."""

import re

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
        return decode(name, data).data.decode().replace("\r\n", "\n")
    except AnalysisError:
        raise RulesError(f"{name} is empty or is not text. Choose a .toml or .fis file.") from None


def is_fis(text: str) -> bool:
    return re.search(r"^[^\S\n]*\[System\]", text, re.IGNORECASE | re.MULTILINE) is not None


def read_system(data: bytes, name: str) -> FuzzySystem:
    """A system from our format or MATLAB's, told apart by content and not by the file's name."""
    text = read_text(data, name)
    return from_fis(text, name) if is_fis(text) else loads(text, name)
