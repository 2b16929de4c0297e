"""How a score is written. None goes out without its completeness, basis and references."""

from typing import Any

from django.db.models import QuerySet
from rest_framework import serializers

from analysis.methods.gis.result import LEVELS
from patients.models import ReviewStatus, Session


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
    analysis = serializers.UUIDField()
    patient = serializers.UUIDField()
    mrn = serializers.CharField()
    date = serializers.DateField()
    condition = serializers.CharField()
    review_status = serializers.ChoiceField(ReviewStatus.choices)
    updated_at = serializers.DateTimeField()


class ScoreSerializer(VisitSerializer, GisSerializer):
    """A session's current score. One that was entered in error has no figures."""

    legs = LegsSerializer(allow_null=True)
    gps = serializers.FloatField(allow_null=True, help_text="The Gait Profile Score, in degrees.")

    def to_representation(self, instance: Session) -> dict[str, Any]:
        analysis = instance.current
        assert analysis is not None
        visit = {
            "session": instance.id,
            "analysis": analysis.id,
            "patient": instance.patient_id,
            "mrn": instance.patient.mrn,
            "date": instance.date,
            "condition": instance.condition,
            "review_status": instance.review_status,
            "updated_at": instance.updated_at,
        }
        blank = dict.fromkeys(["score", "level", "interval", "legs", "gps"]) | {"complete": False}
        return super().to_representation(
            analysis.digest | visit | (blank if instance.withdrawn else {})
        )


def scored_sessions() -> QuerySet[Session]:
    scored = Session.objects.filter(current__isnull=False)
    return scored.select_related("patient", "current").defer("notes", "current__choices")
