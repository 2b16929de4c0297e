"""What the APIs keep about the systems that call them."""

from django.db import models
from django.utils import timezone

from patients.models.accounts import User
from patients.models.base import Identified, Immutable
from patients.models.records import Patient, Session


class Token(Identified):
    """A named key to the APIs. Knox holds its hash; this row stays, for the audit trail."""

    name = models.CharField(max_length=100)
    #: Made for this token alone. People's accounts are those with `token=None`.
    user = models.OneToOneField(User, models.PROTECT, related_name="token")
    #: Its first characters, to tell two of one name apart.
    prefix = models.CharField(max_length=12)
    created_at = models.DateTimeField(default=timezone.now)
    expires_at = models.DateTimeField()
    revoked_at = models.DateTimeField(null=True)
    #: The minute in which it was last used, and how often.
    used_at = models.DateTimeField(null=True)
    uses = models.PositiveIntegerField(default=0)

    class Meta:
        ordering = ["-created_at"]

    def __str__(self) -> str:
        return self.name

    @property
    def role(self) -> str:
        return ", ".join(self.user.roles)

    @property
    def state(self) -> str:
        if self.revoked_at:
            return "revoked"
        return "active" if self.expires_at > timezone.now() else "expired"


class Receipt(Immutable):
    """What a request with an Idempotency-Key made. It lasts as long as that record."""

    user = models.ForeignKey(User, models.PROTECT, related_name="+", db_index=False)
    #: Hashes, of the key and of what was sent.
    key = models.CharField(max_length=64)
    fingerprint = models.CharField(max_length=64)
    patient = models.OneToOneField(Patient, models.CASCADE, null=True, related_name="+")
    session = models.OneToOneField(Session, models.CASCADE, null=True, related_name="+")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "key"], name="receipt_key_unique")]

    def __str__(self) -> str:
        return f"Receipt {self.pk}"
