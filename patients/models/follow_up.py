"""What following a patient over time adds to the records."""

from django.db import models

from analysis.follow_up.change import Reach, Verdict, verdict_of
from patients.models.base import DocumentField, Identified
from patients.models.records import Patient, Session


class Intervention(Identified):
    class Kind(models.TextChoices):
        SURGERY = "surgery"
        INJECTION = "injection"
        ORTHOSIS = "orthosis"
        MEDICATION = "medication"
        THERAPY = "therapy"
        OTHER = "other"

    patient = models.ForeignKey(Patient, models.CASCADE, related_name="interventions")
    kind = models.CharField(max_length=10, choices=Kind)
    date = models.DateField()
    description = models.CharField(max_length=200, blank=True)
    version = models.PositiveIntegerField(default=1)

    class Meta:
        ordering = ["date", "kind"]

    def __str__(self) -> str:
        return f"Intervention {self.id}"


class Progress(models.Model):
    """A session against the previous comparable one. `services.progress.refresh` derives it.

    It holds sizes and no verdict, so that a new minimal detectable change applies at once.
    """

    session = models.OneToOneField(Session, models.CASCADE, primary_key=True)
    previous = models.ForeignKey(Session, models.CASCADE, related_name="+")
    #: An `analysis.follow_up.change.Reach`; None with too few cycles.
    rise = models.FloatField(null=True)
    fall = models.FloatField(null=True)
    #: Whether both scores are complete, and all their parts were judged.
    complete = models.BooleanField()
    #: The session's date, and whether no later day has a verdict against it: for the worklist.
    date = models.DateField()
    last = models.BooleanField()

    class Meta:
        verbose_name_plural = "progress"
        indexes = [
            models.Index(
                fields=["-date"], condition=models.Q(last=True, rise__gt=0), name="progress_rising"
            )
        ]

    def __str__(self) -> str:
        return f"Progress {self.session_id}"

    @property
    def doubtful(self) -> bool:
        """Whether either result has a warning that its numbers may be wrong."""
        results = (self.session.current, self.previous.current)
        return any(result and result.digest["warnings"] for result in results)

    def verdict(self, least: float) -> Verdict:
        if self.rise is None or self.fall is None:
            return "unknown"
        return verdict_of(Reach(self.rise, self.fall), least)


class DetectableChanges(models.Model):
    """One row: the lab's own minimal detectable changes."""

    #: By parameter name or `analysis.follow_up.change.SCORE`.
    sizes = DocumentField(default=dict)
    version = models.PositiveIntegerField(default=1)

    class Meta:
        verbose_name_plural = "detectable changes"

    def __str__(self) -> str:
        return "Minimal detectable changes"
