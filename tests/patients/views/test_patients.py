import pytest
from django.urls import reverse
from pytest_django.asserts import assertContains, assertNotContains

from patients.models import AuditEntry, Patient
from tests.patients.records import make_patient

DETAILS = {"mrn": "A-17", "family_name": "Östlund", "birth_date": "1988-02-29", "sex": "male"}


def test_a_patient_is_added_and_shown(therapist):
    page = therapist.post(reverse("patient-add"), DETAILS, follow=True)
    assertContains(page, "Östlund")
    assertContains(page, "29 Feb 1988")
    patient = Patient.objects.get()
    actions = AuditEntry.objects.filter(patient_id=patient.id, user=therapist.user)
    assert set(actions.values_list("action", flat=True)) == {"created", "viewed"}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"mrn": "taken-1"}, "Another patient has this medical record number."),
        ({"birth_date": "2999-01-01"}, "between 1900 and today"),
        ({"family_name": " "}, "Family name: This field is required."),
    ],
)
def test_bad_details_are_refused_and_what_was_typed_is_kept(therapist, change, message):
    make_patient(mrn="TAKEN-1")
    page = therapist.post(reverse("patient-add"), DETAILS | {"given_name": "Typed"} | change)
    assertContains(page, message)
    assertContains(page, 'value="Typed"')
    assert Patient.objects.count() == 1


def test_the_second_of_two_concurrent_edits_is_refused(therapist, clinician, patient):
    url = reverse("patient-edit", args=[patient.id])
    therapist.post(url, DETAILS | {"version": 1})
    page = clinician.post(url, DETAILS | {"version": 1, "family_name": "Later"})
    assertContains(page, "Someone else changed this record")
    assert Patient.objects.get().family_name == "Östlund"


@pytest.mark.parametrize("query", ["wojcik", "WÓJCIK, lukasz", "łuk", "x-42"])
def test_search_ignores_case_and_accents_and_keeps_the_words_out_of_the_address(therapist, query):
    make_patient(family_name="Wójcik", given_name="Łukasz", mrn="X-42")
    make_patient(family_name="Unrelated")
    page = therapist.post(reverse("patient-search"), {"query": query}, follow=True)
    assertContains(page, "Wójcik, Łukasz")
    assertNotContains(page, "Unrelated")
    assert page.redirect_chain == [("/patients/?found=1", 302)]


def test_a_name_stays_text(therapist):
    page = therapist.get(make_patient(family_name="<b>O'Neil</b>").get_absolute_url())
    assertContains(page, "&lt;b&gt;O&#x27;Neil&lt;/b&gt;")
    assertNotContains(page, "<b>O")
