"""Setting up a rater study, and its result."""

from collections.abc import Iterable
from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from patients.access import Ability, UserRequest, can, requires
from patients.forms.base import reporting
from patients.forms.studies import RatersForm, StudyForm, WalksForm
from patients.models import Action, Rater, Session, Stage, Study
from patients.reports.lab import study as report
from patients.services import audit, rating, studies

CANDIDATES = 30


@requires(Ability.READ)
def index(request: UserRequest) -> HttpResponse:
    mine = Rater.objects.filter(user=request.user, study__stage=Stage.OPEN).select_related("study")
    context = {
        "mine": [(rater.study, rating.standing(rater)) for rater in mine],
        "studies": Study.objects.all() if can(request.user, Ability.RESEARCH) else None,
    }
    return render(request, "studies/index.html", context)


@requires(Ability.RESEARCH)
def add(request: UserRequest) -> HttpResponse:
    form = StudyForm(request.POST or None)
    if form.is_valid():
        return redirect(studies.create(by=request.user, **form.cleaned_data))
    return render(request, "studies/add.html", {"form": form})


@requires(Ability.RESEARCH)
def detail(request: UserRequest, study_id: UUID) -> HttpResponse:
    study = get_object_or_404(Study, pk=study_id)
    return _draft(request, study) if study.stage == Stage.DRAFT else _result(request, study)


@requires(Ability.RESEARCH)
def invite(request: UserRequest, study_id: UUID) -> HttpResponse:
    study = get_object_or_404(Study, pk=study_id)
    form = RatersForm(request.POST or None)
    if form.is_valid():
        with reporting(form):
            studies.invite(study, by=request.user, **form.cleaned_data)
            return redirect(study)
    return render(request, "studies/invite.html", {"study": study, "form": form})


@requires(Ability.RESEARCH)
@require_POST
def start(request: UserRequest, study_id: UUID) -> HttpResponse:
    studies.start(get_object_or_404(Study, pk=study_id), by=request.user)
    return redirect("study", study_id)


@requires(Ability.RESEARCH)
def close(request: UserRequest, study_id: UUID) -> HttpResponse:
    study = get_object_or_404(Study, pk=study_id)
    if request.method != "POST":
        return render(request, "studies/close.html", _standings(study))
    studies.close(study, by=request.user)
    return redirect(study)


@requires(Ability.RESEARCH)
@require_POST
def discard(request: UserRequest, study_id: UUID) -> HttpResponse:
    studies.discard(get_object_or_404(Study, pk=study_id), by=request.user)
    return redirect("studies")


def _draft(request: UserRequest, study: Study) -> HttpResponse:
    form, query = WalksForm(request.POST or None), ""
    if form.is_valid():
        query = form.cleaned_data["query"]
        with reporting(form):
            if walk_id := form.cleaned_data["remove"]:
                studies.remove_walk(study, by=request.user, walk_id=walk_id)
            if session_ids := form.cleaned_data["sessions"]:
                studies.add_walks(study, by=request.user, session_ids=session_ids)
    walks = list(studies.walks(study))
    candidates = list(studies.candidates(study, query)[:CANDIDATES])
    _note(request, [*candidates, *(walk.analysis.session for walk in walks)])
    context = {
        "study": study,
        "form": form,
        "query": query,
        "walks": walks,
        "pairs": len(walks) * (len(walks) - 1) // 2,
        "ready": len(walks) >= studies.FEWEST_WALKS,
        "unlike": report.unlike(walks),
        "candidates": candidates,
    }
    return render(request, "studies/draft.html", context)


def _result(request: UserRequest, study: Study) -> HttpResponse:
    context = _standings(study)
    if rating.is_blind(study.raters.filter(user=request.user).first()):
        return render(request, "studies/result.html", context)
    walks = list(studies.walks(study))
    _note(request, (walk.analysis.session for walk in walks))
    shown = {"result": report.result(study), "unlike": report.unlike(walks)}
    return render(request, "studies/result.html", {**context, **shown})


def _standings(study: Study) -> dict[str, object]:
    raters = study.raters.select_related("user").order_by("user__username")
    return {"study": study, "standings": [(r.user, rating.standing(r)) for r in raters]}


def _note(request: UserRequest, sessions: Iterable[Session]) -> None:
    audit.record_each(request.user, Action.VIEWED, "rater study", (s.patient_id for s in sessions))
