from django.urls import path

from patients.views import report_methods as views

_REPORT = "reports/<uuid:analysis_id>"

urlpatterns = [
    path(f"{_REPORT}/curves/", views.curves_tab, name="report-curves"),
    path(f"{_REPORT}/similarity/", views.similarity_tab, name="report-similarity"),
    path(f"{_REPORT}/similarity/<path:name>/", views.signal, name="report-signal"),
    path(f"{_REPORT}/phases/", views.phases_tab, name="report-phases"),
    path(f"{_REPORT}/cyclogram/", views.cyclogram_tab, name="report-cyclogram"),
    path(f"{_REPORT}/profile/", views.profile_tab, name="report-profile"),
]
