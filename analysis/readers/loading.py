"""From the files of a session to its trials, or to the questions that have to come first."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analysis.answers import Answers, FilePreview, NeedsInput
from analysis.errors import AnalysisError, Notice
from analysis.readers.formats import detection
from analysis.readers.meaning.angles import read_angles
from analysis.readers.meaning.assembly import assemble
from analysis.readers.meaning.grouping import group
from analysis.readers.meaning.previews import previews
from analysis.readers.meaning.questions import review
from analysis.readers.meaning.reading import Reading, interpret
from analysis.readers.meaning.told import check_columns_exist
from analysis.readers.recording import Recording, Source
from analysis.readers.tables.headings import unique
from analysis.trial import Floats, Trial
from analysis.words import listed

NO_ANSWERS = Answers()


def load_trials(
    sources: Sequence[Source], answers: Answers = NO_ANSWERS, seen: list[FilePreview] | None = None
) -> list[Trial]:
    """Raises `NeedsInput` with every question at once, or `AnalysisError` to refuse a file.

    The files' previews are added to `seen` as soon as they are read, so they outlast a refusal.
    """
    readings, notices = _read(sources, answers)
    if seen is not None:
        seen += previews(readings)
    groups, questions = group(readings, answers.trials)
    reviews = [review(found.readings, readings) for found in groups]
    files = [[(reading, read_angles(reading)) for reading in r.readings] for r in reviews]
    questions += [question for r in reviews for question in r.questions]
    questions += [question for trial in files for _, a in trial for question in a.questions]
    if questions:
        raise NeedsInput(questions, seen or previews(readings))
    trials = []
    for found, reviewed, trial_files in zip(groups, reviews, files, strict=True):
        trial = assemble(found.name, trial_files, reviewed.notices)
        if trial.signals or trial.markers or trial.plates or trial.events:
            trials.append(trial)
        else:
            notices += trial.notices
    if not trials:
        left_out = [notice.message for notice in notices if notice.code == "angle_scale_unknown"]
        message = " ".join(left_out) or (
            f"Nothing in {listed([reading.name for reading in readings])} is read as a joint "
            "angle, foot contact, foot marker, vertical force or muscle. Export one of those."
        )
        raise AnalysisError("no_channels", message)
    names = unique(trial.name for trial in trials)
    trials = [replace(trial, name=name) for trial, name in zip(trials, names, strict=True)]
    return [replace(trials[0], notices=(*notices, *trials[0].notices)), *trials[1:]]


def _read(sources: Sequence[Source], answers: Answers) -> tuple[list[Reading], list[Notice]]:
    if not sources:
        raise AnalysisError("no_files", "There is no recording to analyse. Add at least one file.")
    recordings: list[Recording] = []
    notices = []
    for recording in detection.read_together(sources):
        if twin := next((other for other in recordings if _same(recording, other)), None):
            message = f"{recording.name} holds the same data as {twin.name}, and counts once."
            notices.append(Notice("duplicate_file", message))
        else:
            recordings.append(recording)
    readings = [interpret(recording, answers) for recording in recordings]
    check_columns_exist([reading.recording for reading in readings], answers)
    return readings, notices


def _same(one: Recording, other: Recording) -> bool:
    """By content, so that a copy is noticed inside a zip too."""
    if one.events != other.events or [c.label for c in one.columns] != [
        c.label for c in other.columns
    ]:
        return False
    mine, theirs = _arrays(one), _arrays(other)
    return len(mine) == len(theirs) and all(
        np.array_equal(a, b, equal_nan=True) for a, b in zip(mine, theirs, strict=True)
    )


def _arrays(recording: Recording) -> list[Floats]:
    return [c.values for c in recording.columns] + [p.force.values for p in recording.plates]
