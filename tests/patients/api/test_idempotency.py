from pathlib import Path

import pytest

from patients.models import Analysis, Patient, Receipt, Session
from tests.patients.calling import PERSON, bearing, caller, send, together
from tests.patients.records import make_patient, walk_csv

KEY = {"Idempotency-Key": "visit 17"}


def test_a_retry_gives_the_first_session_again(writer, patient):
    first, second = (send(writer, patient, headers=KEY) for _ in range(2))
    assert (second.status_code, second.json()) == (201, first.json())
    assert ("Idempotent-Replayed" in first, second["Idempotent-Replayed"]) == (False, "true")
    assert Session.objects.count() == Analysis.objects.count() == 1


def test_a_key_is_refused_for_anything_else(writer, patient):
    send(writer, patient, headers=KEY)
    for response in (
        send(writer, patient, [("walk.csv", walk_csv(seed=2))], headers=KEY),
        send(writer, patient, [("other.csv", walk_csv())], headers=KEY),
        send(writer, patient, headers=KEY, date="2024-03-02"),
        send(writer, make_patient(), headers=KEY),
        writer.post("/api/v1/patients/", PERSON, headers=KEY),
    ):
        assert (response.status_code, response.json()["code"]) == (422, "idempotency_key_reused")
    assert Session.objects.count() == 1


def test_a_refused_request_does_not_use_up_its_key(writer, patient):
    assert send(writer, patient, headers=KEY, date="2999-01-01").status_code == 400
    assert send(writer, patient, headers=KEY).status_code == 201


def test_two_systems_can_choose_the_same_key(writer, patient):
    for client in (writer, caller("clinician")):
        send(client, patient, headers=KEY)
    assert Session.objects.count() == 2


def test_receipts_go_with_their_patient(writer):
    writer.post("/api/v1/patients/", PERSON, headers={"Idempotency-Key": "the patient"})
    send(writer, Patient.objects.get(), headers=KEY)
    assert Receipt.objects.count() == 2
    Patient.objects.get().delete()
    assert not Receipt.objects.exists()


@pytest.mark.django_db(transaction=True)
def test_concurrent_retries_store_one_record_and_no_spare_file(settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path
    secret = caller("therapist").secret
    headers = {"Idempotency-Key": "the patient"}
    added = together(lambda: bearing(secret).post("/api/v1/patients/", PERSON, headers=headers), 6)
    patient = Patient.objects.get()
    sent = together(lambda: send(bearing(secret), patient, headers=KEY), 6)
    for responses, record in ((added, patient), (sent, Session.objects.get())):
        assert {(r.status_code, r.json().get("id")) for r in responses} == {(201, str(record.id))}
        assert sum("Idempotent-Replayed" not in response for response in responses) == 1
    assert len([path for path in Path(tmp_path).rglob("*") if path.is_file()]) == 1
