from django.urls import path

from patients.views import channels, cycles

urlpatterns = [
    path("sessions/<uuid:session_id>/channels/", channels.confirm, name="session-channels"),
    path("sessions/<uuid:session_id>/cycles/", cycles.review, name="session-cycles"),
]
