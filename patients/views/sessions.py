"""A session's own page: how its analysis is going, its files and its earlier results."""

from uuid import UUID

from django.contrib import messages
from django.forms import model_to_dict
from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from patients.access import Ability, UserRequest, can, requires
from patients.forms.base import reporting
from patients.forms.records import SessionEditForm
from patients.models import Analysis, Status
from patients.opening import open_session
from patients.services import copies, filing, sessions, signatures
from patients.services.errors import Refused
from patients.services.queue import inspections
from patients.views.responses import follow, refusals_told


@requires(Ability.READ)
def detail(request: UserRequest, session_id: UUID) -> HttpResponse:
    session = open_session(request, session_id)
    latest = session.latest
    if "follow" in request.GET and latest and latest.status == Status.DONE:
        return redirect(latest)
    asks = latest and latest.status == Status.NEEDS_INPUT and not session.withdrawn
    if "follow" in request.GET and asks and can(request.user, Ability.RECORD):
        return redirect("session-channels", session.id)
    context = {
        "patient": session.patient,
        "session": session,
        "files": copies.listed(session),
        "seen": inspections.extent(latest) if latest and latest.status == Status.FAILED else None,
        "analyses": session.analyses.select_related("created_by").order_by("-created_at"),
        "signatures": signatures.of(session),
        "may_refile": filing.may_refile(request.user, session),
        "duplicates": copies.across_sessions(session),
    }
    return render(request, "sessions/detail.html", context)


@requires(Ability.READ)
def status(request: UserRequest, session_id: UUID) -> JsonResponse:
    """Polled while an analysis is under way. It tells nothing of the patient."""
    analysis = get_object_or_404(Analysis.objects.only("status"), latest_of=session_id)
    return JsonResponse({"status": analysis.status})


@requires(Ability.RECORD)
@require_POST
def reanalyse(request: UserRequest, session_id: UUID) -> HttpResponse:
    session = open_session(request, session_id)
    sessions.reanalyse(session, by=request.user)
    return follow(session)


@requires(Ability.RECORD)
@require_POST
def choose_files(request: UserRequest, session_id: UUID) -> HttpResponse:
    session = open_session(request, session_id)
    used = set(request.POST.getlist("use"))
    ids = [str(recording.id) for recording in session.recordings.all()]
    # A file that was added after the page was opened had no box to tick.
    unticked = [i for i in request.POST.getlist("listed", ids) if i in ids and i not in used]
    with refusals_told(request):
        if used.isdisjoint(ids):
            raise Refused("No recording is ticked. Tick at least one to analyse.")
        sessions.leave_out(session, by=request.user, recording_ids=unticked)
        return follow(session)
    return redirect(session)


@requires(Ability.RECORD)
def edit(request: UserRequest, session_id: UUID) -> HttpResponse:
    session = open_session(request, session_id)
    form = SessionEditForm(request.POST or None, initial=model_to_dict(session))
    if form.is_valid():
        with reporting(form):
            sessions.edit(session, by=request.user, **form.cleaned_data)
            messages.success(request, "The session's details are saved.")
            return redirect(session)
    context = {"patient": session.patient, "session": session, "form": form}
    return render(request, "sessions/edit.html", context)
