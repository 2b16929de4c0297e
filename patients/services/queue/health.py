"""Whether the clinic can do its work."""

from typing import Literal, TypedDict

from django import db
from django.db.models import Count, Min
from django.utils import timezone

from patients.models import Analysis, Status
from patients.services.queue import broker

State = Literal["ok", "down"]


class Queue(TypedDict):
    waiting: int
    #: How long the oldest has waited; 0 if none does.
    age_s: int


class Health(TypedDict):
    status: State
    database: State
    broker: State
    queue: Queue | None


def health() -> Health:
    queue, has_broker = _queue(), broker.length() is not None
    return Health(
        status="ok" if queue and has_broker else "down",
        database="ok" if queue else "down",
        broker="ok" if has_broker else "down",
        queue=queue,
    )


def _queue() -> Queue | None:
    """Bulk re-analysis is left out: it is meant to wait."""
    waiting = Analysis.objects.filter(status=Status.QUEUED, background=False)
    try:
        found = waiting.aggregate(count=Count("*"), oldest=Min("created_at"))
    except db.Error:
        return None
    now = timezone.now()
    age = now - (found["oldest"] or now)
    return Queue(waiting=found["count"], age_s=round(age.total_seconds()))
