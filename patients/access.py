"""The one access check. A view that does not say who may use it is refused to everyone."""

from collections.abc import Callable
from enum import Enum, auto
from typing import Any, TypeVar
from urllib.parse import urlsplit

from django.contrib.auth.models import AnonymousUser
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.cache import add_never_cache_headers

from patients.models import Role, User

View = TypeVar("View", bound=Callable[..., HttpResponseBase])


class Ability(Enum):
    #: Needs no login: the login page, the health check, and APIs that check a token themselves.
    PUBLIC = auto()
    #: Use the site at all, and look after one's own account.
    LOG_IN = auto()
    READ = auto()
    #: Add and edit patients, upload, and review cycles.
    RECORD = auto()
    SIGN = auto()
    #: References, bulk re-analysis and rater studies.
    RESEARCH = auto()
    #: Export a patient's whole record.
    DISCLOSE = auto()
    #: Users, tokens, rules, the audit trail and erasure.
    ADMINISTER = auto()


_THERAPIST = {Ability.LOG_IN, Ability.READ, Ability.RECORD}
ABILITIES: dict[str, set[Ability]] = {
    Role.INTEGRATION: {Ability.READ},
    Role.THERAPIST: _THERAPIST,
    Role.CLINICIAN: _THERAPIST | {Ability.SIGN, Ability.RESEARCH, Ability.DISCLOSE},
    Role.ADMINISTRATOR: {Ability.LOG_IN, Ability.ADMINISTER, Ability.DISCLOSE},
}


class UserRequest(HttpRequest):
    """A request that has passed the check."""

    user: User


def can(user: User | AnonymousUser, ability: Ability) -> bool:
    if not isinstance(user, User) or not user.is_active:
        return False
    return any(ability in ABILITIES[role] for role in user.roles)


def requires(ability: Ability) -> Callable[[View], View]:
    def mark(view: View) -> View:
        view.ability = ability  # type: ignore[attr-defined]
        return view

    return mark


def may_open(user: User | AnonymousUser, view: Callable[..., Any]) -> bool:
    ability = getattr(view, "ability", None)
    if ability is Ability.PUBLIC:
        return True
    return ability is not None and can(user, Ability.LOG_IN) and can(user, ability)


class AccessMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        response = self.get_response(request)
        add_never_cache_headers(response)
        return response

    def process_view(
        self, request: HttpRequest, view: Callable[..., Any], *_: Any
    ) -> HttpResponseBase | None:
        if getattr(view, "ability", None) is Ability.PUBLIC:
            return None
        if not request.user.is_authenticated:
            return redirect_to_login(_way_back(request))
        if not may_open(request.user, view):
            raise PermissionDenied
        if request.user.password_is_temporary and request.path != reverse("password"):
            return redirect("password")
        return None


def _way_back(request: HttpRequest) -> str:
    """Where to go after logging in: for a form, its page, since its target may take only POST."""
    if request.method == "POST":
        return urlsplit(request.headers.get("Referer", "")).path or "/"
    return request.get_full_path()
