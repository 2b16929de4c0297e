"""A patient's record as a whole: its history, its export and its erasure."""

from uuid import UUID

from django.contrib import messages
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from patients.access import Ability, UserRequest, requires
from patients.forms.base import reporting
from patients.forms.custody import EraseForm
from patients.models import Patient, Recording, Signature
from patients.opening import open_patient
from patients.services.custody import erasure, history, whole_record
from patients.views import finding

MOST_MATCHES = 25


@requires(Ability.READ)
def changes(request: UserRequest, patient_id: UUID) -> HttpResponse:
    patient = open_patient(request, patient_id, "history")
    context = {"patient": patient, "changes": history.of(patient)}
    return render(request, "patients/history.html", context)


@requires(Ability.DISCLOSE)
def export(request: UserRequest, patient_id: UUID) -> FileResponse:
    patient = get_object_or_404(Patient, pk=patient_id)
    zipped = whole_record.export(patient, by=request.user)
    return FileResponse(zipped, as_attachment=True, filename=f"record_{patient.id.hex[:8]}.zip")


@requires(Ability.ADMINISTER)
def find(request: UserRequest) -> HttpResponse:
    """An administrator sees only the patients whom they look for, and no clinical page."""
    if request.method == "POST":
        return finding.keep(request, then="records")
    context = finding.matches(request, finding.kept(request), most=MOST_MATCHES)
    return render(request, "admin/records.html", context)


@requires(Ability.ADMINISTER)
def erase(request: UserRequest, patient_id: UUID) -> HttpResponse:
    patient = open_patient(request, patient_id)
    form = EraseForm(request.POST or None)
    if form.is_valid():
        with reporting(form):
            erasure.erase(patient, by=request.user, **form.cleaned_data)
            # This login was read before the erasure, and is about to be written back.
            erasure.forget_searches(request.session)
            messages.success(request, "The patient's record is erased.")
            return redirect("records")
    counts = {
        "sessions": patient.sessions.count(),
        "recordings": Recording.objects.filter(session__patient=patient).count(),
        "signed": Signature.objects.filter(analysis__session__patient=patient).count(),
    }
    return render(request, "admin/erase.html", {"patient": patient, "form": form, **counts})
