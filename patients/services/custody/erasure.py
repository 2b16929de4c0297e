"""Erasing a patient. It follows the models' relations, so a new model needs nothing here."""

from collections.abc import Iterator, MutableMapping
from typing import Any

from django.contrib.sessions.backends.db import SessionStore
from django.contrib.sessions.models import Session as Login
from django.core.exceptions import ValidationError
from django.db import connection, models, transaction
from django.db.models import QuerySet

from patients.models import Action, Patient, Session, User
from patients.services import audit, store
from patients.services.changes import changing
from patients.services.errors import Refused
from patients.services.lab import bulk

#: What a login keeps that can hold a name, or part of one.
_TYPED = ("search", "_messages")


def erase(patient: Patient, *, by: User, mrn: str) -> None:
    """All but the audit trail, which holds only ids. `mrn` is typed to confirm."""
    patient_id = patient.id
    with changing():
        found = Patient.objects.filter(pk=patient_id)
        if not (current := found.first()):
            raise Refused("This patient has been erased already.")
        if mrn.strip().upper() != current.mrn.upper():
            raise ValidationError({"mrn": "This is not this patient's record number."})
        session_ids = list(current.sessions.values_list("id", flat=True))
        store.discard([name for rows in _cascade(found) for name in _file_names(rows)])
        bulk.forget(session_ids)
        found.delete()
        # Only now, because deleting a record adds to its history.
        Patient.history.filter(id=patient_id).delete()
        Session.history.filter(id__in=session_ids).delete()
        Session.history.filter(patient_id=patient_id).delete()
        _clear_logins()
        audit.record(by, Action.ERASED, "patient", patient_id=patient_id)
        transaction.on_commit(_empty_the_log, robust=True)


def forget_searches(kept: MutableMapping[str, Any] | SessionStore) -> None:
    for key in _TYPED:
        kept.pop(key, None)


def _cascade(rows: QuerySet[Any], *above: type[models.Model]) -> Iterator[QuerySet[Any]]:
    """These rows, and all that are deleted with them."""
    yield rows
    path = (*above, rows.model)
    for relation in rows.model._meta.get_fields(include_hidden=True):
        cascades = getattr(relation, "on_delete", None) is models.CASCADE
        if cascades and relation.related_model not in path:
            manager = relation.related_model._base_manager
            yield from _cascade(manager.filter(**{f"{relation.field.name}__in": rows}), *path)


def _file_names(rows: QuerySet[Any]) -> Iterator[str]:
    for field in store.file_fields(rows.model):
        yield from filter(None, rows.values_list(field, flat=True))


def _clear_logins() -> None:
    """Everyone's last search goes: a few letters can name a patient, and it is soon typed again."""
    SessionStore.clear_expired()
    for login in Login.objects.all():
        kept = login.get_decoded()
        forget_searches(kept)
        Login.objects.filter(pk=login.pk).update(session_data=SessionStore().encode(kept))


def _empty_the_log() -> None:
    """SQLite blanks what is deleted, but its write-ahead log keeps the earlier pages."""
    if connection.vendor == "sqlite":
        with connection.cursor() as cursor:
            cursor.execute("PRAGMA wal_checkpoint(TRUNCATE)")
