"""Tells a failure of the machinery, which is no fault of the request, from a fault of ours."""

import errno
from typing import NamedTuple

from django import db


class StoreFailed(Exception):
    """The file store did not take or give a file."""


class Outage(NamedTuple):
    status: int
    code: str
    message: str


DISK_FULL = Outage(
    507,
    "disk_full",
    "The server's disk is full, so nothing was stored. "
    "Ask your administrator to make room, then try again.",
)
NO_DATABASE = Outage(503, "unavailable", "The database is not available. Try again shortly.")
NO_STORE = Outage(
    503,
    "unavailable",
    "The store of recordings is not available, so nothing was changed. Try again shortly.",
)
_POSTGRESQL_DISK_FULL = "53100"


def outage_of(error: BaseException | None) -> Outage | None:
    if error is None:
        return None
    if _no_room(error) or _no_room(error.__cause__):
        return DISK_FULL
    if isinstance(error, db.OperationalError | db.InterfaceError):
        return NO_DATABASE
    return NO_STORE if isinstance(error, StoreFailed) else None


def _no_room(error: BaseException | None) -> bool:
    return (
        getattr(error, "errno", None) in (errno.ENOSPC, errno.EDQUOT)
        or getattr(error, "sqlite_errorname", None) == "SQLITE_FULL"
        or getattr(error, "pgcode", None) == _POSTGRESQL_DISK_FULL
    )
