from django.urls import path

from patients.views import report

urlpatterns = [
    path("reports/<uuid:analysis_id>/", report.summary, name="report"),
]
