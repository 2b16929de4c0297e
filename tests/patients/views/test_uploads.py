import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from pytest_django.asserts import assertContains, assertRedirects

from patients.models import Session
from tests.patients.records import make_patient, upload, walk_csv, work


def send(client, patient, files, **fields):
    data = {"date": "2024-03-01", "files": [SimpleUploadedFile(*file) for file in files]} | fields
    return client.post(reverse("upload", args=[patient.id]), data)


def test_an_upload_is_followed_to_its_report(therapist, patient):
    progress = send(therapist, patient, [("walk.csv", walk_csv())]).url
    session = Session.objects.get()
    status = reverse("session-status", args=[session.id])
    assertContains(therapist.get(progress), "Analysing the walk")
    assert therapist.get(status).json() == {"status": "queued"}
    work(session)
    assert therapist.get(status).json() == {"status": "done"}
    assertRedirects(therapist.get(progress), session.current.get_absolute_url())


@pytest.mark.parametrize(
    ("files", "date", "message"),
    [
        ([], "2024-03-01", "Choose at least one recording."),
        ([("w.csv", b"x")], "2999-01-01", "in the future"),
        ([("w.csv", b"x")], "1950-01-01", "before the patient was born"),
    ],
)
def test_a_refused_upload_says_why_and_stores_nothing(therapist, patient, files, date, message):
    assertContains(send(therapist, patient, files, date=date), message)
    assert not Session.objects.exists()


def test_a_failure_names_the_file_and_the_rest_can_be_analysed_without_it(therapist, patient):
    session = work(upload(patient, {"walk.csv": walk_csv(), "blank.csv": b""}))
    assert session.latest.status == "failed"
    assert "blank.csv" in session.latest.error
    assertContains(therapist.get(session.get_absolute_url()), "Try again")

    good = session.recordings.get(name="walk.csv")
    therapist.post(reverse("session-files", args=[session.id]), {"use": [good.id]})
    assert work(session).current.complete
    assert session.recordings.count() == 2


def test_a_retry_adds_an_analysis_and_keeps_the_first(therapist, session):
    first = session.current
    therapist.post(reverse("session-reanalyse", args=[session.id]))
    assert work(session).current != first
    assert session.current.outcome.result == first.outcome.result


def test_added_files_complete_a_partial_score(therapist, patient):
    session = work(upload(patient, {"feet.csv": walk_csv(signals=("heel", "forefoot"))}))
    assert not session.current.complete
    knees = SimpleUploadedFile("knees.csv", walk_csv(signals=("knee",)))
    therapist.post(reverse("session-files-add", args=[session.id]), {"files": [knees]})
    assert work(session).current.complete


def test_an_original_comes_back_untouched_and_is_stored_under_another_name(therapist, patient):
    recording = upload(patient, {'Żak "1".csv': b"\xff\r\nraw"}).recordings.get()
    response = therapist.get(reverse("recording", args=[recording.id]))
    assert response.getvalue() == b"\xff\r\nraw"
    assert response["Content-Disposition"] == "attachment; filename*=utf-8''%C5%BBak%20%221%22.csv"
    assert "csv" not in recording.file.name


def test_the_same_file_under_another_patient_is_pointed_out(therapist, patient):
    upload(make_patient())
    assertContains(therapist.get(upload(patient).get_absolute_url()), "Check the patient.")


def test_the_sample_file_can_be_uploaded(therapist, patient):
    sample = therapist.get(reverse("sample", args=["one_sided"])).content
    send(therapist, patient, [("sample.csv", sample)])
    legs = work(Session.objects.get()).current.outcome.result["gis"]["legs"]
    assert legs["left"]["score"] > legs["right"]["score"]
