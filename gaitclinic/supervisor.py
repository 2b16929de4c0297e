"""Keeps child processes running until told to stop."""

from __future__ import annotations

import ctypes
import logging
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Mapping, Sequence

logger = logging.getLogger(__name__)

GRACE_S = 8
PR_SET_PDEATHSIG = 1


def supervise(
    commands: Sequence[Sequence[str]],
    *,
    environment: Mapping[str, str],
    pass_fds: Sequence[int],
    tick: Callable[[], None],
    interval_s: float,
) -> None:
    """Run the commands, restart any that ends, and call `tick`, until SIGINT or SIGTERM."""
    stop = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: stop.set())

    def start(command: Sequence[str]) -> subprocess.Popen[bytes]:
        return subprocess.Popen(
            command, env=environment, pass_fds=pass_fds, preexec_fn=_end_with_parent
        )

    children = [start(command) for command in commands]
    try:
        while not stop.wait(interval_s):
            for index, child in enumerate(children):
                if child.poll() is not None:
                    logger.warning("Process %d ended, and is started again.", child.pid)
                    children[index] = start(commands[index])
            tick()
    finally:
        _end(children)


def _end_with_parent() -> None:
    """Otherwise, children of a killed server would keep its port from the next one."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGTERM)


def _end(children: Sequence[subprocess.Popen[bytes]]) -> None:
    for child in children:
        child.terminate()
    for child in children:
        try:
            child.wait(GRACE_S)
        except subprocess.TimeoutExpired:
            child.kill()
