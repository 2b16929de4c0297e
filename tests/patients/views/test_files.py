"""Files that are repeated, added or left out."""

from django.core.files.base import ContentFile
from django.urls import reverse

from patients.services import sessions
from tests.patients.records import analysed, make_patient, upload, walk_csv, work
from tests.patients.submitting import fields


def text(client, record):
    return " ".join(client.get(record.get_absolute_url()).text.split())


def test_a_file_twice_in_a_session_counts_once_and_says_so(therapist, patient, session):
    twice = analysed(patient, {"a.csv": walk_csv(), "b.csv": walk_csv()})
    assert "The same as a.csv" in text(therapist, twice)
    assert twice.current.outcome.result["legs"] == session.current.outcome.result["legs"]
    assert "a.csv, b.csv are also in this patient's" in text(therapist, twice)


def test_another_patients_copy_is_named_as_it_is_here_until_it_is_left_out(therapist, session):
    other = analysed(make_patient(), {"Smith.csv": walk_csv(), "own.csv": walk_csv("healthy")})
    assert "w.csv is also filed under another patient" in text(therapist, session.current)
    assert "Smith" not in text(therapist, session)
    copy = other.recordings.first()
    sessions.leave_out(other, by=therapist.user, recording_ids=[str(copy.id)])
    assert "Check the patient" in text(therapist, other.current)
    work(other)
    assert "Check the patient" not in text(therapist, session) + text(therapist, other)
    assert "Left out of this report:</strong> Smith.csv" in text(therapist, other.current)


def test_empty_files_are_not_each_others_copies(therapist, patient):
    upload(make_patient(), {"a.csv": b""})
    assert "Check the patient" not in text(therapist, upload(patient, {"a.csv": b""}))


def test_paperwork_in_every_folder_is_no_wrong_patient(therapist, patient):
    readme = {"lab.txt": b"Exported by the gait lab.\n"}
    work(upload(make_patient(), readme | {"a.csv": walk_csv("crouch")}))
    session = work(upload(patient, readme | {"a.csv": walk_csv("healthy")}))
    assert "Check the patient" not in text(therapist, session.current)
    again = work(upload(patient, readme | {"a.csv": walk_csv("crouch")}))
    assert "Check the patient.</strong> a.csv is" in text(therapist, again.current)


def test_a_file_added_meanwhile_is_not_left_out(therapist, session):
    sent = fields(therapist.get(session.get_absolute_url()))
    added = ContentFile(walk_csv("healthy"), "new.csv")
    sessions.add_files(session, by=therapist.user, files=[added])
    therapist.post(reverse("session-files", args=[session.id]), sent)
    assert work(session).latest.choices["left_out"] == []
