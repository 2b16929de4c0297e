"""A clinic with one of everything, for the tests that must cover every route or every table."""

import datetime
from types import SimpleNamespace

from analysis.references import load, to_json
from patients.models import Batch, DeviceProfile, LabReference, Study
from patients.services import signing
from patients.services.accounts import tokens
from patients.services.follow_up import interventions
from patients.services.lab import controls
from tests.patients.records import analysed, make_patient, make_user, walk_csv


def make_clinic():
    """Whatever is typed about its patient holds "Quillon", so that it can be searched for."""
    signer = make_user("clinician")
    patient = make_patient(family_name="Quillon", given_name="Quillonette", mrn="QUILLON-7")
    earlier = analysed(patient, date=datetime.date(2024, 1, 5), notes="Quillon came by bus.")
    controls.mark(earlier, by=signer, is_control=True)
    LabReference.objects.create(
        name="Ours", version=1, document=to_json(load("rosati-2017")), created_by=signer
    ).controls.add(earlier)
    session = analysed(patient, {"Quillon walk.csv": walk_csv(seed=2)})
    study = Study.objects.create(name="Knees", stage="open", created_by=signer)
    first, second = (study.walks.create(analysis=each.current) for each in (earlier, session))
    study.raters.create(user=signer).ratings.create(first=first, second=second, preference=1)
    return SimpleNamespace(
        study=study,
        batch=Batch.objects.create(
            only_outdated=False, include_signed=False, created_by=signer, total=2
        ),
        patient=patient,
        earlier=earlier,
        session=session,
        signer=signer,
        signature=signing.sign(session.current, by=signer, interpretation="Quillon walks stiffly."),
        intervention=interventions.add(
            patient, by=signer, kind="surgery", date=earlier.date, description="Quillon's knee"
        ),
        device=DeviceProfile.objects.create(name="Insoles", layout="insoles"),
        token=tokens.issue(by=None, name="Records system", role="integration").token,
    )
