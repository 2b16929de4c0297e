from collections.abc import Callable

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from patients.services.errors import Refused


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
