import datetime
from pathlib import Path

import pytest
from django.core.exceptions import ValidationError

from patients.models import AuditEntry, Progress, Session
from patients.services import filing, recordings, sessions, signatures, signing
from patients.services.errors import Refused, StaleEdit
from patients.services.queue import jobs, running
from tests.patients.records import analysed, make_patient, make_user, upload, walk_csv, work


@pytest.fixture
def by(db):
    return make_user("clinician")


@pytest.fixture
def other(db):
    return make_patient(sex="male", birth_date=datetime.date(2000, 1, 1))


def moves():
    entries = AuditEntry.objects.filter(what__contains="moved")
    return set(entries.values_list("what", "patient_id"))


def test_a_moved_session_is_scored_again_for_its_new_patient(session, by, other):
    moved = filing.move(session, by=by, to=other)
    assert (moved.id, moved.patient, moved.current) == (session.id, other, None)
    assert moved.updated_at > session.updated_at
    made = work(moved).current.outcome.provenance
    assert (made["sex"], made["age_years"]) == ("male", 24)
    assert moves() == {
        ("session moved to another patient", session.patient_id),
        ("session moved from another patient", other.id),
    }


def test_an_analysis_begun_before_a_move_never_becomes_the_result(patient, by, other, monkeypatch):
    session, succeed = upload(patient), jobs.succeed

    def moved_meanwhile(analysis, outcome):
        filing.move(session, by=by, to=other)
        succeed(analysis, outcome)

    monkeypatch.setattr(jobs, "succeed", moved_meanwhile)
    running.run(session.latest_id)
    session.refresh_from_db()
    assert session.current is None


def test_a_signed_session_stays_in_error_and_is_filed_again(patient, by, other):
    session = upload(patient, {"note.txt": b"Hello", "w.csv": walk_csv()}, condition="Shoes")
    sessions.leave_out(session, by=by, recording_ids=[str(session.recordings.first().id)])
    signature = signing.sign(work(session).current, by=by, interpretation="A stiff knee.")

    copy = work(filing.move(session, by=by, to=other))
    session.refresh_from_db()
    assert (session.patient, session.review_status) == (patient, "entered-in-error")
    assert list(signatures.of(session)) == [signature]
    assert (copy.patient, copy.review_status, copy.condition) == (other, "preliminary", "Shoes")
    assert not signatures.of(copy)
    assert not recordings.duplicates(session)
    assert not recordings.duplicates(copy)
    assert [file["name"] for file in copy.current.outcome.provenance["files"]] == ["w.csv"]
    for old, new in zip(session.recordings.all(), copy.recordings.all(), strict=True):
        assert (old.name, old.sha256) == (new.name, new.sha256)
        assert old.file.name != new.file.name, "Erasing one patient would take the other's file."
    assert {patient_id for _, patient_id in moves()} == {patient.id, other.id}


def test_a_signed_session_whose_recording_is_damaged_stays_as_it_is(session, by, other):
    signing.sign(session.current, by=by, interpretation="A stiff knee.")
    Path(session.recordings.get().file.path).write_bytes(b"Damaged")
    with pytest.raises(Refused, match="restore it from a backup"):
        filing.move(session, by=by, to=other)
    assert Session.objects.get().review_status == "final"


@pytest.mark.parametrize(
    ("fields", "message"),
    [({"birth_date": datetime.date(2024, 6, 1)}, "born after"), ({"simulated": True}, "simulated")],
)
def test_an_impossible_move_is_refused(patient, by, fields, message):
    with pytest.raises(Refused, match=message):
        filing.move(upload(patient), by=by, to=make_patient(**fields))
    assert Session.objects.get().patient == patient


def test_a_move_on_a_stale_page_is_refused(patient, by, other):
    session = upload(patient)
    filing.move(session, by=by, to=other, version=1)
    with pytest.raises(StaleEdit):
        filing.move(session, by=by, to=make_patient(), version=1)


def test_withdrawing_needs_a_reason_and_restoring_brings_the_signature_back(session, by):
    signing.sign(session.current, by=by, interpretation="A stiff knee.")
    with pytest.raises(ValidationError):
        filing.withdraw(session, by=by, reason=" ")
    withdrawn = filing.withdraw(session, by=by, reason="A test walk.")
    assert signatures.in_force(withdrawn) is None
    restored = filing.restore(session, by=by)
    assert (restored.review_status, restored.withdrawal_reason) == ("final", "")
    assert session.updated_at < withdrawn.updated_at < restored.updated_at
    assert session.history.filter(withdrawal_reason="A test walk.").exists()


def test_a_date_edited_while_withdrawn_is_not_restored_as_signed(session, by):
    signing.sign(session.current, by=by, interpretation="A stiff knee.")
    version = filing.withdraw(session, by=by, reason="Wrong date.").version
    assert sessions.edit(session, by=by, version=version, date=datetime.date(2024, 3, 2)).withdrawn
    assert filing.restore(session, by=by).review_status == "preliminary"


def test_a_therapist_cannot_undo_a_clinicians_signature(session, by, other):
    signing.sign(session.current, by=by, interpretation="A stiff knee.")
    therapist = make_user("therapist")
    with pytest.raises(Refused, match="Only a clinician"):
        filing.withdraw(session, by=therapist, reason="A test.")
    with pytest.raises(Refused, match="Only a clinician"):
        filing.move(session, by=therapist, to=other)


def test_no_change_is_told_against_a_session_that_has_gone(patient, session, by, other):
    later = analysed(patient, date=datetime.date(2024, 9, 1))
    filing.withdraw(session, by=by, reason="A test.")
    assert not Progress.objects.exists()
    filing.restore(session, by=by)
    assert Progress.objects.get().session == later
    filing.move(session, by=by, to=other)
    assert not Progress.objects.exists()
