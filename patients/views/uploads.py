"""Taking recordings in, and giving them back."""

from pathlib import PurePath
from typing import Any
from uuid import UUID

from django import forms
from django.http import FileResponse, Http404, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render

from patients.access import Ability, UserRequest, requires
from patients.forms.base import reporting
from patients.forms.records import FilesForm, UploadForm
from patients.models import Action, Recording, Session
from patients.opening import open_patient, open_session
from patients.services import audit, sessions
from patients.views.responses import follow_url, saved_as


@requires(Ability.RECORD)
def upload(request: UserRequest, patient_id: UUID) -> HttpResponse:
    patient = open_patient(request, patient_id)
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    if form.is_valid():
        with reporting(form):
            return _accepted(
                request, sessions.upload(patient, by=request.user, **form.cleaned_data)
            )
    return _again(request, form, "patients/upload.html", patient=patient)


@requires(Ability.RECORD)
def add_files(request: UserRequest, session_id: UUID) -> HttpResponse:
    session = open_session(request, session_id)
    form = FilesForm(request.POST, request.FILES) if request.method == "POST" else FilesForm()
    if form.is_valid():
        with reporting(form):
            sessions.add_files(session, by=request.user, **form.cleaned_data)
            return _accepted(request, session)
    return _again(request, form, "sessions/add.html", patient=session.patient, session=session)


@requires(Ability.READ)
def download(request: UserRequest, recording_id: UUID) -> FileResponse:
    recording = get_object_or_404(Recording.objects.select_related("session"), pk=recording_id)
    patient_id = recording.session.patient_id
    audit.record(
        request.user, Action.EXPORTED, "recording", patient_id=patient_id, object_id=recording.id
    )
    return FileResponse(
        recording.file.open(),
        as_attachment=True,
        filename=PurePath(recording.name).name,
        content_type="application/octet-stream",
    )


@requires(Ability.READ)
def sample(request: UserRequest, pattern: str) -> HttpResponse:
    # Imported here: the simulator needs SciPy and pandas, which no other page does.
    from analysis.simulator import PATTERNS, simulate

    if pattern not in PATTERNS:
        raise Http404
    headers = saved_as(f"simulated_{pattern}.csv")
    walk = simulate(pattern, severity=0.8, emg=True)
    return HttpResponse(walk.to_csv(), content_type="text/csv", headers=headers)


def _from_script(request: UserRequest) -> bool:
    return request.headers.get("Accept") == "application/json"


def _accepted(request: UserRequest, session: Session) -> HttpResponse:
    url = follow_url(session)
    return JsonResponse({"url": url}, status=201) if _from_script(request) else redirect(url)


def _again(request: UserRequest, form: forms.Form, template: str, **context: Any) -> HttpResponse:
    """The script is given only the errors, so that the page keeps its chosen files."""
    if _from_script(request):
        errors = [{"field": field.id_for_label, "text": e} for field in form for e in field.errors]
        errors += [{"field": "", "text": text} for text in form.non_field_errors()]
        return JsonResponse({"errors": errors}, status=400)
    return render(request, template, {"form": form, **context})
