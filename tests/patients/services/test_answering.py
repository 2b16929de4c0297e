import uuid

import pytest
from django.core.exceptions import ValidationError

from patients.models import DeviceProfile, Status
from patients.services.answering import answer
from patients.services.errors import Refused
from patients.services.lab.devices import SaveAs
from tests.patients.records import make_user, upload, work


@pytest.fixture
def user(db):
    return make_user("therapist")


@pytest.fixture
def goniometer(patient, data):
    """Gives a session of one real knee recording, which names no side."""
    return lambda name="3Amar.txt": work(
        upload(patient, {"knee.txt": (data / "goniometer" / name).read_bytes()})
    )


def kinds(session):
    return {question["kind"] for question in session.latest.asked["questions"]}


def test_an_answer_leads_to_a_result_on_that_leg(goniometer, user):
    session = goniometer()
    assert "side" in kinds(session)
    answer(session, by=user, files={"knee.txt": {"side": "right", "rate_hz": 1000}})
    legs = work(session).current.outcome.result["legs"]
    assert legs["right"]["cycles"]["used"] > 20
    assert legs["left"]["cycles"]["used"] == 0


@pytest.mark.parametrize(("keep", "status"), [(True, Status.DONE), (False, Status.NEEDS_INPUT)])
def test_the_side_is_remembered_only_on_request(goniometer, user, keep, status):
    said = {"knee.txt": {"side": "right", "rate_hz": 1000}}
    answer(goniometer(), by=user, files=said, save_as={"knee.txt": SaveAs("Knee", keep)})
    assert goniometer().latest.status == status


def test_a_side_does_not_hide_in_a_remembered_column(goniometer, user):
    session = goniometer()
    knee = session.latest.asked["previews"][0]["columns"][-1]["label"]
    said = {"knee.txt": {"rate_hz": 1000, "columns": {knee: "left_knee"}}}
    answer(session, by=user, files=said, save_as={"knee.txt": SaveAs("Knee")})
    assert DeviceProfile.objects.get().answers == {"rate_hz": 1000, "columns": {knee: "knee"}}
    assert kinds(goniometer()) == {"side"}


def test_answers_add_up(goniometer, user):
    session = goniometer()
    answer(session, by=user, files={"knee.txt": {"rate_hz": 1000}})
    answer(work(session), by=user, files={"knee.txt": {"side": "left"}})
    assert work(session).latest.choices["files"] == {"knee.txt": {"rate_hz": 1000, "side": "left"}}


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({}, "at least one answer"),
        ({"files": {"other.txt": {"side": "left"}}}, "no file “other.txt”"),
        ({"files": {"knee.txt": {"side": "both"}}}, "left or right"),
        ({"files": {"knee.txt": {"rate_hz": 0}}}, "sampling rate"),
        ({"files": {"knee.txt": {"signs": {"Nose": 1}}}}, "no column “Nose”"),
        ({"trials": {"knee.txt": " "}}, "name its trial"),
        ({"save_as": {"knee.txt": SaveAs("")}}, "Name the profile"),
        ({"save_as": {"knee.txt": SaveAs("taken")}}, "already the profile"),
    ],
)
def test_bad_answers_change_nothing(goniometer, user, given, message):
    session = goniometer()
    DeviceProfile.objects.create(name="Taken", layout="other")
    with pytest.raises(ValidationError, match=message):
        answer(session, by=user, **given)
    assert session.analyses.count() == DeviceProfile.objects.count() == 1


def test_answers_to_older_questions_are_refused(goniometer, user):
    with pytest.raises(Refused, match="analysed again"):
        answer(goniometer(), by=user, files={"knee.txt": {"side": "left"}}, seen=uuid.uuid4())
