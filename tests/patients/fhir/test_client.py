"""The SMART on FHIR client, against a live server."""

import pytest
from fhirclient.models.diagnosticreport import DiagnosticReport
from fhirclient.models.observation import Observation
from fhirclient.models.patient import Patient
from fhirclient.server import FHIRNotFoundException, FHIRServer, FHIRUnauthorizedException

from tests.patients.calling import caller
from tests.patients.records import analysed, copies, make_patient


def test_a_client_finds_a_patient_and_pages_through_their_results(live_server):
    session = analysed(make_patient(mrn="A 1"))
    copies(session, 4)
    server = FHIRServer(None, f"{live_server.url}/fhir")
    assert server.capabilityStatement.fhirVersion == "4.0.1"
    with pytest.raises(FHIRUnauthorizedException):
        Patient.read(str(session.patient_id), server)

    server.session.headers["Authorization"] = f"Bearer {caller('integration').secret}"
    (patient,) = Patient.where({"identifier": "A 1"}).perform_resources_iter(server)
    search = {"patient": patient.id, "code": "gis", "date": {"$gte": "2024-03-02"}, "_count": "3"}
    observations = list(Observation.where(search).perform_resources_iter(server))
    assert [o.valueQuantity.value for o in observations] == [session.current.score] * 4

    report = DiagnosticReport.read(str(session.id), server)
    assert report.status == "preliminary"
    assert report.result[0].resolved(Observation).subject.resolved(Patient).id == patient.id
    with pytest.raises(FHIRNotFoundException):
        Observation.read(patient.id, server)
