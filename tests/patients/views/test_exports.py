import csv
import datetime
import io

import pandas as pd
import pytest
from django.urls import reverse
from pytest_django.asserts import assertContains

from patients.models import AuditEntry, Session
from patients.services import filing
from patients.services.follow_up import interventions, score_export
from tests.patients.courses import SWITCHES, ago, visit
from tests.patients.records import analysed, make_patient


def download(client, patient=None, **form):
    url = reverse("patient-scores", args=[patient.id]) if patient else reverse("cohort-scores")
    return b"".join(client.post(url, form).streaming_content)


def rows(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"), newline="")))


def test_a_patients_file_holds_their_results_and_leaves_the_unmeasured_blank(clinician):
    patient = make_patient(family_name="Wójcik")
    partial, whole = visit(patient, 10, 0.3, signals=SWITCHES), visit(patient, 40, 0.9)
    filing.withdraw(visit(patient, 5, 0.3), by=clinician.user, reason="A test")
    visit(make_patient(), 5, 0.3)
    content = download(clinician, patient)
    table, result = pd.read_csv(io.BytesIO(content)), whole.current.outcome.result
    assert table.family_name.tolist() == ["Wójcik"] * 2
    assert table.gis.tolist() == pytest.approx([whole.current.score, partial.current.score])
    assert table[["gis_complete", "series", "day"]].to_numpy().tolist() == [[1, 1, 0], [0, 2, 30]]
    for side, leg in result["legs"].items():
        exported = {name: table[f"{side}_{name}"][0] for name in leg["parameters"]}
        assert exported == pytest.approx(leg["parameters"])
    assert [table.gis_low[0], table.gis_high[0]] == pytest.approx(result["intervals"]["score"])
    blank = ("left_k5", "left_k5_low", "left_joint_kinematics", "left_joint_kinematics_complete")
    assert {rows(content)[1][name] for name in blank} == {""}
    assert [e.patient_id for e in AuditEntry.objects.filter(action="exported")] == [patient.id]


def test_a_de_identified_file_names_nobody(clinician, monkeypatch):
    monkeypatch.setattr(score_export, "BATCH", 1)
    old = make_patient(birth_date=datetime.date(1921, 2, 3))
    seen = [
        visit(old, 40, 0.9, condition="With Testgiven's son"),
        visit(old, 10, 0.3, condition="barefoot"),
        visit(make_patient(), 10, 0.3),
    ]
    content = download(clinician, de_identified="on")
    for session in seen:
        patient = session.patient
        private = [patient.mrn, patient.family_name, patient.given_name, patient.birth_date]
        for value in [*private, patient.id, session.id, session.current_id, session.date, "w.csv"]:
            assert str(value) not in content.decode()
    theirs = [row for row in rows(content) if row["age"] == "90"]
    assert [(row["condition"], row["day"]) for row in theirs] == [
        ("Other", "0"),
        ("Barefoot", "30"),
    ]
    assert theirs[0]["subject"] == theirs[1]["subject"]
    assert {row["subject"] for row in rows(content)} == {"1", "2"}


def test_no_cell_is_a_formula_with_either_separator(therapist):
    patient = make_patient(family_name="=1+1", given_name="a;@b", mrn="-7")
    visit(patient, 1, 0.9, condition=" +2\n=3")
    content = download(therapist, patient)
    [row] = rows(content)
    assert [row[name] for name in ("family_name", "mrn", "condition")] == [
        "'=1+1",
        "'-7",
        "' +2\n'=3",
    ]
    cells = [c for line in csv.reader(io.StringIO(content.decode()), delimiter=";") for c in line]
    assert not [cell for cell in cells if cell.lstrip().startswith(("=", "+", "-", "@"))]


def test_each_filter_narrows_the_cohort(clinician):
    born = datetime.date(1980, 3, 1)
    woman, man = make_patient(birth_date=born), make_patient(birth_date=born, sex="male")
    eve = analysed(woman, date=datetime.date(2020, 2, 29), condition="Cane")
    birthday = analysed(man, date=datetime.date(2020, 3, 1))
    partial = visit(man, 1, 0.3, signals=SWITCHES)
    interventions.add(woman, by=None, kind="surgery", date=ago(5))
    Session.objects.filter(pk=birthday.pk).update(is_control=True, review_status="final")
    for form, expected in [
        ({"oldest": 39}, [eve]),
        ({"youngest": 40, "oldest": 40}, [birthday]),
        ({"since": "2020-03-01", "until": "2020-03-01"}, [birthday]),
        ({"sex": "male"}, [birthday, partial]),
        ({"condition": "cane"}, [eve]),
        ({"intervention": "surgery"}, [eve]),
        ({"group": "patients"}, [eve, partial]),
        ({"signed": "on"}, [birthday]),
        ({"complete": "on"}, [eve, birthday]),
    ]:
        found = {row["session_id"] for row in rows(download(clinician, **form))}
        assert found == {str(session.id) for session in expected}, form
    assertContains(clinician.post(reverse("cohort-scores"), {"oldest": 0}), "nothing to export")
