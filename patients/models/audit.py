from django.db import models
from django.utils import timezone

from patients.models.accounts import User
from patients.models.base import Immutable


class Action(models.TextChoices):
    VIEWED = "viewed"
    CREATED = "created"
    CHANGED = "changed"
    EXPORTED = "exported"
    SIGNED = "signed"
    ERASED = "erased"
    LOGGED_IN = "logged in", "Logged in"
    LOGGED_OUT = "logged out", "Logged out"
    LOGIN_FAILED = "login failed", "Login failed"


class AuditEntry(Immutable):
    """Who did what, and when. It outlives an erased patient, so it holds ids and never names."""

    at = models.DateTimeField(default=timezone.now)
    #: None for the system itself.
    user = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", db_index=False)
    action = models.CharField(max_length=16, choices=Action)
    patient_id = models.UUIDField(null=True)
    #: The kind of thing, in words, and its id.
    what = models.CharField(max_length=200)
    object_id = models.CharField(max_length=64, blank=True)

    class Meta:
        verbose_name_plural = "audit entries"
        indexes = [
            models.Index(fields=["at", "id"]),
            models.Index(fields=["patient_id", "at", "id"]),
            models.Index(fields=["user", "at", "id"]),
            models.Index(fields=["action", "at", "id"]),
        ]

    def __str__(self) -> str:
        return f"{self.action} {self.what}"
