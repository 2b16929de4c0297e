"""Logging in and out. `_admit` is the only place where a login begins."""

import time

from axes.handlers.proxy import AxesProxyHandler
from django.conf import settings
from django.contrib import auth
from django.contrib.auth.views import LogoutView
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.middleware.csrf import get_token
from django.shortcuts import redirect, render
from django.utils.http import url_has_allowed_host_and_scheme

from patients import idle
from patients.access import Ability, requires
from patients.forms.accounts import CodeForm, LoginForm, SetUpForm
from patients.forms.base import reporting
from patients.models import User
from patients.services.accounts import second_step, users

#: How long a right password waits for its code.
CODE_WITHIN_S = 300

logout = requires(Ability.PUBLIC)(LogoutView.as_view())


@requires(Ability.PUBLIC)
def login(request: HttpRequest) -> HttpResponse:
    if users.awaits_set_up():
        return redirect("set-up")
    form = LoginForm(request, request.POST or None)
    onward = _onward(request)
    if not form.is_valid():
        return render(request, "accounts/login.html", {"form": form, "next": onward})
    user = form.get_user()
    if not second_step.is_on(user):
        return _admit(request, user, onward)
    request.session["awaiting_code"] = {
        "user": user.pk,
        "password": user.get_session_auth_hash(),
        "until": time.time() + CODE_WITHIN_S,
        "next": onward,
    }
    return redirect("login-code")


@requires(Ability.PUBLIC)
def code(request: HttpRequest) -> HttpResponse:
    user = _awaiting_code(request)
    if user is None:
        return redirect("login")
    credentials = {"username": user.username}
    if not AxesProxyHandler.is_allowed(request, credentials):
        return locked_out(request)
    form = CodeForm(request.POST or None)
    if form.is_valid():
        with reporting(form):
            second_step.verify(user, **form.cleaned_data)
            return _admit(request, user, request.session.pop("awaiting_code")["next"])
        if form.has_error("code"):
            auth.user_login_failed.send(__name__, credentials=credentials, request=request)
    return render(request, "accounts/code.html", {"form": form})


@requires(Ability.PUBLIC)
def set_up(request: HttpRequest) -> HttpResponse:
    if not users.awaits_set_up():
        return redirect("login")
    form = SetUpForm(request.POST or None, initial={"clinician": True})
    if form.is_valid():
        with reporting(form):
            return _admit(request, users.set_up(**form.account()), "users")
    return render(request, "accounts/set_up.html", {"form": form})


@requires(Ability.PUBLIC)
def presence(request: HttpRequest) -> JsonResponse:
    """Who is logged in, and for how long yet. A POST says that they are still at work."""
    if request.method == "POST":
        idle.prolong(request)
    left_s = idle.seconds_left(request)
    return JsonResponse({"user": request.user.pk, "left_s": left_s, "csrf": get_token(request)})


def locked_out(request: HttpRequest, *_: object) -> HttpResponse:
    wait_s = int(settings.AXES_COOLOFF_TIME.total_seconds())
    context = {"failures": settings.AXES_FAILURE_LIMIT, "minutes": wait_s // 60}
    response = render(request, "accounts/locked.html", context, status=429)
    response["Retry-After"] = wait_s
    return response


def _admit(request: HttpRequest, user: User, onward: str) -> HttpResponse:
    auth.login(request, user, backend="django.contrib.auth.backends.ModelBackend")
    return redirect(onward)


def _onward(request: HttpRequest) -> str:
    wanted = request.POST.get("next") or request.GET.get("next", "")
    ours = wanted.startswith("/") and url_has_allowed_host_and_scheme(wanted, allowed_hosts=None)
    return wanted if ours else "/"


def _awaiting_code(request: HttpRequest) -> User | None:
    """Who has just given their password, if it is still their password."""
    waiting = request.session.get("awaiting_code")
    if not waiting or waiting["until"] < time.time():
        return None
    user = User.objects.filter(pk=waiting["user"], is_active=True).first()
    return user if user and user.get_session_auth_hash() == waiting["password"] else None
