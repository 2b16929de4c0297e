"""Our records as FHIR resources. A session is an Observation and a DiagnosticReport of one id."""

from datetime import datetime

from django.conf import settings
from rest_framework.request import Request

from analysis.follow_up.digest import Digest, Figure
from patients import formatting
from patients.api.links import absolute, link
from patients.fhir import observation as contents
from patients.fhir.codes import DISPLAYS, REPORT, Json, concept
from patients.models import Analysis, Patient, ReviewStatus, Session, Signature

CATEGORIES = {
    "Observation": {
        "system": "http://terminology.hl7.org/CodeSystem/observation-category",
        "code": "exam",
    },
    # "Other": HL7's list of diagnostic services has no gait lab.
    "DiagnosticReport": {"system": "http://terminology.hl7.org/CodeSystem/v2-0074", "code": "OTH"},
}
#: The system of an identifier that is a URI. A receiver's copy keeps it, though not our id.
URI_SYSTEM = "urn:ietf:rfc:3986"
#: The status of a session that was moved to another patient, until it is scored for them.
WAITING = "registered"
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
    head = _of_visit("Observation", request, session)
    analysis = session.current
    if analysis is None or session.withdrawn:
        complete = analysis is None or analysis.complete
        return head | contents.nothing(complete=complete, withdrawn=session.withdrawn)
    findings = contents.findings(analysis.digest, session.condition)
    return filled(head | {"issued": _instant(analysis.finished_at)} | findings)


def report(request: Request, session: Session) -> Json:
    head = _of_visit("DiagnosticReport", request, session) | {
        "code": concept(REPORT),
        "performer": [{"display": settings.CLINIC_NAME}],
        "result": [{"reference": f"Observation/{session.id}"}],
    }
    analysis = session.current
    if analysis is None or session.withdrawn:
        return head
    signature = None if session.review_status == ReviewStatus.PRELIMINARY else _newest(analysis)
    paragraphs = [*_summary(analysis.digest), *([signature.interpretation] if signature else [])]
    pdf = {"contentType": "application/pdf", "url": link(request, "api-pdf", session.id)}
    details = {
        "issued": _instant(signature.signed_at if signature else analysis.finished_at),
        "resultsInterpreter": signature and [{"display": signature.signer_name}],
        "conclusion": "\n\n".join(paragraphs),
        "presentedForm": [pdf | {"title": DISPLAYS[REPORT]}],
    }
    return filled(head | details)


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
        "identifier": [{"system": URI_SYSTEM, "value": session.id.urn}],
        "category": [{"coding": [CATEGORIES[kind]]}],
        "status": session.review_status if session.current or session.withdrawn else WAITING,
        "subject": {"reference": f"Patient/{whose.id}", "identifier": _mrn(request, whose)},
        "effectiveDateTime": session.date.isoformat(),
    }


def _mrn(request: Request, record: Patient) -> Json:
    kind = {"coding": [_RECORD_NUMBER]}
    return {"type": kind, "system": mrn_system(request), "value": record.mrn}


def _summary(digest: Digest) -> list[str]:
    """With both legs, as a healthy one dilutes an impaired one in the total."""
    warnings = [f"Warning: {warning['message']}" for warning in digest["warnings"]]
    if digest["score"] is None:
        return ["No Gait Impairment Score could be given.", *warnings]
    legs = (f"{side.capitalize()} leg: {_in_words(leg)}." for side, leg in digest["legs"].items())
    sentences = [
        f"Gait Impairment Score: {_in_words(digest)}, from {digest['basis']}.",
        *legs,
        f"Scored against {'; '.join(contents.references(digest))}.",
    ]
    return [" ".join(sentences), *warnings]


def _in_words(figure: Figure) -> str:
    if figure["score"] is None:
        return "not assessed"
    level = "no" if figure["level"] == "none" else figure["level"]
    partial = "" if figure["complete"] else ", partial score"
    return f"{formatting.score(figure['score'])} ({level} impairment{partial})"


def _newest(analysis: Analysis) -> Signature:
    """Sorted here, as a search has fetched its whole page's signatures at once."""
    return max(analysis.signatures.all(), key=lambda signature: signature.signed_at)


def _instant(moment: datetime | None) -> str | None:
    # With Z: a plus sign would need escaping on its way back in `_lastUpdated`.
    return moment.strftime("%Y-%m-%dT%H:%M:%S.%fZ") if moment else None
