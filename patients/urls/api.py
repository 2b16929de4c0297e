"""The REST API's routes. They are a lasting contract: add to them, but change none."""

from django.urls import include, path, re_path

from patients.api.views import patients, questions, results, service, sessions

_V1 = [
    path("patients/", patients.Patients.as_view(), name="api-patients"),
    path("patients/<uuid:id>/", patients.OnePatient.as_view(), name="api-patient"),
    path("sessions/", sessions.Sessions.as_view(), name="api-sessions"),
    path("sessions/<uuid:id>/", sessions.OneSession.as_view(), name="api-session"),
    path("sessions/<uuid:id>/result/", results.SessionResult.as_view(), name="api-result"),
    path("sessions/<uuid:id>/pdf/", results.SessionPdf.as_view(), name="api-pdf"),
    path("sessions/<uuid:id>/analyses/", sessions.Analyses.as_view(), name="api-analyses"),
    path("sessions/<uuid:id>/questions/", questions.Questions.as_view(), name="api-questions"),
    path("sessions/<uuid:id>/answers/", questions.Answers.as_view(), name="api-answers"),
    path("analyses/<uuid:id>/", sessions.OneAnalysis.as_view(), name="api-analysis"),
    path("analyses/<uuid:id>/result/", results.AnalysisResult.as_view(), name="api-earlier-result"),
    path("scores/", results.Scores.as_view(), name="api-scores"),
    path("schema/", service.schema, name="api-schema"),
    path("docs/", service.docs, name="api-docs"),
]

urlpatterns = [
    path("api/v1/", include(_V1)),
    re_path(r"^api/", service.unknown, name="api-unknown"),
]
