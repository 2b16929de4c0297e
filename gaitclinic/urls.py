from django.urls import include, path

urlpatterns = [
    path("", include("patients.urls")),
]

handler500 = "patients.views.errors.server_error"
