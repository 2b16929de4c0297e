"""Finding, adding, showing and editing patients."""

from uuid import UUID

from django.contrib import messages
from django.core.paginator import Paginator
from django.forms import model_to_dict
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from patients.access import Ability, UserRequest, requires
from patients.forms.base import reporting
from patients.forms.records import PatientEditForm, PatientForm, UploadForm
from patients.models import Action
from patients.opening import open_patient
from patients.reports.follow_up import comparison
from patients.reports.follow_up.trend import Trend
from patients.services import audit, patients, signatures
from patients.services.follow_up import detectable, visits, worklist
from patients.views import finding

PAGE_SIZE = 25


@requires(Ability.READ)
@require_POST
def search(request: UserRequest) -> HttpResponse:
    return finding.keep(request, then="patients")


@requires(Ability.READ)
def index(request: UserRequest) -> HttpResponse:
    query = finding.kept(request)
    page = Paginator(patients.search(query), PAGE_SIZE).get_page(request.GET.get("page"))
    audit.record_each(request.user, Action.VIEWED, "patient list", (p.id for p in page))
    results = worklist.last_results([patient.id for patient in page])
    context = {
        "page": page,
        "query": query,
        "rows": [(patient, results.get(patient.id, [])) for patient in page],
        "least": detectable.least_score(),
    }
    return render(request, "patients/index.html", context)


@requires(Ability.READ)
def detail(request: UserRequest, patient_id: UUID) -> HttpResponse:
    patient = open_patient(request, patient_id)
    loaded = patient.sessions.select_related("latest", "current", "progress__previous__current")
    sessions = list(
        loaded.defer("latest__asked", "latest__digest").order_by("-date", "-created_at")
    )
    trend = Trend(visits.of(sessions), list(patient.interventions.all()))
    compared = comparison.latest_of([visit.session for visit in trend.last_day])
    signed = next((session for session in sessions if session.signed), None)
    context = {
        "patient": patient,
        "sessions": sessions,
        "trend": trend,
        "newest": [(visit, compared.get(visit.session)) for visit in trend.last_day],
        "signature": signatures.in_force(signed) if signed else None,
        "least": detectable.least_score(),
        # Only visits under one condition are compared, so a follow-up mostly repeats the last.
        "form": UploadForm(initial={"condition": sessions[0].condition if sessions else ""}),
    }
    return render(request, "patients/detail.html", context)


@requires(Ability.RECORD)
def add(request: UserRequest) -> HttpResponse:
    form = PatientForm(request.POST or None)
    if form.is_valid():
        with reporting(form):
            return redirect(patients.add(by=request.user, **form.cleaned_data))
    return render(request, "patients/add.html", {"form": form})


@requires(Ability.RECORD)
def edit(request: UserRequest, patient_id: UUID) -> HttpResponse:
    patient = open_patient(request, patient_id)
    form = PatientEditForm(request.POST or None, initial=model_to_dict(patient))
    if form.is_valid():
        with reporting(form):
            patients.edit(patient, by=request.user, **form.cleaned_data)
            messages.success(request, "The patient's details are saved.")
            return redirect(patient)
    return render(request, "patients/edit.html", {"patient": patient, "form": form})
