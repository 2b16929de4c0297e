from django.contrib.auth.models import AbstractUser
from django.db import models


class Role(models.TextChoices):
    THERAPIST = "therapist"
    CLINICIAN = "clinician"
    INTEGRATION = "integration"
    ADMINISTRATOR = "administrator"


class User(AbstractUser):
    #: Several, because in a small lab the clinician is the administrator too.
    roles = models.JSONField(default=list)
    #: Someone else has seen it, so it opens only the page that changes it.
    password_is_temporary = models.BooleanField(default=False)
    version = models.PositiveIntegerField(default=1)

    def __str__(self) -> str:
        return self.get_full_name() or self.username

    @property
    def identity(self) -> str:
        """For the audit trail: a name can be shared or changed, and a username cannot."""
        if not self.get_full_name() or self.username.startswith("token:"):
            return str(self)
        return f"{self} ({self.username})"
