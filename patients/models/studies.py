"""Rater studies: people rank walks, blind, and the score is checked against them."""

from django.db import models
from django.urls import reverse
from django.utils import timezone

from patients.models.accounts import User
from patients.models.analyses import Analysis
from patients.models.base import Identified


class Stage(models.TextChoices):
    DRAFT = "draft", "Being set up"
    OPEN = "open", "Open for rating"
    CLOSED = "closed", "Closed"


class Study(Identified):
    name = models.CharField(max_length=150)
    stage = models.CharField(max_length=6, choices=Stage, default=Stage.DRAFT)
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-created_at"]
        verbose_name_plural = "studies"

    def __str__(self) -> str:
        return f"Study {self.id}"

    def get_absolute_url(self) -> str:
        return reverse("study", args=[self.id])


class StudyWalk(Identified):
    """An analysis in a study. Raters see only this row's id, which leads to no other page."""

    study = models.ForeignKey(Study, models.CASCADE, related_name="walks")
    analysis = models.ForeignKey(Analysis, models.CASCADE, related_name="+")

    class Meta:
        constraints = [models.UniqueConstraint("study", "analysis", name="study_walk_once")]

    def __str__(self) -> str:
        return f"Walk {self.id}"


class Rater(Identified):
    study = models.ForeignKey(Study, models.CASCADE, related_name="raters")
    user = models.ForeignKey(User, models.PROTECT, related_name="+")

    class Meta:
        constraints = [models.UniqueConstraint("study", "user", name="rater_once")]

    def __str__(self) -> str:
        return f"Rater {self.id}"


class Rating(models.Model):
    """One rater's answer for one pair, which is kept in the order that it was shown."""

    rater = models.ForeignKey(Rater, models.CASCADE, related_name="ratings")
    first = models.ForeignKey(StudyWalk, models.CASCADE, related_name="+")
    second = models.ForeignKey(StudyWalk, models.CASCADE, related_name="+")
    #: From -3, the first is strongly better, through 0, equal, to 3, the second is.
    preference = models.SmallIntegerField()
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [models.UniqueConstraint("rater", "first", "second", name="pair_once")]

    def __str__(self) -> str:
        return f"Rating {self.pk}"
