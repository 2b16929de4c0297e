"""Reading the audit trail. Every search follows an index, and none counts its matches."""

import datetime
from collections.abc import Sequence
from typing import NamedTuple
from uuid import UUID

from django.utils import timezone

from patients.models import AuditEntry, User
from patients.services.audit import ACCOUNT

PAGE_SIZE = 50


class Page(NamedTuple):
    entries: list[AuditEntry]
    #: The `before` that gives the next page, if there is one.
    older: int | None


def search(
    *,
    patient: UUID | None = None,
    user: User | None = None,
    action: str = "",
    until: datetime.date | None = None,
    before: AuditEntry | None = None,
) -> Page:
    """Newest first."""
    wanted = {"patient_id": patient, "user": user, "action": action}
    found = AuditEntry.objects.filter(**{name: value for name, value in wanted.items() if value})
    if until and until < timezone.localdate():
        end = datetime.datetime.combine(until, datetime.time.max)
        found = found.filter(at__lte=timezone.make_aware(end))
    if before:
        found = found.filter(at__lte=before.at).exclude(at=before.at, id__gte=before.id)
    entries = list(found.order_by("-at", "-id").prefetch_related("user")[: PAGE_SIZE + 1])
    older = entries[PAGE_SIZE - 1].id if len(entries) > PAGE_SIZE else None
    return Page(entries[:PAGE_SIZE], older)


def accounts_concerned(entries: Sequence[AuditEntry]) -> dict[str, User]:
    """By `object_id`, for the entries that are about someone's account."""
    ids = [e.object_id.removeprefix(ACCOUNT) for e in entries if e.object_id.startswith(ACCOUNT)]
    return {f"{ACCOUNT}{user.pk}": user for user in User.objects.filter(pk__in=ids)}
