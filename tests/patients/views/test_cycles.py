import pytest
from django.core.exceptions import ValidationError
from django.core.files.base import ContentFile
from django.urls import reverse

from patients.models import Inspection
from patients.services import answering, reviewing, sessions
from tests.patients.records import analysed, walk_csv, work
from tests.patients.submitting import fields, submit

SAVE = {"do": "save"}
STRETCH = {"do": "exclude", "start_s": 5, "end_s": 8}


def opened(client, session):
    return client.get(reverse("session-cycles", args=[session.id]))


def excluded(session):
    """The reason for each, by cycle id."""
    return work(session).latest.outcome.provenance["excluded_cycles"]


def warnings(session):
    return {warning["code"] for warning in session.latest.outcome.result["warnings"]}


def exclude_one(client, session):
    page = opened(client, session)
    first, *rest = fields(page)["cycle"]
    submit(client, page, SAVE | {"cycle": rest})
    assert list(excluded(session)) == [first]
    return first


def test_a_cycle_is_excluded_and_restored(therapist, session):
    before = session.current.outcome.result
    cycle = exclude_one(therapist, session)
    page = opened(therapist, session)
    submit(therapist, page, SAVE | {"cycle": [*fields(page)["cycle"], cycle]})
    assert work(session).current.outcome.result == before
    assert Inspection.objects.get().analysis == session.latest


def test_a_real_turn_is_explained_and_can_be_restored(therapist, patient, data):
    said = {"files": {"k.txt": {"side": "left", "rate_hz": 1000}}}
    knee = (data / "goniometer" / "1Amar.txt").read_bytes()
    session = analysed(patient, {"k.txt": knee}, choices=said)
    cycle, reason = next(iter(session.current.outcome.provenance["excluded_cycles"].items()))
    page = opened(therapist, session)
    assert reason in page.text
    submit(therapist, page, SAVE | {"cycle": [*fields(page)["cycle"], cycle]})
    assert cycle not in excluded(session)


def test_a_stretch_takes_the_cycles_that_touch_it(therapist, session):
    page = submit(therapist, opened(therapist, session), STRETCH)
    assert session.analyses.count() == 1
    submit(therapist, page, SAVE)
    legs = session.current.outcome.evidence["legs"].values()
    touching = {c["id"] for g in legs for c in g["cycles"] if c["end_s"] > 5 and c["start_s"] < 8}
    assert excluded(session).keys() == touching != set()
    submit(therapist, submit(therapist, opened(therapist, session), {"do": "restore:0"}), SAVE)
    assert excluded(session) == {}


@pytest.mark.parametrize(
    ("start", "end", "message"),
    [(8, 5, "after the start"), (90, 95, "This trial runs from"), ("nan", "", "Enter a number")],
)
def test_a_stretch_that_cannot_be_is_refused(therapist, session, start, end, message):
    sent = {"do": "exclude", "start_s": start, "end_s": end}
    assert message in submit(therapist, opened(therapist, session), sent).text


def test_a_trial_is_excluded_but_not_the_last(therapist, patient):
    session = analysed(patient, {"a.csv": walk_csv(), "b.csv": walk_csv("healthy")})
    page = submit(therapist, opened(therapist, session), SAVE | {"trial": []})
    assert "No cycle would be left" in page.text
    submit(therapist, page, SAVE | {"trial": ["0"]})
    assert {cycle[0] for cycle in excluded(session)} == {"1"}


def test_a_long_walk_is_paged_without_its_file_and_keeps_the_ticks(therapist, patient):
    session = analysed(patient, {"long.csv": walk_csv(duration_s=900)})
    session.recordings.get().file.delete(save=False)
    page = opened(therapist, session)
    assert len(page.content) < 900_000
    first, *rest = fields(page)["cycle"]
    page = submit(therapist, page, {"do": "later", "cycle": rest})
    assert page.context["draft"].start_s == pytest.approx(180)
    submit(therapist, page, SAVE)
    session.refresh_from_db()
    assert session.latest.choices["review"]["excluded_cycles"] == [first]


def test_a_review_of_a_stale_analysis_is_refused(therapist, session):
    page = opened(therapist, session)
    sessions.reanalyse(session, by=None)
    work(session)
    after = submit(therapist, page, SAVE)
    assert "analysed again after you opened it" in therapist.get(after.url).text
    assert session.analyses.count() == 2


def test_a_review_of_unknown_cycles_is_refused(therapist, session):
    review = {"excluded_cycles": ["7-left-1"]}
    with pytest.raises(ValidationError, match="does not have"):
        reviewing.save(session, by=therapist.user, review=review, seen=session.latest_id)


def test_a_review_is_set_aside_when_answers_change_the_cycles(therapist, patient, data):
    said = {"files": {"k.txt": {"side": "left", "rate_hz": 1000}}}
    knee = (data / "goniometer" / "3Amar.txt").read_bytes()
    session = analysed(patient, {"k.txt": knee}, choices=said)
    submit(therapist, submit(therapist, opened(therapist, session), STRETCH), SAVE)
    assert any("review" in reason for reason in excluded(session).values())
    answering.answer(session, by=therapist.user, files={"k.txt": {"rate_hz": 1200}})
    assert not any("review" in reason for reason in excluded(session).values())
    assert "review_set_aside" in warnings(session)
    page = opened(therapist, session)
    assert "Review them again" in page.text
    submit(therapist, page, SAVE)
    assert "review_set_aside" not in warnings(work(session))


def test_a_review_follows_its_trial_as_files_come_and_go(therapist, session):
    cycle = exclude_one(therapist, session)
    other = ContentFile(walk_csv("healthy"), "other.csv")
    sessions.add_files(session, by=therapist.user, files=[other])
    assert list(excluded(session)) == [cycle]
    first = str(session.recordings.first().id)
    sessions.leave_out(session, by=therapist.user, recording_ids=[first])
    assert excluded(session) == {}
    assert "review_set_aside" not in warnings(session)


def test_a_review_is_renumbered_with_its_trial(therapist, patient):
    session = analysed(patient, {"a.csv": walk_csv("healthy"), "b.csv": walk_csv()})
    page = submit(therapist, opened(therapist, session), {"do": "trial:1"})
    cycle, *rest = fields(page)["cycle"]
    submit(therapist, page, SAVE | {"cycle": rest})
    first = str(work(session).recordings.first().id)
    sessions.leave_out(session, by=therapist.user, recording_ids=[first])
    assert list(excluded(session)) == [f"0{cycle[1:]}"]


def test_a_normalised_table_has_cycles_but_no_chart(therapist, patient, data):
    table = min(path for path in (data / "curves").rglob("*.csv") if path.stem != "subjects")
    page = opened(therapist, analysed(patient, {"curve.csv": table.read_bytes()}))
    assert "no raw signals" in page.text
    assert len(fields(page)["cycle"]) == 2
