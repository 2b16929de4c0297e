import argparse

from django.core.management import call_command
from django.db import OperationalError, connection

from gaitclinic.errors import CommandFailed


def run(args: argparse.Namespace) -> int:
    migrate()
    return 0


def migrate() -> None:
    try:
        connection.ensure_connection()
    except OperationalError as error:
        raise CommandFailed(
            f"The database cannot be opened: {str(error).strip()}\n"
            "Check DATABASE_URL, or unset it to use SQLite in GAITCLINIC_DATA_DIR."
        ) from error
    call_command("migrate", interactive=False, verbosity=0)
