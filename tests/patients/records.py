"""Records for tests, made through the services."""

import datetime
import itertools
from functools import cache

from django.core.files.base import ContentFile

from analysis.simulator import simulate
from patients.models import Analysis, Session, Status, User
from patients.services import patients, sessions
from patients.services.queue import running

PASSWORD = "a long enough password"
_SCORE_FIELDS = ("status", "finished_at", "score", "level", "complete", "digest")
_numbers = itertools.count(1)


def make_user(*roles, **fields):
    fields.setdefault("username", f"user{next(_numbers)}")
    return User.objects.create_user(password=PASSWORD, roles=list(roles), **fields)


def make_patient(**fields):
    defaults = {
        "mrn": f"T-{next(_numbers):05}",
        "family_name": "Testfamily",
        "given_name": "Testgiven",
        "birth_date": datetime.date(1970, 5, 17),
        "sex": "female",
    }
    return patients.add(by=None, **defaults | fields)


@cache
def walk_csv(pattern="stiff_knee", duration_s=20, **options):
    """A simulated recording. The options are `simulate`'s, with tuples for lists."""
    return simulate(pattern, duration_s=duration_s, **options).to_csv()


def upload(patient, files=None, **fields):
    """A queued session. `files` maps names to bytes."""
    contents = [ContentFile(data, name) for name, data in (files or {"w.csv": walk_csv()}).items()]
    fields.setdefault("date", datetime.date(2024, 3, 1))
    return sessions.upload(patient, by=None, files=contents, **fields)


def work(session):
    """Do what a worker would with the session's latest analysis."""
    session.refresh_from_db()
    running.run(session.latest_id)
    session.refresh_from_db()
    return session


def analysed(patient, files=None, **fields):
    session = work(upload(patient, files, **fields))
    assert session.latest.status == Status.DONE, session.latest.error
    return session


def copies(session, count):
    """More sessions with this one's score and time of change, quickly: no files and no outcome."""
    done = {name: getattr(session.current, name) for name in _SCORE_FIELDS}
    made = []
    for days in range(1, count + 1):
        day = session.date + datetime.timedelta(days=days)
        copy = Session.objects.create(patient=session.patient, date=day)
        copy.latest = copy.current = Analysis.objects.create(session=copy, **done)
        copy.updated_at = session.updated_at
        copy.save()
        made.append(copy)
    return made
