from django.urls import path

from patients.views import bulk, references, rules

_VERSION = "lab/rules/<slug:system>/<slug:version_id>/"

urlpatterns = [
    path("lab/references/", references.index, name="references"),
    path("lab/references/build/", references.build, name="reference-build"),
    path("lab/references/import/", references.take_in, name="reference-import"),
    path("lab/references/<slug:key>/", references.detail, name="reference"),
    path("lab/references/<slug:key>/export/", references.export, name="reference-export"),
    path("lab/devices/<uuid:profile_id>/reference/", references.set_default, name="device-default"),
    path("sessions/<uuid:session_id>/control/", references.mark_control, name="session-control"),
    path("sessions/<uuid:session_id>/reference/", references.rescore, name="session-reference"),
    path("lab/rules/", rules.index, name="rules"),
    path("lab/rules/<slug:system>/load/", rules.load, name="rules-load"),
    path(_VERSION, rules.detail, name="rules-version"),
    path(f"{_VERSION}review/", rules.review, name="rules-review"),
    path(f"{_VERSION}toml/", rules.export, {"kind": "toml"}, name="rules-toml"),
    path(f"{_VERSION}fis/", rules.export, {"kind": "fis"}, name="rules-fis"),
    path("lab/reanalysis/", bulk.index, name="batches"),
    path("lab/reanalysis/<uuid:batch_id>/", bulk.detail, name="batch"),
    path("lab/reanalysis/<uuid:batch_id>/status/", bulk.status, name="batch-status"),
    path("lab/reanalysis/<uuid:batch_id>/cancel/", bulk.cancel, name="batch-cancel"),
]
