"""Recovers lost jobs, and clears away what killed processes left.

It is not Celery beat, which needs the very broker that may have failed.
"""

import argparse
import logging
import signal
import threading
from collections.abc import Callable

from django import db

from patients.services import store
from patients.services.lab import bulk
from patients.services.outages import outage_of
from patients.services.queue import jobs

logger = logging.getLogger(__name__)

INTERVAL_S = 1.0
CHORES = [bulk.advance, jobs.sweep, store.clear_loose_files, store.clear_scratch]


def run(args: argparse.Namespace) -> int:
    schedule()
    return 0


def schedule(also: Callable[[], None] = lambda: None) -> None:
    """Do the chores again and again, until told to stop."""
    stop = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        # One that is ignored stays so: that is how nohup works.
        if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, lambda *_: stop.set())
    failing: set[Callable[[], None]] = set()
    while not stop.wait(INTERVAL_S):
        failing = {chore for chore in [also, *CHORES] if not _done(chore, quietly=chore in failing)}


def _done(chore: Callable[[], None], *, quietly: bool) -> bool:
    """An outage is logged when it begins, not every second that it lasts."""
    try:
        chore()
    except Exception as error:
        if not quietly:
            outage = outage_of(error)
            cause = outage.message if outage else "A fault stopped it."
            logger.error("%s is put off. %s", chore.__name__, cause, exc_info=not outage)
        db.connection.close()
        return False
    return True
