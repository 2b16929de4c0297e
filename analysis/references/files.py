"""A reference as a JSON file. Every format that was ever written must stay readable."""

import json
import re
from typing import Any

import msgspec

from analysis.errors import AnalysisError
from analysis.references.model import Reference

FORMAT = "gaitclinic-reference"
SCHEMA = 1
MOST_BYTES = 10_000_000

_DECIMALS = 4
#: An indented array of numbers. No JSON string holds a raw line break, so text cannot match.
_NUMBERS = re.compile(r"\[\n[-+\d\s.,e]+\]")


def to_json(reference: Reference) -> str:
    document = {"format": FORMAT, "schema": SCHEMA, **_rounded(msgspec.to_builtins(reference))}
    text = json.dumps(document, ensure_ascii=False, indent=1, allow_nan=False)
    return _NUMBERS.sub(lambda array: "".join(array[0].split()), text) + "\n"


def from_json(content: str | bytes, file: str = "The file") -> Reference:
    """Raises `AnalysisError`, naming `file`, for anything but a sound reference."""
    if len(content) > MOST_BYTES:
        raise _refusal(file, "is too large to be a reference")
    try:
        text = (
            content if isinstance(content, str) else content.decode(json.detect_encoding(content))
        )
        # Unlike the standard library's parser, this one refuses NaN and infinity.
        document = msgspec.json.decode(text.removeprefix("\ufeff"))
    except UnicodeError:
        raise _refusal(file, "is not JSON, or was not saved as UTF-8") from None
    except (msgspec.DecodeError, RecursionError):
        raise _refusal(file, "is not JSON, or is cut short") from None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise _refusal(file, "is not a Gait Clinic reference")
    if not isinstance(schema := document.get("schema"), int) or schema < 1:
        raise _refusal(file, "is damaged: it does not say which schema it has")
    if schema > SCHEMA:
        message = f"{file} was written by a newer Gait Clinic. Upgrade this one to read it."
        raise AnalysisError("bad_reference", message)
    try:
        return msgspec.convert(document, Reference)
    except (msgspec.ValidationError, RecursionError) as error:
        raise _refusal(file, f"is damaged: {error}") from None


def _refusal(file: str, fault: str) -> AnalysisError:
    remedy = "Export the reference again from the Gait Clinic that holds it."
    return AnalysisError("bad_reference", f"{file} {fault}. {remedy}")


def _rounded(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _rounded(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_rounded(item) for item in value]
    return round(value, _DECIMALS) if isinstance(value, float) else value
