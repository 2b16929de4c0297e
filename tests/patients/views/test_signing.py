import hashlib

from django.urls import reverse
from pytest_django.asserts import assertContains, assertNotContains

from patients.models import AuditEntry, Signature
from patients.services import filing, sessions, signing
from tests.patients.pdf.reading import text
from tests.patients.records import make_patient, make_user, work

TYPED = "My <b>careful</b> words."
SHOWN = "My &lt;b&gt;careful&lt;/b&gt; words."


def open_form(client, session):
    """Its address, and what it would post."""
    url = reverse("report-sign", args=[session.current_id])
    return url, {"seen": client.get(url).context["form"]["seen"].value(), "interpretation": TYPED}


def sign_again(client, refused):
    form, analysis = refused.context["form"], refused.context["analysis"]
    return client.post(
        reverse("report-sign", args=[analysis.id]), {field.name: field.value() for field in form}
    )


def test_a_signed_interpretation_is_on_the_report_as_text(clinician, therapist, session):
    url, posted = open_form(clinician, session)
    assert therapist.post(url, posted).status_code == 403
    report = therapist.get(clinician.post(url, posted).url)
    assertContains(report, SHOWN)
    assertContains(report, "Signed PDF")
    assertNotContains(report, url)


def test_a_preview_signs_nothing(clinician, session):
    url, posted = open_form(clinician, session)
    found = text(clinician.post(url, posted | {"preview": ""}).content)
    assert f"{TYPED} Not signed" in found
    assert not Signature.objects.exists()


def test_the_second_of_two_signers_keeps_their_text_and_can_amend(clinician, session):
    url, posted = open_form(clinician, session)
    first = signing.sign(session.current, by=make_user("clinician"), interpretation="Theirs.")
    refused = clinician.post(url, posted)
    for words in ("Nothing was signed", SHOWN, "Theirs.", "Sign the amendment"):
        assertContains(refused, words)
    sign_again(clinician, refused)
    assert Signature.objects.get(amends=first).interpretation == TYPED


def test_text_for_a_stale_analysis_is_offered_for_the_new_one(clinician, session):
    url, posted = open_form(clinician, session)
    sessions.reanalyse(session, by=None)
    assertContains(clinician.post(url, posted), SHOWN)
    work(session)
    refused = clinician.post(url, posted)
    assertContains(refused, "has a newer analysis")
    assert not Signature.objects.exists()
    sign_again(clinician, refused)
    assert Signature.objects.get().analysis == session.current


def test_text_survives_a_move(clinician, session):
    url, posted = open_form(clinician, session)
    filing.move(session, by=clinician.user, to=make_patient())
    assertContains(clinician.post(url, posted), SHOWN)
    assert not Signature.objects.exists()


def test_a_reanalysed_report_leads_to_what_was_signed(clinician, session):
    signature = signing.sign(session.current, by=clinician.user, interpretation=TYPED)
    sessions.reanalyse(session, by=None)
    report = clinician.get(work(session).current.get_absolute_url())
    assertContains(report, "analysed again after it was signed")
    assertNotContains(report, SHOWN)
    assertContains(clinician.get(signature.analysis.get_absolute_url()), "No longer valid")
    url = reverse("signature-pdf", args=[signature.id])
    assertContains(clinician.get(session.get_absolute_url()), url)
    download = clinician.get(url)
    assert hashlib.sha256(download.content).hexdigest() == signature.sha256
    assert download["Content-Disposition"].endswith('-no-longer-valid.pdf"')


def test_a_download_is_audited_and_its_name_holds_no_identity(clinician, session):
    url = reverse("report-pdf", args=[session.current_id])
    draft = clinician.get(url)
    signature = signing.sign(session.current, by=clinician.user, interpretation=TYPED)
    assert [each["Content-Disposition"] for each in (draft, clinician.get(url))] == [
        f'attachment; filename="gait-report-{session.current_id.hex[:8]}-draft.pdf"',
        f'attachment; filename="gait-report-{signature.id.hex[:8]}-signed.pdf"',
    ]
    assert AuditEntry.objects.filter(action="exported", patient_id=session.patient_id).count() == 2
