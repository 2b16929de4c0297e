"""Our records as FHIR resources. A session is an Observation and a DiagnosticReport of one id."""

from datetime import datetime

from django.conf import settings
from rest_framework.request import Request

from analysis.digest import Digest
from patients import formatting
from patients.api.links import absolute
from patients.fhir import observation as contents
from patients.fhir.codes import REPORT, Json, concept
from patients.models import Analysis, Patient, ReviewStatus, Session, Signature

CATEGORIES = "http://terminology.hl7.org/CodeSystem/observation-category"
CATEGORY = "exam"
_RECORD_NUMBER = {"system": "http://terminology.hl7.org/CodeSystem/v2-0203", "code": "MR"}
_TEST_DATA = {"system": "http://terminology.hl7.org/CodeSystem/v3-ActReason", "code": "HTEST"}


def mrn_system(request: Request) -> str:
    return settings.FHIR_MRN_SYSTEM or absolute(request, "/fhir/sid/mrn")


def patient(request: Request, record: Patient) -> Json:
    name = {"family": record.family_name, "given": record.given_name and [record.given_name]}
    return _head("Patient", record, record) | {
        "identifier": [_mrn(request, record)],
        "name": [filled(name)],
        "gender": record.sex,
        "birthDate": record.birth_date.isoformat(),
    }


def observation(request: Request, session: Session) -> Json:
    analysis = _current(session)
    said = (contents.withdrawn if session.withdrawn else contents.findings)(analysis.digest)
    if session.condition and not session.withdrawn:
        said["note"].append({"text": f"Condition: {session.condition}"})
    return filled(
        _of_visit("Observation", request, session)
        | {"category": [{"coding": [{"system": CATEGORIES, "code": CATEGORY}]}]}
        | {"issued": _instant(analysis.finished_at)}
        | said
    )


def report(request: Request, session: Session) -> Json:
    head = _of_visit("DiagnosticReport", request, session) | {
        "code": concept(REPORT),
        "performer": [{"display": settings.CLINIC_NAME}],
        "result": [{"reference": f"Observation/{session.id}"}],
    }
    if session.withdrawn:
        return head
    analysis, signature = _current(session), _signature(session)
    paragraphs = [*_summary(analysis.digest), signature.interpretation if signature else ""]
    return filled(
        head
        | {
            "issued": _instant(signature.signed_at if signature else analysis.finished_at),
            "resultsInterpreter": signature and [{"display": signature.signer_name}],
            "conclusion": "\n\n".join(filter(None, paragraphs)),
        }
    )


def filled(element: Json) -> Json:
    """FHIR allows no null, empty text or empty list."""
    return {key: value for key, value in element.items() if value not in (None, "", [])}


def _head(kind: str, record: Patient | Session, whose: Patient) -> Json:
    meta = {"lastUpdated": _instant(record.updated_at)}
    labels = {"security": [_TEST_DATA]} if whose.simulated else {}
    return {"resourceType": kind, "id": str(record.id), "meta": meta | labels}


def _of_visit(kind: str, request: Request, session: Session) -> Json:
    whose = session.patient
    return _head(kind, session, whose) | {
        "status": session.review_status,
        "subject": {"reference": f"Patient/{whose.id}", "identifier": _mrn(request, whose)},
        "effectiveDateTime": session.date.isoformat(),
    }


def _mrn(request: Request, record: Patient) -> Json:
    kind = {"coding": [_RECORD_NUMBER]}
    return {"type": kind, "system": mrn_system(request), "value": record.mrn}


def _summary(digest: Digest) -> list[str]:
    warnings = [f"Warning: {warning['message']}" for warning in digest["warnings"]]
    if digest["score"] is None:
        return ["No Gait Impairment Score could be given.", *warnings]
    name = "Gait Impairment Score" if digest["complete"] else "Partial Gait Impairment Score"
    sentence = (
        f"{name} {formatting.score(digest['score'])} (impairment: {digest['level']}), "
        f"from {digest['basis']}. Scored against {'; '.join(contents.references(digest))}."
    )
    return [sentence, *warnings]


def _current(session: Session) -> Analysis:
    assert session.current is not None, "Only sessions with a result are served."
    return session.current


def _signature(session: Session) -> Signature | None:
    if session.review_status == ReviewStatus.PRELIMINARY:
        return None
    signatures = _current(session).signatures.all()
    return max(signatures, key=lambda signature: signature.signed_at, default=None)


def _instant(moment: datetime | None) -> str | None:
    # With Z: a plus sign would need escaping on its way back in `_lastUpdated`.
    return moment.strftime("%Y-%m-%dT%H:%M:%S.%fZ") if moment else None
