import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from pytest_django.asserts import assertContains, assertNotContains

from patients.models import Analysis, AuditEntry
from patients.services import filing, signing
from patients.services.follow_up import interventions
from tests.patients.courses import ago, visit
from tests.patients.records import make_patient, upload, walk_csv, work


def listed(client):
    return {queue.key: sessions for queue, sessions, _ in client.get("/").context["queues"]}


def test_the_worklist_sorts_sessions_by_what_they_wait_for(clinician, patient):
    first, worse = visit(patient, 60, 0.3), visit(patient, 1, 0.9)
    failed = work(upload(patient, {"empty.csv": b""}))
    sideless = walk_csv(signals=("knee",), sides=("left",)).replace(b"left_knee", b"knee")
    asking = work(upload(patient, {"w.csv": sideless}))
    upload(patient)
    assert listed(clinician) == {
        "input": [asking],
        "failed": [failed],
        "worsened": [worse],
        "review": [worse, first],
    }
    assert AuditEntry.objects.filter(what="worklist", patient_id=patient.id).exists()
    assertContains(clinician.get(reverse("worklist", args=["failed"])), "empty.csv")
    for session in (failed, asking, worse):
        filing.withdraw(session, by=clinician.user, reason="A test")
    assert listed(clinician) == {"input": [], "failed": [], "worsened": [], "review": [first]}


def test_an_administrator_who_may_not_read_goes_to_the_admin_pages(administrator):
    assert administrator.get("/").url == reverse("admin")


def test_the_patient_list_shows_the_newest_result_that_stands(clinician, patient):
    newest, _, wrong = visit(patient, 30, 0.3), visit(patient, 60, 0.9), visit(patient, 1, 1.0)
    filing.withdraw(wrong, by=clinician.user, reason="A test")
    without = make_patient(family_name="Zed")
    page = clinician.get(reverse("patients"))
    assert page.context["rows"] == [(patient, [newest]), (without, [])]
    assertContains(page, f"<b>{newest.current.score:.2f}</b>")
    assertContains(page, "Better")
    assertNotContains(page, "Worse")


@pytest.mark.parametrize("route", ["home", "patients", "patient", "worklist"])
def test_the_number_of_queries_does_not_grow(therapist, patient, route):
    url = reverse(route, args={"patient": [patient.id], "worklist": ["review"]}.get(route, []))

    def queries_after_adding(patients):
        for each in patients:
            visit(each, 60, 0.3), visit(each, 1, 0.9), work(upload(each, {"empty.csv": b""}))
            interventions.add(each, by=None, kind="surgery", date=ago(30))
        therapist.get(url)
        with CaptureQueriesContext(connection) as queries:
            assert therapist.get(url).status_code == 200
        assert sum("evidence" in query["sql"] for query in queries) == (route == "patient")
        return len(queries)

    assert queries_after_adding([patient]) == queries_after_adding([patient, make_patient()])


def test_a_second_walk_does_not_hide_the_first_of_that_day(therapist, patient):
    visit(patient, 60, 0.3)
    worse, aided = visit(patient, 1, 0.9), visit(patient, 1, 0.1, condition="With a cane")
    assert therapist.get(reverse("patients")).context["rows"] == [(patient, [aided, worse])]
    assertContains(therapist.get(patient.get_absolute_url()), "Worse. Left ")


def test_the_patients_page_names_the_worst_system_beside_a_milder_total(therapist, patient):
    legs = visit(patient, 1, 0.9).current.outcome.result["gis"]["legs"].values()
    worst = max(leg["systems"]["joint_kinematics"]["score"] for leg in legs)
    page = therapist.get(patient.get_absolute_url())
    assertContains(page, "Worst system:</span> Knee kinematics")
    assertContains(page, f"<b>{worst:.2f}</b>")


def test_the_last_interpretation_is_shown_while_it_holds(clinician, patient):
    signed, _ = visit(patient, 60, 0.3), visit(patient, 1, 0.9)
    signing.sign(signed.current, by=clinician.user, interpretation="<b>Splints")
    assertContains(clinician.get(patient.get_absolute_url()), "&lt;b&gt;Splints")
    filing.withdraw(signed, by=clinician.user, reason="A test")
    assertNotContains(clinician.get(patient.get_absolute_url()), "Splints")


@pytest.mark.parametrize("route", ["home", "patients", "patient"])
def test_a_verdict_against_doubtful_numbers_is_in_doubt(therapist, patient, route):
    first, _ = visit(patient, 60, 0.3), visit(patient, 1, 0.9)
    url = reverse(route, args=[patient.id] * (route == "patient"))
    assertNotContains(therapist.get(url), "in doubt")
    warned = first.current.digest | {"warnings": [{"code": "x", "message": "Swapped."}]}
    Analysis.objects.filter(pk=first.current_id).update(digest=warned)
    assertContains(therapist.get(url), "Worse, in doubt")
