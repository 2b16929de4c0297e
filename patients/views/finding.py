"""Finding one patient, as a step on the way to something else."""

from uuid import UUID

from patients.access import UserRequest
from patients.forms.records import FindForm
from patients.models import Action
from patients.services import audit, patients


def matches(request: UserRequest, *, most: int, but: UUID | None = None) -> dict[str, object]:
    """A page's context for the posted search. In the address, a name would reach the logs."""
    form = FindForm(request.POST)
    query = form.cleaned_data["query"] if form.is_valid() else ""
    among = patients.search(query).exclude(pk=but) if but else patients.search(query)
    found = list(among[: most + 1]) if query else []
    shown = found[:most]
    audit.record_each(request.user, Action.VIEWED, "patient list", (each.id for each in shown))
    return {"query": query, "found": shown, "more": len(found) > most}
