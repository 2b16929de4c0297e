from django.urls import include, path

urlpatterns = [
    path("", include("patients.urls")),
]

handler500 = "patients.faults.server_error"
