"""The layout of a backup: a manifest, a JSON Lines file for each table, and the stored files."""

import hashlib
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

import msgspec

from gaitclinic.errors import CommandFailed

FORMAT = 1
MANIFEST = "manifest.json"
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, OSError)


class Table(msgspec.Struct):
    columns: list[str]
    rows: int


class Manifest(msgspec.Struct):
    format: int
    created_at: str
    #: As (app, name): the state of the database that the tables are in.
    migrations: list[tuple[str, str]]
    #: By model, as app.model.
    tables: dict[str, Table] = {}
    files: list[str] = []
    #: Of every other member of the zip.
    sha256: dict[str, str] = {}


def table_member(label: str) -> str:
    return f"tables/{label}.jsonl"


def file_member(name: str) -> str:
    return f"files/{name}"


def add(archive: zipfile.ZipFile, member: str, chunks: Iterable[bytes]) -> str:
    """Write a member, and give its hash."""
    digest = hashlib.sha256()
    with archive.open(member, "w", force_zip64=True) as stream:
        for chunk in chunks:
            digest.update(chunk)
            stream.write(chunk)
    return digest.hexdigest()


def sha256(stream: IO[bytes]) -> str:
    digest = hashlib.sha256()
    while chunk := stream.read(2**20):
        digest.update(chunk)
    return digest.hexdigest()


@contextmanager
def verified(path: Path) -> Iterator[tuple[zipfile.ZipFile, Manifest]]:
    """The open backup, once every member has been read and found to match its hash."""
    try:
        stream = path.open("rb")
    except OSError as error:
        raise CommandFailed(f"{path} cannot be opened: {error.strerror}.") from error
    with stream:
        try:
            archive = zipfile.ZipFile(stream)
            manifest = _manifest(archive, path)
            _compare(archive, manifest, path)
        except (*_DAMAGE, ValueError) as error:
            raise _damaged(path, "it is cut off, altered, or no zip file") from error
        yield archive, manifest


def _manifest(archive: zipfile.ZipFile, path: Path) -> Manifest:
    if MANIFEST not in archive.namelist():
        raise _damaged(path, "it has no manifest")
    content = msgspec.json.decode(archive.read(MANIFEST), type=dict[str, object])
    if isinstance(found := content.get("format"), int) and found > FORMAT:
        raise too_new(path)
    return msgspec.convert(content, Manifest)


def _compare(archive: zipfile.ZipFile, manifest: Manifest, path: Path) -> None:
    present = set(archive.namelist())
    needed = [*map(table_member, manifest.tables), *map(file_member, manifest.files)]
    for member in dict.fromkeys([*needed, *manifest.sha256]):
        if member not in present:
            raise _damaged(path, f"{member} is missing")
        with archive.open(member) as stream:
            if sha256(stream) != manifest.sha256.get(member):
                raise _damaged(path, f"{member} does not match its hash")


def too_new(path: Path) -> CommandFailed:
    return CommandFailed(
        f"{path} was made by a later version of Gait Clinic. Install that version to restore it."
    )


def _damaged(path: Path, cause: str) -> CommandFailed:
    return CommandFailed(
        f"{path} is damaged, or is not a backup of Gait Clinic: {cause}. "
        "Nothing was changed. Use another copy."
    )
