"""Puts all changes to patients' records in one order.

A time stamp taken before its commit can appear behind a poller that has already passed that time.
Here the stamp is taken under a lock that is held until the commit, so that cannot happen. It also
means that no two changes interleave. Keep slow work, such as storing a file, outside.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta

from django.db import transaction
from django.utils import timezone

from patients.models import Clock


@contextmanager
def changing() -> Iterator[datetime]:
    """A transaction, and the `updated_at` for what it changes: later than any before it."""
    with transaction.atomic():
        clock, _ = Clock.objects.select_for_update().get_or_create(pk=1)
        clock.last = max(timezone.now(), clock.last + timedelta(microseconds=1))
        clock.save()
        yield clock.last


def settle() -> None:
    """Wait until every change stamped so far is committed. Call it before reading by time."""
    with transaction.atomic():
        Clock.objects.select_for_update().filter(pk=1).exists()
