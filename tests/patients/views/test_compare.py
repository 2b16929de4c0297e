import pytest
from django.urls import reverse
from pytest_django.asserts import assertContains, assertNotContains

from patients import pdf
from patients.models import DeviceProfile
from patients.services import filing
from tests.patients.courses import SWITCHES, visit, with_reference
from tests.patients.pdf.reading import text
from tests.patients.records import make_patient, upload, work


def compare(client, session, other=None):
    return client.get(reverse("compare", args=[session.id]), {"with": other.id} if other else {})


def test_a_loss_of_swing_flexion_is_shown_in_every_part(therapist, patient):
    first = visit(patient, 60, 0, signals=None)
    last = visit(patient, 1, 0, signals=None, swing_flexion_loss_deg=15)
    link = reverse("compare", args=[last.id])
    assertContains(therapist.get(last.current.get_absolute_url()), link)
    assertContains(
        therapist.get(patient.get_absolute_url()), "Worse. Left knee kinematics worsened"
    )
    # Opened from the earlier session, it still runs forwards in time.
    page = compare(therapist, first)
    assertContains(page, "Worse. Left knee kinematics worsened")
    assertContains(page, "not variation from day to day")
    found = page.context["comparison"]
    [k5] = [line for line in dict(found.parameters())["left"] if "(K5)" in line.label]
    assert (round(float(k5.difference.replace("−", "-"))), k5.judgement) == (-15, "Fell")
    low, high = last.current.digest["legs"]["left"]["parameter_intervals"]["k5"]
    assertContains(page, f"<small>{low:.1f} to {high:.1f}</small>")
    (_, began), _ = found.rules()
    assert "swing" in began[0][0]["text"]
    assert therapist.get(began[0][1]).status_code == 200
    assert [heatmap.side for heatmap in found.heatmaps()] == ["left", "right"]
    [(_, was, now)] = [f.marks for f in found.curves() if f.title == "Knee flexion, left"]
    assert round(max(was.y) - max(now.y)) == 15


def test_whoever_signs_sees_the_verdict_that_the_pdf_will_hold(clinician, patient):
    visit(patient, 60, 0.3)
    last = visit(patient, 1, 0.9)
    verdict = compare(clinician, last).context["comparison"].summary
    assertContains(clinician.get(reverse("report-sign", args=[last.current_id])), verdict)
    assertContains(clinician.get(last.current.get_absolute_url()), "verdict-worse")
    assert verdict[:50] in text(pdf.draft(last.current))


def test_differences_in_signals_and_condition_are_said(therapist, patient):
    visit(patient, 60, 0.9, condition="<b>Cane")
    page = compare(therapist, visit(patient, 1, 0.3, signals=SWITCHES))
    assertContains(page, "assessed only in the earlier session")
    assertContains(page, "&lt;b&gt;Cane, then none given")
    assertNotContains(page, "Re-analyse the")
    _, total = page.context["comparison"].scores()[0]
    assert (total.difference, total.judgement) == ("–", "Not comparable")
    assert total.after.endswith("partial")


def test_reanalysing_mends_another_reference(therapist, patient):
    first, last = visit(patient, 60, 0.9), with_reference(visit(patient, 1, 0.3), "mocap-adults")
    mend = reverse("compare-match", args=[first.id, last.id])
    page = compare(therapist, last)
    assertContains(page, "different normal ranges")
    assertContains(page, mend)
    therapist.post(mend)
    assert compare(therapist, work(first)).context["comparison"].change["mismatches"] == []


@pytest.mark.parametrize("mended", [0, 1], ids=["to the default", "from the default"])
def test_reanalysing_matches_across_a_device_default(therapist, patient, mended):
    first = visit(patient, 60, 0.9)
    layout = first.current.outcome.provenance["layouts"][0]["layout"]
    DeviceProfile.objects.create(name="Ours", layout=layout, reference="mocap-adults")
    both = [first, visit(patient, 1, 0.3)]
    if mended == 0:
        DeviceProfile.objects.update(reference="rosati-2017")
    assertContains(compare(therapist, first), "different normal ranges")
    therapist.post(reverse("compare-match", args=[both[mended].id, both[1 - mended].id]))
    assert compare(therapist, work(both[mended])).context["comparison"].change["mismatches"] == []


def test_only_standing_results_of_one_patient_are_compared(clinician, patient):
    first = visit(patient, 60, 0.9)
    assertContains(compare(clinician, first), "only session with a result")
    assertContains(compare(clinician, upload(patient)), "no result yet")
    last, stranger = visit(patient, 1, 0.3), visit(make_patient(), 1, 0.3)
    assert compare(clinician, last, stranger).status_code == 404
    assert clinician.post(reverse("compare-match", args=[last.id, stranger.id])).status_code == 404
    filing.withdraw(last, by=clinician.user, reason="A test")
    assertContains(compare(clinician, last), "entered in error")


def test_the_labs_detectable_change_is_entered_on_its_page(clinician, patient):
    visit(patient, 60, 0.6)
    last, url = visit(patient, 1, 0.9), reverse("detectable")
    assertContains(clinician.post(url, {"version": 1, "score": 15}), "less than or equal to 1")
    assertContains(compare(clinician, last), "has entered no minimal detectable change")
    saved = clinician.post(url, {"version": 1, "score": 0.9, "k5": 30}, follow=True)
    assertContains(saved, 'value="0.9"')
    change = compare(clinician, last).context["comparison"].change
    parameters = change["legs"]["left"]["parameters"]
    assert change["verdict"] == "unchanged"
    assert (parameters["k5"]["status"], parameters["k6"]["status"]) == (
        "within_variation",
        "changed",
    )
