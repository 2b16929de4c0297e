"""How a score is written. None goes out without its completeness, basis and references."""

from typing import Any

from django.db.models import OuterRef, QuerySet, Subquery
from django.db.models.functions import Coalesce
from rest_framework import serializers

from analysis.methods.gis.result import LEVELS
from patients.models import Analysis, ReviewStatus, Session, Status

_NO_SCORE: dict[str, Any] = {
    **dict.fromkeys(["score", "level", "interval", "legs", "gps"]),
    "complete": False,
    "basis": "",
    "references": [],
    "rules": {},
    "warnings": [],
}


class FigureSerializer(serializers.Serializer[Any]):
    score = serializers.FloatField(allow_null=True, help_text="From 0 (none) to 1 (severe).")
    level = serializers.ChoiceField(LEVELS, allow_null=True)
    complete = serializers.BooleanField(help_text="False if a leg, system or input is missing.")
    interval = serializers.ListField(
        child=serializers.FloatField(),
        allow_null=True,
        help_text="95%, from stride to stride. Null with too few cycles.",
    )


class SystemsSerializer(serializers.Serializer[Any]):
    gait_phases = FigureSerializer()
    joint_kinematics = FigureSerializer()


class LegSerializer(FigureSerializer):
    systems = SystemsSerializer()


class LegsSerializer(serializers.Serializer[Any]):
    left = LegSerializer()
    right = LegSerializer()


class ReferenceSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    version = serializers.IntegerField()


class WarningSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    message = serializers.CharField()


class GisSerializer(FigureSerializer):
    basis = serializers.CharField(help_text="What the score rests on, in words.")
    references = ReferenceSerializer(many=True)
    rules = serializers.DictField(
        child=serializers.CharField(), help_text="The version of each system's rule base."
    )
    warnings = WarningSerializer(many=True, help_text="Those that say the score may be wrong.")


class VisitSerializer(serializers.Serializer[Any]):
    session = serializers.UUIDField(help_text="The row's key: a later row replaces this one.")
    analysis = serializers.UUIDField(allow_null=True)
    patient = serializers.UUIDField()
    mrn = serializers.CharField()
    date = serializers.DateField()
    condition = serializers.CharField()
    review_status = serializers.ChoiceField(ReviewStatus.choices)
    updated_at = serializers.DateTimeField()


class ScoreSerializer(VisitSerializer, GisSerializer):
    """A session's current score. It is null if entered in error, or moved and not yet rescored."""

    legs = LegsSerializer(allow_null=True)
    gps = serializers.FloatField(allow_null=True, help_text="The Gait Profile Score, in degrees.")

    def to_representation(self, instance: Session) -> dict[str, Any]:
        visit = {
            "session": instance.id,
            "analysis": instance.current_id,
            "patient": instance.patient_id,
            "mrn": instance.patient.mrn,
            "date": instance.date,
            "condition": instance.condition,
            "review_status": instance.review_status,
            "updated_at": instance.updated_at,
        }
        standing = instance.current and not instance.withdrawn and instance.current.digest
        return super().to_representation((standing or _NO_SCORE) | visit)


def scored_sessions() -> QuerySet[Session]:
    """Those that ever had a score: whoever has a copy must hear when it no longer holds."""
    done = Analysis.objects.filter(session=OuterRef("id"), status=Status.DONE).values("id")[:1]
    sessions = Session.objects.alias(scored_by=Coalesce("current_id", Subquery(done)))
    return (
        sessions.filter(scored_by__isnull=False)
        .select_related("patient", "current")
        .defer("notes", "current__choices", "current__asked")
    )
