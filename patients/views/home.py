"""The worklist."""

from django.core.paginator import Paginator
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render

from patients import navigation
from patients.access import Ability, UserRequest, can, requires
from patients.models import Action, Patient
from patients.services import audit, detectable, worklist

SHOWN = 6
#: Counting every unsigned report of a large hospital would take longer than the rest of the page.
MOST_COUNTED = 1000
PAGE_SIZE = 25


@requires(Ability.LOG_IN)
def home(request: UserRequest) -> HttpResponse:
    if not can(request.user, Ability.READ):
        return redirect(next(e.url for e in navigation.menu(request) if e.url != request.path))
    queues = []
    for queue in worklist.QUEUES.values():
        sessions = queue.sessions()
        count = sessions.order_by()[: MOST_COUNTED + 1].count()
        queues.append((queue, list(worklist.for_list(sessions)[:SHOWN]), count))
    shown = (session.patient_id for _, sessions, _ in queues for session in sessions)
    audit.record_each(request.user, Action.VIEWED, "worklist", shown)
    context = {
        "queues": queues,
        "most": MOST_COUNTED,
        "least": detectable.least_score(),
        "has_patients": Patient.objects.exists(),
    }
    return render(request, "worklist/home.html", context)


@requires(Ability.READ)
def queue(request: UserRequest, key: str) -> HttpResponse:
    if key not in worklist.QUEUES:
        raise Http404
    queue = worklist.QUEUES[key]
    ids = queue.sessions().values_list("pk", flat=True)
    page = Paginator(ids, PAGE_SIZE).get_page(request.GET.get("page"))
    # Only this page's rows are joined to their patients and analyses.
    sessions = list(worklist.for_list(queue.sessions().filter(pk__in=list(page))))
    audit.record_each(request.user, Action.VIEWED, "worklist", (s.patient_id for s in sessions))
    context = {
        "queue": queue,
        "page": page,
        "sessions": sessions,
        "least": detectable.least_score(),
    }
    return render(request, "worklist/queue.html", context)
