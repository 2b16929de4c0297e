import pytest
from django.db.models import F
from django.utils import timezone

from patients.models import Analysis, Outcome
from patients.services import sessions
from patients.services.queue import broker, jobs, running
from tests.patients.records import upload, work


@pytest.fixture
def sent(monkeypatch):
    ids = []
    monkeypatch.setattr(jobs, "send", lambda analysis_id: ids.append(analysis_id) or True)
    return ids


def go_silent():
    Analysis.objects.update(heartbeat_at=timezone.now() - 2 * jobs.STALE_AFTER)


def test_a_task_delivered_twice_gives_one_result(session):
    running.run(session.latest_id)
    assert Analysis.objects.get().attempts == 1
    assert Outcome.objects.count() == 1


def test_a_silent_attempt_is_taken_over_and_can_no_longer_end_the_job(patient, sent):
    session = upload(patient)
    presumed_dead = jobs.claim(session.latest_id)
    go_silent()
    jobs.sweep()
    assert sent == [session.latest_id]
    work(session)
    jobs.fail(presumed_dead, code="late", message="Too late.")
    assert Analysis.objects.get().status == "done"


def test_a_job_that_keeps_killing_its_worker_is_given_up(patient, sent):
    session = upload(patient)
    for _ in range(jobs.MAX_ATTEMPTS):
        assert jobs.claim(session.latest_id)
        go_silent()
        jobs.sweep()
    assert Analysis.objects.get().error_code == "interrupted"


def test_an_older_request_that_ends_last_does_not_become_current(patient):
    session = upload(patient)
    older = session.latest
    newer = sessions.reanalyse(session, by=None)
    running.run(newer.id)
    running.run(older.id)
    session.refresh_from_db()
    assert session.current == newer


def test_bulk_work_waits_for_uploads(session, patient, sent):
    bulk = sessions.reanalyse(session, by=None, background=True)
    fresh = upload(patient)
    jobs.feed_background()
    assert sent == []
    work(fresh)
    jobs.feed_background()
    assert sent == [bulk.id]


def test_a_stored_file_that_has_changed_is_not_analysed(patient):
    session = upload(patient)
    with session.recordings.get().file.open("ab") as stored:
        stored.write(b"\n")
    assert work(session).latest.error_code == "stored_file_damaged"


def test_a_result_cannot_be_saved_over(session):
    with pytest.raises(TypeError, match="never changes"):
        session.current.outcome.save()


@pytest.mark.parametrize(("in_broker", "resent"), [(5, 0), (3, 2), (0, 5), (None, 0)])
def test_only_as_many_are_sent_again_as_the_broker_lacks(
    patient, sent, monkeypatch, in_broker, resent
):
    ids = [upload(patient).latest_id for _ in range(5)]
    Analysis.objects.update(sent_at=F("created_at") - jobs.STALE_AFTER)
    monkeypatch.setattr(broker, "length", lambda: in_broker)
    jobs.sweep()
    assert sent == ids[:resent]
