"""Adding, editing and removing a patient's interventions."""

from typing import Any

from django.db.models import QuerySet

from patients.models import Action, Intervention, Patient, User
from patients.services import audit, sessions
from patients.services.changes import changing
from patients.services.errors import StaleEdit


def add(patient: Patient, *, by: User | None, **fields: Any) -> Intervention:
    """Raises ValidationError, by field."""
    intervention = Intervention(patient=patient, **fields)
    intervention.clean_fields()
    sessions.validate_date(patient, intervention.date)
    with changing():
        intervention.save()
        _audit(by, Action.CREATED, intervention)
    return intervention


def edit(intervention: Intervention, *, by: User, version: int, **fields: Any) -> None:
    """`version` is the one that the editor saw. Raises StaleEdit or ValidationError."""
    sessions.validate_date(intervention.patient, fields.get("date", intervention.date))
    with changing():
        if not _as_seen(intervention, version).update(version=version + 1, **fields):
            raise StaleEdit
        _audit(by, Action.CHANGED, intervention)


def remove(intervention: Intervention, *, by: User, version: int) -> None:
    with changing():
        removed, _ = _as_seen(intervention, version).delete()
        if not removed:
            raise StaleEdit
        _audit(by, Action.ERASED, intervention)


def _as_seen(intervention: Intervention, version: int) -> QuerySet[Intervention]:
    return Intervention.objects.filter(pk=intervention.pk, version=version)


def _audit(by: User | None, action: Action, intervention: Intervention) -> None:
    audit.record(
        by, action, "intervention", patient_id=intervention.patient_id, object_id=intervention.id
    )
