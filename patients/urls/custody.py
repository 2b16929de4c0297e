from django.urls import path

from patients.views import custody, trail

urlpatterns = [
    path("patients/<uuid:patient_id>/history/", custody.changes, name="patient-history"),
    path("patients/<uuid:patient_id>/record/", custody.export, name="patient-record"),
    path("admin/audit/", trail.index, name="audit"),
    path("admin/records/", custody.find, name="records"),
    path("admin/records/<uuid:patient_id>/erase/", custody.erase, name="patient-erase"),
]
