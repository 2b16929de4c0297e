"""The `administrator` command: the way back in when no administrator can log in."""

import argparse

from django.core.exceptions import ValidationError

from gaitclinic.errors import CommandFailed
from gaitclinic.processes.migrate import migrate
from patients.services.accounts import users


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("username", metavar="USERNAME", help="an existing account, or a new one")


def run(args: argparse.Namespace) -> int:
    migrate()
    try:
        user, password = users.recover(args.username)
    except ValidationError as error:
        raise CommandFailed(" ".join(error.messages)) from error
    print(f"{user.username} is an administrator, and logs in without a second step.")
    print(f"  Temporary password: {password}")
    return 0
