"""What waits for someone. Each list reads an index, and loads nothing that it does not show."""

import datetime
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from uuid import UUID

from django.db.models import QuerySet
from django.utils import timezone

from patients.models import ReviewStatus, Session, Status
from patients.services.follow_up import detectable, visits

RECENT_DAYS = 90
#: Counting every unsigned report of a large hospital would take longer than the rest of a page.
MOST = 1000
_ANALYSES = ("latest", "current", "progress__previous__current")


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

    def ids(self) -> list[UUID]:
        """The newest `MOST`, and one more if there are more."""
        return list(self.sessions().values_list("pk", flat=True)[: MOST + 1])


def rows(ids: Iterable[UUID]) -> dict[UUID, Session]:
    """Sessions by id, with all that a row shows."""
    bulky = [f"{of}__{name}" for of in _ANALYSES for name in ("asked", "choices")]
    sessions = Session.objects.select_related("patient", *_ANALYSES)
    return sessions.defer("notes", "latest__digest", *bulky).in_bulk(list(ids))


def last_results(patient_ids: Iterable[UUID]) -> dict[UUID, list[Session]]:
    """By patient: all of their last day's, the newest first, so that none hides another."""
    theirs = visits.standing().filter(patient__in=patient_ids).order_by("date", "created_at")
    walks = list(theirs.values_list("patient", "date", "pk"))
    last_day = {patient: date for patient, date, _ in walks}
    ids = [pk for patient, date, pk in reversed(walks) if date == last_day[patient]]
    found: dict[UUID, list[Session]] = {}
    loaded = rows(ids)
    for session in (loaded[pk] for pk in ids if pk in loaded):
        found.setdefault(session.patient_id, []).append(session)
    return found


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
    sessions = Session.objects.filter(review_status=ReviewStatus.PRELIMINARY, current__isnull=False)
    # Not by the last change, or a bulk re-analysis would bury today's walks under old ones.
    return sessions.order_by("-created_at")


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
