"""Healthy controls: marking them, and choosing those whom a reference is built from."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, replace

from analysis.pipeline import as_control
from analysis.references import Control, Equipment
from patients.models import Action, Outcome, Session, User
from patients.services import audit
from patients.services.changes import changing
from patients.services.errors import Refused
from patients.services.follow_up import visits


@dataclass(frozen=True)
class Candidate:
    session: Session
    control: Control


def mark(session: Session, *, by: User, is_control: bool) -> None:
    with changing() as now:
        session.refresh_from_db()
        if is_control and session.withdrawn:
            raise Refused("This session is marked as entered in error, so it cannot be a control.")
        if session.is_control == is_control:
            return
        session.is_control, session.updated_at = is_control, now
        session.save()
        what = "session marked as a control" if is_control else "session unmarked as a control"
        audit.record_session(by, Action.CHANGED, what, session)


def select(
    *,
    sex: str = "",
    youngest: int | None = None,
    oldest: int | None = None,
    equipment: Equipment | None = None,
) -> list[Candidate]:
    """The marked sessions that have a result. Whatever is not given does not narrow them."""
    marked = visits.standing().filter(is_control=True).select_related("patient", "current")
    sessions = {
        session.current_id: session
        for session in marked.defer("current__digest", "notes")
        if sex in ("", session.patient.sex) and _within(_age(session), youngest, oldest)
    }
    outcomes = Outcome.objects.filter(pk__in=sessions).defer("provenance").iterator(chunk_size=20)
    found = [_candidate(sessions[outcome.analysis_id], outcome) for outcome in outcomes]
    return sorted(
        (each for each in found if _recorded_with(each.control.equipment, equipment)),
        key=lambda each: (each.session.patient.search_text, visits.order(each.session)),
    )


def fingerprint(candidates: Sequence[Candidate]) -> str:
    """Changes with anything that would change a reference built from them."""
    facts = [
        (c.session.current_id, c.control.person, c.control.sex, c.control.age) for c in candidates
    ]
    return hashlib.sha256(repr(facts).encode()).hexdigest()


def _age(session: Session) -> int:
    return session.patient.age_on(session.date)


def _within(age: int, youngest: int | None, oldest: int | None) -> bool:
    return (youngest is None or youngest <= age) and (oldest is None or age <= oldest)


def _recorded_with(own: Equipment, wanted: Equipment | None) -> bool:
    kinds = vars(wanted or Equipment()).items()
    return all(source in (None, getattr(own, kind)) for kind, source in kinds)


def _candidate(session: Session, outcome: Outcome) -> Candidate:
    control = as_control(outcome.result, outcome.evidence)
    return Candidate(
        session,
        replace(control, sex=session.patient.sex, age=_age(session), person=session.patient_id),
    )
