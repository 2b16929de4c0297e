"""The idle timeout. A login ends when its row expires, and only activity puts that off.

static/js/idle.js reports typing and uploading as activity, and clears the screen at the end.
"""

from collections.abc import Callable
from datetime import timedelta

from django.conf import settings
from django.contrib.sessions.models import Session as Login
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponseBase
from django.utils import timezone


def seconds_left(request: HttpRequest) -> float:
    login = _login(request).first()
    return (login.expire_date - timezone.now()).total_seconds() if login else 0


def prolong(request: HttpRequest) -> None:
    # Not by saving the session: that would undo what a request beside this one has put in it.
    until = timezone.now() + timedelta(seconds=settings.SESSION_COOKIE_AGE)
    _login(request).update(expire_date=until)


class ActivityMiddleware:
    """A page, a download or a form is someone at work. Reading JSON is a script that polls."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        response = self.get_response(request)
        polling = request.method == "GET" and "json" in response.get("Content-Type", "")
        # The health check and the APIs never look at the login, and an error may be the database's.
        if request.session.accessed and not polling and response.status_code < 500:
            prolong(request)
        return response


def _login(request: HttpRequest) -> QuerySet[Login]:
    return Login.objects.filter(pk=request.session.session_key, expire_date__gt=timezone.now())
