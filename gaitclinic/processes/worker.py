import argparse
import os
import sys
from typing import NoReturn

from gaitclinic.processes.options import add_processes
from patients.services import store


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_processes(parser, "--processes", 1, "analyses run at once")


def run(args: argparse.Namespace) -> NoReturn:
    store.clear_scratch()
    os.execv(sys.executable, command(args.processes))


def command(processes: int) -> list[str]:
    return [
        *[sys.executable, "-P", "-m", "celery", "--quiet", "--app=gaitclinic.celery", "worker"],
        *["--pool=prefork", f"--concurrency={processes}", "--loglevel=warning"],
        *["--without-gossip", "--without-mingle", "--without-heartbeat"],
    ]
