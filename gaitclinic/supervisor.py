"""Keeps child processes running, and ends them with their parent."""

from __future__ import annotations

import logging
import signal
import subprocess
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass

from celery.platforms import set_pdeathsig

logger = logging.getLogger(__name__)

#: Short, as nothing is lost by a kill: an interrupted analysis resumes at the next start.
GRACE_S = 1


@dataclass(frozen=True)
class Child:
    command: Sequence[str]
    environment: Mapping[str, str]
    keep_open: Sequence[int] = ()

    def start(self) -> subprocess.Popen[bytes]:
        # Logs go to stderr. On stdout there is only Celery's commentary on Ctrl-C.
        return subprocess.Popen(
            self.command,
            env=self.environment,
            pass_fds=self.keep_open,
            stdout=subprocess.DEVNULL,
            preexec_fn=_prepare,
        )


@contextmanager
def supervised(children: Sequence[Child]) -> Iterator[Callable[[], None]]:
    """Run the children during the block. Gives a function that restarts any that has ended."""
    processes = [child.start() for child in children]

    def revive() -> None:
        for index, process in enumerate(processes):
            if process.poll() is not None:
                logger.warning("Process %d ended, and is started again.", process.pid)
                processes[index] = children[index].start()

    try:
        yield revive
    finally:
        _end(processes)


def _prepare() -> None:
    # Children of a killed server would keep its port from the next one.
    set_pdeathsig("SIGKILL")
    # Ctrl-C reaches them too, and would print a traceback from one that is still loading.
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _end(processes: Sequence[subprocess.Popen[bytes]]) -> None:
    for process in processes:
        process.terminate()
    deadline = time.monotonic() + GRACE_S
    for process in processes:
        with suppress(subprocess.TimeoutExpired):
            process.wait(deadline - time.monotonic())
        process.kill()
        process.wait()
