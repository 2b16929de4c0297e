"""The addresses that need no token. They hold no patient data."""

from functools import cache
from typing import Any

from django.http import HttpRequest, HttpResponse, HttpResponsePermanentRedirect, JsonResponse
from django.shortcuts import render
from django.urls import resolve
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_safe
from drf_spectacular.generators import SchemaGenerator

from patients.access import Ability, requires


@requires(Ability.PUBLIC)
@require_safe
def schema(request: HttpRequest) -> JsonResponse:
    return JsonResponse(_document())


@requires(Ability.PUBLIC)
@require_safe
def docs(request: HttpRequest) -> HttpResponse:
    return render(request, "api/docs.html")


@requires(Ability.PUBLIC)
@csrf_exempt
def unknown(request: HttpRequest) -> HttpResponse:
    if resolve(request.path_info + "/").func is not unknown:
        # Unlike Django's own redirect, this one keeps a POST a POST.
        with_slash = request.get_full_path(force_append_slash=True)
        return HttpResponsePermanentRedirect(with_slash, preserve_request=True)
    message = "There is no such address, or its id is not a UUID. /api/v1/docs/ lists them all."
    return JsonResponse({"code": "not_found", "message": message, "fields": {}}, status=404)


@cache
def _document() -> dict[str, Any]:
    return dict(SchemaGenerator().get_schema(public=True))
