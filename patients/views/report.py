from uuid import UUID

from django.http import HttpResponse

from patients.access import Ability, UserRequest, requires
from patients.views.opening import open_report
from patients.views.report_frame import render_report


@requires(Ability.READ)
def summary(request: UserRequest, analysis_id: UUID) -> HttpResponse:
    analysis = open_report(request, analysis_id)
    return render_report(request, analysis, "report/summary.html", {}, tab="report")
