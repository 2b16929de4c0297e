import argparse
import os
import sys
from typing import NoReturn

from gaitclinic.processes.options import add_processes
from patients.services import store


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--bind", default="127.0.0.1:8000", metavar="HOST:PORT")
    add_processes(parser, "--processes", 2, "processes answer requests")


def run(args: argparse.Namespace) -> NoReturn:
    store.clear_scratch()
    os.execv(sys.executable, command(args.bind, args.processes))


def command(bind: str, processes: int) -> list[str]:
    # Threads, so that a slow upload holds up nobody. No access log: FHIR searches name patients.
    return [
        *[sys.executable, "-P", "-m", "gunicorn", "gaitclinic.wsgi", "--preload"],
        *[f"--bind={bind}", f"--workers={processes}", "--threads=4", "--graceful-timeout=5"],
        *["--log-level=warning", "--no-control-socket"],
        "--config=python:gaitclinic.processes.gunicorn_hooks",
    ]
