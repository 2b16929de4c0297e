import pytest

from patients.models import Analysis
from tests.patients.records import upload, walk_csv, work

JSON = "application/json"
SIDELESS = walk_csv().replace(b"left_knee", b"knee", 1)
ANSWER = {"files": {"w.csv": {"side": "left"}}}


@pytest.fixture
def asking(patient):
    return work(upload(patient, {"w.csv": SIDELESS}))


def address(session, part=""):
    return f"/api/v1/sessions/{session.id}/{part}"


def test_an_answer_gives_the_score_of_the_named_file_and_is_remembered(writer, asking, session):
    assert writer.get(address(asking)).json()["status"] == "needs_input"
    asked = writer.get(address(asking, "questions/")).json()
    assert [(q["kind"], q["file"], q["column"]) for q in asked["questions"]] == [
        ("side", "w.csv", None)
    ]
    (column,) = (c for c in asked["files"][0]["columns"] if c["column"] == "knee")
    assert max(column["values"]) > 20

    body = ANSWER | {
        "analysis": asked["analysis"],
        "save_as": {"w.csv": {"name": "Rig", "keep_side": True}},
    }
    answered = writer.post(address(asking, "answers/"), body, JSON)
    assert (answered.status_code, answered.json()["status"]) == (202, "queued")
    assert work(asking).current.score == session.current.score
    assert writer.get(address(asking, "questions/")).json()["questions"] == []
    assert writer.post(address(asking, "answers/"), body, JSON).status_code == 409
    assert work(upload(asking.patient, {"next.csv": SIDELESS})).latest.status == "done"


@pytest.mark.parametrize(
    ("body", "field"),
    [
        ({}, "files"),
        ({"file": {}}, "file"),
        ({"files": {"other.csv": {"side": "left"}}}, "files"),
        ({"files": {"w.csv": {"rate": 100}}}, "files.w.csv.rate"),
        ({"files": {"w.csv": {"rate_hz": "inf"}}}, "files"),
        ({"files": {"w.csv": {"side": "both"}}}, "files.w.csv.side"),
        ({"files": {"w.csv": {"columns": {"knee": "left_elbow"}}}}, "files"),
        ({"files": {"w.csv": {"signs": {"knee": 2}}}}, "files"),
        (ANSWER | {"save_as": {"w.csv": "Rig"}}, "save_as.w.csv"),
    ],
)
def test_a_bad_answer_is_refused_by_field(writer, asking, body, field):
    response = writer.post(address(asking, "answers/"), body, JSON)
    assert response.status_code == 400
    assert [name[: len(field)] for name in response.json()["fields"]] == [field]
    assert Analysis.objects.count() == 1
