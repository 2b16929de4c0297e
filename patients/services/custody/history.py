"""How a patient's details and sessions came to be as they are."""

import datetime
from collections.abc import Iterator
from typing import Any, NamedTuple
from uuid import UUID

from django.db.models import Field
from django.utils.text import capfirst

from patients import formatting
from patients.models import Patient, Session, User

_BOOKKEEPING = {"id", "patient", "version", "created_at", "simulated"}


class Difference(NamedTuple):
    label: str
    #: None where the record is new.
    before: str | None
    after: str


class Change(NamedTuple):
    at: datetime.datetime
    by: User | None
    what: str
    differences: list[Difference]


def of(patient: Patient) -> list[Change]:
    """Newest first. Of a moved session, only the time that it was filed here."""
    ever_here = Session.history.filter(patient_id=patient.id).values("id")
    changes = [
        *_changes(patient.history.all(), patient.id),
        *_changes(Session.history.filter(id__in=ever_here), patient.id),
    ]
    return sorted(changes, key=lambda change: change.at, reverse=True)


def _changes(versions: Any, patient_id: UUID) -> Iterator[Change]:
    previous: dict[UUID, Any] = {}
    for new in versions.select_related("history_user").order_by("history_id"):
        old, previous[new.id] = previous.get(new.id), new
        was_here, is_here = (_owner(each) == patient_id for each in (old, new))
        differences = list(_differences(old if was_here else None, new)) if is_here else []
        if differences or was_here != is_here:
            what = _name(new if is_here else old) + _event(old, was_here, is_here)
            yield Change(new.history_date, new.history_user, what, differences)


def _owner(version: Any) -> UUID | None:
    """The patient whom a version of a session, or of a patient, belongs to."""
    return getattr(version, "patient_id", version.id) if version else None


def _name(version: Any) -> str:
    is_session = version.instance_type is Session
    return f"Session of {formatting.day(version.date)}" if is_session else "Patient"


def _event(old: Any, was_here: bool, is_here: bool) -> str:
    if not is_here:
        return " moved to another patient"
    if was_here:
        return " changed"
    return " moved from another patient" if old else " added"


def _differences(old: Any, new: Any) -> Iterator[Difference]:
    for field in new.tracked_fields:
        before = getattr(old, field.attname) if old else field.get_default()
        after = getattr(new, field.attname)
        if field.name not in _BOOKKEEPING and before != after:
            label = capfirst(str(field.verbose_name))
            yield Difference(label, old and _words(field, before), _words(field, after))


def _words(field: "Field[Any, Any]", value: Any) -> str:
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if isinstance(value, datetime.date):
        return formatting.day(value)
    return str(dict(field.flatchoices).get(value, value) or formatting.MISSING)
