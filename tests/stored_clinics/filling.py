"""Fills a clinic, through the services, so that every model has a row."""

import datetime
import json
import re

from django.core.files.base import ContentFile
from django_otp.plugins.otp_totp.models import TOTPDevice
from knox.models import AuthToken

from analysis import references
from analysis.follow_up.change import SCORE
from patients.models import Session, Token
from patients.services import (
    answering,
    filing,
    patients,
    rating,
    receipts,
    sessions,
    signing,
    studies,
)
from patients.services.accounts import tokens
from patients.services.follow_up import detectable, interventions
from patients.services.lab import bulk, lab_references, lab_rules
from patients.services.lab.devices import SaveAs
from patients.services.queue import running
from tests.patients.records import (
    PASSWORD,
    analysed,
    make_patient,
    make_user,
    upload,
    walk_csv,
    work,
)
from tests.patients.rule_files import SWING_ONLY
from tests.stored_clinics.answers import fingerprints

NEVER = datetime.datetime(2200, 1, 1, tzinfo=datetime.UTC)
SIGNALS = ("heel", "forefoot", "knee", "hip")


def fill():
    """Prints, as JSON, how to get in and what the clinic must go on answering."""
    clinician = make_user("clinician", "administrator", username="clinician")
    device = TOTPDevice.objects.create(
        user=make_user("therapist", username="therapist"), name="app"
    )
    token = _token()
    _followed_up(clinician)
    _customised(clinician)
    _troubled(clinician)
    _studied(clinician)
    detectable.edit(by=clinician, version=1, sizes={SCORE: 0.05})
    facts = {"token": token, "password": PASSWORD, "totp_key": device.key}
    print(json.dumps(facts | {"statuses": _statuses(), "sha256": fingerprints()}))


def _walk(pattern="stiff_knee", **options):
    return {"walk.csv": walk_csv(pattern, **{"duration_s": 15, "signals": SIGNALS} | options)}


def _simulated(mrn, given_name):
    return make_patient(mrn=mrn, family_name="Simulated", given_name=given_name, simulated=True)


def _token():
    tokens.revoke(tokens.issue(by=None, name="Retired", role="therapist").token, by=None)
    secret = tokens.issue(by=None, name="Hospital system", role="integration").secret
    Token.objects.update(expires_at=NEVER)
    AuthToken.objects.update(expiry=NEVER)
    return secret


def _followed_up(clinician):
    """Two visits with an intervention between, the first signed and then amended."""
    patient = _simulated("SIM-1", "Zoe")
    patient = patients.edit(patient, by=clinician, version=1, given_name="Zoë Łucja")
    first = analysed(patient, _walk(signals=None, emg=True), notes='Two lines,\n"quoted"')
    for interpretation in ("Stiff knee.", "Stiff knee, on both sides."):
        first = Session.objects.get(pk=first.pk)
        signing.sign(first.current, by=clinician, interpretation=interpretation)
    interventions.add(patient, by=clinician, kind="injection", date=datetime.date(2024, 4, 2))
    second = analysed(patient, _walk(severity=0.3), date=datetime.date(2024, 6, 3))
    sessions.reanalyse(second, by=clinician)
    work(second)


def _customised(clinician):
    """A lab's own reference and rules, and a bulk re-analysis of the unsigned visit with them."""
    exported = references.to_json(references.load("mocap-adults")).encode()
    own = lab_references.take_in(exported, by=clinician, file_name="own.json", name="Our lab")
    own.controls.add(Session.objects.earliest("date"))
    rules = lab_rules.load("joint_kinematics", SWING_ONLY, by=clinician, file_name="own.toml")
    lab_rules.put_in_use(rules, by=clinician)
    batch = bulk.start(by=clinician, only_outdated=False, reference=str(own.id))
    while bulk.running():
        bulk.advance()
        for analysis in batch.analyses.all():
            running.run(analysis.id)
    lab_rules.put_in_use(lab_rules.builtin("joint_kinematics"), by=clinician)


def _troubled(clinician):
    """Sessions that are partial, answered, unanswered, failed, withdrawn and still queued."""
    patient = _simulated("SIM-2", "Max")
    partial = analysed(patient, _walk("shuffling", signals=("heel", "forefoot")))
    filing.withdraw(partial, by=clinician, reason="Another patient's walk.")
    work(upload(patient, {"empty.csv": b""}))
    sideless = _walk(sides=("left",))["walk.csv"].replace(b"left_", b"")
    work(upload(patient, {"sideless.csv": sideless}))
    timeless = re.sub(rb"(?m)^[^,]*,", b"", _walk()["walk.csv"])
    asked = work(upload(patient, {"odd.csv": timeless}))
    said = {"odd.csv": {"rate_hz": 100.0}}
    answering.answer(asked, by=clinician, files=said, save_as={"odd.csv": SaveAs("Rig")})
    work(asked)
    files, day = [ContentFile(_walk("crouch")["walk.csv"], "walk.csv")], datetime.date(2024, 7, 1)
    receipts.once(
        by=clinician,
        key="sent once",
        sent={},
        make=lambda keep: sessions.upload(patient, by=clinician, date=day, files=files, along=keep),
    )


def _studied(clinician):
    """A rater study with every pair answered."""
    study = studies.create(by=clinician, name="Agreement", raters=[clinician])
    walks = [session.id for session in studies.candidates(study)[: studies.FEWEST_WALKS]]
    studies.add_walks(study, by=clinician, session_ids=walks)
    studies.start(study, by=clinician)
    rater = study.raters.get()
    for pair in rating.standing(rater).remaining:
        rating.rate(rater, pair=pair, preference=1)


def _statuses():
    return {str(session.id): session.latest.status for session in Session.objects.all()}
