from django.urls import re_path
from django.urls.converters import UUIDConverter

from patients.fhir import codes, views
from patients.fhir.kinds import KINDS

_KIND = f"^fhir/(?P<kind>{'|'.join(KINDS)})"

urlpatterns = [
    re_path("^fhir/metadata/?$", views.Metadata.as_view(), name="fhir-metadata"),
    re_path("^fhir/CodeSystem/?$", views.CodeSystems.as_view(), name="fhir-code-systems"),
    re_path(f"^fhir/CodeSystem/{codes.ID}/?$", views.CodeSystem.as_view(), name="fhir-code-system"),
    re_path(f"{_KIND}/?$", views.Find.as_view(), name="fhir-search"),
    re_path(f"{_KIND}/_search/?$", views.FindByPost.as_view(), name="fhir-search-by-post"),
    re_path(f"{_KIND}/(?P<id>{UUIDConverter.regex})/?$", views.Read.as_view(), name="fhir-read"),
    re_path("^fhir(?:/|$)", views.Unknown.as_view(), name="fhir-unknown"),
]
