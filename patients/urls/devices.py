from django.urls import path

from patients.views import devices

urlpatterns = [
    path("lab/", devices.lab, name="lab"),
    path("lab/devices/", devices.index, name="devices"),
    path("lab/devices/<uuid:profile_id>/", devices.detail, name="device"),
    path("lab/devices/<uuid:profile_id>/rename/", devices.rename, name="device-rename"),
    path("lab/devices/<uuid:profile_id>/delete/", devices.delete, name="device-delete"),
]
