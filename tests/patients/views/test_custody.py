import hashlib
import io
import json
import zipfile
from fnmatch import filter as matching
from pathlib import Path

from patients.services import filing
from tests.patients.clinic import make_clinic
from tests.patients.records import make_patient, upload, walk_csv


def exported(client, patient):
    response = client.get(f"/patients/{patient.id}/record/")
    assert patient.family_name not in response["Content-Disposition"]
    with zipfile.ZipFile(io.BytesIO(response.getvalue())) as zipped:
        return {name: zipped.read(name) for name in zipped.namelist()}


def test_the_export_holds_the_whole_record_and_no_one_elses(administrator):
    clinic = make_clinic()
    upload(make_patient(family_name="Otherfamily"), notes="Otherfamily")
    files = exported(administrator, clinic.patient)

    def one(pattern):
        (name,) = matching(files, pattern)
        return json.loads(files[name]) if name.endswith(".json") else files[name]

    assert one("patient.json")["mrn"] == "QUILLON-7"
    assert one("interventions.json")[0]["description"] == "Quillon's knee"
    assert one("history.json")[-1]["what"] == "Patient added"
    assert one("audit.json")[-1]["user"] == administrator.user.username
    assert one("sessions/2024-01-05_*/session.json")["notes"] == "Quillon came by bus."
    latest = "sessions/2024-03-01_*"
    assert one(f"{latest}/recordings/1_Quillon walk.csv") == walk_csv(seed=2)
    assert one(f"{latest}/analyses/*")["result"] == clinic.session.current.outcome.result
    assert one(f"{latest}/signed/*.json")["interpretation"] == "Quillon walks stiffly."
    assert hashlib.sha256(one(f"{latest}/signed/*.pdf")).hexdigest() == clinic.signature.sha256
    assert "PROBLEMS.txt" not in files
    assert not any(b"Otherfamily" in content for content in files.values())


def test_the_export_says_which_files_are_lost_or_damaged(clinician, patient):
    session = upload(patient, {"lost.csv": b"1", "damaged.csv": b"2", "..\\a:b.csv": b"3"})
    lost, damaged, _ = (Path(each.file.path) for each in session.recordings.all())
    lost.unlink()
    damaged.write_bytes(b"other")
    files = exported(clinician, patient)
    assert "lost.csv is missing" in files["PROBLEMS.txt"].decode()
    assert "damaged.csv is not the file" in files["PROBLEMS.txt"].decode()
    assert [files[name] for name in matching(files, "*/recordings/3_.._a_b.csv")] == [b"3"]


def changes(client, patient):
    return client.get(f"/patients/{patient.id}/history/").context["changes"]


def test_history_says_who_changed_what(therapist, patient):
    fields = {"mrn": patient.mrn, "family_name": "<b>New", "birth_date": "1970-05-17"}
    therapist.post(f"/patients/{patient.id}/edit/", fields | {"sex": "other", "version": 1})
    newest, first = changes(therapist, patient)
    assert (newest.by, newest.what, first.what) == (
        therapist.user,
        "Patient changed",
        "Patient added",
    )
    assert newest.differences == [
        ("Family name", "Testfamily", "<b>New"),
        ("Given name", "Testgiven", "–"),
        ("Sex", "Female", "Other"),
    ]
    assert "<b>New" not in therapist.get(f"/patients/{patient.id}/history/").text


def test_history_follows_a_moved_session_only_while_it_is_here(therapist, patient):
    other = make_patient()
    session = filing.move(upload(patient), by=therapist.user, to=other)
    filing.withdraw(session, by=therapist.user, reason="A test walk")
    assert [change.what for change in changes(therapist, patient)[:-1]] == [
        "Session of 1 Mar 2024 moved to another patient",
        "Session of 1 Mar 2024 added",
    ]
    assert [change.what for change in changes(therapist, other)[:-1]] == [
        "Session of 1 Mar 2024 changed",
        "Session of 1 Mar 2024 moved from another patient",
    ]
