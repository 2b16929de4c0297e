from django.urls import reverse
from pytest_django.asserts import assertContains, assertNotContains

from analysis.parameters import PARAMETERS
from patients.models import AuditEntry, Intervention
from tests.patients.courses import SWITCHES, ago, visit


def test_every_measured_parameter_can_be_trended(therapist, patient):
    url = reverse("patient-parameters", args=[patient.id])
    assertContains(therapist.get(url), "No parameter has been measured")
    visit(patient, 1, 0.3, signals=SWITCHES)
    assert therapist.get(url, {"of": "k5"}).context["chosen"] == "cadence"
    similarity = reverse("patient-similarity", args=[patient.id])
    assertContains(therapist.get(similarity), "No visit has a curve")
    measured = visit(patient, 60, 0.9).current.outcome.result["legs"]["left"]["parameters"]
    assertContains(therapist.get(similarity), "Knee flexion, left leg")
    for name in PARAMETERS:
        assertContains(therapist.get(url, {"of": name}), f"<td>{abs(measured[name]):.1f}")


def test_an_intervention_is_added_edited_and_removed_with_a_trail(therapist, patient):
    details = {"kind": "injection", "date": ago(5), "description": "<i>Calf"}
    add = reverse("intervention-add", args=[patient.id])
    assertContains(therapist.post(add, details | {"date": ago(-9)}), "in the future")
    assertContains(therapist.post(add, details, follow=True), "&lt;i&gt;Calf")
    ids = [Intervention.objects.get().id]
    edit, remove = reverse("intervention-edit", args=ids), reverse("intervention-remove", args=ids)
    therapist.post(edit, details | {"kind": "surgery", "version": 1})
    assertContains(therapist.post(edit, details | {"version": 1}), "Someone else")
    therapist.post(remove, {"version": 1})
    assert Intervention.objects.get().kind == "surgery"
    assertNotContains(therapist.post(remove, {"version": 2}, follow=True), "Calf")
    trail = AuditEntry.objects.filter(patient_id=patient.id, object_id=ids[0]).order_by("id")
    assert [entry.action for entry in trail] == ["created", "changed", "erased"]
