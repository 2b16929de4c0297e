from django.urls import path

from patients.views import health

urlpatterns = [
    path("healthz", health.healthz, name="healthz"),
]
