"""Excluding and restoring cycles, trials and stretches of time."""

from uuid import UUID

from django.core.exceptions import ValidationError

from analysis.channels import SIDES, Side
from analysis.gait.review import reviewed
from analysis.gait.walk import Cycle, Review
from patients.models import Action, Analysis, Inspection, Session, User
from patients.services import audit, sessions
from patients.services.changes import changing
from patients.services.errors import Refused


def inspection_of(analysis: Analysis) -> Inspection:
    """Raises Refused if this analysis found no trial."""
    found = Inspection.objects.defer("previews").filter(analysis=analysis).first()
    if found is None or not found.trials:
        raise Refused(
            "There are no cycles to review, because the last analysis did not get as far as "
            "finding them. Answer its questions, or analyse the files again."
        )
    return found


def cycles_of(inspection: Inspection, trial: int, side: Side) -> list[Cycle]:
    """As they were detected, with our own reasons to leave some out."""
    return [
        Cycle(name, trial, start_s, end_s, (), None, None, reason)
        for name, start_s, end_s, reason in inspection.trials[trial]["cycles"][side]
    ]


def save(session: Session, *, by: User, review: Review, seen: UUID) -> Analysis:
    """Analyse again with this review of the analysis `seen`. Raises Refused or ValidationError."""
    with changing():
        inspection = inspection_of(sessions.settled(session, seen=seen))
        _validate(inspection, review)
        stamped = review | Review(made_on=[trial["stamp"] for trial in inspection.trials])
        audit.record_session(by, Action.CHANGED, "cycle review", session)
        return sessions.reanalyse(session, by=by, changes={"review": stamped})


def _validate(inspection: Inspection, review: Review) -> None:
    trials = range(len(inspection.trials))
    cycles = [c for trial in trials for side in SIDES for c in cycles_of(inspection, trial, side)]
    named = {*review.get("excluded_cycles", ()), *review.get("restored_cycles", ())}
    stretched = (stretch["trial"] for stretch in review.get("excluded_stretches", ()))
    in_trials = {*review.get("excluded_trials", ()), *stretched}
    if named - {cycle.id for cycle in cycles} or in_trials - set(trials):
        raise ValidationError("This review names cycles or trials that the session does not have.")
    if all(cycle.excluded for cycle in reviewed(cycles, review)):
        raise ValidationError("No cycle would be left to score. Use at least one.")
