"""How patients, sessions and analyses are written and read."""

from collections.abc import Mapping
from typing import Any

from django.db import models
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema_field, extend_schema_serializer
from rest_framework import serializers

from patients.api.links import link
from patients.api.scores import GisSerializer
from patients.models import Analysis, Patient, Recording, ReviewStatus, Session, Signature, Status
from patients.services import recordings, signatures

SUPERSEDED = "superseded"


@extend_schema_field(OpenApiTypes.URI)
class Link(serializers.ReadOnlyField):
    def __init__(self, route: str, **options: Any) -> None:
        super().__init__(source="id", **options)
        self.route = route

    def to_representation(self, value: object) -> str:
        return link(self.context["request"], self.route, value)


class Text(serializers.CharField):
    """Takes no number: a record number sent as one has already lost its leading zeros."""

    def to_internal_value(self, data: Any) -> str:
        if not isinstance(data, str):
            raise serializers.ValidationError("Send this as a string.")
        return super().to_internal_value(data)


# What is misspelt must not be dropped in silence. A docstring would go into every heir's schema.
class Exact(serializers.Serializer[Any]):
    def to_internal_value(self, data: Any) -> Any:
        unknown = data.keys() - self.fields.keys() if isinstance(data, Mapping) else ()
        if unknown:
            known = ", ".join(name for name, field in self.fields.items() if not field.read_only)
            message = f"There is no such key. There are: {known or 'none'}."
            raise serializers.ValidationError(dict.fromkeys(sorted(unknown), message))
        return super().to_internal_value(data)


class TextOrNull(serializers.CharField):
    def __init__(self, **options: Any) -> None:
        super().__init__(read_only=True, allow_null=True, **options)

    def get_attribute(self, instance: Any) -> Any:
        return super().get_attribute(instance) or None


@extend_schema_serializer(component_name="Gis")
class GisUnlessWithdrawn(GisSerializer):
    def get_attribute(self, instance: Session | Analysis) -> Any:
        session = instance if isinstance(instance, Session) else instance.session
        return None if session.withdrawn else super().get_attribute(instance)


class PatientSerializer(Exact, serializers.ModelSerializer[Patient]):
    serializer_field_mapping = {
        **serializers.ModelSerializer.serializer_field_mapping,
        models.CharField: Text,
    }

    url = Link("api-patient")

    class Meta:
        model = Patient
        fields = [
            *["id", "url", "mrn", "family_name", "given_name", "birth_date", "sex"],
            *["simulated", "version", "created_at", "updated_at"],
        ]
        read_only_fields = ["version"]


class PatientEditSerializer(PatientSerializer):
    version = serializers.IntegerField(
        help_text="The version that you read. If it has changed since, the edit is refused."
    )


class UploadSerializer(Exact, serializers.ModelSerializer[Session]):
    patient = serializers.UUIDField()
    # An empty file is kept, so that the analysis can say what is wrong with it.
    files = serializers.ListField(
        child=serializers.FileField(allow_empty_file=True),
        min_length=1,
        help_text="Repeat the field for each file.",
    )

    class Meta:
        model = Session
        fields = ["patient", "date", "files", "condition", "notes"]
        # Without a default, the interactive reference sends the word "string" for each.
        extra_kwargs = {
            "condition": {"default": "", "help_text": "Such as barefoot, or with a cane."},
            "notes": {"default": ""},
        }


class SessionSerializer(serializers.ModelSerializer[Session]):
    url = Link("api-session")
    patient = serializers.UUIDField(source="patient_id")
    status = serializers.ChoiceField(
        Status.choices, source="latest.status", help_text="Of the newest analysis."
    )
    error = TextOrNull(source="latest.error", help_text="Why it failed, or what it asks.")
    error_code = TextOrNull(source="latest.error_code")
    gis = GisUnlessWithdrawn(
        source="current.digest", allow_null=True, help_text="Of the newest analysis with a result."
    )
    page_url = Link("session", help_text="For a person, in a browser.")

    class Meta:
        model = Session
        fields = [
            *["id", "url", "page_url", "patient", "date", "condition", "notes"],
            *["status", "error", "error_code", "review_status", "gis", "created_at", "updated_at"],
        ]
        read_only_fields = fields


class RecordingSerializer(serializers.ModelSerializer[Recording]):
    class Meta:
        model = Recording
        fields = ["name", "size", "sha256"]


class SignatureSerializer(serializers.ModelSerializer[Signature]):
    sha256 = serializers.CharField(help_text="Of the signed PDF.")

    class Meta:
        model = Signature
        fields = ["id", "signer_name", "signed_at", "interpretation", "sha256"]
        read_only_fields = fields

    def get_attribute(self, instance: Any) -> Signature | None:
        return signatures.in_force(instance)


class SessionDetailSerializer(SessionSerializer):
    signature = SignatureSerializer(allow_null=True, help_text="The one that holds now.")
    files = RecordingSerializer(source="recordings", many=True)
    duplicates = serializers.SerializerMethodField(
        help_text="Other sessions, of any patient, that hold one of these files."
    )

    class Meta(SessionSerializer.Meta):
        fields = [*SessionSerializer.Meta.fields, "signature", "files", "duplicates"]

    @extend_schema_field(serializers.ListField(child=serializers.UUIDField()))
    def get_duplicates(self, session: Session) -> list[str]:
        others = recordings.duplicates(session).values_list("session_id", flat=True)
        return sorted({str(session_id) for session_id in others})


class AnalysisSerializer(serializers.ModelSerializer[Analysis]):
    url = Link("api-analysis")
    session = serializers.UUIDField(source="session_id")
    error = TextOrNull()
    error_code = TextOrNull()
    review_status = serializers.SerializerMethodField(help_text="Null without a result.")
    gis = GisUnlessWithdrawn(source="digest", allow_null=True)

    class Meta:
        model = Analysis
        fields = [
            *["id", "url", "session", "status", "error", "error_code", "review_status", "gis"],
            *["created_at", "finished_at"],
        ]
        read_only_fields = fields

    @extend_schema_field(
        serializers.ChoiceField([*ReviewStatus.values, SUPERSEDED], allow_null=True)
    )
    def get_review_status(self, analysis: Analysis) -> str | None:
        return review_status_of(analysis) if analysis.status == Status.DONE else None


def review_status_of(analysis: Analysis) -> str:
    session = analysis.session
    stands = session.withdrawn or analysis.id == session.current_id
    return session.review_status if stands else SUPERSEDED
