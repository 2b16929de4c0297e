"""Scores and parameters as CSV."""

from uuid import UUID

from django.http import HttpResponseBase, StreamingHttpResponse
from django.shortcuts import render

from patients.access import Ability, UserRequest, requires
from patients.forms.base import reporting
from patients.forms.follow_up import CohortForm, ExportForm
from patients.models import Patient
from patients.opening import open_patient
from patients.services.follow_up import score_export
from patients.views.responses import saved_as


@requires(Ability.READ)
def patient(request: UserRequest, patient_id: UUID) -> HttpResponseBase:
    return _export(request, ExportForm, open_patient(request, patient_id))


@requires(Ability.RESEARCH)
def cohort(request: UserRequest) -> HttpResponseBase:
    return _export(request, CohortForm, None)


def _export(
    request: UserRequest, kind: type[ExportForm], patient: Patient | None
) -> HttpResponseBase:
    form = kind(request.POST if request.method == "POST" else None)
    if form.is_valid():
        filters = dict(form.cleaned_data)
        anonymous = filters.pop("de_identified")
        with reporting(form):
            sessions = score_export.select(patient=patient, **filters)
            lines = score_export.export(sessions, by=request.user, de_identified=anonymous)
            name = f"gait-scores{'-de-identified' * anonymous}.csv"
            return StreamingHttpResponse(
                lines, content_type="text/csv; charset=utf-8", headers=saved_as(name)
            )
    template = "exports/patient.html" if patient else "exports/cohort.html"
    return render(request, template, {"patient": patient, "form": form})
