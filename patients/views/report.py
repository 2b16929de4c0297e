from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import render

from patients.access import Ability, UserRequest, requires
from patients.views.opening import open_report


@requires(Ability.READ)
def summary(request: UserRequest, analysis_id: UUID) -> HttpResponse:
    analysis = open_report(request, analysis_id)
    session = analysis.session
    context = {"patient": session.patient, "session": session, "analysis": analysis}
    return render(request, "report/summary.html", context)
