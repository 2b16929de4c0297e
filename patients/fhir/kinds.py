"""The kinds of resource that hold patients' data. Views and the CapabilityStatement read this."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from django.db.models import QuerySet
from rest_framework.request import Request

from patients.api.scores import scored_sessions
from patients.fhir import parameters, resources
from patients.fhir.codes import Json
from patients.models import Patient


class Kind(NamedTuple):
    records: Callable[[], QuerySet[Any]]
    resource: Callable[[Request, Any], Json]
    parameters: Mapping[str, parameters.Parameter]
    #: The values of `_sort`, and their fields.
    sorts: Mapping[str, str]
    #: What `_include` can follow, and the kind that it leads to.
    includes: Mapping[str, str] = {}


_BY_CHANGE = {"_lastUpdated": "updated_at", "-_lastUpdated": "-updated_at"}
_BY_DAY = _BY_CHANGE | {"date": "date", "-date": "-date"}
_TO_PATIENT = {"patient": "Patient", "subject": "Patient"}

KINDS = {
    "Patient": Kind(Patient.objects.all, resources.patient, parameters.PATIENT, _BY_CHANGE),
    "Observation": Kind(
        scored_sessions, resources.observation, parameters.OBSERVATION, _BY_DAY, _TO_PATIENT
    ),
    "DiagnosticReport": Kind(
        lambda: scored_sessions().prefetch_related("current__signatures"),
        resources.report,
        parameters.REPORT,
        _BY_DAY,
        _TO_PATIENT | {"result": "Observation"},
    ),
}
