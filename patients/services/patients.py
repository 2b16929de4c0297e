"""Adding, editing and finding patients."""

import datetime
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.utils import timezone

from patients.models import Action, Patient, User
from patients.models.records import fold
from patients.services import audit
from patients.services.changes import changing
from patients.services.errors import StaleEdit

EARLIEST_BIRTH = datetime.date(1900, 1, 1)


def add(*, by: User | None, **fields: Any) -> Patient:
    """Raises ValidationError, by field."""
    with changing() as now:
        patient = Patient(created_at=now, updated_at=now, **fields)
        _validate(patient)
        patient.save()
        audit.record(by, Action.CREATED, "patient", patient_id=patient.id)
    return patient


def edit(patient: Patient, *, by: User, version: int, **fields: Any) -> Patient:
    """`version` is the one that the editor saw. Raises StaleEdit or ValidationError."""
    with changing() as now:
        patient = Patient.objects.get(pk=patient.pk)
        if patient.version != version:
            raise StaleEdit
        for name, value in (fields | {"version": version + 1, "updated_at": now}).items():
            setattr(patient, name, value)
        _validate(patient)
        patient.save()
        # Scores are sent out with the patient's number, so pollers must see them again.
        patient.sessions.update(updated_at=now)
        audit.record(by, Action.CHANGED, "patient", patient_id=patient.id)
    return patient


def search(query: str) -> QuerySet[Patient]:
    """Those whose names or number hold every word, whatever the case and accents."""
    patients = Patient.objects.order_by("search_text")
    for word in fold(query).split():
        patients = patients.filter(search_text__contains=word)
    return patients


def _validate(patient: Patient) -> None:
    patient.clean_fields()
    try:
        patient.validate_constraints()
    except ValidationError as error:
        raise ValidationError({"mrn": error.messages}) from error
    if not EARLIEST_BIRTH <= patient.birth_date <= timezone.localdate():
        raise ValidationError({"birth_date": "Enter a date of birth between 1900 and today."})
    if patient.sessions.filter(date__lt=patient.birth_date).exists():
        raise ValidationError({"birth_date": "This is after one of the patient's sessions."})
