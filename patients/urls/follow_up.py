from django.urls import path

from patients.views import compare, detectable, exports, home, interventions, trends

_PATIENT = "patients/<uuid:patient_id>"
_INTERVENTION = "interventions/<uuid:intervention_id>"

urlpatterns = [
    path("worklist/<slug:key>/", home.queue, name="worklist"),
    path("patients/scores/", exports.cohort, name="cohort-scores"),
    path(f"{_PATIENT}/scores/", exports.patient, name="patient-scores"),
    path(f"{_PATIENT}/parameters/", trends.parameters, name="patient-parameters"),
    path(f"{_PATIENT}/similarity/", trends.similarity, name="patient-similarity"),
    path(f"{_PATIENT}/interventions/add/", interventions.add, name="intervention-add"),
    path(f"{_INTERVENTION}/", interventions.edit, name="intervention-edit"),
    path(f"{_INTERVENTION}/remove/", interventions.remove, name="intervention-remove"),
    path("sessions/<uuid:session_id>/compare/", compare.compare, name="compare"),
    path("sessions/<uuid:session_id>/match/<uuid:other_id>/", compare.match, name="compare-match"),
    path("lab/change/", detectable.edit, name="detectable"),
]
