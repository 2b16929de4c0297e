from django.urls import path

from patients.views import rating, studies

urlpatterns = [
    path("studies/", studies.index, name="studies"),
    path("studies/add/", studies.add, name="study-add"),
    path("studies/<uuid:study_id>/", studies.detail, name="study"),
    path("studies/<uuid:study_id>/raters/", studies.invite, name="study-invite"),
    path("studies/<uuid:study_id>/start/", studies.start, name="study-start"),
    path("studies/<uuid:study_id>/close/", studies.close, name="study-close"),
    path("studies/<uuid:study_id>/discard/", studies.discard, name="study-discard"),
    path("studies/<uuid:study_id>/rate/", rating.rate, name="study-rate"),
    path("studies/<uuid:study_id>/rate/undo/", rating.undo, name="study-undo"),
]
