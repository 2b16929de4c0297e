"""Scores and parameters as CSV: one row for each session that has a result."""

import csv
import datetime
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from uuid import UUID

from django.db.models import Exists, Expression, OuterRef, QuerySet
from django.db.models.functions import ExtractDay, ExtractMonth, ExtractYear

from patients.models import Action, Intervention, Patient, ReviewStatus, Session, User
from patients.services import audit
from patients.services.errors import Refused
from patients.services.follow_up import score_rows, visits
from patients.services.follow_up.score_rows import Row

#: Patients whose sessions are in memory at once.
BATCH = 200
# A spreadsheet set to another separator begins a cell after each of these, too.
_FORMULA = re.compile(r"(^|[;\t\r\n])(?=[\s\"]*[=+\-@])")


def select(
    *,
    patient: Patient | None = None,
    since: datetime.date | None = None,
    until: datetime.date | None = None,
    youngest: int | None = None,
    oldest: int | None = None,
    sex: str = "",
    condition: str = "",
    intervention: str = "",
    group: str = "",
    signed: bool = False,
    complete: bool = False,
) -> QuerySet[Session]:
    """Ages are in whole years, on the day of the visit."""
    wanted = {
        "patient": patient,
        "date__gte": since,
        "date__lte": until,
        "age__gte": None if youngest is None else 10_000 * youngest,
        "age__lt": None if oldest is None else 10_000 * (oldest + 1),
        "patient__sex": sex or None,
        "condition__iexact": condition or None,
        "is_control": {"controls": True, "patients": False}.get(group),
        "review_status__in": [ReviewStatus.FINAL, ReviewStatus.AMENDED] if signed else None,
        "current__complete": complete or None,
    }
    sessions = visits.standing().alias(age=_digits("date") - _digits("patient__birth_date"))
    if intervention:
        had = Intervention.objects.filter(patient=OuterRef("patient"), kind=intervention)
        sessions = sessions.filter(Exists(had))
    return sessions.filter(**{key: value for key, value in wanted.items() if value is not None})


def export(sessions: QuerySet[Session], *, by: User, de_identified: bool) -> Iterator[str]:
    """The file, piece by piece. Every patient in it is audited before the first piece."""
    # Ids are random, so the order of the rows tells nothing.
    patient_ids = list(sessions.order_by("patient_id").values_list("patient", flat=True).distinct())
    if not patient_ids:
        raise Refused("No session with a result matches, so there is nothing to export.")
    what = "de-identified scores" if de_identified else "scores"
    audit.record_each(by, Action.EXPORTED, what, patient_ids)
    return _lines(_rows(sessions, patient_ids, de_identified))


def _digits(date: str) -> Expression:
    """A date as the number YYYYMMDD. Two differ by 10,000 for each whole year between them."""
    return 10_000 * ExtractYear(date) + 100 * ExtractMonth(date) + ExtractDay(date)


def _rows(sessions: QuerySet[Session], ids: Sequence[UUID], de_identified: bool) -> Iterator[Row]:
    subjects = {patient_id: number for number, patient_id in enumerate(ids, 1)}
    for start in range(0, len(ids), BATCH):
        batch = sessions.filter(patient__in=ids[start : start + BATCH]).order_by("patient_id")
        loaded = batch.select_related("patient", "current")
        for patient_id, theirs in groupby(loaded, lambda session: session.patient_id):
            subject = subjects[patient_id] if de_identified else None
            yield from score_rows.rows(visits.of(theirs), subject=subject)


def _lines(rows: Iterable[Row]) -> Iterator[str]:
    # Without the byte-order mark, Excel misreads accents.
    yield "\N{BYTE ORDER MARK}"
    for number, row in enumerate(rows):
        text = io.StringIO()
        writer = csv.writer(text)
        if number == 0:
            writer.writerow(row)
        writer.writerow(_FORMULA.sub(r"\1'", v) if isinstance(v, str) else v for v in row.values())
        yield text.getvalue()
