"""Re-analysis in bulk."""

from typing import Any
from uuid import UUID

from django.core.paginator import Paginator
from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template.loader import render_to_string
from django.views.decorators.http import require_POST

from patients.access import Ability, UserRequest, requires
from patients.forms.base import reporting
from patients.forms.lab import AUTOMATIC, BulkForm
from patients.models import Action, Batch
from patients.services import audit
from patients.services.lab import bulk, lab_references

PAGE_SIZE = 50


@requires(Ability.RESEARCH)
def index(request: UserRequest) -> HttpResponse:
    form = BulkForm(request.POST or None)
    if form.is_valid():
        with reporting(form):
            return redirect(bulk.start(by=request.user, **form.cleaned_data))
    batches = Batch.objects.select_related("created_by")[:PAGE_SIZE]
    return render(request, "bulk/index.html", {"form": form, "batches": batches})


@requires(Ability.RESEARCH)
def detail(request: UserRequest, batch_id: UUID) -> HttpResponse:
    batch = get_object_or_404(Batch, pk=batch_id)
    page = Paginator(bulk.failures(batch), PAGE_SIZE).get_page(request.GET.get("page"))
    patients = (analysis.session.patient_id for analysis in page)
    audit.record_each(request.user, Action.VIEWED, "failed re-analyses", patients)
    labels: dict[str | None, str] = dict([AUTOMATIC, *lab_references.options()])
    context = {"page": page, "reference": labels.get(batch.reference)}
    return render(request, "bulk/detail.html", _progress(batch) | context)


@requires(Ability.RESEARCH)
def status(request: UserRequest, batch_id: UUID) -> JsonResponse:
    """Polled while it runs. It tells nothing of any patient."""
    progress = _progress(get_object_or_404(Batch, pk=batch_id))
    html = render_to_string("bulk/_progress.html", progress)
    return JsonResponse({"active": progress["active"], "html": html})


@requires(Ability.RESEARCH)
@require_POST
def cancel(request: UserRequest, batch_id: UUID) -> HttpResponse:
    batch = get_object_or_404(Batch, pk=batch_id)
    bulk.cancel(batch, by=request.user)
    return redirect(batch)


def _progress(batch: Batch) -> dict[str, Any]:
    tally = bulk.tally(batch)
    # Sessions can be erased or withdrawn after they were counted.
    total = batch.seen if batch.state == Batch.State.FINISHED else max(batch.total, batch.seen)
    return {
        "batch": batch,
        "tally": tally,
        "active": batch.state == Batch.State.RUNNING or tally.pending > 0,
        "through": batch.seen - tally.pending,
        "total": total,
        "skipped": [(bulk.SKIPPED[reason], count) for reason, count in batch.skipped.items()],
    }
