"""Doing a request once, however often it is sent."""

import hashlib
import json
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from django.core.exceptions import ValidationError
from django.core.files import File
from django.db import IntegrityError

from patients.models import Patient, Receipt, Session, User
from patients.services import recordings
from patients.services.errors import Refused

Record = Patient | Session
Keep = Callable[[Record], None]


class KeyReused(Refused):
    def __init__(self) -> None:
        super().__init__(
            "This Idempotency-Key was used for a different request, so nothing was stored. "
            "Give each request a key of its own, and repeat a key only to retry."
        )


class Made(NamedTuple):
    record: Record
    replayed: bool


def once(
    *, by: User, key: str | None, sent: Mapping[str, Any], make: Callable[[Keep], Record]
) -> Made:
    """`make` must pass its record to `keep` inside the transaction that stores it.

    Of concurrent retries, the receipt's unique key lets one commit, and rolls the others back.
    """
    if not key:
        return Made(make(lambda record: None), replayed=False)
    receipt = Receipt(user=by, key=_hashed(key), fingerprint=_hashed(sent))

    def keep(record: Record) -> None:
        setattr(receipt, "patient" if isinstance(record, Patient) else "session", record)
        receipt.save()

    if earlier := _earlier(receipt):
        return earlier
    try:
        return Made(make(keep), replayed=False)
    except (IntegrityError, ValidationError):
        if earlier := _earlier(receipt):
            return earlier
        raise


def _earlier(receipt: Receipt) -> Made | None:
    stored = Receipt.objects.filter(user=receipt.user, key=receipt.key).first()
    if stored is None:
        return None
    if stored.fingerprint != receipt.fingerprint:
        raise KeyReused
    record = stored.session or stored.patient
    return Made(record, replayed=True) if record else None


def _hashed(content: object) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True, default=_plain).encode()).hexdigest()


def _plain(value: object) -> object:
    return [value.name, recordings.sha256(value)] if isinstance(value, File) else str(value)
