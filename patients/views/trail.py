"""The audit trail, for administrators."""

from django.http import HttpResponse
from django.shortcuts import render

from patients.access import Ability, UserRequest, requires
from patients.forms.custody import TrailForm
from patients.models import Action, Patient
from patients.services import audit
from patients.services.custody import trail


@requires(Ability.ADMINISTER)
def index(request: UserRequest) -> HttpResponse:
    """Names are shown only when asked for: seeing one is itself an entry in that trail."""
    form = TrailForm(request.GET)
    if not form.is_valid():
        return render(request, "admin/audit.html", {"form": form})
    filters = dict(form.cleaned_data)
    naming = filters.pop("names") or bool(filters["patient"])
    page = trail.search(**filters)
    ids = {entry.patient_id for entry in page.entries} | {filters["patient"]}
    patients = Patient.objects.in_bulk(ids - {None})
    if naming:
        audit.record_each(request.user, Action.VIEWED, "audit trail", patients)
    accounts = trail.accounts_concerned(page.entries)
    rows = [(e, patients.get(e.patient_id), accounts.get(e.object_id)) for e in page.entries]
    context = {"form": form, "rows": rows, "older": page.older, "naming": naming}
    context |= {"one": filters["patient"], "patient": patients.get(filters["patient"])}
    return render(request, "admin/audit.html", context)
