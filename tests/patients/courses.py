"""Visits for the tests of follow-up."""

import datetime

from django.utils import timezone

from patients.services import sessions
from tests.patients.records import analysed, walk_csv, work

SWITCHES = ("heel", "forefoot")


def ago(days):
    return timezone.localdate() - datetime.timedelta(days=days)


def visit(patient, days_ago, severity, *, condition="", signals=(*SWITCHES, "knee"), **options):
    """A simulated stiff-knee walk, from healthy (0) to its full form (1)."""
    files = {"w.csv": walk_csv(severity=severity, signals=signals, **options)}
    return analysed(patient, files, date=ago(days_ago), condition=condition)


def with_reference(session, name):
    sessions.reanalyse(session, by=None, changes={"reference": name})
    return work(session)
