from django.db import models
from django.urls import reverse
from django.utils import timezone

from patients.models.base import DocumentField, Identified


class DeviceProfile(Identified):
    """What a lab has said about one layout of file, so that it is not asked again."""

    name = models.CharField(max_length=100, unique=True)
    layout = models.CharField(max_length=128, unique=True)
    #: An `analysis.answers.FileAnswers`.
    answers = DocumentField(default=dict)
    #: The key of the reference that its files are scored against; empty to go by the equipment.
    reference = models.CharField(max_length=150, blank=True)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("device", args=[self.id])
