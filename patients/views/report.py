"""The score, from the total down to the curves. Every level has its own address."""

from typing import Any
from uuid import UUID

from django.http import Http404, HttpResponse

from analysis.channels import SIDES, Side
from analysis.parameters import SYSTEMS, System
from patients.access import Ability, UserRequest, requires
from patients.models import Analysis
from patients.opening import open_report
from patients.reports import provenance
from patients.reports.gis import memberships, origins, parameters, rules, score
from patients.reports.gis.answer import answer
from patients.reports.methods import similarity
from patients.reports.stored import Stored
from patients.services.follow_up import detectable
from patients.views.report_frame import render_report


@requires(Ability.READ)
def summary(request: UserRequest, analysis_id: UUID) -> HttpResponse:
    analysis = open_report(request, analysis_id)
    overview = similarity.overview(Stored.of(analysis))
    context = {"overview": overview, "least": detectable.least_score()}
    return _render(request, analysis, "summary", [], context)


@requires(Ability.READ)
def leg(request: UserRequest, analysis_id: UUID, side: Side) -> HttpResponse:
    analysis, stored = _open(request, analysis_id, side)
    part = score.leg(stored, side)
    rankings = [rules.ranking(stored, side, name) for name in SYSTEMS]
    context = {
        "systems": zip(part.parts, rankings, strict=True),
        "origins": origins.overview(stored, side),
    }
    return _render(request, analysis, "leg", [part], context)


@requires(Ability.READ)
def system(request: UserRequest, analysis_id: UUID, side: Side, system: System) -> HttpResponse:
    analysis, stored = _open(request, analysis_id, side, system)
    context = {
        "ranking": rules.ranking(stored, side, system),
        "measures": parameters.measures(stored, side, system),
        "origins": origins.overview(stored, side, [system]),
    }
    return _render(request, analysis, "system", _trail(stored, side, system), context)


@requires(Ability.READ)
def rule(
    request: UserRequest, analysis_id: UUID, side: Side, system: System, rule_id: str
) -> HttpResponse:
    analysis, stored = _open(request, analysis_id, side, system)
    found = next((r for r in rules.ranking(stored, side, system).all if r.id == rule_id), None)
    if found is None:
        raise Http404
    context = {
        "rule": found,
        "conditions": [(c, memberships.figure(c.measure, c.term)) for c in found.conditions],
        "origins": origins.figures(stored, side, [c.measure.name for c in found.conditions]),
    }
    return _render(request, analysis, "rule", _trail(stored, side, system), context)


@requires(Ability.READ)
def parameter(
    request: UserRequest, analysis_id: UUID, side: Side, system: System, name: str
) -> HttpResponse:
    analysis, stored = _open(request, analysis_id, side, system)
    if name not in stored.trace(side, system)["inputs"]:
        raise Http404
    measure = parameters.measure(stored, side, system, name)
    context = {
        "measure": measure,
        "memberships": memberships.figure(measure),
        "ranking": rules.ranking(stored, side, system).taking(name),
        "origins": origins.figures(stored, side, [name]),
    }
    return _render(request, analysis, "parameter", _trail(stored, side, system), context)


@requires(Ability.READ)
def made(request: UserRequest, analysis_id: UUID) -> HttpResponse:
    analysis = open_report(request, analysis_id)
    context = {"making": provenance.making(Stored.of(analysis), analysis.outcome.provenance)}
    return render_report(
        request, analysis, "report/provenance.html", context, tab="report-provenance"
    )


def _open(
    request: UserRequest, analysis_id: UUID, side: str, system: str | None = None
) -> tuple[Analysis, Stored]:
    if side not in SIDES or system not in (None, *SYSTEMS):
        raise Http404
    analysis = open_report(request, analysis_id)
    return analysis, Stored.of(analysis)


def _trail(stored: Stored, side: Side, system: System) -> list[score.Part]:
    return [score.leg(stored, side), score.system(stored, side, system)]


def _render(
    request: UserRequest,
    analysis: Analysis,
    page: str,
    trail: list[score.Part],
    context: dict[str, Any],
) -> HttpResponse:
    """The trail is the levels beneath the total that lead to this page."""
    told = answer(Stored.of(analysis))
    trail = [told.total, *trail]
    context = {"answer": told, "trail": trail, "part": trail[-1]} | context
    return render_report(request, analysis, f"report/{page}.html", context, tab="report")
