"""A file to its recordings. The content decides the format, whatever the file is called."""

import re
import zipfile
from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePosixPath

import numpy as np

from analysis.errors import AnalysisError, Notice
from analysis.readers import limits, refusals
from analysis.readers.formats import archive, c3d, edf, workbook
from analysis.readers.formats.text import read_text
from analysis.readers.recording import Recording, Source
from analysis.readers.refusals import Unrelated
from analysis.readers.tables.decoding import decode
from analysis.readers.tables.headings import unique
from analysis.words import listed

_HEAD_BYTES = 1024
_MAX_ZIP_DEPTH = 3
_LISTED = 5
_FOREIGN = {
    rb"%PDF": "a PDF document",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\x00|MM\x00\*|BM....\0\0\0\0": "a picture",
    rb"....ftyp|RIFF|\x1aE\xdf\xa3|ID3": "a video, picture or sound",
    rb"\x1f\x8b|7z\xbc\xaf|Rar!|BZh\d|\xfd7zXZ": "an archive other than a zip",
    rb"MATLAB \d|\x89HDF": "a MATLAB or HDF5 file",
    rb"{\\rtf": "a text document",
    rb"(?:\xef\xbb\xbf)?\s*<(?i:\?xml|!doctype|html|svg)": "a web page or XML",
    rb'(?:\xef\xbb\xbf)?\s*(?:\[\s*)?{\s*"': "JSON",
}
_NEVER_STRAY = ("too_large", "encrypted", "cut_off", "no_file")
#: A file that is called so and cannot be recognised is a broken recording, not a stray file.
_FORMAT_SUFFIXES = {
    ".c3d": "C3D",
    ".edf": "EDF",
    ".bdf": "BDF",
    ".trc": "TRC",
    ".mot": "OpenSim",
    ".sto": "OpenSim",
}
_TABLE_SUFFIXES = {"", ".csv", ".tsv", ".txt", ".dat", ".asc", ".xlsx", ".xlsm", ".xls", ".ods"}
_PAPERWORK = re.compile(r"read ?me|licen[cs]e|notes?\b|format\b", re.IGNORECASE)


def read(source: Source) -> list[Recording]:
    """One recording, or several from a zip or workbook. Any refusal is an `AnalysisError`."""
    # Damaged numbers can overflow on their way to being refused.
    with np.errstate(all="ignore"):
        return _read(source, archive.Budget(source.name), depth=0)


def read_together(sources: Sequence[Source]) -> list[Recording]:
    """A visit's files, whose paperwork is left out as in a zip. A refusal names all at fault."""
    recordings: list[Recording] = []
    strays: dict[str, AnalysisError] = {}
    faults: list[AnalysisError] = []
    for source in sources:
        try:
            recordings += read(source)
        except AnalysisError as error:
            if _is_stray(source, error):
                strays[source.name] = error
            else:
                faults.append(error)
    if faults or not recordings:
        raise _as_one(faults or list(strays.values()))
    return _noting(recordings, list(strays), "Left out")


def _as_one(errors: Sequence[AnalysisError]) -> AnalysisError:
    """So that nobody has to find the bad files one attempt at a time."""
    first, *others = errors
    if not others:
        return first
    told = [error.message for error in errors[:_LISTED]]
    if errors[_LISTED:]:
        told.append(f"{len(errors) - _LISTED} more cannot be read either.")
    return AnalysisError(first.code, "\n".join(told))


def _read(source: Source, budget: archive.Budget, depth: int) -> list[Recording]:
    head = _head(source)
    for binary in (c3d, edf):
        if binary.sniff(head):
            return [binary.read(source)]
    for signature, what in _FOREIGN.items():
        if re.match(signature, head, re.DOTALL):
            raise Unrelated(source.name, f"it is {what}")
    if head.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _read_zip(source, budget, depth)
    if head.startswith(workbook.OLE):
        if _suffix(source) in (".doc", ".ppt", ".msg"):
            raise Unrelated(source.name, "it is an Office document")
        return _read_workbook(source)
    try:
        return [read_text(decode(source.name, source.path.read_bytes()))]
    except Unrelated:
        if claimed := _FORMAT_SUFFIXES.get(_suffix(source)):
            cause = f"its content is not that of any {claimed} file"
            raise refusals.damaged(source.name, cause) from None
        raise


def _head(source: Source) -> bytes:
    try:
        if not source.path.is_file():
            what = "is a folder or device" if source.path.exists() else "does not exist"
            raise AnalysisError("no_file", f"{source.name} {what}. Name the recording's file.")
        limits.check_size(source.name, source.path.stat().st_size)
        with source.path.open("rb") as file:
            return file.read(_HEAD_BYTES)
    except OSError as error:
        message = f"{source.name} cannot be opened: {error.strerror}. Check its permissions."
        raise AnalysisError("no_file", message) from None


def _suffix(source: Source) -> str:
    return PurePosixPath(source.name).suffix.lower()


def _read_zip(source: Source, budget: archive.Budget, depth: int) -> list[Recording]:
    with archive.faults_refused(source.name):
        packed = zipfile.ZipFile(source.path)
    with packed:
        with archive.faults_refused(source.name):
            is_workbook = workbook.is_workbook(packed)
            if is_workbook:
                budget.spend(0, sum(entry.file_size for entry in packed.infolist()))
                workbook.check_extent(source.name, packed)
        if is_workbook:
            return _read_workbook(source)
        if {"[Content_Types].xml", "mimetype"} & set(packed.namelist()):
            raise Unrelated(source.name, "it is an Office document, and no readable workbook")
        if depth == _MAX_ZIP_DEPTH:
            remedy = "Unpack it, and upload the files themselves."
            raise refusals.unclear(source.name, "it lies too deep in zips within zips", remedy)
        return _read_members(source.name, packed, budget, depth)


def _read_members(
    name: str, packed: zipfile.ZipFile, budget: archive.Budget, depth: int
) -> list[Recording]:
    recordings, skipped = [], []
    for member in archive.members(name, packed, budget):
        own = replace(member, name=f"{name}/{member.name}") if depth else member
        try:
            recordings += _read(own, budget, depth + 1)
        except AnalysisError as error:
            if not _is_stray(member, error):
                raise AnalysisError(error.code, f"In {name}: {error}") from None
            skipped.append(member.name)
    return _gathered(name, recordings, skipped)


def _is_stray(member: Source, error: AnalysisError) -> bool:
    """Whether a file that was refused was never meant as a recording."""
    suffix = _suffix(member)
    if suffix in _FORMAT_SUFFIXES or error.code in _NEVER_STRAY:
        return False
    if _PAPERWORK.match(PurePosixPath(member.name).name):
        return True
    if suffix not in {*_TABLE_SUFFIXES, ".zip"}:
        return True
    return isinstance(error, Unrelated) and not (suffix and error.cause == refusals.UNKNOWN)


def _read_workbook(source: Source) -> list[Recording]:
    sheets = list(workbook.sheets(source))
    if not sheets:
        raise refusals.empty(source.name)
    if len(sheets) == 1:
        return [read_text(sheets[0][1])]
    recordings, skipped = [], []
    for title, text in sheets:
        try:
            recordings.append(read_text(replace(text, name=f"{source.name} ({title})")))
        except AnalysisError as error:
            if error.code not in ("not_a_recording", "empty_file"):
                raise
            skipped.append(f"the sheet {title}")
    if len(recordings) == 1:
        recordings = [replace(recordings[0], name=source.name)]
    return _gathered(source.name, recordings, skipped)


def _gathered(name: str, recordings: list[Recording], skipped: Sequence[str]) -> list[Recording]:
    if not recordings:
        raise Unrelated(name, "nothing in it is a recording")
    names = unique(recording.name for recording in recordings)
    named = [replace(one, name=own) for one, own in zip(recordings, names, strict=True)]
    return _noting(named, skipped, f"Left out of {name}")


def _noting(recordings: list[Recording], skipped: Sequence[str], opening: str) -> list[Recording]:
    if not skipped:
        return recordings
    first, *others = recordings
    notice = Notice("skipped_files", f"{opening}, as not a recording: {listed(skipped)}.")
    return [replace(first, notices=(*first.notices, notice)), *others]
