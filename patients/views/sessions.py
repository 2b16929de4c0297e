"""A session's own page: how its analysis is going, its files and its earlier results."""

from uuid import UUID

from django.contrib import messages
from django.forms import model_to_dict
from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from patients.access import Ability, UserRequest, requires
from patients.forms.base import reporting
from patients.forms.records import SessionEditForm
from patients.models import Analysis, Session, Status
from patients.services import filing, recordings, sessions, signatures
from patients.services.errors import Refused
from patients.views.opening import open_session


def follow(session: Session) -> HttpResponse:
    """Go to the session's progress, and from there to its report."""
    return redirect(reverse("session", args=[session.id], query={"follow": 1}))


@requires(Ability.READ)
def detail(request: UserRequest, session_id: UUID) -> HttpResponse:
    session = open_session(request, session_id)
    latest = session.latest
    if "follow" in request.GET and latest and latest.status == Status.DONE:
        return redirect(latest)
    context = {
        "patient": session.patient,
        "session": session,
        "left_out": latest.choices.get("left_out", []) if latest else [],
        "recordings": session.recordings.all(),
        "analyses": session.analyses.select_related("created_by").order_by("-created_at"),
        "signatures": signatures.of(session),
        "may_refile": filing.may_refile(request.user, session),
        "duplicates": recordings.duplicates(session),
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
    if used.isdisjoint(ids):
        raise Refused("No recording is ticked. Tick at least one to analyse.")
    sessions.leave_out(session, by=request.user, recording_ids=[i for i in ids if i not in used])
    return follow(session)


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
