"""Erasure, judged by searching every table and the store, so that a new model is covered too."""

import json
from pathlib import Path

import pytest
from django.contrib.sessions.models import Session as Login
from django.db import connection

from patients.models import Analysis, Patient, Recording
from patients.services import filing, patients, signing
from patients.services.queue import running
from tests.patients.calling import caller, send
from tests.patients.clinic import make_clinic
from tests.patients.logins import is_in, trail
from tests.patients.records import make_patient, upload, walk_csv

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture(autouse=True)
def folder(settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path
    return tmp_path


def tables():
    """Each one's rows as text, with ids written alike on both databases."""
    found = {"logins": json.dumps([login.get_decoded() for login in Login.objects.all()])}
    with connection.cursor() as cursor:
        for table in connection.introspection.table_names():
            cursor.execute(f'SELECT * FROM "{table}"')
            found[table] = repr(cursor.fetchall())
    return {table: text.lower().replace("-", "") for table, text in found.items()}


def holding(*traces):
    return {table for table, text in tables().items() if any(trace in text for trace in traces)}


def ids_of(patient):
    paths = ["", "interventions__", "sessions__", "sessions__recordings__", "sessions__analyses__"]
    own = Patient.objects.filter(pk=patient.pk)
    return {id.hex for path in paths for id in own.values_list(f"{path}id", flat=True)}


def erase(client, patient, mrn):
    return client.post(f"/admin/records/{patient.id}/erase/", {"mrn": mrn}, follow=True)


def test_nothing_of_the_patient_is_left_and_nothing_else_is_lost(client_as, therapist, folder):
    clinic, other, both = make_clinic(), make_patient(), client_as("clinician", "administrator")
    patient = clinic.patient
    signing.sign(
        Analysis.objects.get(current_of=clinic.session),
        by=clinic.signer,
        interpretation="Quillon, amended.",
    )
    patients.edit(patient, by=both.user, version=1, family_name="Quillon-Married")
    filing.move(upload(other, notes="It is Quillon's."), by=both.user, to=patient)
    moved_out = filing.move(upload(patient), by=both.user, to=other)
    sent = send(caller("therapist"), patient, headers={"Idempotency-Key": "one"})
    assert sent.status_code == 201
    for client in (therapist, both):
        client.post("/patients/search/", {"query": "quillo"})
    ids = ids_of(patient)
    assert {"logins", "patients_historicalpatient", "patients_outcome"} <= holding("quillo")
    assert {"patients_receipt", "patients_progress", "patients_signature"} <= holding(*ids)

    assert "record is erased" in erase(both, patient, " quillon-7").text

    assert holding("quillo") == set()
    assert holding(*ids) == {"patients_auditentry"}
    assert trail(patient_id=patient.id, user=both.user)[-1] == ("erased", "patient")
    assert "of an erased patient" in both.get(f"/admin/audit/?patient={patient.id}").text
    kept = Recording.objects.get(session=moved_out)
    assert [path for path in folder.rglob("*") if path.is_file()] == [Path(kept.file.path)]
    assert kept.file.read() == walk_csv()
    assert therapist.get(f"/patients/{other.id}/history/").status_code == 200
    assert is_in(therapist)
    if connection.vendor == "sqlite":
        database = Path(connection.settings_dict["NAME"])
        for file in database.parent.glob(f"{database.name}*"):
            assert b"quillo" not in file.read_bytes().lower(), file


def test_it_takes_the_patients_own_number(administrator, patient):
    session = upload(patient)
    page = erase(administrator, patient, make_patient().mrn)
    assert "not this patient&#x27;s record number" in page.text
    assert session.recordings.get().file.read() == walk_csv()
    assert trail(action="erased") == []


def test_an_analysis_under_way_leaves_nothing_behind(administrator, patient, monkeypatch):
    session = upload(patient)
    succeed = running.jobs.succeed

    def erase_first(analysis, outcome):
        erase(administrator, patient, patient.mrn)
        succeed(analysis, outcome)

    monkeypatch.setattr(running.jobs, "succeed", erase_first)
    running.run(session.analyses.get().id)
    assert holding(patient.id.hex, session.id.hex) == {"patients_auditentry"}
