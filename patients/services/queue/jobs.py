"""The life of an analysis as a job: queued, claimed, ended, or found stale and queued again.

The database is the queue of record. The broker only carries ids, and may lose or repeat them.
"""

import logging
from datetime import timedelta
from functools import partial
from typing import Any
from uuid import UUID

from django.conf import settings
from django.db import transaction
from django.db.models import F, Q, QuerySet
from django.utils import timezone

from analysis.follow_up.digest import digest
from patients.models import Analysis, Outcome, ReviewStatus, Session, Status, User
from patients.models.analyses import Choices
from patients.services.changes import changing
from patients.services.follow_up import progress
from patients.services.queue import broker

logger = logging.getLogger(__name__)

MAX_ATTEMPTS = 5
STALE_AFTER = timedelta(seconds=settings.STALE_AFTER_S)
HEARTBEAT = STALE_AFTER / 8
#: A message is not taken for lost while it may just be on its way.
RESEND_AFTER = STALE_AFTER / 4
RESEND_BATCH = 100


def enqueue(
    session: Session, *, by: User | None, choices: Choices, background: bool = False
) -> Analysis:
    with changing() as now:
        analysis = Analysis.objects.create(
            session=session, choices=choices, created_by=by, created_at=now, background=background
        )
        session.latest, session.updated_at = analysis, now
        Session.objects.filter(pk=session.pk).update(latest=analysis, updated_at=now)
        if not background:
            transaction.on_commit(partial(send, analysis.id), robust=True)
    return analysis


def send(analysis_id: UUID) -> bool:
    """Hand the id to the broker. If that fails, `sweep` tries again."""
    if not broker.publish(analysis_id):
        logger.warning("The broker did not take analysis %s; it stays queued.", analysis_id)
        return False
    Analysis.objects.filter(pk=analysis_id, status=Status.QUEUED).update(sent_at=timezone.now())
    return True


def claim(analysis_id: UUID | str) -> Analysis | None:
    """The analysis, for exactly one of the workers that are given its id."""
    with transaction.atomic():
        claimed = Analysis.objects.filter(pk=analysis_id, status=Status.QUEUED).update(
            status=Status.RUNNING, attempts=F("attempts") + 1, heartbeat_at=timezone.now()
        )
        return Analysis.objects.get(pk=analysis_id) if claimed else None


def beat(analysis: Analysis) -> None:
    _attempt(analysis).update(heartbeat_at=timezone.now())


def succeed(analysis: Analysis, outcome: Outcome) -> None:
    gis, brief = outcome.result["gis"], digest(outcome.result, outcome.evidence)
    summary = {"score": gis["score"], "level": gis["level"] or "", "complete": gis["complete"]}
    with changing():
        if _end(analysis, status=Status.DONE, digest=brief, **summary):
            outcome.save()
            _make_current(analysis)


def fail(analysis: Analysis, *, code: str, message: str) -> None:
    _end(analysis, status=Status.FAILED, error_code=code, error=message)


def ask(analysis: Analysis, *, message: str, asked: dict[str, Any]) -> None:
    _end(analysis, status=Status.NEEDS_INPUT, error_code="needs_input", error=message, asked=asked)


def interrupt(analysis: Analysis) -> bool:
    """Queue again an attempt that died, or give up after a few. True if it is queued."""
    if analysis.attempts < MAX_ATTEMPTS:
        return bool(_attempt(analysis).update(status=Status.QUEUED, sent_at=None))
    message = (
        f"The analysis was interrupted {analysis.attempts} times. The files are kept. Try again; "
        "if it stops again, export the recording anew or tell your administrator."
    )
    fail(analysis, code="interrupted", message=message)
    return False


def sweep() -> None:
    """Recover whatever a dead worker or broker dropped. The scheduler calls it regularly."""
    long_ago = timezone.now() - STALE_AFTER
    for analysis in Analysis.objects.filter(status=Status.RUNNING, heartbeat_at__lt=long_ago):
        interrupt(analysis)
    if not _queued().exists():
        return
    # Counted before the broker is asked, or an upload in between would look like a lost one.
    sent = _queued().filter(background=False).exclude(sent_at=None).count()
    if (in_broker := broker.length()) is None:
        return
    if all(map(send, _undelivered(lacking=max(0, sent - in_broker)))) and not in_broker:
        feed_background()


def feed_background() -> None:
    """Send the next bulk analysis, if nothing else is waiting and no other is under way."""
    busy = (
        Q(status=Status.QUEUED, background=False)
        | Q(status=Status.QUEUED, sent_at__gte=timezone.now() - STALE_AFTER)
        | Q(status=Status.RUNNING, background=True)
    )
    if not Analysis.objects.filter(busy).exists() and (analysis_id := _queued().first()):
        send(analysis_id)


def _queued() -> QuerySet[Analysis, UUID]:
    queued = Analysis.objects.filter(status=Status.QUEUED)
    return queued.order_by("created_at").values_list("id", flat=True)


def _undelivered(lacking: int) -> list[UUID]:
    """Those never sent, and as many of the oldest as the broker lacks.

    Counting, rather than going by age, keeps a long but sound queue free of repeats.
    """
    uploads, a_while_ago = _queued().filter(background=False), timezone.now() - RESEND_AFTER
    lost = uploads.filter(sent_at__lt=a_while_ago).order_by("sent_at")[: min(lacking, RESEND_BATCH)]
    unsent = uploads.filter(Q(attempts__gt=0) | Q(created_at__lt=a_while_ago), sent_at=None)
    return [*lost, *unsent[:RESEND_BATCH]]


def _attempt(analysis: Analysis) -> QuerySet[Analysis]:
    """The row, unless this attempt was given up for dead and another has taken over."""
    return Analysis.objects.filter(
        pk=analysis.pk, status=Status.RUNNING, attempts=analysis.attempts
    )


def _end(analysis: Analysis, **fields: Any) -> bool:
    with changing() as now:
        if not _attempt(analysis).update(finished_at=now, **fields):
            return False
        session = Session.objects.filter(pk=analysis.session_id)
        session.update(updated_at=now)
        if analysis.background and fields["status"] != Status.DONE:
            # Its batch lists it. The session still has its result, and stays off the worklist.
            session.filter(latest=analysis).exclude(current=None).update(latest=F("current"))
    return True


def _make_current(analysis: Analysis) -> None:
    """Unless a later request has already finished, this is now the session's unsigned result."""
    session = Session.objects.select_related("current").get(pk=analysis.session_id)
    if session.current and session.current.created_at > analysis.created_at:
        return
    if session.patient_id != analysis.session.patient_id:
        # It was moved while this ran, so this is scored for the former patient's age and sex.
        return
    status = session.review_status if session.withdrawn else ReviewStatus.PRELIMINARY
    Session.objects.filter(pk=session.pk).update(current=analysis, review_status=status)
    progress.refresh(session.patient_id)
