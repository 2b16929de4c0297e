import hashlib
import io

from pypdf import PdfReader

from patients.models import Action, AuditEntry
from patients.services import filing, signing
from tests.patients.calling import rows
from tests.patients.fhir.reading import fetched, found
from tests.patients.records import make_user


def test_a_report_is_preliminary_until_signed_and_then_gives_the_signed_pdf(reader, session):
    address = f"/fhir/DiagnosticReport/{session.id}"
    report = fetched(reader.get(address))
    assert (report["status"], "resultsInterpreter" in report) == ("preliminary", False)
    (form,) = report["presentedForm"]
    draft = reader.get(form["url"], headers={"Accept": form["contentType"]})
    assert (draft["Content-Type"], draft["Review-Status"]) == ("application/pdf", "preliminary")
    assert session.patient.mrn in PdfReader(io.BytesIO(draft.content)).pages[0].extract_text()
    assert AuditEntry.objects.latest("id").action == Action.EXPORTED

    doctor = make_user("clinician", first_name="Test", last_name="Signer")
    for status in ("final", "amended"):
        session.refresh_from_db()
        signing.sign(session.current, by=doctor, interpretation=f"This is {status}.")
        (report,) = found(reader, f"/fhir/DiagnosticReport?status={status}")
        assert report["resultsInterpreter"] == [{"display": "Test Signer"}]
        assert report["conclusion"].endswith(f"\n\nThis is {status}.")
        signature = reader.get(f"/api/v1/sessions/{session.id}/").json()["signature"]
        assert signature["sha256"] == hashlib.sha256(reader.get(form["url"]).content).hexdigest()


def test_a_withdrawn_session_gives_no_figure_anywhere(reader, session):
    filing.withdraw(session, by=make_user("therapist"), reason="A test walk.")
    address = f"/api/v1/sessions/{session.id}/"
    assert reader.get(address).json()["gis"] is None
    (analysis,) = rows(reader, address + "analyses/")
    assert (analysis["review_status"], analysis["gis"]) == ("entered-in-error", None)
    for part in (
        address + "result/",
        address + "pdf/",
        f"/api/v1/analyses/{analysis['id']}/result/",
    ):
        assert reader.get(part).json()["code"] == "entered_in_error"
    report = fetched(reader.get(f"/fhir/DiagnosticReport/{session.id}"))
    assert report["status"] == "entered-in-error"
    assert not {"conclusion", "presentedForm"} & set(report)
