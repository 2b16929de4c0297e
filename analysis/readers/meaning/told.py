"""What people have said about one file: their answers, checked and merged by precedence."""

import hashlib
import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

from analysis.answers import Answers, FileAnswers, Profile
from analysis.channels import SIDES, Side
from analysis.errors import AnalysisError
from analysis.readers.recording import Recording
from analysis.words import listed

RATES_HZ = (1.0, 100_000.0)

T = TypeVar("T")


@dataclass(frozen=True)
class Told:
    """Columns are keyed by the recording's own labels."""

    side: Side | None
    rate_hz: float | None
    columns: Mapping[str, str]
    signs: Mapping[str, int]


def layout(recording: Recording) -> str:
    """The same for every file that one device set-up exports: no value or name goes into it.

    Many devices call their columns `Ch 1`, so the units and the lack of a clock count too.
    """
    columns = sorted(
        f"{column.label}\t{column.unit}\t{column.rate_hz is None}".casefold()
        for column in recording.columns
    )
    return hashlib.sha256("\n".join([recording.format, *columns]).encode()).hexdigest()[:16]


def told_directly(recording: Recording, answers: Answers) -> Told:
    return _told(recording, [answers.everywhere, answers.files.get(recording.name, FileAnswers())])


def told_by(profile: Profile | None, recording: Recording) -> Told:
    return _told(recording, [profile.answers] if profile else [])


def check_columns_exist(recordings: Sequence[Recording], answers: Answers) -> None:
    """An answer about a column that is not there is a typing mistake, and must not pass unseen."""
    scopes = [(answers.everywhere, recordings)]
    scopes += [(said, [r for r in recordings if r.name == n]) for n, said in answers.files.items()]
    for said, scope in scopes:
        for label in (*said.get("columns", {}), *said.get("signs", {})):
            if scope and not any(_own_label(recording, label) for recording in scope):
                names = listed([recording.name for recording in scope])
                labels = listed([c.label for recording in scope for c in recording.columns])
                message = f"There is no column “{label}” in {names}. The columns are: {labels}."
                raise AnalysisError("bad_answer", message)


def _told(recording: Recording, layers: Sequence[FileAnswers]) -> Told:
    """Later layers win."""
    side, rate_hz = None, None
    columns: dict[str, str] = {}
    signs: dict[str, int] = {}
    for said in layers:
        check(said)
        side, rate_hz = said.get("side") or side, said.get("rate_hz") or rate_hz
        columns |= _by_own_label(recording, said.get("columns", {}))
        signs |= _by_own_label(recording, said.get("signs", {}))
    return Told(side, rate_hz, columns, signs)


def check(said: FileAnswers) -> None:
    side, rate_hz = said.get("side"), said.get("rate_hz")
    if side is not None and side not in SIDES:
        raise AnalysisError("bad_answer", f"The side must be left or right, not “{side}”.")
    low, high = RATES_HZ
    if rate_hz is not None and not (math.isfinite(rate_hz) and low <= rate_hz <= high):
        message = f"The sampling rate must be from {low:g} to {high:,.0f} Hz, not {rate_hz:g}."
        raise AnalysisError("bad_answer", message)
    for label, sign in said.get("signs", {}).items():
        if sign not in (1, -1):
            raise AnalysisError("bad_answer", f"The sign of “{label}” must be 1 or -1, not {sign}.")


def _by_own_label(recording: Recording, said: Mapping[str, T]) -> dict[str, T]:
    return {own: value for label, value in said.items() if (own := _own_label(recording, label))}


def _own_label(recording: Recording, label: str) -> str | None:
    """People type a heading as they see it: in any case, and with the unit that we took off."""
    labels = [column.label for column in recording.columns]
    if label in labels:
        return label
    folded = {own.casefold(): own for own in reversed(labels)}
    typed = label.strip().casefold()
    return folded.get(typed) or folded.get(re.sub(r"\s*[\[(]\D[^\[(]*[\])]$", "", typed))
