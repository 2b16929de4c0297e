"""What made an analysis: enough to tell how it came about, and to make it again."""

import hashlib
import platform
from collections.abc import Sequence
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from typing import TypedDict

from analysis import fuzzy
from analysis.answers import Answers, FileAnswers
from analysis.gait.walk import Review, Walk
from analysis.parameters import System
from analysis.readers import Source
from analysis.result import ReferenceName
from analysis.trial import Trial

_PACKAGES = ("gaitclinic", "numpy", "scipy", "pandas", "c3d")


class FileRecord(TypedDict):
    name: str
    sha256: str
    bytes: int


class RecordingRecord(TypedDict):
    """A file, or a part of one: a member of a zip, or a sheet of a workbook."""

    name: str
    trial: str
    layout: str
    #: The name of the device profile for that layout.
    profile: str | None
    #: What people said of it: the profile, then all files, then this one. Later ones win.
    answers: list[FileAnswers]
    #: Channel to the column that gave it.
    channels: dict[str, str]


class Provenance(TypedDict):
    files: list[FileRecord]
    layouts: list[RecordingRecord]
    review: Review
    #: The reason for each, by cycle id.
    excluded_cycles: dict[str, str]
    #: The patient's, as they chose the references' groups.
    sex: str | None
    age_years: float | None
    references: list[ReferenceName]
    #: The one that was named, or was a device's default; None where the equipment decided.
    preferred_reference: ReferenceName | None
    rules: dict[System, str]
    #: The version of the system for speed and slope.
    cyclogram: str
    #: None for a package that runs from its source, uninstalled.
    software: dict[str, str | None]


def files(sources: Sequence[Source]) -> list[FileRecord]:
    return [
        FileRecord(name=source.name, sha256=source.sha256, bytes=source.path.stat().st_size)
        for source in sources
    ]


def layouts(trials: Sequence[Trial], answers: Answers) -> list[RecordingRecord]:
    return [
        _recording(trial, name, layout, answers)
        for trial in trials
        for name, layout in zip(trial.files, trial.layouts, strict=False)
    ]


def excluded_cycles(walk: Walk) -> dict[str, str]:
    return {c.id: c.excluded for leg in walk.legs.values() for c in leg.cycles if c.excluded}


def version_of(system: fuzzy.FuzzySystem) -> str:
    return hashlib.sha256(fuzzy.dumps(system).encode()).hexdigest()[:12]


def software() -> dict[str, str | None]:
    return {name: _version(name) for name in _PACKAGES} | {"python": platform.python_version()}


def _recording(trial: Trial, name: str, layout: str, answers: Answers) -> RecordingRecord:
    profile = answers.profiles.get(layout)
    said = [profile.answers if profile else None, answers.everywhere, answers.files.get(name)]
    return RecordingRecord(
        name=name,
        trial=trial.name,
        layout=layout,
        profile=profile.name if profile else None,
        answers=[layer for layer in said if layer and any(layer.values())],
        channels={origin.channel: origin.column for origin in trial.origins if origin.file == name},
    )


@cache
def _version(package: str) -> str | None:
    try:
        return version(package)
    except PackageNotFoundError:
        return None
