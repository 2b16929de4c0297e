"""Runs a function in a process of its own, so that a crash, a hang or a leak costs only that.

Celery's own limits are not enough: its soft limit cannot interrupt compiled code, and its hard one
leaves nobody to say what happened.
"""

from __future__ import annotations

import logging
import os
import signal
import time
from collections.abc import Callable
from multiprocessing.connection import Connection, Pipe
from typing import NamedTuple, NoReturn, TypeVar

import psutil
from celery.platforms import set_pdeathsig

logger = logging.getLogger(__name__)

Value = TypeVar("Value")
_WATCH_S = 0.05


class Limits(NamedTuple):
    time_s: float
    memory_bytes: int


class OutOfTime(Exception):
    pass


class Crashed(Exception):
    """The process ended without an answer."""


def call(function: Callable[[], Value], limits: Limits, meanwhile: Callable[[], None]) -> Value:
    """The function's value. It must not use the database, whose connection stays the caller's.

    Raises OutOfTime, MemoryError or Crashed. `meanwhile` is called often until then.
    """
    answers, answer = Pipe(duplex=False)
    pid = os.fork()
    if pid == 0:
        _serve(function, answer)
    try:
        answer.close()
        _watch(psutil.Process(pid), answers, limits, meanwhile)
        value: Value = answers.recv()
    except (EOFError, OSError, psutil.NoSuchProcess) as error:
        raise Crashed from error
    finally:
        answers.close()
        os.kill(pid, signal.SIGKILL)
        os.waitpid(pid, 0)
    return value


def _serve(function: Callable[[], object], answer: Connection) -> NoReturn:
    try:
        set_pdeathsig("SIGKILL")
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        answer.send(function())
    except Exception:
        logger.exception("An isolated process failed.")
    finally:
        # Not sys.exit, whose clean-up would close connections that the parent still uses.
        os._exit(0)


def _watch(
    process: psutil.Process, answers: Connection, limits: Limits, meanwhile: Callable[[], None]
) -> None:
    deadline = time.monotonic() + limits.time_s
    while not answers.poll(_WATCH_S):
        if process.memory_info().rss > limits.memory_bytes:
            raise MemoryError
        if time.monotonic() > deadline:
            raise OutOfTime
        meanwhile()
