"""What a lab makes its own: references, rules, and the runs that apply them to old sessions."""

from django.db import models
from django.urls import reverse
from django.utils import timezone

from patients.models.accounts import User
from patients.models.base import DocumentField, Identified, Immutable


class LabReference(Identified, Immutable):
    """A published reference. Its document names nobody, so an erasure leaves it whole."""

    name = models.CharField(max_length=200)
    version = models.PositiveIntegerField()
    #: The file, as `analysis.references.to_json` writes it.
    document = models.TextField()
    imported = models.BooleanField(default=False)
    #: Only to tell them so when they are scored against it. No export holds it.
    controls = models.ManyToManyField("patients.Session", related_name="+")
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["name", "-version"]
        constraints = [models.UniqueConstraint("name", "version", name="reference_version_unique")]

    def __str__(self) -> str:
        return f"{self.name}, version {self.version}"

    def get_absolute_url(self) -> str:
        return reverse("reference", args=[self.id])


class RuleFile(Identified, Immutable):
    """A fuzzy system that was loaded. It scores nothing until a `RuleUse` names it."""

    system = models.CharField(max_length=20)
    #: The hash by which results name it.
    version = models.CharField(max_length=12)
    #: In our format, whatever it came in.
    text = models.TextField()
    file_name = models.CharField(max_length=255)
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-created_at"]
        constraints = [models.UniqueConstraint("system", "version", name="rules_version_unique")]

    def __str__(self) -> str:
        return f"Rules {self.version}"


class RuleUse(Immutable):
    """A decision to use a version of a system. The newest for each system holds."""

    system = models.CharField(max_length=20)
    #: None for the built-in one.
    file = models.ForeignKey(RuleFile, models.PROTECT, null=True, related_name="+")
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"Use of rules {self.id}"


class Batch(Identified):
    """A bulk re-analysis: a selection, and how far back through it the work has come."""

    class State(models.TextChoices):
        RUNNING = "running"
        FINISHED = "finished"
        CANCELLED = "cancelled"

    since = models.DateField(null=True)
    until = models.DateField(null=True)
    only_outdated = models.BooleanField()
    include_signed = models.BooleanField()
    #: A reference's key, or empty to go by the equipment; None keeps each session's choice.
    reference = models.CharField(max_length=150, null=True)  # noqa: DJ001
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    state = models.CharField(max_length=9, choices=State, default=State.RUNNING)
    total = models.PositiveIntegerField()
    #: The date and id of the last session that was looked at, and how many have been.
    at_date = models.DateField(null=True)
    at_id = models.UUIDField(null=True)
    seen = models.PositiveIntegerField(default=0)
    #: How many were passed over, by reason.
    skipped = DocumentField(default=dict)

    class Meta:
        verbose_name_plural = "batches"
        ordering = ["-created_at"]

    def __str__(self) -> str:
        return f"Batch {self.id}"

    def get_absolute_url(self) -> str:
        return reverse("batch", args=[self.id])
