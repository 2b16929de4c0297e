"""Finding patients. The words stay out of addresses, where a name would reach logs and history."""

from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from patients.access import UserRequest
from patients.models import Action
from patients.services import audit, patients


def posted(request: HttpRequest) -> str:
    return request.POST.get("query", "").replace("\0", "").strip()[:200]


def keep(request: HttpRequest, *, then: str) -> HttpResponse:
    """Leads on to that route, so that the browser's Back button can return to the matches."""
    request.session["search"] = posted(request)
    return redirect(reverse(then, query={"found": 1}))


def kept(request: HttpRequest) -> str:
    return str(request.session.get("search", "")) if "found" in request.GET else ""


def matches(
    request: UserRequest, query: str, *, most: int, but: UUID | None = None
) -> dict[str, object]:
    """A page's context, for choosing one patient on the way to something else."""
    among = patients.search(query).exclude(pk=but) if but else patients.search(query)
    found = list(among[: most + 1]) if query else []
    shown = found[:most]
    audit.record_each(request.user, Action.VIEWED, "patient list", (each.id for each in shown))
    return {"query": query, "found": shown, "more": len(found) > most}
