"""The `token` command."""

import argparse

from django.core.exceptions import ValidationError

from gaitclinic.errors import CommandFailed
from gaitclinic.processes.migrate import migrate
from patients import formatting
from patients.models import Token
from patients.services.accounts import tokens


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", nargs="?", default="", metavar="NAME", help="who will use it")
    task = parser.add_mutually_exclusive_group(required=True).add_argument
    task("--role", choices=[role.value for role in tokens.ROLES], help="make one, and print it")
    task("--revoke", action="store_true", help="revoke every token of this name")
    task("--list", action="store_true", help="list the tokens")
    parser.add_argument(
        "--days",
        type=int,
        default=tokens.USUAL_DAYS,
        metavar="N",
        help="how long a new one lasts; %(default)s unless given",
    )


def run(args: argparse.Namespace) -> int:
    migrate()
    if args.list:
        _list(args.name)
    elif args.revoke:
        _revoke(args.name)
    else:
        _issue(args.name, args.role, args.days)
    return 0


def _issue(name: str, role: str, days: int) -> None:
    try:
        print(tokens.issue(by=None, name=name, role=role, days=days).secret)
    except ValidationError as error:
        raise CommandFailed(" ".join(error.messages)) from error


def _revoke(name: str) -> None:
    named = Token.objects.filter(name=name, revoked_at=None)
    if not named:
        raise CommandFailed(f"No token named “{name}” is left to revoke. --list shows the names.")
    for token in named:
        tokens.revoke(token, by=None)
        print(f"Revoked {token.name} ({token.prefix}…).")


def _list(name: str) -> None:
    found = Token.objects.select_related("user")
    for token in found.filter(name=name) if name else found:
        until = formatting.day(token.revoked_at or token.expires_at)
        print(f"{token.prefix}…  {token.role:11}  {token.state:7}  until {until:11}  {token.name}")
