"""Comparing two sessions of a patient."""

from collections.abc import Sequence
from uuid import UUID

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_POST

from analysis.follow_up.change import FIRING
from patients.access import Ability, UserRequest, requires
from patients.models import Action, Outcome, Progress, Session
from patients.opening import open_session
from patients.reports.follow_up import comparison
from patients.services import audit, sessions
from patients.services.follow_up import visits
from patients.services.lab.outdated import Today
from patients.views.responses import follow


@requires(Ability.READ)
def compare(request: UserRequest, session_id: UUID) -> HttpResponse:
    session = open_session(request, session_id, "comparison")
    patient = session.patient
    scored = [visit.session for visit in visits.load(patient.id)]
    others = [other for other in reversed(scored) if other != session]
    context: dict[str, object] = {"patient": patient, "session": session, "others": others}
    if session not in scored or not others:
        return render(request, "compare/nothing.html", context)
    other = _other(request, session, others)
    audit.record(
        request.user, Action.VIEWED, "comparison", patient_id=patient.id, object_id=other.id
    )
    found = comparison.compare(session, other)
    context |= {
        "other": other,
        "comparison": found,
        "between": patient.interventions.filter(
            date__range=(found.previous.date, found.session.date)
        ),
        "pairs": [(found.previous, found.session), (found.session, found.previous)],
        "firing": FIRING,
    }
    return render(request, "compare/page.html", context)


@requires(Ability.RECORD)
@require_POST
def match(request: UserRequest, session_id: UUID, other_id: UUID) -> HttpResponse:
    """Re-analyse a session against the other's reference, under the rules now in use."""
    session = open_session(request, session_id)
    scored = visits.standing().filter(patient=session.patient_id)
    outcomes = Outcome.objects.filter(analysis__current_of__in=scored).only("provenance")
    made, other = (
        get_object_or_404(outcomes, analysis__current_of=pk).provenance
        for pk in (session_id, other_id)
    )
    reference = Today().choice_to_match(made, other)
    sessions.reanalyse(session, by=request.user, changes={"reference": reference})
    return follow(session)


def _other(request: UserRequest, session: Session, others: Sequence[Session]) -> Session:
    """The one asked for; else the previous comparable one; else the nearest, earlier if any."""
    by_id = {str(other.id): other for other in others}
    if asked := request.GET.get("with"):
        if asked not in by_id:
            raise Http404
        return by_id[asked]
    earlier = (other for other in others if visits.order(other) < visits.order(session))
    previous = Progress.objects.filter(session=session).values_list("previous", flat=True).first()
    return by_id.get(str(previous)) or next(earlier, others[-1])
