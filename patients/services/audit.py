"""Writing the audit trail. `what` is a few fixed words: never a name, a note or a file name."""

from collections.abc import Iterable
from uuid import UUID

from patients.models import Action, AuditEntry, Session, User

#: Begins the `object_id` of an entry about someone's account.
ACCOUNT = "user:"


def record(
    user: User | None,
    action: Action,
    what: str,
    *,
    patient_id: UUID | None = None,
    object_id: object = "",
) -> None:
    AuditEntry.objects.create(
        user=user, action=action, what=what, patient_id=patient_id, object_id=str(object_id)
    )


def record_each(user: User, action: Action, what: str, patient_ids: Iterable[UUID]) -> None:
    """One entry for each patient in a list, so that a search by patient finds it."""
    AuditEntry.objects.bulk_create(
        AuditEntry(user=user, action=action, what=what, patient_id=patient_id)
        for patient_id in set(patient_ids)
    )


def record_session(by: User | None, action: Action, what: str, session: Session) -> None:
    record(by, action, what, patient_id=session.patient_id, object_id=session.id)


def record_account(by: User | None, action: Action, what: str, account: User) -> None:
    record(by, action, what, object_id=f"{ACCOUNT}{account.pk}")
