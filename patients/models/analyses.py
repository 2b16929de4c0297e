"""Analyses, their results, and the signatures on them."""

from __future__ import annotations

from typing import TYPE_CHECKING, TypedDict

from django.db import models
from django.urls import reverse
from django.utils import timezone

from analysis.answers import FileAnswers
from patients.models.accounts import User
from patients.models.base import DocumentField, Identified, Immutable, random_name
from patients.models.lab import Batch
from patients.models.records import Session

if TYPE_CHECKING:
    from analysis.gait.walk import Review


class Status(models.TextChoices):
    QUEUED = "queued"
    RUNNING = "running"
    NEEDS_INPUT = "needs_input", "Needs input"
    DONE = "done"
    FAILED = "failed"


class Choices(TypedDict, total=False):
    """What people have decided about a session's analysis. Each re-analysis inherits them."""

    #: By file name: see `analysis.answers.Answers`.
    files: dict[str, FileAnswers]
    trials: dict[str, str]
    review: Review
    #: Recordings to leave out, by id.
    left_out: list[str]
    #: A reference's key; absent or empty where the equipment decides.
    reference: str


class Analysis(Identified):
    """One run over a session's recordings. The row is the job; once ended it never changes."""

    session = models.ForeignKey(Session, models.CASCADE, related_name="analyses")
    choices = DocumentField(default=dict)
    created_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    status = models.CharField(max_length=11, choices=Status, default=Status.QUEUED)
    #: Part of a bulk re-analysis, which gives way to uploads.
    background = models.BooleanField(default=False)
    batch = models.ForeignKey(
        Batch, models.PROTECT, null=True, related_name="analyses", db_index=False
    )
    attempts = models.PositiveSmallIntegerField(default=0)
    sent_at = models.DateTimeField(null=True)
    heartbeat_at = models.DateTimeField(null=True)
    finished_at = models.DateTimeField(null=True)

    error_code = models.CharField(max_length=64, blank=True)
    error = models.TextField(blank=True)
    #: With `needs_input`: {"questions": [...], "previews": [...]}, as in `analysis.answers`.
    asked = DocumentField(null=True)

    #: Copied from the result, so that lists need not load it.
    score = models.FloatField(null=True)
    level = models.CharField(max_length=8, blank=True, db_index=True)
    complete = models.BooleanField(default=False, db_index=True)
    #: An `analysis.follow_up.digest.Digest`.
    digest = DocumentField(null=True)

    class Meta:
        verbose_name_plural = "analyses"
        indexes = [
            models.Index(
                fields=["batch", "status"],
                condition=models.Q(batch__isnull=False),
                name="analysis_of_batch",
            ),
            models.Index(
                fields=["status", "created_at"],
                condition=~models.Q(status="done"),
                name="analysis_not_done",
            ),
        ]

    def __str__(self) -> str:
        return f"Analysis {self.id}"

    def get_absolute_url(self) -> str:
        return reverse("report", args=[self.id])

    @property
    def pending(self) -> bool:
        return self.status in (Status.QUEUED, Status.RUNNING)


class Outcome(Immutable):
    """What `analysis.pipeline.run` gave. Its key allows an analysis exactly one."""

    analysis = models.OneToOneField(Analysis, models.CASCADE, primary_key=True)
    result = DocumentField()
    evidence = DocumentField()
    provenance = DocumentField()

    def __str__(self) -> str:
        return f"Outcome {self.analysis_id}"


class Signature(Identified, Immutable):
    """A signed report. A later one for the same session amends it."""

    analysis = models.ForeignKey(Analysis, models.CASCADE, related_name="signatures")
    amends = models.OneToOneField("self", models.CASCADE, null=True, related_name="amended_by")
    interpretation = models.TextField(max_length=10_000)
    signed_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    #: As it was then: people change their names.
    signer_name = models.CharField(max_length=301)
    signed_at = models.DateTimeField(default=timezone.now)
    #: What the PDF says of the session and patient, whose details can be edited later.
    session_date = models.DateField()
    condition = models.CharField(max_length=100, blank=True)
    patient_version = models.PositiveIntegerField()
    pdf = models.FileField(upload_to=random_name)
    sha256 = models.CharField(max_length=64)

    def __str__(self) -> str:
        return f"Signature {self.id}"

    def describes(self, session: Session) -> bool:
        """Whether it is of the session's result, date and condition as they are now."""
        signed = (self.analysis_id, self.session_date, self.condition)
        return signed == (session.current_id, session.date, session.condition)
