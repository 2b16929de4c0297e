"""Recovers lost jobs. It is not Celery beat, which needs the very broker that may have failed."""

import argparse
import logging
import time
from typing import NoReturn

from django import db

from patients.services import jobs

logger = logging.getLogger(__name__)

INTERVAL_S = 2.0


def run(args: argparse.Namespace) -> NoReturn:
    while True:
        tick()
        time.sleep(INTERVAL_S)


def tick() -> None:
    try:
        jobs.sweep()
    except db.Error:
        logger.warning("The scheduler cannot reach the database, and will try again.")
        db.connection.close()
