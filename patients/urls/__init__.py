"""Routes, one module an area. Names are flat, and no address holds a patient's identity."""

from django.urls import include, path

urlpatterns = [
    path("", include("patients.urls.accounts")),
    path("", include("patients.urls.api")),
    path("", include("patients.urls.custody")),
    path("", include("patients.urls.corrections")),
    path("", include("patients.urls.devices")),
    path("", include("patients.urls.fhir")),
    path("", include("patients.urls.follow_up")),
    path("", include("patients.urls.health")),
    path("", include("patients.urls.lab")),
    path("", include("patients.urls.records")),
    path("", include("patients.urls.report")),
    path("", include("patients.urls.report_methods")),
    path("", include("patients.urls.signing")),
    path("", include("patients.urls.tokens")),
    path("", include("patients.urls.studies")),
]
