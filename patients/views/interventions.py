"""Adding, editing and removing interventions."""

from uuid import UUID

from django.contrib import messages
from django.forms import model_to_dict
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from patients.access import Ability, UserRequest, requires
from patients.forms.base import EditForm, reporting
from patients.forms.follow_up import InterventionEditForm, InterventionForm
from patients.models import Intervention
from patients.opening import open_patient
from patients.services.errors import StaleEdit
from patients.services.follow_up import interventions


@requires(Ability.RECORD)
def add(request: UserRequest, patient_id: UUID) -> HttpResponse:
    patient = open_patient(request, patient_id)
    form = InterventionForm(request.POST or None)
    if form.is_valid():
        with reporting(form):
            interventions.add(patient, by=request.user, **form.cleaned_data)
            messages.success(request, "The intervention is added.")
            return redirect(patient)
    return render(request, "patients/intervention.html", {"patient": patient, "form": form})


@requires(Ability.RECORD)
def edit(request: UserRequest, intervention_id: UUID) -> HttpResponse:
    intervention = get_object_or_404(Intervention, pk=intervention_id)
    patient = open_patient(request, intervention.patient_id, "intervention")
    form = InterventionEditForm(request.POST or None, initial=model_to_dict(intervention))
    if form.is_valid():
        with reporting(form):
            interventions.edit(intervention, by=request.user, **form.cleaned_data)
            messages.success(request, "The intervention is saved.")
            return redirect(patient)
    context = {"patient": patient, "form": form, "intervention": intervention}
    return render(request, "patients/intervention.html", context)


@requires(Ability.RECORD)
@require_POST
def remove(request: UserRequest, intervention_id: UUID) -> HttpResponse:
    intervention = get_object_or_404(Intervention, pk=intervention_id)
    form = EditForm(request.POST)
    if not form.is_valid():
        raise StaleEdit
    interventions.remove(intervention, by=request.user, **form.cleaned_data)
    messages.success(request, "The intervention is removed.")
    return redirect(intervention.patient)
