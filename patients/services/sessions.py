"""Uploading, editing and re-analysing sessions."""

from __future__ import annotations

import datetime
from collections.abc import Callable, Sequence
from typing import Any
from uuid import UUID

from django.core.exceptions import ValidationError
from django.core.files import File
from django.utils import timezone

from patients.models import Action, Analysis, Patient, Recording, Session, User
from patients.models.analyses import Choices
from patients.services import audit, recordings, signatures
from patients.services.changes import changing
from patients.services.errors import Refused, StaleEdit
from patients.services.follow_up import progress
from patients.services.queue import jobs


def upload(
    patient: Patient,
    *,
    by: User | None,
    date: datetime.date,
    files: Sequence[File[Any]],
    condition: str = "",
    notes: str = "",
    choices: Choices | None = None,
    along: Callable[[Session], None] | None = None,
) -> Session:
    """Store a session whole, or not at all, and queue its analysis. Raises ValidationError.

    What `along` writes is committed with the session; if it raises, neither is.
    """
    validate_date(patient, date)
    with recordings.storing(files) as stored, changing() as now:
        session = Session.objects.create(
            patient=patient, date=date, condition=condition, notes=notes, created_at=now
        )
        _attach(session, stored)
        jobs.enqueue(session, by=by, choices=choices or {})
        audit.record_session(by, Action.CREATED, "session", session)
        if along:
            along(session)
    return session


def add_files(session: Session, *, by: User, files: Sequence[File[Any]]) -> Analysis:
    taken = session.recordings.values_list("name", flat=True)
    with recordings.storing(files, taken=taken) as stored, changing():
        _attach(session, stored)
        audit.record_session(by, Action.CREATED, "recordings", session)
        return reanalyse(session, by=by)


def leave_out(session: Session, *, by: User, recording_ids: list[str]) -> Analysis:
    """Analyse again without these recordings, which stay stored."""
    return reanalyse(session, by=by, changes={"left_out": recording_ids})


def reanalyse(
    session: Session, *, by: User | None, changes: Choices | None = None, background: bool = False
) -> Analysis:
    """Queue a new analysis, with the last one's choices and these changes. The old ones stay."""
    with changing():
        session.refresh_from_db()
        if session.withdrawn:
            raise Refused("This session is marked as entered in error, so it is not analysed.")
        earlier: Choices = session.latest.choices if session.latest else {}
        choices = earlier | (changes or Choices())
        analysis = jobs.enqueue(session, by=by, choices=choices, background=background)
        audit.record_session(by, Action.CREATED, "analysis", session)
    return analysis


def settled(session: Session, *, seen: UUID | str | None) -> Analysis:
    """The latest analysis, for a decision that rests on it: `seen` is the one that was shown."""
    session.refresh_from_db()
    if seen and str(seen) != str(session.latest_id):
        raise Refused(
            "This session was analysed again after you opened it, so nothing was saved. "
            "Look at it as it is now, then make your changes."
        )
    if session.latest is None or session.latest.pending:
        raise Refused("This session is being analysed. Wait until that has ended.")
    return session.latest


def edit(session: Session, *, by: User, version: int, **fields: Any) -> Session:
    """`version` is the one that the editor saw. Raises StaleEdit or ValidationError."""
    with changing() as now:
        session = Session.objects.get(pk=session.pk)
        if session.version != version:
            raise StaleEdit
        for name, value in (fields | {"version": version + 1, "updated_at": now}).items():
            setattr(session, name, value)
        validate_date(session.patient, session.date)
        if not session.withdrawn:
            session.review_status = signatures.status(session)
        session.save()
        progress.refresh(session.patient_id)
        audit.record_session(by, Action.CHANGED, "session", session)
    return session


def _attach(session: Session, stored: Sequence[Recording]) -> None:
    for recording in stored:
        recording.session = session
    Recording.objects.bulk_create(stored)


def validate_date(patient: Patient, date: datetime.date) -> None:
    # A day's grace, for a user whose time zone is ahead of the server's.
    if date > timezone.localdate() + datetime.timedelta(days=1):
        raise ValidationError({"date": "This date is in the future. Enter the day it took place."})
    if date < patient.birth_date:
        raise ValidationError({"date": "This date is before the patient was born."})
