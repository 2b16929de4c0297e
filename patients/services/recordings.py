"""Keeping uploaded files."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path, PurePath
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files import File
from django.db.models import QuerySet

from analysis.errors import AnalysisError
from analysis.readers.limits import MAX_FILE_BYTES
from analysis.readers.recording import Source
from patients.models import Analysis, Recording, ReviewStatus, Session
from patients.services import store
from patients.services.queue import inspections


@contextmanager
def storing(files: Sequence[File[Any]], *, taken: Iterable[str] = ()) -> Iterator[list[Recording]]:
    """Store the files and give their unsaved rows. If the block fails, no file stays behind."""
    _validate(files)
    names = list(taken)
    recordings: list[Recording] = []
    for file in files:
        recording = Recording(position=len(names), size=file.size, sha256=sha256(file))
        recording.name = _unused_name(file.name or "recording", names)
        names.append(recording.name)
        recordings.append(recording)
    with store.keeping(files) as paths:
        for recording, path in zip(recordings, paths, strict=True):
            recording.file = path
        yield recordings


def fetch(recording: Recording, folder: Path) -> Source:
    """The file on this machine, checked by its hash. One stored elsewhere is copied to `folder`."""
    try:
        source = Source(store.local_path(recording.file.name or "", folder), recording.name)
        intact = source.sha256 == recording.sha256
    except FileNotFoundError:
        intact = False
    if not intact:
        raise AnalysisError(
            "stored_file_damaged",
            f"The stored copy of {recording.name} is missing or is not the file that was uploaded. "
            "Ask your administrator to restore it from a backup, or upload it again.",
        )
    return source


@contextmanager
def on_disk(recordings: Iterable[Recording]) -> Iterator[list[Source]]:
    """Local files for the readers, wherever the originals are stored."""
    with store.scratch() as folder:
        yield [fetch(recording, folder) for recording in recordings]


def duplicates(session: Session) -> QuerySet[Recording]:
    """Recordings of other sessions, anyone's, with the same bytes as one of this session's.

    A file stops counting once both the latest analysis and the current report are without it.
    """
    if session.withdrawn:
        return Recording.objects.none()
    unused = left_out(session.latest) & left_out(session.current or session.latest)
    own = session.recordings.exclude(id__in=unused).filter(size__gt=0)
    copies = (
        Recording.objects.filter(sha256__in=own.values("sha256"))
        .exclude(session=session)
        .exclude(session__review_status=ReviewStatus.ENTERED_IN_ERROR)
    )
    choices = copies.values_list("id", "session__latest__choices", "session__current__choices")
    dropped = [
        pk
        for pk, *both in choices
        if all(str(pk) in chosen.get("left_out", ()) for chosen in both if chosen is not None)
    ]
    paperwork = _paperwork(session) if choices else []
    return copies.exclude(id__in=dropped).exclude(sha256__in=paperwork).select_related("session")


def _paperwork(session: Session) -> list[str]:
    """The hashes of files that gave no recording: a lab's read-me is in every patient's folder."""
    previews = inspections.previews_of(session.latest) if session.latest else []
    own = session.recordings.exclude(id__in=left_out(session.latest)) if previews else []
    # A workbook's sheets are named after it, but a zip's members are not.
    read = {
        recording.sha256
        for recording in own
        if recording.name.lower().endswith(".zip")
        or any(preview["file"].startswith(recording.name) for preview in previews)
    }
    return [recording.sha256 for recording in own if recording.sha256 not in read]


def left_out(analysis: Analysis | None) -> set[str]:
    """The ids of the recordings that it does without."""
    return set(analysis.choices.get("left_out", ()) if analysis else ())


def _validate(files: Sequence[File[Any]]) -> None:
    if not files:
        raise ValidationError({"files": "Choose at least one recording."})
    for file in files:
        if file.size > MAX_FILE_BYTES:
            message = f"{file.name} is larger than 1 GB. Export the walk alone, or in parts."
            raise ValidationError({"files": message})


def sha256(file: File[Any]) -> str:
    digest = hashlib.sha256()
    for chunk in file.chunks():
        digest.update(chunk)
    return digest.hexdigest()


def _unused_name(name: str, taken: Sequence[str]) -> str:
    """Answers refer to files by name, so two in a session cannot share one."""
    path, count = PurePath(name), 1
    while name in taken:
        count += 1
        name = f"{path.stem[:200]} ({count}){path.suffix[:20]}"
    return name
