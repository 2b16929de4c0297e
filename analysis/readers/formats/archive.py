"""The files in a zip, unpacked one at a time under names of our own."""

import errno
import lzma
import re
import shutil
import struct
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from analysis.errors import AnalysisError
from analysis.readers import limits, refusals
from analysis.readers.recording import Source
from analysis.readers.tables.headings import unique

#: What operating systems and Office leave in a folder.
_JUNK = re.compile(r"(?:^|/)(?:__MACOSX/|\.[^./]|~\$|thumbs\.db$|desktop\.ini$)", re.IGNORECASE)
_ENCRYPTED_FLAG = 0x1
_FAULTS = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, struct.error, EOFError, ValueError)


@dataclass
class Budget:
    """What an upload has unpacked so far, through zips within zips."""

    name: str
    files: int = 0
    size_bytes: int = 0

    def spend(self, files: int, size_bytes: int) -> None:
        self.files += files
        self.size_bytes += size_bytes
        limits.check_files(self.name, self.files)
        limits.check_unpacked(self.name, self.size_bytes)


@contextmanager
def faults_refused(name: str) -> Iterator[None]:
    try:
        yield
    except (NotImplementedError, RuntimeError):
        remedy = "Unpack it, and upload the files themselves."
        raise refusals.unclear(name, "it is packed in an unsupported way", remedy) from None
    except (*_FAULTS, OSError) as error:
        if isinstance(error, OSError) and error.errno not in (None, errno.EINVAL):
            raise  # A full disk is no fault of the file.
        raise refusals.damaged(name, "it cannot be unpacked, so it may be cut off") from None


def members(name: str, archive: zipfile.ZipFile, budget: Budget) -> Iterator[Source]:
    """Each lasts until the next is asked for. zipfile holds a member to its declared size."""
    entries = [
        entry
        for entry in sorted(archive.infolist(), key=_path)
        if _path(entry) and not _path(entry).endswith("/") and not _JUNK.search(_path(entry))
    ]
    budget.spend(len(entries), sum(entry.file_size for entry in entries))
    if any(entry.flag_bits & _ENCRYPTED_FLAG for entry in entries):
        message = f"{name} is locked with a password. Unpack it, and upload the files themselves."
        raise AnalysisError("encrypted", message)
    names = _names([_path(entry) for entry in entries])
    for entry, member in zip(entries, names, strict=True):
        limits.check_size(member, entry.file_size)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "member")
        for entry, member in zip(entries, names, strict=True):
            with faults_refused(name), archive.open(entry) as packed, path.open("wb") as file:
                shutil.copyfileobj(packed, file)
            yield Source(path, member)


def _path(entry: zipfile.ZipInfo) -> str:
    return entry.filename.replace("\\", "/")


def _names(paths: list[str]) -> list[str]:
    """Without the folders that all share, which are often named after the patient."""
    parts = [
        [part for part in PurePosixPath(path).parts if part not in ("/", "..")] for path in paths
    ]
    while parts and all(len(own) > 1 and own[0] == parts[0][0] for own in parts):
        parts = [own[1:] for own in parts]
    return unique(re.sub(r"[\x00-\x1f]", " ", "/".join(own)) for own in parts)
