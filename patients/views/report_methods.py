"""The report's tabs beside the score: curves, similarity, phases, cyclogram and profile."""

from typing import Any
from uuid import UUID

from django.http import Http404, HttpResponse

from analysis import channels
from patients.access import Ability, UserRequest, requires
from patients.models import Analysis
from patients.opening import open_report
from patients.reports.gis.answer import answer
from patients.reports.methods import (
    curves,
    cyclogram,
    granules,
    parameter_table,
    phases,
    profile,
    similarity,
)
from patients.reports.stored import Stored
from patients.views.report_frame import render_report

#: For each tab, the notes which say that its reference was recorded with other equipment.
_NOTES = {
    "curves": ("reference_angles", "reference_force", "reference_contact"),
    "similarity": ("reference_angles", "reference_force"),
    "phases": (),
    "cyclogram": ("reference_angles",),
    "profile": ("reference_angles",),
}


@requires(Ability.READ)
def curves_tab(request: UserRequest, analysis_id: UUID) -> HttpResponse:
    analysis, stored = _open(request, analysis_id)
    context = {
        "temporal": parameter_table.table(stored, "gait_phases"),
        "knee": parameter_table.table(stored, "joint_kinematics"),
        "groups": curves.groups(stored),
    }
    return _render(request, analysis, "curves", context)


@requires(Ability.READ)
def similarity_tab(request: UserRequest, analysis_id: UUID) -> HttpResponse:
    analysis, stored = _open(request, analysis_id)
    context = {
        "heatmaps": similarity.heatmaps(stored),
        "sentence": similarity.sentence(stored),
        "worst": similarity.worst(stored),
        "lacking": stored.lacking("similarity"),
    }
    return _render(request, analysis, "similarity", context)


@requires(Ability.READ)
def signal(request: UserRequest, analysis_id: UUID, name: str) -> HttpResponse:
    analysis, stored = _open(request, analysis_id)
    details = granules.details(stored, name)
    if not details:
        raise Http404
    context = {
        "signal": name,
        "label": channels.label(name),
        "details": details,
        "signals": {each.signal: each.label for each in similarity.compared(stored)},
    }
    return _render(request, analysis, "signal", context, tab="similarity")


@requires(Ability.READ)
def phases_tab(request: UserRequest, analysis_id: UUID) -> HttpResponse:
    analysis, stored = _open(request, analysis_id)
    context = {"legs": phases.legs(stored), "lacking": stored.lacking("phases")}
    return _render(request, analysis, "phases", context)


@requires(Ability.READ)
def cyclogram_tab(request: UserRequest, analysis_id: UUID) -> HttpResponse:
    analysis, stored = _open(request, analysis_id)
    context = {"loops": cyclogram.loops(stored), "lacking": stored.lacking("cyclogram")}
    return _render(request, analysis, "cyclogram", context)


@requires(Ability.READ)
def profile_tab(request: UserRequest, analysis_id: UUID) -> HttpResponse:
    analysis, stored = _open(request, analysis_id)
    context = {"profile": profile.profile(stored), "lacking": stored.lacking("gps")}
    return _render(request, analysis, "profile", context)


def _open(request: UserRequest, analysis_id: UUID) -> tuple[Analysis, Stored]:
    analysis = open_report(request, analysis_id)
    return analysis, Stored.of(analysis)


def _render(
    request: UserRequest, analysis: Analysis, page: str, context: dict[str, Any], tab: str = ""
) -> HttpResponse:
    stored, tab = Stored.of(analysis), tab or page
    unlike = [each["message"] for each in stored.result["warnings"] if each["code"] in _NOTES[tab]]
    context = {"answer": answer(stored), "unlike": unlike} | context
    template = f"report/methods/{page}.html"
    return render_report(request, analysis, template, context, tab=f"report-{tab}")
