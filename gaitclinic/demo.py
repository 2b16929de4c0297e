"""Simulated patients with several visits each, and a login to see them with."""

import datetime
import secrets
from typing import NamedTuple

from django.core.files.base import ContentFile
from django.utils import timezone

from analysis.simulator import simulate
from gaitclinic.errors import CommandFailed
from patients.models import Intervention, Patient, Role, Sex, User
from patients.services import patients, sessions, signing
from patients.services.accounts import users
from patients.services.follow_up import interventions
from patients.services.queue import running

USERNAME = "demo"
DAYS_BETWEEN_VISITS = 70
INTERPRETATION = (
    "A simulated example. The left foot lands on its heel more often since the injection, but the "
    "knee is still stiff in swing. Continue gait training, and review in ten weeks."
)


class Login(NamedTuple):
    username: str
    password: str


class Case(NamedTuple):
    name: str
    pattern: str
    sex: Sex
    born: int
    #: One for each visit, the oldest first.
    severities: tuple[float, ...]
    emg: bool = False
    signals: tuple[str, ...] | None = None


class Treatment(NamedTuple):
    #: The visit that it follows, from 1.
    after_visit: int
    kind: Intervention.Kind
    description: str


#: By the name of the case.
TREATMENTS = {
    "One-sided": [
        Treatment(1, Intervention.Kind.THERAPY, "Gait training, twice a week"),
        Treatment(2, Intervention.Kind.INJECTION, "Botulinum toxin, calf muscles"),
    ],
    "Stiff knee": [Treatment(2, Intervention.Kind.SURGERY, "Rectus femoris transfer, both legs")],
    "Crouch": [Treatment(1, Intervention.Kind.ORTHOSIS, "Knee extension splints at night")],
    "Shuffling": [Treatment(2, Intervention.Kind.MEDICATION, "Levodopa dose raised")],
}
CASES = [
    Case("One-sided", "one_sided", Sex.MALE, 1961, (0.85, 0.7, 0.5, 0.3), emg=True),
    Case("Stiff knee", "stiff_knee", Sex.FEMALE, 1974, (0.9, 0.9, 0.3)),
    Case("Crouch", "crouch", Sex.MALE, 2001, (0.25, 0.4, 0.9)),
    Case("Shuffling", "shuffling", Sex.FEMALE, 1950, (0.4, 0.6, 0.6), signals=("heel", "forefoot")),
]


def prepare() -> Login:
    """Add the patients on the first run, and give the login a new password on every run."""
    user = User.objects.filter(username=USERNAME).first()
    if user is None:
        if users.people().exists():
            raise CommandFailed(
                "This clinic has users of its own, so no demo is added to it. Leave out --demo, "
                "or point GAITCLINIC_DATA_DIR at another folder and unset DATABASE_URL."
            )
        print("Simulating the demo patients…", flush=True)
        for number, case in enumerate(CASES, start=1):
            _add(case, number)
        user = User.objects.create_user(USERNAME, roles=[Role.CLINICIAN, Role.ADMINISTRATOR])
        _sign_one(user)
    password = secrets.token_urlsafe(12)
    user.set_password(password)
    user.save()
    return Login(USERNAME, password)


def _sign_one(user: User) -> None:
    """The first patient's last visit but one."""
    session = Patient.objects.get(mrn="SIM-001").sessions.order_by("-date")[1]
    signing.sign(session.analyses.get(), by=user, interpretation=INTERPRETATION)


def _add(case: Case, number: int) -> None:
    mrn = f"SIM-{number:03}"
    patient = Patient.objects.filter(mrn=mrn).first() or patients.add(
        by=None,
        mrn=mrn,
        family_name="Demo",
        given_name=case.name,
        birth_date=datetime.date(case.born, 3 * number, 5 * number),
        sex=case.sex,
        simulated=True,
    )
    for visit in range(patient.sessions.count(), len(case.severities)):
        _visit(patient, case, visit, seed=10 * number + visit)


def _visit(patient: Patient, case: Case, visit: int, seed: int) -> None:
    severity = case.severities[visit]
    walk = simulate(case.pattern, severity=severity, seed=seed, emg=case.emg, signals=case.signals)
    days_ago = DAYS_BETWEEN_VISITS * (len(case.severities) - 1 - visit) + seed // 10
    session = sessions.upload(
        patient,
        by=None,
        date=timezone.localdate() - datetime.timedelta(days=days_ago),
        files=[ContentFile(walk.to_csv(), name=f"simulated_walk_{visit + 1}.csv")],
        condition="Barefoot",
        notes="A simulated walk.",
    )
    running.run(session.analyses.get().id)
    for after_visit, kind, description in TREATMENTS.get(case.name, []):
        if after_visit == visit + 1:
            date = session.date + datetime.timedelta(days=DAYS_BETWEEN_VISITS // 4)
            interventions.add(patient, by=None, kind=kind, date=date, description=description)
