import pytest

from analysis.parameters import PARAMETERS
from patients.fhir import codes
from tests.patients.calling import SWITCHES
from tests.patients.fhir.reading import code_of, fetched, found, nested
from tests.patients.records import analysed, make_patient, upload, walk_csv


def components(observation):
    return {code_of(component): component for component in observation["component"]}


@pytest.fixture
def partial(patient):
    return analysed(patient, {"w.csv": walk_csv(signals=SWITCHES)})


def test_a_patient(reader, settings):
    settings.FHIR_MRN_SYSTEM = "https://hospital.example/mrn"
    patient = make_patient(family_name="Dvořák", given_name="", simulated=True)
    resource = fetched(reader.get(f"/fhir/Patient/{patient.id}"))
    (identifier,) = resource["identifier"]
    assert (identifier["system"], identifier["value"]) == (settings.FHIR_MRN_SYSTEM, patient.mrn)
    assert resource["name"] == [{"family": "Dvořák"}]
    assert (resource["gender"], resource["birthDate"]) == ("female", "1970-05-17")
    assert resource["meta"]["security"][0]["code"] == "HTEST"


def test_an_observation_holds_the_results_figures(reader, session):
    result = session.current.outcome.result
    observation = fetched(reader.get(f"/fhir/Observation/{session.id}"))
    assert (code_of(observation), observation["status"]) == ("gis", "preliminary")
    assert observation["subject"]["reference"] == f"Patient/{session.patient_id}"
    assert observation["effectiveDateTime"] == "2024-03-01"
    assert observation["valueQuantity"]["value"] == result["gis"]["score"]

    parts = components(observation)
    values = {code: part.get("valueQuantity", {}).get("value") for code, part in parts.items()}
    for side, leg in result["gis"]["legs"].items():
        assert values[f"gis-{side}"] == leg["score"]
        assert values[f"gis-{side}-gait-phases"] == leg["systems"]["gait_phases"]["score"]
        for name in PARAMETERS:
            expected = result["legs"][side]["parameters"][name]
            assert values[f"{side}-{name.replace('_', '-')}"] == expected
    units = {"gis-left": "1", "left-k5": "deg", "right-cadence": "/min", "left-s-phase": "%"}
    assert {code: parts[code]["valueQuantity"]["code"] for code in units} == units
    assert parts["left-k5"]["valueQuantity"]["system"] == "http://unitsofmeasure.org"
    interval = parts["gis-interval"]["valueRange"]
    assert [interval["low"]["value"], interval["high"]["value"]] == result["intervals"]["score"]
    assert parts["basis"]["valueString"] == result["basis"]["text"]
    assert result["references"][-1]["name"] in parts["reference"]["valueString"]


def test_a_partial_score_has_its_own_code_and_no_value_for_what_is_missing(reader, partial):
    observation = fetched(reader.get(f"/fhir/Observation/{partial.id}"))
    assert code_of(observation) == "gis-partial"
    parts = components(observation)
    assert "gis-left" not in parts
    assert "valueQuantity" in parts["gis-left-partial"]
    for code in ("left-k5", "gis-left-joint-kinematics-partial", "gps"):
        assert set(parts[code]) == {"code", "dataAbsentReason"}
    report = fetched(reader.get(f"/fhir/DiagnosticReport/{partial.id}"))
    assert report["conclusion"].count("partial score") == 3


def test_every_code_is_published_and_none_is_loinc(reader, client, session, partial):
    (system,) = found(client, f"/fhir/CodeSystem?url={codes.SYSTEM}")
    assert system == fetched(client.get("/fhir/CodeSystem/gait"))
    assert found(client, "/fhir/CodeSystem?url=http://loinc.org") == []
    published = {(concept["code"], concept["display"]) for concept in system["concept"]}
    resources = found(reader, "/fhir/Observation") + found(reader, "/fhir/DiagnosticReport")
    codings = [v for v in nested(resources) if isinstance(v, dict) and "system" in v]
    used = {(c["code"], c["display"]) for c in codings if c["system"] == system["url"]}
    assert len(used) > 45
    assert used <= published
    assert not any("loinc" in coding["system"] for coding in codings)


def test_a_session_without_a_result_is_not_served(reader, patient):
    queued = upload(patient)
    for kind in ("Observation", "DiagnosticReport"):
        assert found(reader, f"/fhir/{kind}") == []
        fetched(reader.get(f"/fhir/{kind}/{queued.id}"), 404)


def test_all_that_the_capability_statement_claims_can_be_searched(reader, client, session):
    statement = fetched(client.get("/fhir/metadata"))
    assert statement["fhirVersion"] == "4.0.1"
    served = statement["rest"][0]["resource"]
    assert {r["type"] for r in served} == {
        "Patient",
        "Observation",
        "DiagnosticReport",
        "CodeSystem",
    }
    for resource in served:
        assert len(found(reader, f"/fhir/{resource['type']}")) == 1
        for parameter in resource["searchParam"]:
            assert found(reader, f"/fhir/{resource['type']}?{parameter['name']}=1901") == []
