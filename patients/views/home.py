"""The worklist."""

from uuid import UUID

from django.core.paginator import Paginator
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render

from patients.access import Ability, UserRequest, can, requires
from patients.models import Action, Patient, Session
from patients.services import audit
from patients.services.follow_up import detectable, worklist

SHOWN = 6
PAGE_SIZE = 25


@requires(Ability.LOG_IN)
def home(request: UserRequest) -> HttpResponse:
    if not can(request.user, Ability.READ):
        return redirect("admin")
    waiting = {queue: queue.ids() for queue in worklist.QUEUES.values()}
    rows = _open(request, [pk for ids in waiting.values() for pk in ids[:SHOWN]])
    queues = [
        (q, [rows[pk] for pk in ids[:SHOWN] if pk in rows], len(ids)) for q, ids in waiting.items()
    ]
    context = {
        "queues": queues,
        "most": worklist.MOST,
        "least": detectable.least_score(),
        "has_patients": Patient.objects.exists(),
    }
    return render(request, "worklist/home.html", context)


@requires(Ability.READ)
def queue(request: UserRequest, key: str) -> HttpResponse:
    if key not in worklist.QUEUES:
        raise Http404
    queue = worklist.QUEUES[key]
    ids = queue.ids()
    page = Paginator(ids[: worklist.MOST], PAGE_SIZE).get_page(request.GET.get("page"))
    rows = _open(request, list(page))
    context = {
        "queue": queue,
        "page": page,
        "sessions": [rows[pk] for pk in page if pk in rows],
        "cut_short": len(ids) > worklist.MOST,
        "least": detectable.least_score(),
    }
    return render(request, "worklist/queue.html", context)


def _open(request: UserRequest, ids: list[UUID]) -> dict[UUID, Session]:
    rows = worklist.rows(ids)
    audit.record_each(
        request.user, Action.VIEWED, "worklist", (s.patient_id for s in rows.values())
    )
    return rows
