"""The page on which a person says, or corrects, what a session's files hold."""

from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import render

from patients.access import Ability, UserRequest, requires
from patients.forms.base import reporting
from patients.forms.channels import ChannelsForm
from patients.models import Session
from patients.opening import open_session
from patients.services import answering, copies, sessions
from patients.services.errors import Refused
from patients.services.queue import inspections
from patients.views.responses import correcting, follow

UNREAD = (
    "There are no channels to check, because the last analysis did not get as far as reading "
    "the files. Analyse them again first."
)


@requires(Ability.RECORD)
def confirm(request: UserRequest, session_id: UUID) -> HttpResponse:
    return correcting(request, open_session(request, session_id, "channels"), _page)


def _page(request: UserRequest, session: Session) -> HttpResponse:
    # Before the form is built, since its fields stand for the columns that the person saw.
    latest = sessions.settled(session, seen=request.POST.get("seen"))
    previews = inspections.previews_of(latest)
    if not previews:
        raise Refused(UNREAD)
    # By its place, since a file's name may identify the patient.
    places = {str(place): preview for place, preview in enumerate(previews)}
    alone = places.get(request.GET.get("file", ""))
    find = request.GET.get("find", "")
    form = ChannelsForm(
        request.POST or None, analysis=latest, previews=[alone] if alone else previews, find=find
    )
    if form.is_valid():
        with reporting(form):
            answering.answer(session, by=request.user, afresh=True, **form.answers())
            return follow(session)
    context = {
        "patient": session.patient,
        "session": session,
        "form": form,
        "find": find,
        "alone": alone,
        "places": {preview["file"]: place for place, preview in places.items()},
        "duplicates": copies.across_sessions(session),
        "notes": inspections.notes_of(latest),
    }
    return render(request, "channels/confirm.html", context)
