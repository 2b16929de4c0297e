import argparse
import os
import sys
from typing import NoReturn


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--processes", type=int, default=1, metavar="N")


def run(args: argparse.Namespace) -> NoReturn:
    os.execv(sys.executable, command(args.processes))


def command(processes: int) -> list[str]:
    # Only the prefork pool enforces time limits, and outlives a task that crashes.
    return [
        *[sys.executable, "-P", "-m", "celery", "--quiet", "--app=gaitclinic.celery", "worker"],
        *["--pool=prefork", f"--concurrency={processes}", "--loglevel=warning"],
        *["--without-gossip", "--without-mingle", "--without-heartbeat"],
    ]
