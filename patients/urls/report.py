from django.urls import path

from patients.views import report

_LEG = "reports/<uuid:analysis_id>/score/<slug:side>"
_SYSTEM = f"{_LEG}/<slug:system>"

urlpatterns = [
    path("reports/<uuid:analysis_id>/", report.summary, name="report"),
    path("reports/<uuid:analysis_id>/provenance/", report.made, name="report-provenance"),
    path(f"{_LEG}/", report.leg, name="report-leg"),
    path(f"{_SYSTEM}/", report.system, name="report-system"),
    path(f"{_SYSTEM}/rules/<str:rule_id>/", report.rule, name="report-rule"),
    path(f"{_SYSTEM}/parameters/<slug:name>/", report.parameter, name="report-parameter"),
]
