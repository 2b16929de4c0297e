import argparse
import fcntl

from django.conf import settings
from django.core.management import call_command
from django.db import DatabaseError, connection
from django.db.migrations.executor import MigrationExecutor

from gaitclinic.errors import CommandFailed
from patients.services.accounts import users


def run(args: argparse.Namespace) -> int:
    migrate()
    for line in set_up_lines():
        print(line)
    return 0


def set_up_lines() -> list[str]:
    if not users.awaits_set_up():
        return []
    return [
        "Open Gait Clinic in a browser to make the first administrator.",
        f"  Set-up code: {users.set_up_code()}",
    ]


def migrate() -> None:
    # Commands that start together on a new clinic would each try to create its tables.
    with (settings.DATA_DIR / "migrate.lock").open("a") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        open_database()
        call_command("migrate", interactive=False, verbosity=0)


def require_migrated() -> None:
    executor = open_database()
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        raise CommandFailed("The database is not up to date. Run `gaitclinic migrate`.")


def open_database() -> MigrationExecutor:
    try:
        executor = MigrationExecutor(connection)
    except DatabaseError as error:
        raise CommandFailed(
            f"The database cannot be opened: {str(error).strip()}\n"
            "Check DATABASE_URL, or unset it to use SQLite in GAITCLINIC_DATA_DIR."
        ) from error
    loader = executor.loader
    unknown = loader.applied_migrations.keys() - loader.disk_migrations.keys()
    if any(app == "patients" for app, _ in unknown):
        raise CommandFailed(
            "The database was upgraded by a later version of Gait Clinic. Install that version, "
            "or restore a backup from before the upgrade."
        )
    return executor
