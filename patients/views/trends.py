"""The patient's parameters and similarity over time."""

from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import render

from analysis import channels
from analysis.channels import SIDES
from analysis.parameters import PARAMETERS
from patients.access import Ability, UserRequest, requires
from patients.models import Outcome
from patients.opening import open_patient
from patients.reports.follow_up.similarity_trend import SimilarityTrend
from patients.reports.follow_up.trend import Trend
from patients.services.follow_up import visits


@requires(Ability.READ)
def parameters(request: UserRequest, patient_id: UUID) -> HttpResponse:
    patient = open_patient(request, patient_id, "trend")
    trend = Trend(visits.load(patient.id), list(patient.interventions.all()))
    choices = {name: found.label for name, found in PARAMETERS.items() if trend.measuring(name)}
    context: dict[str, object] = {"patient": patient, "choices": choices}
    if name := _chosen(request, choices, usual="cadence"):
        having = trend.measuring(name)
        evidence = Outcome.objects.only("evidence").get(pk=having[-1].session.current_id).evidence
        context |= {
            "chosen": name,
            "unit": PARAMETERS[name].unit,
            "chart": trend.parameter(name, evidence["reference"]["ranges"][name]),
            "rows": [(v, [v.parameter(side, name) for side in SIDES]) for v in reversed(having)],
        }
    return render(request, "trends/parameters.html", context)


@requires(Ability.READ)
def similarity(request: UserRequest, patient_id: UUID) -> HttpResponse:
    patient = open_patient(request, patient_id, "trend")
    trend = SimilarityTrend(visits.load(patient.id))
    choices = {signal: channels.label(signal) for signal in trend.signals}
    signal = _chosen(request, choices, usual="knee")
    context = {
        "patient": patient,
        "choices": choices,
        "chosen": signal,
        "heatmaps": trend.heatmaps(signal) if signal else [],
        "left_out": trend.left_out,
    }
    return render(request, "trends/similarity.html", context)


def _chosen(request: UserRequest, choices: dict[str, str], *, usual: str) -> str | None:
    return next((key for key in (request.GET.get("of"), usual, *choices) if key in choices), None)
