"""A session's signatures, and which of them holds."""

from django.db.models import QuerySet

from patients.models import Analysis, ReviewStatus, Session, Signature


def of(session: Session) -> QuerySet[Signature]:
    """The newest first. Each amends the one after it."""
    return Signature.objects.filter(analysis__session=session).order_by("-signed_at")


def status(session: Session) -> ReviewStatus:
    """What it is unless entered in error: signed, only while the signed report is true of it."""
    newest = of(session).first()
    if newest is None or not newest.describes(session):
        return ReviewStatus.PRELIMINARY
    return ReviewStatus.AMENDED if newest.amends_id else ReviewStatus.FINAL


def in_force(session: Session) -> Signature | None:
    return of(session).first() if session.signed else None


def in_force_on(analysis: Analysis) -> Signature | None:
    return in_force(analysis.session) if analysis.session.current_id == analysis.id else None


def scored_for_another(analysis: Analysis, session: Session) -> str:
    """Says so if the sex or age that chose its references has been corrected since."""
    made, patient = analysis.outcome.provenance, session.patient
    sex, age = made["sex"], made["age_years"]
    age_now = patient.age_on(session.date)
    if (sex, age) == (patient.sex, age_now):
        return ""
    return (
        f"This was scored for sex {sex} and age {age}, which choose the healthy reference, "
        f"but the record now gives {patient.sex} and {age_now}."
    )
