"""Moving a session to another patient, and marking one as entered in error."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from patients.access import Ability, UserRequest, requires
from patients.forms.base import reporting
from patients.forms.signing import MoveForm, WithdrawForm
from patients.models import Session
from patients.opening import open_session
from patients.services import filing, signatures
from patients.views import finding

MOST_FOUND = 10


@requires(Ability.RECORD)
def move(request: UserRequest, session_id: UUID) -> HttpResponse:
    session = open_session(request, session_id)
    form = MoveForm(request.POST if "version" in request.POST else None)
    if form.is_valid():
        with reporting(form):
            moved = filing.move(session, by=request.user, **form.cleaned_data)
            messages.success(request, "The session is now filed under this patient.")
            return redirect(moved)
    query = finding.posted(request)
    context = finding.matches(request, query, most=MOST_FOUND, but=session.patient_id)
    return _render(request, session, "signing/move.html", form=form, **context)


@requires(Ability.RECORD)
def withdraw(request: UserRequest, session_id: UUID) -> HttpResponse:
    session = open_session(request, session_id)
    form = WithdrawForm(request.POST or None, initial={"version": session.version})
    if form.is_valid():
        with reporting(form):
            return redirect(filing.withdraw(session, by=request.user, **form.cleaned_data))
    return _render(request, session, "signing/withdraw.html", form=form)


@requires(Ability.RECORD)
@require_POST
def restore(request: UserRequest, session_id: UUID) -> HttpResponse:
    session = filing.restore(open_session(request, session_id), by=request.user)
    messages.success(request, "The session is restored.")
    return redirect(session)


def _render(request: UserRequest, session: Session, template: str, **context: Any) -> HttpResponse:
    was_signed = signatures.of(session).exists()
    frame = {"patient": session.patient, "session": session, "was_signed": was_signed}
    return render(request, template, frame | context)
