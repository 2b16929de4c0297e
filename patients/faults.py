import sys
from collections.abc import Callable
from contextlib import suppress

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string

from patients.services.errors import Refused
from patients.services.outages import outage_of

OUR_FAULT = (
    "The fault is ours, and it has been logged. Try again; "
    "if it happens again, tell your administrator when it did."
)


class RefusalMiddleware:
    """Shows a service's refusal that no form has caught."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        return self.get_response(request)

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if isinstance(error, Refused):
            return render(request, "refused.html", {"reason": str(error)}, status=409)
        return None


def server_error(request: HttpRequest) -> HttpResponse:
    """Django's `handler500`: the only place that also sees a failure while an upload is read."""
    outage = outage_of(sys.exception())
    status, reason = (outage.status, outage.message) if outage else (500, OUR_FAULT)
    abandon_upload(request)
    if request.headers.get("Accept") == "application/json":
        return JsonResponse({"errors": [{"field": "", "text": reason}]}, status=status)
    # Without the request, whose user would have to come from a database that may be down.
    return HttpResponse(render_to_string("500.html", {"reason": reason}), status=status)


def abandon_upload(request: HttpRequest) -> None:
    """Free the half-written file, and read the rest: a client cut off midway sees no answer."""
    for handler in request.upload_handlers:
        with suppress(OSError):
            handler.upload_interrupted()
    with suppress(OSError):
        while request.read(2**20):
            pass
