"""What a session's latest analysis saw, kept so that no page has to read a recording.

Each analysis replaces it, and can make it again.
"""

from django.db import models

from patients.models.analyses import Analysis
from patients.models.base import DocumentField


class Inspection(models.Model):
    """The fields are those of `analysis.glimpse.Glimpse`."""

    analysis = models.OneToOneField(Analysis, models.CASCADE, primary_key=True)
    previews = DocumentField()
    notes = DocumentField()
    trials = DocumentField()
    review = DocumentField()
    set_aside = DocumentField()

    def __str__(self) -> str:
        return f"Inspection {self.analysis_id}"


class Trace(models.Model):
    """One raw signal of a trial, thinned."""

    inspection = models.ForeignKey(Inspection, models.CASCADE, related_name="traces")
    trial = models.PositiveSmallIntegerField()
    side = models.CharField(max_length=5)
    label = models.TextField()
    unit = models.TextField(blank=True)
    rate_hz = models.FloatField()
    start_s = models.FloatField()
    #: Little-endian 32-bit floats, NaN in a gap.
    samples = models.BinaryField()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"Trace {self.pk}"
