"""Re-analysing many sessions.

Starting stores only the selection. `advance` then walks through it, newest first, and queues one
analysis at a time. So a start costs the same for any number, an upload waits for one analysis at
most, and a session is judged as it is when its turn comes.
"""

import datetime
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass
from uuid import UUID

from django.core.exceptions import ValidationError
from django.db.models import Count, Q, QuerySet

from patients.models import Action, Analysis, Batch, ReviewStatus, Session, Status, User
from patients.models.analyses import Choices
from patients.services import audit, sessions
from patients.services.changes import changing
from patients.services.errors import Refused
from patients.services.follow_up import visits
from patients.services.lab.outdated import Today

SKIPPED = {
    "current": "Already up to date",
    "signed": "Signed, and left as they are",
    "busy": "Being worked on, failed or awaiting input",
}
#: How many sessions to look through at once: usually the next will do.
_LOOK_AHEAD = (5, 1000)
_PENDING = (Status.QUEUED, Status.RUNNING)


@dataclass(frozen=True)
class Tally:
    done: int
    failed: int
    pending: int


def start(
    *,
    by: User,
    since: datetime.date | None = None,
    until: datetime.date | None = None,
    only_outdated: bool = True,
    include_signed: bool = False,
    reference: str | None = None,
) -> Batch:
    if since and until and until < since:
        raise ValidationError({"until": "This is before the first date."})
    batch = Batch(
        since=since,
        until=until,
        only_outdated=only_outdated,
        include_signed=include_signed,
        reference=reference,
        created_by=by,
    )
    batch.total = _selection(batch).count()
    if not batch.total:
        raise Refused("No session of these dates has a result, so there is nothing to re-analyse.")
    with changing():
        if running():
            raise Refused("Another re-analysis is under way. Wait for it, or cancel it.")
        batch.save()
        audit.record(by, Action.CREATED, "bulk re-analysis", object_id=batch.id)
    return batch


def cancel(batch: Batch, *, by: User) -> None:
    """The one analysis that is under way still finishes."""
    with changing():
        if _while_running(batch).update(state=Batch.State.CANCELLED):
            audit.record(by, Action.CHANGED, "bulk re-analysis cancelled", object_id=batch.id)


def running() -> Batch | None:
    return Batch.objects.filter(state=Batch.State.RUNNING).first()


def advance() -> None:
    """Queue the next analysis once the last has ended. Workers and the scheduler all call it."""
    for count in _LOOK_AHEAD:
        batch = running()
        if batch and not batch.analyses.filter(status__in=_PENDING).exists():
            _step(batch, count)


def forget(session_ids: Collection[UUID]) -> None:
    """For an erasure: a batch that stands at one of these steps back to the session before."""
    others = Session.objects.exclude(id__in=session_ids).order_by("date", "id")
    for batch in Batch.objects.filter(at_id__in=session_ids):
        passed = others.filter(Q(date__gt=batch.at_date) | _passed_that_day(batch))
        batch.at_date, batch.at_id = passed.values_list("date", "id").first() or (None, None)
        batch.save(update_fields=["at_date", "at_id"])


def tally(batch: Batch) -> Tally:
    counts = Counter(dict(batch.analyses.values_list("status").annotate(count=Count("*"))))
    done, pending = counts[Status.DONE], sum(counts[status] for status in _PENDING)
    return Tally(done=done, failed=counts.total() - done - pending, pending=pending)


def failures(batch: Batch) -> QuerySet[Analysis]:
    failed = batch.analyses.filter(status__in=(Status.FAILED, Status.NEEDS_INPUT))
    return failed.select_related("session__patient").defer("asked").order_by("created_at")


def _selection(batch: Batch) -> QuerySet[Session]:
    dates = {"date__gte": batch.since, "date__lte": batch.until}
    chosen = visits.standing().filter(**{key: day for key, day in dates.items() if day})
    return chosen.filter(created_at__lte=batch.created_at)


def _while_running(batch: Batch) -> QuerySet[Batch]:
    return Batch.objects.filter(pk=batch.pk, state=Batch.State.RUNNING)


def _passed_that_day(batch: Batch) -> Q:
    return Q(date=batch.at_date, id__gte=batch.at_id)


def _ahead(batch: Batch, count: int) -> list[Session]:
    ahead = _selection(batch).select_related("current__outcome").order_by("-date", "-id")
    if batch.at_date:
        # The first condition alone lets the index begin at the right place.
        ahead = ahead.filter(date__lte=batch.at_date).exclude(_passed_that_day(batch))
    bulky = ("current__digest", "current__outcome__result", "current__outcome__evidence")
    return list(ahead.defer(*bulky)[:count])


def _step(batch: Batch, count: int) -> None:
    """Pass over sessions until one is due. The looking is done outside the lock."""
    ahead, today = _ahead(batch, count), Today()
    passed: Counter[str] = Counter()
    due = None
    for session in ahead:
        if not (reason := _reason_to_skip(batch, session, today)):
            due = session
            break
        passed[reason] += 1
    with changing():
        # Empty if it was cancelled, or another process has taken this step.
        row = _while_running(batch).filter(seen=batch.seen)
        if not ahead:
            row.update(state=Batch.State.FINISHED)
        elif row.exists() and _unchanged(last := due or ahead[-1]):
            row.update(
                at_date=last.date,
                at_id=last.id,
                seen=batch.seen + passed.total() + bool(due),
                skipped=dict(passed + Counter(batch.skipped)),
            )
            if due:
                _queue(batch, due)


def _reason_to_skip(batch: Batch, session: Session, today: Today) -> str | None:
    current = session.current
    if current is None or session.latest_id != current.id:
        return "busy"
    key = (current.choices | _changes(batch)).get("reference", "")
    if batch.only_outdated and not today.would_differ(current.outcome.provenance, key):
        return "current"
    signed = session.review_status != ReviewStatus.PRELIMINARY
    return "signed" if signed and not batch.include_signed else None


def _unchanged(session: Session) -> bool:
    """If it was signed or erased a moment ago, say, the next step looks again."""
    return Session.objects.filter(pk=session.pk, updated_at=session.updated_at).exists()


def _changes(batch: Batch) -> Choices:
    return {} if batch.reference is None else {"reference": batch.reference}


def _queue(batch: Batch, session: Session) -> None:
    queued = sessions.reanalyse(
        session, by=batch.created_by, changes=_changes(batch), background=True
    )
    Analysis.objects.filter(pk=queued.pk).update(batch=batch)
