import hashlib
import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

import analysis
from patients.models import Patient, Session
from tests.patients.calling import PERSON, SWITCHES, rows, send
from tests.patients.records import analysed, make_patient, walk_csv, work

JSON = "application/json"


def test_a_patient_is_added_found_and_edited(writer):
    added = writer.post("/api/v1/patients/", PERSON, JSON)
    assert added.status_code == 201
    assert PERSON.items() <= added.json().items()
    make_patient()
    for query in ("mrn=a-1", "search=angstrom"):
        assert rows(writer, f"/api/v1/patients/?{query}") == [added.json()]

    edited = writer.patch(added["Location"], {"given_name": "Anders", "version": 1}, JSON)
    assert (edited.json()["given_name"], edited.json()["version"]) == ("Anders", 2)
    stale = writer.patch(added["Location"], {"given_name": "Knut", "version": 1}, JSON)
    assert (stale.status_code, stale.json()["code"]) == (409, "stale")
    assert writer.get(added["Location"]).json() == edited.json()


def test_an_edit_takes_what_was_read_but_no_misspelt_key(writer, patient):
    address = f"/api/v1/patients/{patient.id}/"
    read = writer.get(address).json()
    misspelt = writer.patch(address, {"birthdate": "1980-01-01"}, JSON)
    assert (misspelt.status_code, list(misspelt.json()["fields"])) == (400, ["birthdate"])
    edited = writer.patch(address, read | {"birth_date": "1980-01-01"}, JSON)
    assert edited.json()["birth_date"] == "1980-01-01"


@pytest.mark.parametrize(
    "fault",
    [
        {"mrn": "taken"},
        {"mrn": " "},
        {"mrn": 123},
        {"family_name": "a\0b"},
        {"birth_date": "2999-01-01"},
        {"birth_date": "17/05/1970"},
        {"sex": "f"},
        {"first_name": "Anders"},
    ],
)
def test_a_bad_patient_is_refused_by_field(writer, fault):
    make_patient(mrn="TAKEN")
    response = writer.post("/api/v1/patients/", PERSON | fault, JSON)
    assert (response.status_code, list(response.json()["fields"])) == (400, list(fault))
    assert Patient.objects.count() == 1


def test_an_upload_gives_the_same_result_as_the_library(writer, patient, tmp_path):
    files = [("first.csv", walk_csv()), ("second.csv", walk_csv(seed=2))]
    response = send(writer, patient, files, condition="Barefoot")
    queued, address = response.json(), response["Location"]
    assert response.status_code == 201
    assert (queued["status"], queued["gis"], queued["error"]) == ("queued", None, None)
    assert [file["sha256"] for file in queued["files"]] == [
        hashlib.sha256(content).hexdigest() for _, content in files
    ]
    early = writer.get(address + "result/")
    assert (early.status_code, early.json()["code"]) == (409, "no_result")

    work(Session.objects.get())
    for name, content in files:
        (tmp_path / name).write_bytes(content)
    expected = analysis.analyze([tmp_path / name for name, _ in files])
    result = writer.get(address + "result/")
    assert result.json() == json.loads(json.dumps(expected))
    assert result["Review-Status"] == "preliminary"
    done = writer.get(address).json()
    assert (done["status"], done["gis"]["score"]) == ("done", expected["gis"]["score"])


@pytest.mark.parametrize(
    "fault",
    [
        {"date": "2999-01-01"},
        {"date": ""},
        {"patient": "0" * 32},
        {"files": "walk.csv"},
        {"side": "left"},
    ],
)
def test_a_bad_upload_is_refused_by_field(writer, patient, fault):
    part = SimpleUploadedFile("walk.csv", walk_csv())
    body = {"patient": patient.id, "date": "2024-03-01", "files": part} | fault
    response = writer.post("/api/v1/sessions/", body)
    assert response.status_code == 400
    assert [name.split(".")[0] for name in response.json()["fields"]] == list(fault)
    assert not Session.objects.exists()


def test_an_upload_as_json_is_told_which_format_to_use(writer, patient):
    response = writer.post("/api/v1/sessions/", {"patient": patient.id}, JSON)
    assert (response.status_code, response.json()["code"]) == (415, "unsupported_media_type")
    assert "multipart/form-data" in response.json()["message"]


def test_an_unreadable_file_fails_with_its_name_and_has_no_score(writer, patient):
    address = send(writer, patient, [("empty.csv", b"")])["Location"]
    work(Session.objects.get())
    failed = writer.get(address).json()
    assert (failed["status"], failed["gis"]) == ("failed", None)
    assert "empty.csv" in failed["error"]
    assert failed["error"] in writer.get(address + "result/").json()["message"]
    assert rows(writer, "/api/v1/scores/") == []
    assert [row["id"] for row in rows(writer, "/api/v1/sessions/?status=failed")] == [failed["id"]]
    assert rows(writer, "/api/v1/sessions/?status=done") == []


def test_the_same_file_for_another_patient_is_pointed_out(writer, patient):
    first = send(writer, patient).json()
    assert first["duplicates"] == []
    assert send(writer, make_patient()).json()["duplicates"] == [first["id"]]


def test_earlier_analyses_stay_readable(writer, session):
    address, first = f"/api/v1/sessions/{session.id}/", str(session.current_id)
    assert writer.post(address + "analyses/", {"reference": "x"}, JSON).status_code == 400
    again = writer.post(address + "analyses/")
    assert writer.get(again.json()["url"]).json() == again.json()
    assert (again.status_code, again.json()["review_status"]) == (202, None)
    waiting = writer.get(address).json()
    assert (waiting["status"], waiting["gis"]["score"]) == ("queued", session.current.score)

    work(session)
    listed = [(row["id"], row["review_status"]) for row in rows(writer, address + "analyses/")]
    assert listed == [(again.json()["id"], "preliminary"), (first, "superseded")]
    earlier = writer.get(f"/api/v1/analyses/{first}/result/")
    assert (earlier.json()["schema"], earlier["Review-Status"]) == (1, "superseded")


def test_a_score_says_what_the_result_says(reader, session):
    result = session.current.outcome.result
    (row,) = rows(reader, "/api/v1/scores/")
    assert row["session"] == str(session.id)
    assert (row["mrn"], row["review_status"]) == (session.patient.mrn, "preliminary")
    assert (row["score"], row["complete"]) == (result["gis"]["score"], True)
    assert (row["basis"], row["references"]) == (result["basis"]["text"], result["references"])
    assert row["interval"] == result["intervals"]["score"]
    for side, leg in result["gis"]["legs"].items():
        assert row["legs"][side]["score"] == leg["score"]
        for name, system in leg["systems"].items():
            assert row["legs"][side]["systems"][name]["score"] == system["score"]


def test_a_partial_score_says_so_and_can_be_filtered_out(reader, session):
    partial = analysed(session.patient, {"w.csv": walk_csv(signals=SWITCHES)})
    (row,) = rows(reader, "/api/v1/scores/?complete=false")
    assert (row["session"], row["complete"]) == (str(partial.id), False)
    assert row["legs"]["left"]["systems"]["joint_kinematics"]["score"] is None
    assert [r["session"] for r in rows(reader, "/api/v1/scores/?complete=true")] == [
        str(session.id)
    ]
    assert len(rows(reader, "/api/v1/scores/")) == 2
