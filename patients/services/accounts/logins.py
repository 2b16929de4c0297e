"""Lockout, and logins in the audit trail."""

from contextlib import suppress
from ipaddress import ip_address
from typing import Any

from axes.models import AccessAttempt
from django.conf import settings
from django.db.models import Sum
from django.http import HttpRequest
from django.utils import timezone

from patients.models import Action, User
from patients.services import audit


def address(request: HttpRequest) -> str | None:
    """The client's. A proxy writes the last hop; any before it, the client may have made up."""
    if settings.BEHIND_PROXY:
        hop = request.headers.get("X-Forwarded-For", "").split(",")[-1].strip()
        # Some proxies add the port.
        for candidate in (hop, hop.rpartition(":")[0].strip("[]")):
            with suppress(ValueError):
                return str(ip_address(candidate))
    return request.META.get("REMOTE_ADDR") or None


def locked_usernames() -> set[str]:
    """Those locked out at one address or more."""
    recent = AccessAttempt.objects.filter(
        attempt_time__gte=timezone.now() - settings.AXES_COOLOFF_TIME
    )
    counted = recent.values("username", "ip_address").annotate(count=Sum("failures_since_start"))
    locked = counted.filter(count__gte=settings.AXES_FAILURE_LIMIT)
    return {str(row["username"]) for row in locked}


def note_login(request: HttpRequest, user: User, **_: Any) -> None:
    audit.record(user, Action.LOGGED_IN, _whence(request))
    # Logins that have run out still hold their last search.
    request.session.clear_expired()


def note_logout(request: HttpRequest, user: User | None, **_: Any) -> None:
    if user:
        audit.record(user, Action.LOGGED_OUT, _whence(request))


def note_failure(request: HttpRequest, credentials: dict[str, Any], **_: Any) -> None:
    # An unknown username is not kept: it is often a password, typed in the wrong box.
    if user := User.objects.filter(username=credentials.get("username")).first():
        audit.record(user, Action.LOGIN_FAILED, _whence(request))


def _whence(request: HttpRequest) -> str:
    return f"from {address(request) or 'an unknown address'}"
