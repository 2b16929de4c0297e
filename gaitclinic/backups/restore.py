"""The `restore` command: rebuild the database as it was, fill it, then migrate it to today."""

import argparse
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from django.core.exceptions import ValidationError
from django.core.files import File
from django.core.files.storage import default_storage
from django.core.management.color import no_style
from django.db import DatabaseError, connection, transaction
from django.db.migrations.loader import MigrationLoader

from gaitclinic.backups import archive, tables
from gaitclinic.backups.archive import Manifest
from gaitclinic.backups.contents import described
from gaitclinic.errors import CommandFailed
from gaitclinic.processes.migrate import migrate, open_database
from patients.services import store
from patients.services.outages import StoreFailed

#: A clinic that was only started, and perhaps visited, has rows in these and is still empty.
_INCIDENTAL = ("auth.permission", "axes.", "contenttypes.", "sessions.", "patients.clock")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("path", type=Path, metavar="FILE", help="made by `gaitclinic backup`")
    parser.add_argument("--check", action="store_true", help="only verify the backup")


def run(args: argparse.Namespace) -> int:
    with archive.verified(args.path) as (zipped, manifest):
        loader = MigrationLoader(None)
        unknown = set(manifest.migrations) - loader.graph.nodes.keys()
        if any(app in loader.migrated_apps for app, _ in unknown):
            raise archive.too_new(args.path)
        if not args.check:
            _restore(zipped, manifest)
    done = "The backup is sound. It holds" if args.check else "Restored"
    print(f"{done} {described(manifest)}, as of {manifest.created_at[:16].replace('T', ' ')} UTC.")
    return 0


def _restore(zipped: zipfile.ZipFile, manifest: Manifest) -> None:
    _refuse_unless_empty()
    try:
        _migrate_to(manifest.migrations)
        with _files_restored(zipped, manifest), transaction.atomic():
            _fill(zipped, manifest)
    except (OSError, DatabaseError, StoreFailed, ValidationError, ValueError) as error:
        cause = str(error.__cause__ or error).strip()
        raise CommandFailed(f"Nothing was restored: {cause}\nMend that, and try again.") from error
    migrate()


def _refuse_unless_empty() -> None:
    for label, model in tables.models_at(open_database().loader.applied_migrations).items():
        if not label.startswith(_INCIDENTAL) and model._base_manager.exists():
            raise CommandFailed(
                f"This clinic is not empty: it has {model._meta.verbose_name_plural}. Nothing was "
                "changed. Restore into a new one: point GAITCLINIC_DATA_DIR at a new folder, or "
                "DATABASE_URL at a new database."
            )


def _migrate_to(migrations: Iterable[tuple[str, str]]) -> None:
    executor = open_database()
    wanted, applied = set(migrations), executor.loader.applied_migrations
    if applied.keys() - wanted:
        # Already migrated past the backup, as by Compose. It is empty, so start again.
        executor.migrate([(app, None) for app in sorted(executor.loader.migrated_apps)])
        executor = open_database()
    pending = executor.migration_plan(executor.loader.graph.leaf_nodes())
    executor.migrate([], [step for step in pending if (step[0].app_label, step[0].name) in wanted])


def _fill(zipped: zipfile.ZipFile, manifest: Manifest) -> None:
    """In any order, since foreign keys are checked at the commit."""
    models = tables.models_at(manifest.migrations)
    with connection.cursor() as cursor:
        for model in models.values():
            cursor.execute(f"DELETE FROM {connection.ops.quote_name(model._meta.db_table)}")
        # The backup may hold tables of a library that is no longer used.
        for label in manifest.tables.keys() & models.keys():
            with zipped.open(archive.table_member(label)) as lines:
                tables.load(models[label], manifest.tables[label].columns, lines)
        for statement in connection.ops.sequence_reset_sql(no_style(), list(models.values())):
            cursor.execute(statement)


@contextmanager
def _files_restored(zipped: zipfile.ZipFile, manifest: Manifest) -> Iterator[None]:
    """Files that are in the store already, as in a move to PostgreSQL, are left in place."""
    written = []
    try:
        for name in manifest.files:
            member = archive.file_member(name)
            if _stored_hash(name) != manifest.sha256[member]:
                written.append(name)
                with store.failures(), zipped.open(member) as stream:
                    default_storage.delete(name)
                    default_storage.save(name, File(stream))
        yield
    except Exception:
        with suppress(StoreFailed), store.failures():
            for name in written:
                default_storage.delete(name)
        raise


def _stored_hash(name: str) -> str | None:
    try:
        with store.failures(), default_storage.open(name) as stored:
            return archive.sha256(stored)
    except FileNotFoundError:
        return None
