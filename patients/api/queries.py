"""What a list can be asked. Each serializer checks its parameters, documents and applies them."""

from typing import Any

from django.db.models import Q, QuerySet
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from analysis.methods.gis.result import LEVELS
from patients.api.times import instant
from patients.models import Patient, ReviewStatus, Session, Status
from patients.services import changes, patients

_TIME_OR_EMPTY = [{"format": "date-time"}, {"format": "date"}, {"maxLength": 0}]


@extend_schema_field({"type": "string", "anyOf": _TIME_OR_EMPTY})
class InstantField(serializers.CharField):
    def run_validation(self, data: Any = serializers.empty) -> Any:
        text = super().run_validation(data)
        try:
            return text and instant(text)
        except ValueError as error:
            message = "Give an ISO 8601 time, such as 2025-03-01T09:30:00Z."
            raise serializers.ValidationError(message) from error


class Query(serializers.Serializer[Any]):
    #: The parameters that are plain filters, and their lookups.
    lookups = {"updated_since": "updated_at__gte"}

    updated_since = InstantField(
        required=False,
        allow_blank=True,
        trim_whitespace=False,
        help_text="Changed at this time or later.",
    )
    mrn = serializers.CharField(
        required=False, allow_blank=True, help_text="A medical record number, in any case."
    )
    page_size = serializers.IntegerField(default=50, min_value=1, max_value=1000)
    cursor = serializers.CharField(required=False, help_text="From `next` or `previous`.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        return {name: value for name, value in attrs.items() if value != ""}

    def narrow(self, rows: QuerySet[Any]) -> QuerySet[Any]:
        asked = self.validated_data
        changes.settle()
        return rows.filter(
            **{to: asked[name] for name, to in self.lookups.items() if name in asked}
        )

    def present(self, rows: list[Any]) -> list[Any]:
        return rows


class PatientQuery(Query):
    lookups = Query.lookups | {"mrn": "mrn__iexact"}

    search = serializers.CharField(
        required=False,
        allow_blank=True,
        max_length=200,
        help_text="Parts of the names or the number.",
    )

    def narrow(self, rows: QuerySet[Patient]) -> QuerySet[Patient]:
        return super().narrow(rows & patients.search(self.validated_data.get("search", "")))


class VisitQuery(Query):
    lookups = Query.lookups | {
        "date_from": "date__gte",
        "date_to": "date__lte",
        "review_status": "review_status",
    }

    patient = serializers.UUIDField(required=False)
    date_from = serializers.DateField(required=False, help_text="Walked on this day or later.")
    date_to = serializers.DateField(required=False, help_text="Walked on this day or earlier.")
    review_status = serializers.ChoiceField(ReviewStatus.values, required=False)
    ordering = serializers.ChoiceField(
        ["updated_at", "-updated_at", "date", "-date"], default="updated_at"
    )

    _whose: Patient | None = None

    def narrow(self, rows: QuerySet[Session]) -> QuerySet[Session]:
        asked, rows = self.validated_data, super().narrow(rows)
        identity = {"id": asked.get("patient"), "mrn__iexact": asked.get("mrn")}
        if not (given := {name: value for name, value in identity.items() if value}):
            return rows
        self._whose = Patient.objects.filter(**given).first()
        if self._whose is None:
            return rows.none()
        theirs = Q(patient=self._whose)
        if "updated_since" in asked:
            once_theirs = Session.history.filter(patient_id=self._whose.id)
            theirs |= Q(id__in=set(once_theirs.values_list("id", flat=True)))
        return rows.filter(theirs)

    def present(self, rows: list[Session]) -> list[Session]:
        """To someone who follows one patient, a session moved to another was entered in error."""
        for session in rows:
            if self._whose and session.patient_id != self._whose.id:
                session.patient, session.review_status = self._whose, ReviewStatus.ENTERED_IN_ERROR
        return rows


class SessionQuery(VisitQuery):
    lookups = VisitQuery.lookups | {"status": "latest__status"}

    status = serializers.ChoiceField(Status.values, required=False)


class ScoreQuery(VisitQuery):
    lookups = VisitQuery.lookups | {"complete": "current__complete", "level": "current__level"}

    complete = serializers.BooleanField(required=False)
    level = serializers.ChoiceField(LEVELS, required=False)
