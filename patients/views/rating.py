"""A rater's pages. They show no name, date or score."""

from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from patients.access import Ability, UserRequest, requires
from patients.forms.studies import PREFERENCES, RatingForm
from patients.models import Action, Outcome, Rater, Stage, StudyWalk
from patients.reports.lab.blinded import blinded
from patients.services import audit, rating


@requires(Ability.READ)
def rate(request: UserRequest, study_id: UUID) -> HttpResponse:
    rater = _rater(request, study_id)
    form = RatingForm(request.POST or None)
    if form.is_valid():
        said = form.cleaned_data
        rating.rate(rater, pair=(said["first"], said["second"]), preference=said["preference"])
        return redirect("study-rate", study_id)
    standing = rating.standing(rater)
    context = {"study": rater.study, "standing": standing}
    if rater.study.stage != Stage.OPEN or not standing.remaining:
        return render(request, "studies/finished.html", context)
    pair = standing.remaining[0]
    shown = {"pair": pair, "walks": blinded(*_open(request, pair)), "preferences": PREFERENCES}
    return render(request, "studies/rate.html", {**context, **shown})


@requires(Ability.READ)
@require_POST
def undo(request: UserRequest, study_id: UUID) -> HttpResponse:
    rating.undo(_rater(request, study_id))
    return redirect("study-rate", study_id)


def _rater(request: UserRequest, study_id: UUID) -> Rater:
    return get_object_or_404(Rater.objects.select_related(), study=study_id, user=request.user)


def _open(request: UserRequest, pair: rating.Pair) -> list[Outcome]:
    walks = StudyWalk.objects.select_related("analysis__session", "analysis__outcome").in_bulk(pair)
    analyses = [walks[walk_id].analysis for walk_id in pair]
    patient_ids = (analysis.session.patient_id for analysis in analyses)
    audit.record_each(request.user, Action.VIEWED, "blinded walk", patient_ids)
    return [analysis.outcome for analysis in analyses]
