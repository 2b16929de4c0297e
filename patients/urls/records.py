from django.urls import path

from patients.views import home, patients, sessions, uploads

urlpatterns = [
    path("", home.home, name="home"),
    path("patients/", patients.index, name="patients"),
    path("patients/search/", patients.search, name="patient-search"),
    path("patients/add/", patients.add, name="patient-add"),
    path("patients/<uuid:patient_id>/", patients.detail, name="patient"),
    path("patients/<uuid:patient_id>/edit/", patients.edit, name="patient-edit"),
    path("patients/<uuid:patient_id>/upload/", uploads.upload, name="upload"),
    path("sessions/<uuid:session_id>/", sessions.detail, name="session"),
    path("sessions/<uuid:session_id>/status/", sessions.status, name="session-status"),
    path("sessions/<uuid:session_id>/edit/", sessions.edit, name="session-edit"),
    path("sessions/<uuid:session_id>/reanalyse/", sessions.reanalyse, name="session-reanalyse"),
    path("sessions/<uuid:session_id>/files/", sessions.choose_files, name="session-files"),
    path("sessions/<uuid:session_id>/files/add/", uploads.add_files, name="session-files-add"),
    path("recordings/<uuid:recording_id>/", uploads.download, name="recording"),
    path("samples/<slug:pattern>/", uploads.sample, name="sample"),
]
