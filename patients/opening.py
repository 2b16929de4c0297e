"""Fetching a record for a page. Each of these notes the read in the audit trail."""

from uuid import UUID

from django.shortcuts import get_object_or_404

from patients.access import UserRequest
from patients.models import Action, Analysis, Patient, Session, Status
from patients.services import audit


def open_patient(request: UserRequest, patient_id: UUID, what: str = "patient") -> Patient:
    patient = get_object_or_404(Patient, pk=patient_id)
    _note(request, what, patient.id, "")
    return patient


def open_session(request: UserRequest, session_id: UUID, what: str = "session") -> Session:
    sessions = Session.objects.select_related("patient", "latest", "current")
    session = get_object_or_404(sessions, pk=session_id)
    _note(request, what, session.patient_id, session.id)
    return session


def open_report(request: UserRequest, analysis_id: UUID, what: str = "report") -> Analysis:
    """A finished analysis, with its outcome."""
    analyses = Analysis.objects.select_related("session__patient", "outcome")
    analysis = get_object_or_404(analyses, pk=analysis_id, status=Status.DONE)
    _note(request, what, analysis.session.patient_id, analysis.id)
    return analysis


def _note(request: UserRequest, what: str, patient_id: UUID, object_id: object) -> None:
    audit.record(request.user, Action.VIEWED, what, patient_id=patient_id, object_id=object_id)
