import datetime
from io import BytesIO

import pytest
from pypdf import PdfReader

from patients import pdf
from patients.services import filing, sessions, signing
from tests.patients.pdf.reading import pages, text
from tests.patients.records import analysed, make_patient, make_user, walk_csv, work


@pytest.fixture
def signer(db):
    return make_user("clinician", first_name="Zoë", last_name="Signer")


def test_every_page_says_whose_it_is_and_how_it_stands(db):
    patient = make_patient(family_name="Dvořák", given_name="Їва", mrn="M-77", simulated=True)
    content = pdf.draft(analysed(patient).current)
    found = pages(content)
    assert len(found) > 2
    for number, page in enumerate(found, 1):
        assert "Dvořák, Їва" in page
        assert "Record number M-77 · Born 17 May 1970" in page
        assert "Walk of 1 Mar 2024" in page
        assert "SIMULATED PATIENT" in page
        assert "DRAFT, NOT SIGNED" in page
        assert "not clinically validated" in page
        assert f"Page {number} of {len(found)}" in page
    assert "Dvořák" not in str(PdfReader(BytesIO(content)).metadata)


def test_a_signed_report_holds_the_stored_result(session, signer):
    signature = signing.sign(session.current, by=signer, interpretation="A stiff knee.")
    found, result = text(signing.signed_pdf(signature)), session.current.outcome.result
    gis, left = result["gis"], result["legs"]["left"]
    assert f"Total {gis['score']:.2f} {gis['level'].capitalize()}" in found
    assert f"Left leg {gis['legs']['left']['score']:.2f}" in found
    assert gis["legs"]["left"]["systems"]["joint_kinematics"]["rules"][0]["text"][:40] in found
    assert f"Low {left['parameters']['k5']:.1f}" in found
    by_phase = session.current.outcome.evidence["legs"]["left"]["similarity"]["knee"]["by_phase"]
    assert " ".join(f"{value:.2f}" for value in by_phase) in found.replace(" •", "")
    assert "Knee flexion (°)" in found
    assert session.recordings.get().sha256 in found
    assert "A stiff knee. Signed by Zoë Signer on" in found
    assert "DRAFT" not in found
    assert "SIMULATED" not in found


def test_a_follow_up_shows_the_trend_but_no_later_visit(patient, session):
    later = analysed(patient, {"b.csv": walk_csv("healthy")}, date=datetime.date(2024, 9, 1))
    found = text(pdf.draft(later.current))
    assert "Gait Impairment Score over time" in found
    assert "Against the walk of 1 Mar 2024" in found
    assert "over time" not in text(pdf.draft(session.current))


def test_a_partial_score_says_so(patient, data):
    walk = {"insoles.txt": (data / "insoles/GaPt03_01.txt").read_bytes()}
    found = text(pdf.draft(analysed(patient, walk).current))
    assert "Partial score." in found
    assert "Knee kinematics – Not assessed – – – – –" in found


def test_a_walk_with_no_score_shows_none(patient, data):
    emg = data / "emg/envelopes/ID0001.csv"
    first, *_ = pages(pdf.draft(analysed(patient, {emg.name: emg.read_bytes()}).current))
    assert "– Not assessed No score." in first
    assert "0.00" not in first


def test_serious_warnings_are_on_the_first_page_and_no_other_is_lost(patient):
    swapped = walk_csv().replace(b"heel", b"?").replace(b"forefoot", b"heel")
    analysis = analysed(patient, {"w.csv": swapped.replace(b"?", b"forefoot")}).current
    found, warnings = pages(pdf.draft(analysis)), analysis.outcome.result["warnings"]
    assert {warning["serious"] for warning in warnings} == {True, False}
    for warning in warnings:
        assert warning["message"][:40] in (found[0] if warning["serious"] else " ".join(found))


def test_a_recording_that_is_also_another_patients_is_pointed_out(session):
    assert "Check the patient" not in text(pdf.draft(session.current))
    other = analysed(make_patient(family_name="Elsewhere"))
    found = text(pdf.draft(session.current))
    assert "Check the patient" in found
    assert other.patient.family_name not in found


def test_an_earlier_analysis_says_so(session):
    earlier = session.current
    sessions.reanalyse(session, by=None)
    work(session)
    assert "This is an earlier analysis" in text(pdf.draft(session.analyses.get(pk=earlier.pk)))


def test_a_withdrawn_session_gives_no_signed_pdf(session, signer):
    signing.sign(session.current, by=signer, interpretation="A stiff knee.")
    session = filing.withdraw(session, by=signer, reason="A test walk.")
    found = pages(signing.report_pdf(session.current))
    assert all("ENTERED IN ERROR" in page for page in found)
    assert "A test walk." in found[0]


def test_of_two_legs_that_score_alike_neither_is_called_the_worst(patient, data):
    lines = (data / "curves" / "SUB01_off.csv").read_text().splitlines()
    rows = [line.split(",") for line in lines]
    knee = rows[0].index("left_knee")
    table = "".join(f"{row[0]},{row[knee]},{row[knee]}\n" for row in rows[1:])
    session = analysed(patient, {"w.csv": f"percent,left_knee,right_knee\n{table}".encode()})
    assert "Worst leg Neither: both score" in text(pdf.draft(session.current))
