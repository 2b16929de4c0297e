"""What every request passes: its token, its role and its rate. The settings name these classes."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from django.utils import timezone
from knox.auth import TokenAuthentication
from rest_framework.exceptions import APIException, AuthenticationFailed
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.permissions import SAFE_METHODS, BasePermission
from rest_framework.throttling import BaseThrottle

from patients.access import Ability, can
from patients.services.accounts import tokens

if TYPE_CHECKING:
    from rest_framework.renderers import BaseRenderer
    from rest_framework.request import Request
    from rest_framework.views import APIView


class Bearer(TokenAuthentication):
    def authenticate(self, request: Request) -> Any:
        try:
            return super().authenticate(request)
        except (AuthenticationFailed, ValueError) as error:
            message = "This token is unknown, expired or revoked. Ask an administrator for another."
            raise AuthenticationFailed(message) from error


class RoleAllows(BasePermission):
    message = "This token may only read. To write, use one with the therapist or clinician role."

    def has_permission(self, request: Request, view: APIView) -> bool:
        # A method that the view lacks is answered with 405, whatever the role.
        writes = request.method not in SAFE_METHODS and request.method in view.allowed_methods
        ability = getattr(view, "writing", Ability.RECORD) if writes else Ability.READ
        return can(request.user, ability)


class LengthRequired(APIException):
    status_code = 411
    default_code = "length_required"
    default_detail = "Send the body with a Content-Length header, not in chunks."


class KnownLength(BasePermission):
    """Django reads a chunked body as empty, which would turn a search into one for everyone."""

    def has_permission(self, request: Request, view: APIView) -> bool:
        if request.method not in SAFE_METHODS and "Transfer-Encoding" in request.headers:
            raise LengthRequired
        return True


class RateLimit(BaseThrottle):
    def allow_request(self, request: Request, view: APIView) -> bool:
        return not request.user.is_authenticated or tokens.spend(request.user)

    def wait(self) -> float:
        return 60 - timezone.now().second


class OneFormat(DefaultContentNegotiation):
    """Each address has one format, so a client need not get its Accept header right."""

    def select_renderer(
        self, request: Request, renderers: Iterable[BaseRenderer], format_suffix: str | None = None
    ) -> tuple[BaseRenderer, str]:
        renderer = next(iter(renderers))
        return renderer, renderer.media_type
