from django.urls import reverse
from pytest_django.asserts import assertContains, assertNotContains

from patients.models import AuditEntry
from tests.patients.records import make_patient, upload


def test_a_therapist_finds_the_right_patient_and_moves_the_session(therapist, patient):
    session, other = upload(patient), make_patient(family_name="Dvořák")
    url = reverse("session-move", args=[session.id])
    found = therapist.post(url, {"query": "testgiven"})
    assert found.context["found"] == [other]
    assert AuditEntry.objects.filter(what="patient list", patient_id=other.id).exists()

    unchosen = therapist.post(url, {"query": "dvorak", "version": 1})
    assertContains(unchosen, "Choose one.")
    assertContains(unchosen, other.id)

    moved = therapist.post(url, {"query": "dvorak", "version": 1, "to": other.id}, follow=True)
    assertContains(moved, "now filed under this patient")
    assert moved.context["patient"] == other


def test_a_session_is_withdrawn_with_its_reason_and_restored(therapist, session):
    url = reverse("session-withdraw", args=[session.id])
    assertContains(therapist.post(url, {"version": 1}), "Say why")
    therapist.post(url, {"version": 1, "reason": "A <test> walk."})
    for page in (session, session.current):
        assertContains(therapist.get(page.get_absolute_url()), "A &lt;test&gt; walk.")

    restore = reverse("session-restore", args=[session.id])
    assert therapist.get(restore).status_code == 405
    assertNotContains(therapist.post(restore, follow=True), "The reason given")
