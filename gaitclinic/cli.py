"""The `gaitclinic` command."""

import argparse
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NamedTuple

from gaitclinic.errors import CommandFailed


class Command(NamedTuple):
    #: Has `run(args) -> int`, and `add_arguments(parser)` if it takes any.
    module: str
    summary: str
    needs_django: bool = True


COMMANDS = {
    "serve": Command("gaitclinic.serve", "run the whole clinic on this machine"),
    "analyze": Command("gaitclinic.analyze", "score recordings, with no database", False),
    "token": Command("gaitclinic.tokens", "make, list or revoke tokens for the APIs"),
    "backup": Command("gaitclinic.backups.backup", "copy the database and all files to one zip"),
    "restore": Command("gaitclinic.backups.restore", "fill an empty clinic from a backup"),
    "check": Command("gaitclinic.check", "test the settings, database, broker and file store"),
    "administrator": Command("gaitclinic.administrator", "recover an administrator's login"),
    "migrate": Command("gaitclinic.processes.migrate", "create or upgrade the database"),
    "web": Command("gaitclinic.processes.web", "run the web server alone"),
    "worker": Command("gaitclinic.processes.worker", "run an analysis worker alone"),
    "scheduler": Command("gaitclinic.processes.scheduler", "run the recovery of lost jobs alone"),
}


def main(argv: Sequence[str] | None = None) -> int:
    argv = sys.argv[1:] if argv is None else argv
    try:
        args = _parser(chosen=argv[0] if argv else "").parse_args(argv)
        return int(args.run(args))
    except CommandFailed as failure:
        print(failure, file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130


def _parser(chosen: str) -> argparse.ArgumentParser:
    """Only the chosen command is imported, so that `analyze` never loads Django."""
    parser = argparse.ArgumentParser(prog="gaitclinic", description="Explained gait scores.")
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, command in COMMANDS.items():
        subparser = subparsers.add_parser(name, help=command.summary, description=command.summary)
        if name == chosen:
            _load(command, subparser)
    return parser


def _load(command: Command, parser: argparse.ArgumentParser) -> None:
    if command.needs_django:
        import_module("gaitclinic.startup").start()
    module = import_module(command.module)
    if hasattr(module, "add_arguments"):
        module.add_arguments(parser)
    parser.set_defaults(run=module.run)
