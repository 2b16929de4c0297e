import datetime

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from patients.models import Analysis, Batch, DeviceProfile, ReviewStatus, Session, Status
from patients.services import sessions
from patients.services.custody import erasure
from patients.services.errors import Refused
from patients.services.follow_up import worklist
from patients.services.lab import bulk, lab_references, lab_rules
from patients.services.queue import jobs, running
from tests.patients.pages import words
from tests.patients.records import analysed, copies, make_patient, make_user, upload, work
from tests.patients.rule_files import SWING_ONLY


@pytest.fixture
def user(db):
    return make_user("clinician")


@pytest.fixture
def three(patient):
    """Oldest first; the last two share a day."""
    return [analysed(patient, date=datetime.date(2024, month, 1)) for month in (1, 2, 2)]


def run_through(batch):
    """The ids of the sessions that it re-analysed, in order."""
    for _ in range(20):
        bulk.advance()
        for analysis in batch.analyses.filter(status=Status.QUEUED):
            running.run(analysis.id)
    batch.refresh_from_db()
    assert batch.state != Batch.State.RUNNING
    return list(batch.analyses.order_by("created_at").values_list("session_id", flat=True))


def test_each_session_is_done_once_newest_first_and_old_results_stay(three, user):
    batch = bulk.start(by=user, only_outdated=False)
    done = run_through(batch)
    assert sorted(done) == sorted(session.id for session in three)
    assert done[-1] == three[0].id
    assert (batch.seen, bulk.tally(batch).done) == (3, 3)
    assert Analysis.objects.filter(status=Status.DONE).count() == 6
    assert list(worklist.QUEUES["review"].sessions()) == three[::-1]


@pytest.mark.parametrize("month", [1, 2, 3])
def test_erasing_the_session_that_it_stands_at_leaves_no_trace_and_skips_none(three, user, month):
    leaving = make_patient()
    erased = analysed(leaving, date=datetime.date(2024, month, 1))
    batch = bulk.start(by=user, only_outdated=False)
    for _ in range(4):
        bulk.advance()
        for analysis in batch.analyses.filter(status=Status.QUEUED).exclude(session=erased):
            running.run(analysis.id)
    assert Batch.objects.get().at_id == erased.id
    erasure.erase(leaving, by=user, mrn=leaving.mrn)
    places = [(None, None), *((session.date, session.id) for session in three)]
    assert Batch.objects.values_list("at_date", "at_id").get() in places
    assert sorted(run_through(batch)) == sorted(session.id for session in three)


def test_dates_narrow_it(three, user):
    batch = bulk.start(by=user, only_outdated=False, until=datetime.date(2024, 1, 1))
    assert run_through(batch) == [three[0].id]
    with pytest.raises(Refused, match="nothing to re-analyse"):
        bulk.start(by=user, since=datetime.date(2024, 2, 2))


def test_only_what_other_rules_or_references_made_is_outdated(session, user):
    def redone(**asked):
        return run_through(bulk.start(by=user, **asked)) == [session.id]

    assert not redone()
    own = lab_rules.load("joint_kinematics", SWING_ONLY, by=user, file_name="k.toml")
    lab_rules.put_in_use(own, by=user)
    assert [redone(), redone()] == [True, False]
    layout = session.current.outcome.provenance["layouts"][0]["layout"]
    profile = DeviceProfile.objects.create(name="Ours", layout=layout)
    lab_references.set_default(profile, by=user, key="rosati-2017")
    assert [redone(), redone()] == [True, False]
    assert [redone(reference="mocap-adults"), redone(), redone(reference="")] == [True, False, True]


def test_a_signed_report_is_left_unless_it_is_asked_for(session, user):
    Session.objects.update(review_status=ReviewStatus.FINAL)
    batch = bulk.start(by=user, only_outdated=False)
    assert (run_through(batch), batch.skipped) == ([], {"signed": 1})
    assert Session.objects.get().current == session.current
    run_through(bulk.start(by=user, only_outdated=False, include_signed=True))
    assert Session.objects.get().review_status == ReviewStatus.PRELIMINARY


def test_a_session_that_someone_is_working_on_is_left(session, user):
    theirs = sessions.reanalyse(session, by=user)
    batch = bulk.start(by=user, only_outdated=False)
    assert (run_through(batch), batch.skipped) == ([], {"busy": 1})
    assert Session.objects.get().latest == theirs


def test_a_failure_is_listed_and_the_session_keeps_its_result(session, clinician):
    with session.recordings.get().file.open("ab") as stored:
        stored.write(b"\n")
    batch = bulk.start(by=clinician.user, only_outdated=False)
    run_through(batch)
    assert bulk.failures(batch).get().error in words(clinician, batch.get_absolute_url())
    assert Session.objects.get().latest == session.current
    assert not worklist.QUEUES["failed"].sessions().exists()


def test_one_is_queued_at_a_time_and_it_waits_for_uploads(three, patient, user, monkeypatch):
    sent = []
    monkeypatch.setattr(jobs, "send", sent.append)
    batch = bulk.start(by=user, only_outdated=False)
    fresh = upload(patient)
    for _ in range(3):
        bulk.advance()
        jobs.feed_background()
    assert (batch.analyses.count(), sent) == (1, [])
    work(fresh)
    jobs.feed_background()
    assert sent == [batch.analyses.get().id]


def test_starting_does_no_work_for_each_session(session, user):
    copies(session, 30)
    with CaptureQueriesContext(connection) as queries:
        assert bulk.start(by=user).total == 31
    assert len(queries) < 12
    with pytest.raises(Refused, match="under way"):
        bulk.start(by=user)


def test_it_is_started_followed_and_cancelled_in_the_browser(three, clinician, therapist):
    assert therapist.get(reverse("batches")).status_code == 403
    clinician.post(reverse("batches"), {"reference": "keep"})
    batch = Batch.objects.get()
    bulk.advance()
    clinician.post(reverse("batch-cancel", args=[batch.id]))
    status = reverse("batch-status", args=[batch.id])
    assert clinician.get(status).json()["active"]
    assert len(run_through(batch)) == 1
    ended = clinician.get(status).json()
    assert not ended["active"]
    assert "Cancelled: 1 of 3 sessions" in ended["html"]
