"""Patients, their sessions and the sessions' recordings."""

import datetime
import unicodedata
from typing import Any

from django.db import models
from django.db.models.functions import Upper
from django.urls import reverse
from django.utils import timezone
from simple_history.models import HistoricalRecords

from patients.models.base import Identified, Immutable, random_name

#: Offered for a session; any other may be typed.
CONDITIONS = ["Barefoot", "Shoes", "Orthosis", "Cane", "Walker", "Prosthesis", "Treadmill"]

# Letters that Unicode does not decompose, but that people type without their stroke.
_PLAIN = str.maketrans(
    {"ł": "l", "ø": "o", "đ": "d", "ð": "d", "ħ": "h", "ı": "i", "æ": "ae", "œ": "oe", "þ": "th"}
    | dict.fromkeys("'’", "")
    | {",": " "}
)


def fold(text: str) -> str:
    """Text without case or accents, for searching."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(c for c in letters if not unicodedata.combining(c)).translate(_PLAIN)


class Sex(models.TextChoices):
    FEMALE = "female"
    MALE = "male"
    OTHER = "other"
    UNKNOWN = "unknown"


class Patient(Identified):
    mrn = models.CharField("medical record number", max_length=64)
    family_name = models.CharField(max_length=150)
    given_name = models.CharField(max_length=150, blank=True)
    birth_date = models.DateField("date of birth")
    sex = models.CharField(max_length=7, choices=Sex)
    simulated = models.BooleanField(default=False, editable=False)
    #: Names and number, folded. Lists sort by it too.
    search_text = models.TextField(editable=False, db_index=True)
    #: Counts edits, so that one made on a stale form is refused.
    version = models.PositiveIntegerField(default=1)
    created_at = models.DateTimeField(default=timezone.now, editable=False)
    updated_at = models.DateTimeField(default=timezone.now, editable=False, db_index=True)

    history = HistoricalRecords(excluded_fields=["search_text", "updated_at"])

    class Meta:
        constraints = [
            models.UniqueConstraint(
                Upper("mrn"),
                name="patient_mrn_unique",
                violation_error_message="Another patient has this medical record number.",
            )
        ]

    def __str__(self) -> str:
        # Never the name: this is what ends up in logs and tracebacks.
        return f"Patient {self.id}"

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.search_text = fold(f"{self.family_name} {self.given_name} {self.mrn}")
        super().save(*args, **kwargs)

    def get_absolute_url(self) -> str:
        return reverse("patient", args=[self.id])

    @property
    def name(self) -> str:
        return ", ".join(filter(None, [self.family_name, self.given_name]))

    @property
    def age(self) -> int:
        return self.age_on(timezone.localdate())

    def age_on(self, day: datetime.date) -> int:
        born = self.birth_date
        return day.year - born.year - ((day.month, day.day) < (born.month, born.day))


class ReviewStatus(models.TextChoices):
    """Of a session's current result, spelt as in FHIR."""

    PRELIMINARY = "preliminary", "Not signed"
    FINAL = "final", "Signed"
    AMENDED = "amended", "Amended"
    ENTERED_IN_ERROR = "entered-in-error", "Entered in error"


class Session(Identified):
    patient = models.ForeignKey(Patient, models.CASCADE, related_name="sessions")
    date = models.DateField()
    condition = models.CharField(max_length=100, blank=True)
    notes = models.TextField(max_length=5000, blank=True)
    is_control = models.BooleanField("healthy control", default=False)
    review_status = models.CharField(
        max_length=16, choices=ReviewStatus, default=ReviewStatus.PRELIMINARY
    )
    #: Why it was marked as entered in error.
    withdrawal_reason = models.CharField(max_length=500, blank=True)
    #: The newest analysis, whatever became of it, and the newest one with a result.
    latest = models.OneToOneField("Analysis", models.SET_NULL, null=True, related_name="latest_of")
    current = models.OneToOneField(
        "Analysis", models.SET_NULL, null=True, related_name="current_of"
    )
    version = models.PositiveIntegerField(default=1)
    created_at = models.DateTimeField(default=timezone.now, editable=False)
    updated_at = models.DateTimeField(default=timezone.now, editable=False)

    history = HistoricalRecords(excluded_fields=["latest", "current", "updated_at"])

    class Meta:
        indexes = [
            models.Index(fields=["patient", "-date"]),
            models.Index(fields=["updated_at", "id"]),
            models.Index(fields=["date", "id"]),
            models.Index(
                fields=["date"], condition=models.Q(is_control=True), name="session_control"
            ),
            models.Index(fields=["review_status", "-created_at"]),
        ]

    def __str__(self) -> str:
        return f"Session {self.id}"

    def get_absolute_url(self) -> str:
        return reverse("session", args=[self.id])

    @property
    def signed(self) -> bool:
        return self.review_status in (ReviewStatus.FINAL, ReviewStatus.AMENDED)

    @property
    def withdrawn(self) -> bool:
        return self.review_status == ReviewStatus.ENTERED_IN_ERROR


class Recording(Identified, Immutable):
    """An uploaded file, untouched."""

    session = models.ForeignKey(Session, models.CASCADE, related_name="recordings")
    position = models.PositiveSmallIntegerField()
    #: As uploaded, and unique in its session.
    name = models.CharField(max_length=255)
    file = models.FileField(upload_to=random_name)
    size = models.PositiveBigIntegerField()
    sha256 = models.CharField(max_length=64, db_index=True)

    class Meta:
        ordering = ["position"]

    def __str__(self) -> str:
        return f"Recording {self.id}"


class Clock(models.Model):
    """One row, whose lock puts all changes in order. See `patients.services.changes`."""

    last = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"Last change at {self.last}"
