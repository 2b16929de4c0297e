import datetime

import pytest

from patients.fhir import codes, search
from patients.models import Patient
from tests.patients.calling import SWITCHES
from tests.patients.fhir.reading import fetched, found, links
from tests.patients.records import analysed, copies, make_patient, walk_csv


def total(client, address):
    return fetched(client.get(f"{address}&_summary=count"))["total"]


def test_results_by_patient_code_and_status(reader, session):
    other = make_patient()
    analysed(other, {"w.csv": walk_csv(signals=SWITCHES)})
    whose, mrn = session.patient_id, session.patient.mrn
    for query, count in {
        f"patient={whose}": 1,
        f"subject=Patient/{whose}": 1,
        f"subject:Patient={whose}": 1,
        f"patient=http://testserver/fhir/Patient/{whose}": 1,
        f"patient={whose},{other.id}": 2,
        f"patient={whose}&patient={other.id}": 0,
        f"subject=Group/{whose}": 0,
        "patient=,": 0,
        f"patient.identifier={mrn}": 1,
        f"subject:identifier=http://testserver/fhir/sid/mrn|{mrn}": 1,
        f"patient.identifier=https://elsewhere.example|{mrn}": 0,
        f"_id={session.id}": 1,
        f"identifier={mrn}": 1,
        f"identifier=urn:uuid:{session.id}": 1,
        f"identifier=urn:ietf:rfc:3986|urn:uuid:{session.id}": 1,
        f"identifier=https://elsewhere.example|{session.id}": 0,
        "date=&code=&_elements=id": 2,
        f"code=gis&patient={whose}": 1,
        f"code=gis&patient={other.id}": 0,
        f"code={codes.SYSTEM}|gis-partial&patient={other.id}": 1,
        "code=gis,gis-partial": 2,
        f"code={codes.SYSTEM}|": 2,
        "code=http://loinc.org|gis": 0,
        "status=preliminary&category=exam": 2,
        "status=final,amended": 0,
        "category=laboratory": 0,
    }.items():
        assert total(reader, f"/fhir/Observation?{query}") == count, query
    assert total(reader, f"/fhir/DiagnosticReport?code=gait-report&patient={whose}") == 1
    assert total(reader, "/fhir/DiagnosticReport?category=OTH") == 2


def test_patients_by_number_name_and_birth(reader):
    make_patient(mrn="A,1|x", family_name="Dvořák", sex="male")
    make_patient(mrn="A", birth_date=datetime.date(1980, 12, 31))
    for query, numbers in {
        r"identifier=A\,1\|x": ["A,1|x"],
        "identifier=A,1": ["A"],
        "identifier=|A": [],
        "family=dvor": ["A,1|x"],
        "family=orak": [],
        "gender=female": ["A"],
        "birthdate=1980-12": ["A"],
    }.items():
        patients = found(reader, f"/fhir/Patient?{query}")
        assert [patient["identifier"][0]["value"] for patient in patients] == numbers, query


def test_dates_compare_as_periods(reader, session, settings):
    settings.TIME_ZONE = "Pacific/Auckland"
    copies(session, 2)
    for query, days in {
        "2024": "123",
        "2024-02": "",
        "2024-03-02": "2",
        "ne2024-03-02": "13",
        "gt2024-03-02": "3",
        "ge2024-03-02": "23",
        ">=2024-03-02": "23",
        "<2024-03-02": "1",
        "ge0001-01-01T00:00:00+14:00&date=le9999-12-31T23:59:59Z": "123",
        "lt2024-03-02": "1",
        "le2024-03-02": "12",
        "ge2024-03-02&date=lt2024-03-03": "2",
        "gt2024-03": "",
        "2024-03-02T12:00:00": "",
        "gt2024-03-02T12:00:00": "23",
        "sa2024-03-02T12:00:00": "3",
        "lt2024-03-02T12:00:00": "12",
        "eb2024-03-02T12:00:00": "1",
        "ge2024-03-02T12:00:00Z": "3",
    }.items():
        reports = found(reader, f"/fhir/DiagnosticReport?_sort=date&date={query}")
        assert "".join(report["effectiveDateTime"][-1] for report in reports) == days, query


def test_last_updated_loses_nothing_to_rounding(reader, patient):
    moment = datetime.datetime(2025, 3, 1, 9, 30, 5, 250_000, datetime.UTC)
    Patient.objects.update(updated_at=moment)
    stamp = fetched(reader.get(f"/fhir/Patient/{patient.id}"))["meta"]["lastUpdated"]
    for value, count in {
        stamp: 1,
        f"ge{stamp}": 1,
        f"gt{stamp}": 0,
        "gt2025-03-01T09:30:05Z": 1,
        "gt2025-03-01T10:30:05+01:00": 1,
        "gt2025-03-01T10:30:05.3+01:00": 0,
        "le2025-03-01T09:30:05Z": 1,
        "lt2025-03-01T09:30:05Z": 0,
        "2025-03-01": 1,
        "gt2025-03-01": 0,
    }.items():
        assert total(reader, f"/fhir/Patient?_lastUpdated={value}") == count, value


def test_pages_link_absolutely_and_keep_the_search(reader, session):
    made = [session, *copies(session, 5)]
    address = "/fhir/DiagnosticReport?date=gt2024-03-01&_sort=-date&_count=2"
    bundle = fetched(reader.get(address))
    assert (bundle["total"], len(bundle["entry"])) == (5, 2)
    assert links(bundle)["next"].startswith("http://testserver/fhir/DiagnosticReport?")
    assert fetched(reader.get(bundle["entry"][0]["fullUrl"])) == bundle["entry"][0]["resource"]
    assert [report["id"] for report in found(reader, address)] == [str(s.id) for s in made[:0:-1]]


def test_reports_can_bring_their_results_and_patient(reader, session):
    copies(session, 1)
    includes = "_include=DiagnosticReport:result&_include=DiagnosticReport:subject:Patient"
    bundle = fetched(reader.get(f"/fhir/DiagnosticReport?{includes}"))
    by_mode = {"match": [], "include": []}
    for entry in bundle["entry"]:
        assert fetched(reader.get(entry["fullUrl"])) == entry["resource"]
        by_mode[entry["search"]["mode"]].append(entry["resource"]["resourceType"])
    assert bundle["total"] == len(by_mode["match"]) == 2
    assert by_mode["include"] == ["Observation", "Observation", "Patient"]


def test_a_trailing_slash_changes_nothing(reader, patient):
    for address in ("metadata", "CodeSystem", "CodeSystem/gait", f"Patient/{patient.id}"):
        assert fetched(reader.get(f"/fhir/{address}/")) == fetched(reader.get(f"/fhir/{address}"))


def test_a_large_total_is_given_only_on_request(reader, session, monkeypatch):
    monkeypatch.setattr(search, "COUNTED_UNASKED", 2)
    copies(session, 2)
    assert "total" not in fetched(reader.get("/fhir/DiagnosticReport?_count=1"))
    assert fetched(reader.get("/fhir/DiagnosticReport?_count=1&_total=accurate"))["total"] == 3
    counted = fetched(reader.get("/fhir/DiagnosticReport?_count=0"))
    assert (counted["total"], "entry" in counted) == (3, False)


def test_a_search_can_be_posted_by_a_read_only_token(reader, patient):
    make_patient()
    form = "application/x-www-form-urlencoded"
    bundle = fetched(reader.post("/fhir/Patient/_search", f"identifier={patient.mrn}", form))
    assert [entry["resource"]["id"] for entry in bundle["entry"]] == [str(patient.id)]


def test_an_unknown_parameter_is_ignored_only_on_request(reader, patient):
    response = reader.get("/fhir/Patient?colour=red", headers={"Prefer": "handling=lenient"})
    assert links(fetched(response))["self"] == "http://testserver/fhir/Patient"


@pytest.mark.parametrize(
    ("address", "status", "code"),
    [
        ("Observation?patinet=1", 400, "not-supported"),
        ("Observation?code:not=gis", 400, "not-supported"),
        ("Patient?_sort=date", 400, "not-supported"),
        ("Observation?date=2024-13", 400, "invalid"),
        ("Observation?date=ap2024", 400, "invalid"),
        ("Observation?_lastUpdated=0000", 400, "invalid"),
        ("Observation?_include=Observation:encounter", 400, "not-supported"),
        ("Observation?patient=", 400, "invalid"),
        ("DiagnosticReport?subject:identifier=", 400, "invalid"),
        ("Patient?identifier=", 400, "invalid"),
        ("Observation?_count=-1", 400, "invalid"),
        ("Observation?_cursor=x", 400, "invalid"),
        ("Patient?identifier=%00", 400, "invalid"),
        pytest.param("Patient?identifier=" + "a," * 2000, 400, "invalid", id="many values"),
        ("Patient?_format=xml", 406, "not-supported"),
        ("Patient/7", 404, "not-found"),
        ("Encounter", 404, "not-found"),
    ],
)
def test_errors_are_operation_outcomes(reader, address, status, code):
    outcome = fetched(reader.get(f"/fhir/{address}"), status)
    assert (outcome["resourceType"], outcome["issue"][0]["code"]) == ("OperationOutcome", code)
