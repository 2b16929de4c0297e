"""The page on which a session's cycles are reviewed."""

from uuid import UUID

from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import render

from analysis.channels import SIDES
from patients.access import Ability, UserRequest, requires
from patients.figures import Figure
from patients.figures.recording import Block, recording
from patients.forms.cycle_draft import Draft, Row
from patients.forms.cycles import StretchForm, acted, received, sealed
from patients.models import Session
from patients.opening import open_session
from patients.services import reviewing, sessions
from patients.services.queue import inspections
from patients.views.responses import correcting, follow


@requires(Ability.RECORD)
def review(request: UserRequest, session_id: UUID) -> HttpResponse:
    return correcting(request, open_session(request, session_id, "cycles"), _page)


def _page(request: UserRequest, session: Session) -> HttpResponse:
    inspection = reviewing.inspection_of(sessions.settled(session, seen=request.POST.get("seen")))
    draft, form, refusal = Draft(inspection, inspection.review).at(0), StretchForm(), ""
    if request.method == "POST":
        draft, form = acted(received(request.POST, inspection), request.POST)
    if request.POST.get("do") == "save":
        try:
            reviewing.save(session, by=request.user, review=draft.review, seen=inspection.pk)
            return follow(session)
        except ValidationError as error:
            refusal = error.messages[0]
    context = {
        "patient": session.patient,
        "session": session,
        "draft": draft,
        "sealed": sealed(draft),
        "form": form,
        "refusal": refusal,
        "chart": _chart(draft),
    }
    return render(request, "cycles/review.html", context)


def _chart(draft: Draft) -> Figure | None:
    if draft.whole["normalised"]:
        return None
    legs = {
        side: (signals, [_block(row) for row in draft.rows[side]])
        for side in SIDES
        if (signals := inspections.signals(draft.inspection, draft.trial, side)) or draft.rows[side]
    }
    excluded_s = [(s["start_s"], s["end_s"]) for s in draft.stretches if s["trial"] == draft.trial]
    return recording(legs, (draft.start_s, draft.end_s), excluded_s) if legs else None


def _block(row: Row) -> Block:
    cycle = row.cycle
    note = f"Cycle {row.number}: {cycle.start_s:.2f} to {cycle.end_s:.2f} s\n{cycle.excluded or ''}"
    link = f"#cycle-{cycle.id}"
    return Block(cycle.start_s, cycle.end_s, row.used, str(row.number), note.strip(), link)
