"""Putting right a session that was filed under the wrong patient, or should not be there at all."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from datetime import datetime

from django.core.exceptions import ValidationError
from django.core.files import File

from analysis.errors import AnalysisError
from patients.access import Ability, can
from patients.models import Action, Analysis, Patient, Recording, ReviewStatus, Session, User
from patients.services import audit, recordings, sessions, signatures
from patients.services.changes import changing
from patients.services.errors import Refused, StaleEdit
from patients.services.follow_up import progress

REFILED = "It was filed under the wrong patient, and has been filed again under the right one."


def may_refile(user: User, session: Session) -> bool:
    """What a clinician has signed, only a clinician can move, withdraw or restore."""
    return can(user, Ability.SIGN if signatures.of(session).exists() else Ability.RECORD)


def move(session: Session, *, by: User, to: Patient, version: int | None = None) -> Session:
    """Gives the session as it now is under `to`, to be analysed for that patient's age and sex.

    A signed report names its patient and may have been sent out, so it cannot move. Such a session
    stays, marked as entered in error, and its recordings make a new one.
    """
    if signatures.of(session).exists():
        return _file_again(session, by, to, version)
    with changing() as now:
        session = _movable(session, by, to, version)
        if signatures.of(session).exists():
            raise StaleEdit
        _audit(by, "session moved to another patient", session)
        # Until the new result is there, none is better than one scored for someone else.
        former, session.patient, session.current = session.patient_id, to, None
        _save(session, now)
        progress.refresh(former)
        _audit(by, "session moved from another patient", session)
        sessions.reanalyse(session, by=by)
    return session


def withdraw(session: Session, *, by: User, reason: str, version: int | None = None) -> Session:
    """Mark it as entered in error. Nothing is deleted."""
    if not reason.strip():
        raise ValidationError({"reason": "Say why this session is in error."})
    with changing() as now:
        session = _open(session, by, version)
        if session.withdrawn:
            raise Refused("This session is already marked as entered in error.")
        session.review_status = ReviewStatus.ENTERED_IN_ERROR
        session.withdrawal_reason = reason.strip()
        _save(session, now)
        _audit(by, "session marked as entered in error", session)
    return session


def restore(session: Session, *, by: User) -> Session:
    """Undo `withdraw`. A signature that is still true of the session holds again."""
    with changing() as now:
        session = _open(session, by, None)
        if not session.withdrawn:
            raise Refused("This session is not marked as entered in error.")
        session.review_status, session.withdrawal_reason = signatures.status(session), ""
        _save(session, now)
        _audit(by, "session restored", session)
    return session


def _file_again(session: Session, by: User, to: Patient, version: int | None) -> Session:
    session = _movable(session, by, to, version)
    originals = list(session.recordings.all())

    def replace(copy: Session) -> None:
        withdraw(session, by=by, reason=REFILED, version=session.version)
        _audit(by, "session moved to another patient", session)
        _audit(by, "session moved from another patient", copy)
        choices = dict(session.latest.choices) if session.latest else {}
        pairs = zip(originals, copy.recordings.all(), strict=True)
        left_out = [str(new.id) for old, new in pairs if str(old.id) in choices.get("left_out", [])]
        Analysis.objects.filter(session=copy).update(choices=choices | {"left_out": left_out})

    with _opened(originals) as files:
        return sessions.upload(
            to,
            by=by,
            date=session.date,
            files=files,
            along=replace,
            condition=session.condition,
            notes=session.notes,
        )


@contextmanager
def _opened(originals: Sequence[Recording]) -> Iterator[list[File[bytes]]]:
    with ExitStack() as stack:
        try:
            sources = stack.enter_context(recordings.on_disk(originals))
        except AnalysisError as error:
            raise Refused(error.message) from error
        yield [File(stack.enter_context(each.path.open("rb")), each.name) for each in sources]


def _open(session: Session, by: User, version: int | None) -> Session:
    session = Session.objects.get(pk=session.pk)
    if not may_refile(by, session):
        raise Refused("Only a clinician can do this to a session that has a signed report.")
    if version not in (None, session.version):
        raise StaleEdit
    return session


def _movable(session: Session, by: User, to: Patient, version: int | None) -> Session:
    session = _open(session, by, version)
    if session.withdrawn:
        raise Refused("This session is marked as entered in error. Restore it before moving it.")
    if to.id == session.patient_id:
        raise Refused("The session is already filed under this patient. Choose another.")
    if to.simulated != session.patient.simulated:
        raise Refused("A session cannot move between a simulated patient and a real one.")
    if session.date < to.birth_date:
        raise Refused("That patient was born after this walk. Check the patient, and the date.")
    return session


def _save(session: Session, now: datetime) -> None:
    session.version, session.updated_at = session.version + 1, now
    session.save()
    progress.refresh(session.patient_id)


def _audit(by: User, what: str, session: Session) -> None:
    audit.record_session(by, Action.CHANGED, what, session)
