"""Responses that the pages of several areas give."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.http import content_disposition_header

from patients.access import UserRequest
from patients.models import Session
from patients.services.errors import Refused


def follow_url(session: Session) -> str:
    """The session's progress, which leads on to its report."""
    return reverse("session", args=[session.id], query={"follow": 1})


def follow(session: Session) -> HttpResponse:
    return redirect(follow_url(session))


@contextmanager
def refusals_told(request: UserRequest) -> Iterator[None]:
    """Ends the block on a refusal, which the next page then shows."""
    try:
        yield
    except Refused as refusal:
        messages.error(request, str(refusal))


def correcting(
    request: UserRequest, session: Session, page: Callable[[UserRequest, Session], HttpResponse]
) -> HttpResponse:
    """A page that corrects the latest analysis, and so waits for one that is under way."""
    if request.method != "POST" and session.latest and session.latest.pending:
        return follow(session)
    with refusals_told(request):
        return page(request, session)
    return redirect(session)


def saved_as(name: str) -> dict[str, str | None]:
    """The headers of a download."""
    return {"Content-Disposition": content_disposition_header(True, name)}
