"""Who may use each route. For a new route, add a line to WHO; for a new kind of argument, add one
to `arguments`. Write it from what the roles are for (docs/access.md), not from the view.
"""

from analysis.references.catalogue import PUBLISHED
from patients.services.lab import lab_rules

CLINICIANS = {"clinician"}
STAFF = {"therapist", "clinician"}
ADMINISTRATORS = {"administrator"}
PEOPLE = STAFF | ADMINISTRATORS
#: On every route, an integration token only reads.
TOKENS = {"integration token", "therapist token", "clinician token"}
#: "integration" is a browser that is somehow logged in with that role, which opens no page.
ANYONE = PEOPLE | TOKENS | {"integration", "stranger"}

WHO = {
    # Logging in, and one's own account
    "healthz": ANYONE,
    "set-up": ANYONE,
    "login": ANYONE,
    "login-code": ANYONE,
    "logout": ANYONE,
    "presence": ANYONE,
    "home": PEOPLE,
    "account": PEOPLE,
    "password": PEOPLE,
    "two-step-on": PEOPLE,
    "two-step-scan": PEOPLE,
    "two-step-off": PEOPLE,
    # Administration
    "admin": ADMINISTRATORS,
    "users": ADMINISTRATORS,
    "user-add": ADMINISTRATORS,
    "user": ADMINISTRATORS,
    "user-password": ADMINISTRATORS,
    "user-two-step": ADMINISTRATORS,
    "user-unlock": ADMINISTRATORS,
    "user-deactivate": ADMINISTRATORS,
    "user-reactivate": ADMINISTRATORS,
    "tokens": ADMINISTRATORS,
    "token-revoke": ADMINISTRATORS,
    "audit": ADMINISTRATORS,
    "records": ADMINISTRATORS,
    "patient-erase": ADMINISTRATORS,
    # Patients
    "worklist": STAFF,
    "patients": STAFF,
    "patient-search": STAFF,
    "patient-add": STAFF,
    "patient": STAFF,
    "patient-edit": STAFF,
    "patient-history": STAFF,
    "patient-parameters": STAFF,
    "patient-similarity": STAFF,
    "patient-scores": STAFF,
    "intervention-add": STAFF,
    "intervention-edit": STAFF,
    "intervention-remove": STAFF,
    "patient-record": CLINICIANS | ADMINISTRATORS,
    "cohort-scores": CLINICIANS,
    # Sessions
    "upload": STAFF,
    "session": STAFF,
    "session-status": STAFF,
    "session-edit": STAFF,
    "session-reanalyse": STAFF,
    "session-files": STAFF,
    "session-files-add": STAFF,
    "recording": STAFF,
    "sample": STAFF,
    "compare": STAFF,
    "compare-match": STAFF,
    "session-move": STAFF,
    "session-withdraw": STAFF,
    "session-restore": STAFF,
    "session-channels": STAFF,
    "session-cycles": STAFF,
    "session-reference": STAFF,
    "session-control": CLINICIANS,
    # Reports
    "report": STAFF,
    "report-provenance": STAFF,
    "report-leg": STAFF,
    "report-system": STAFF,
    "report-rule": STAFF,
    "report-parameter": STAFF,
    "report-curves": STAFF,
    "report-similarity": STAFF,
    "report-signal": STAFF,
    "report-phases": STAFF,
    "report-cyclogram": STAFF,
    "report-profile": STAFF,
    "report-pdf": STAFF,
    "signature-pdf": STAFF,
    "report-sign": CLINICIANS,
    # The lab
    "lab": PEOPLE,
    "devices": STAFF,
    "device": STAFF,
    "device-rename": STAFF,
    "device-delete": STAFF,
    "detectable": CLINICIANS,
    "device-default": CLINICIANS,
    "references": PEOPLE,
    "reference": PEOPLE,
    "reference-build": CLINICIANS,
    "reference-import": CLINICIANS,
    "reference-export": CLINICIANS,
    "rules": PEOPLE,
    "rules-version": PEOPLE,
    "rules-toml": PEOPLE,
    "rules-fis": PEOPLE,
    "rules-load": ADMINISTRATORS,
    "rules-review": ADMINISTRATORS,
    "batches": CLINICIANS,
    "batch": CLINICIANS,
    "batch-status": CLINICIANS,
    "batch-cancel": CLINICIANS,
    # Rater studies
    "studies": STAFF,
    "study-rate": STAFF,
    "study-undo": STAFF,
    "study": CLINICIANS,
    "study-add": CLINICIANS,
    "study-invite": CLINICIANS,
    "study-start": CLINICIANS,
    "study-close": CLINICIANS,
    "study-discard": CLINICIANS,
    # REST and FHIR
    "api-schema": ANYONE,
    "api-docs": ANYONE,
    "api-unknown": ANYONE,
    "fhir-metadata": ANYONE,
    "fhir-code-systems": ANYONE,
    "fhir-code-system": ANYONE,
    "fhir-unknown": ANYONE,
    "api-patients": TOKENS,
    "api-patient": TOKENS,
    "api-sessions": TOKENS,
    "api-session": TOKENS,
    "api-result": TOKENS,
    "api-analyses": TOKENS,
    "api-analysis": TOKENS,
    "api-earlier-result": TOKENS,
    "api-pdf": TOKENS,
    "api-questions": TOKENS,
    "api-answers": TOKENS,
    "api-scores": TOKENS,
    "fhir-search": TOKENS,
    "fhir-search-by-post": TOKENS,
    "fhir-read": TOKENS,
}

#: These have a patient's record in their address, but tell nothing of it, so are not audited.
TELL_NOTHING = {"session-status"}
#: These read, though they take POST.
READ_BY_POST = {"fhir-search-by-post"}
#: Their 404 is the answer.
NOWHERE = {"api-unknown": "/api/nothing/", "fhir-unknown": "/fhir/Nothing"}


def arguments(clinic):
    """By the argument's name, or by "route.argument" where one route needs its own."""
    session = clinic.session
    rules = session.current.outcome.result["gis"]["legs"]["left"]["systems"]["gait_phases"]["rules"]
    return {
        "analysis_id": session.current_id,
        "batch_id": clinic.batch.id,
        "id": session.id,
        "intervention_id": clinic.intervention.id,
        "key": PUBLISHED,
        "kind": "DiagnosticReport",
        "other_id": clinic.earlier.id,
        "patient_id": session.patient_id,
        "pattern": "stiff_knee",
        "profile_id": clinic.device.id,
        "recording_id": session.recordings.get().id,
        "rule_id": rules[0]["id"],
        "session_id": session.id,
        "side": "left",
        "signature_id": clinic.signature.id,
        "study_id": clinic.study.id,
        "system": "gait_phases",
        "token_id": clinic.token.id,
        "user_id": clinic.signer.id,
        "version_id": lab_rules.in_use("gait_phases").id,
        "api-analysis.id": session.current_id,
        "api-earlier-result.id": session.current_id,
        "api-patient.id": session.patient_id,
        "report-parameter.name": "h_phase",
        "report-signal.name": "knee",
        "worklist.key": "review",
    }
