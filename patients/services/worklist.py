"""What waits for someone. Each list reads an index, and loads nothing that it does not show."""

import datetime
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from uuid import UUID

from django.db.models import F, QuerySet, Window
from django.db.models.functions import RowNumber
from django.utils import timezone

from patients.models import ReviewStatus, Session, Status
from patients.services import detectable, visits

RECENT_DAYS = 90


@dataclass(frozen=True)
class Queue:
    key: str
    title: str
    #: What is in it, and what to say when nothing is.
    holds: str
    empty: str
    #: Newest first.
    sessions: Callable[[], QuerySet[Session]]
    #: Whether its sessions have a result to show.
    scored: bool = False


def for_list(sessions: QuerySet[Session]) -> QuerySet[Session]:
    """With all that a row shows, in one query."""
    bulky = [
        f"{a}__{name}" for a in ("latest", "current") for name in ("asked", "choices", "digest")
    ]
    return sessions.select_related("patient", "latest", "current", "progress").defer(
        "notes", *bulky
    )


def newest_results(patient_ids: Iterable[UUID]) -> dict[UUID, Session]:
    rank = Window(RowNumber(), partition_by="patient", order_by=["-date", "-created_at"])
    newest = visits.standing().filter(patient__in=patient_ids).annotate(rank=rank).filter(rank=1)
    sessions = for_list(Session.objects.filter(pk__in=newest.values("pk")))
    return {session.patient_id: session for session in sessions}


def _ended(status: Status) -> QuerySet[Session]:
    sessions = Session.objects.exclude(review_status=ReviewStatus.ENTERED_IN_ERROR)
    return sessions.filter(latest__status=status).order_by("-latest__created_at")


def _worsened() -> QuerySet[Session]:
    return Session.objects.filter(
        progress__last=True,
        progress__rise__gte=detectable.least_score(),
        progress__date__gte=timezone.localdate() - datetime.timedelta(days=RECENT_DAYS),
    ).order_by("-progress__date", "pk")


def _unsigned() -> QuerySet[Session]:
    sessions = Session.objects.filter(review_status=ReviewStatus.PRELIMINARY, current=F("latest"))
    return sessions.order_by("-updated_at")


QUEUES = {
    queue.key: queue
    for queue in (
        Queue(
            "input",
            "Needs input",
            "Recordings with something that could not be inferred.",
            "No questions are waiting.",
            lambda: _ended(Status.NEEDS_INPUT),
        ),
        Queue(
            "failed",
            "Failed",
            "The files are kept. Open one to see why, and to try again.",
            "Nothing has failed.",
            lambda: _ended(Status.FAILED),
        ),
        Queue(
            "worsened",
            "Recently worsened",
            f"Seen in the last {RECENT_DAYS} days, and worse than the previous comparable visit.",
            f"No worsening was detected in the last {RECENT_DAYS} days.",
            _worsened,
            scored=True,
        ),
        Queue(
            "review",
            "Awaiting review",
            "Reports that no clinician has signed.",
            "No report awaits review.",
            _unsigned,
            scored=True,
        ),
    )
}
