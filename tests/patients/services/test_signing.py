import datetime
import hashlib
from pathlib import Path

import pytest
from django.core.exceptions import ValidationError
from django.core.files.storage import default_storage

from patients import pdf
from patients.models import AuditEntry, Session, Signature
from patients.services import filing, patients, sessions, signatures, signing
from patients.services.errors import Refused
from tests.patients.pdf.reading import text
from tests.patients.records import make_user, work


@pytest.fixture
def signer(db):
    return make_user("clinician", first_name="Ada", last_name="First")


def fresh(session):
    return Session.objects.get(pk=session.pk)


def sign(session, by, words="A stiff knee.", **more):
    return signing.sign(fresh(session).current, by=by, interpretation=words, **more)


def edit(session, by, **fields):
    return sessions.edit(session, by=by, version=fresh(session).version, **fields)


def test_signing_stores_the_pdf_and_is_seen_by_pollers_and_the_audit(session, signer):
    signature = sign(session, signer)
    after = fresh(session)
    assert after.review_status == "final"
    assert after.updated_at > session.updated_at
    assert hashlib.sha256(signing.report_pdf(after.current)).hexdigest() == signature.sha256
    entry = AuditEntry.objects.get(action="signed")
    assert (entry.user, entry.patient_id) == (signer, session.patient_id)


def test_a_signed_pdf_outlasts_renaming_and_reanalysis(session, signer):
    signature = sign(session, signer)
    before = signing.signed_pdf(signature)
    patients.edit(session.patient, by=signer, version=1, family_name="Renamed")
    assert signing.report_pdf(fresh(session).current) == before

    sessions.reanalyse(session, by=signer)
    assert work(session).review_status == "preliminary"
    assert "DRAFT, NOT SIGNED" in text(signing.report_pdf(session.current))
    assert signing.signed_pdf(Signature.objects.get()) == before
    assert "Testfamily" in text(before)


def test_a_later_signature_amends_the_earlier_across_analyses(session, signer):
    first = sign(session, signer)
    sessions.reanalyse(session, by=signer)
    second = sign(work(session), signer, "On reflection.")
    assert fresh(session).review_status == "amended"
    assert list(signatures.of(session)) == [second, first]
    assert f"amends and replaces report {first.id}" in text(signing.signed_pdf(second))


@pytest.mark.parametrize("change", [{"date": datetime.date(2024, 3, 2)}, {"condition": "Cane"}])
def test_a_signature_holds_only_while_its_date_and_condition_do(session, signer, change):
    sign(session, signer)
    assert edit(session, signer, notes="Not printed.").review_status == "final"
    assert edit(session, signer, **change).review_status == "preliminary"
    assert edit(session, signer, date=session.date, condition="").review_status == "final"


def test_a_stale_analysis_is_not_signed(session, signer):
    stale = session.current
    sessions.reanalyse(session, by=signer)
    with pytest.raises(Refused, match="under way"):
        signing.sign(stale, by=signer, interpretation="Text")
    work(session)
    with pytest.raises(Refused, match="has a newer analysis"):
        signing.sign(stale, by=signer, interpretation="Text")


@pytest.mark.parametrize("change", [{"sex": "male"}, {"birth_date": datetime.date(2015, 1, 1)}])
def test_a_score_for_another_age_or_sex_must_be_made_again(session, signer, change):
    patients.edit(session.patient, by=signer, version=1, **change)
    with pytest.raises(Refused, match="scored for sex female and age 53"):
        sign(session, signer)
    sessions.reanalyse(session, by=signer)
    assert sign(work(session), signer).analysis == session.current


def test_of_two_who_sign_at_once_one_is_refused_and_leaves_no_file(session, signer, monkeypatch):
    typeset, stored = pdf.signed, []

    def overtaken(signature):
        monkeypatch.setattr(pdf, "signed", typeset)
        sign(session, signer)
        stored.extend(Path(default_storage.location).glob("*/*"))
        return typeset(signature)

    monkeypatch.setattr(pdf, "signed", overtaken)
    with pytest.raises(Refused, match="Ada First signed it"):
        sign(session, make_user("clinician"), "Mine.")
    assert Signature.objects.get().signed_by == signer
    assert set(Path(default_storage.location).glob("*/*")) == set(stored)


def test_a_button_pressed_twice_signs_once(session, signer):
    seen = signing.state(session)
    assert sign(session, signer, seen=seen) == sign(session, signer, seen=seen)
    assert fresh(session).review_status == "final"


@pytest.mark.parametrize(("words", "message"), [(" \n", "Write your"), ("Good 😀", "print 😀")])
def test_an_interpretation_must_be_there_and_printable(session, signer, words, message):
    with pytest.raises(ValidationError, match=message):
        sign(session, signer, words)


def test_a_therapist_cannot_sign_and_nobody_can_sign_what_is_withdrawn(session, signer):
    with pytest.raises(Refused, match="Only a clinician"):
        sign(session, make_user("therapist"))
    filing.withdraw(session, by=signer, reason="A test.")
    with pytest.raises(Refused, match="entered in error"):
        sign(session, signer)


@pytest.mark.parametrize("damage", [Path.unlink, lambda path: path.write_bytes(b"%PDF-1.7")])
def test_a_damaged_pdf_is_never_given_out(session, signer, damage):
    signature = sign(session, signer)
    damage(Path(signature.pdf.path))
    with pytest.raises(Refused, match="restore it from a backup"):
        signing.signed_pdf(signature)
