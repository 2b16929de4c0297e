"""The `backup` command."""

import argparse
import tempfile
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

import msgspec
from django.conf import settings
from django.core.files.storage import default_storage
from django.db import DatabaseError, connection, transaction
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import Model
from django.utils import timezone

from gaitclinic.backups import archive, tables
from gaitclinic.backups.archive import Manifest, Table
from gaitclinic.backups.contents import described
from gaitclinic.errors import CommandFailed
from gaitclinic.processes.migrate import open_database
from patients.services import store
from patients.services.outages import StoreFailed
from patients.storage import flush_to_disk

_NAMES_SHOWN = 10


def add_arguments(parser: argparse.ArgumentParser) -> None:
    text = "a new zip file, or a folder in which to make one named by the time"
    parser.add_argument("path", type=Path, metavar="PATH", help=text)


def run(args: argparse.Namespace) -> int:
    path = _destination(args.path)
    if not open_database().loader.applied_migrations:
        raise CommandFailed(
            f"There is no clinic to back up in {settings.DATABASES['default']['NAME']}. "
            "Set GAITCLINIC_DATA_DIR and DATABASE_URL as they are for the server."
        )
    try:
        manifest, unsound = _write_whole(path)
    except (OSError, DatabaseError, StoreFailed) as error:
        cause = getattr(error, "strerror", None) or str(error.__cause__ or error).strip()
        raise CommandFailed(f"No backup was written to {path}: {cause}.") from error
    # The source is named, since a job that lacks DATABASE_URL would back up a leftover SQLite file.
    source = f"{connection.display_name} ({connection.settings_dict['NAME']})"
    print(f"Backed up {described(manifest)} from {source} to {path}, and verified it.")
    if unsound:
        raise CommandFailed(
            f"But stored files were missing or altered ({len(unsound)}): "
            f"{', '.join(unsound[:_NAMES_SHOWN])}. If a patient was erased meanwhile, back up "
            "again. Otherwise take them from an earlier backup, which holds them under files/."
        )
    return 0


def _destination(path: Path) -> Path:
    if path.is_dir():
        path /= f"gaitclinic-{timezone.now():%Y%m%dT%H%M%SZ}.zip"
    if path.exists():
        raise CommandFailed(f"{path} exists already, and is left as it is. Choose another name.")
    return path


def _write_whole(path: Path) -> tuple[Manifest, list[str]]:
    """Under its own name there is a whole, verified backup or nothing."""
    with tempfile.TemporaryDirectory(prefix=".unfinished-", dir=path.parent) as folder:
        draft = Path(folder) / path.name
        draft.touch(mode=0o600)
        with zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as zipped:
            unsound = _write(zipped)
        flush_to_disk(draft)
        with archive.verified(draft) as (_, manifest):
            draft.rename(path)
    flush_to_disk(path.parent)
    return manifest, unsound


def _write(zipped: zipfile.ZipFile) -> list[str]:
    """Gives the names of stored files that are not as the database says."""
    files: dict[str, str | None] = {}
    with _snapshot():
        applied = sorted(MigrationRecorder(connection).applied_migrations())
        manifest = Manifest(archive.FORMAT, timezone.now().isoformat(), applied)
        for label, model in tables.models_at(applied).items():
            if label not in tables.LEFT_OUT:
                _add_table(zipped, manifest, label, model)
                files |= _files_of(model)
    # Stored files never change, so they can be copied once the snapshot is let go.
    unsound = [
        name for name, known in files.items() if not _add_file(zipped, manifest, name, known)
    ]
    zipped.writestr(archive.MANIFEST, msgspec.json.format(msgspec.json.encode(manifest)))
    return unsound


@contextmanager
def _snapshot() -> Iterator[None]:
    """The database as it is at one moment, while others go on writing to it."""
    if connection.vendor == "sqlite":
        # The usual IMMEDIATE would lock out every writer.
        connection.transaction_mode = "DEFERRED"  # type: ignore[attr-defined]
    with transaction.atomic(), connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        yield


def _add_table(zipped: zipfile.ZipFile, manifest: Manifest, label: str, model: type[Model]) -> None:
    columns, member = tables.columns_of(model), archive.table_member(label)
    manifest.tables[label] = Table(columns, rows=model._base_manager.count())
    manifest.sha256[member] = archive.add(zipped, member, tables.dump(model, columns))


def _files_of(model: type[Model]) -> Mapping[str, str | None]:
    """The files that its rows own, with their hashes where the rows keep one."""
    fields = store.file_fields(model)
    hashed = len(fields) == 1 and "sha256" in tables.columns_of(model)
    return {
        name: known if hashed else None
        for field in fields
        for name, known in model._base_manager.values_list(field, "sha256" if hashed else "pk")
        if name
    }


def _add_file(zipped: zipfile.ZipFile, manifest: Manifest, name: str, known: str | None) -> bool:
    member = archive.file_member(name)
    try:
        with store.failures(), default_storage.open(name) as stored:
            manifest.sha256[member] = archive.add(zipped, member, stored.chunks(2**20))
    except FileNotFoundError:
        return False
    manifest.files.append(name)
    return known in (None, manifest.sha256[member])
