"""One's own account: the password and two-step login."""

from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.http import HttpResponse
from django.shortcuts import redirect, render

from patients.access import Ability, UserRequest, requires
from patients.forms.accounts import CodeForm, PasswordChangeForm, ProofForm
from patients.forms.base import reporting
from patients.services.accounts import second_step, users


@requires(Ability.LOG_IN)
def account(request: UserRequest) -> HttpResponse:
    return render(request, "accounts/account.html", {"two_step": second_step.is_on(request.user)})


@requires(Ability.LOG_IN)
def password(request: UserRequest) -> HttpResponse:
    form = PasswordChangeForm(request)
    if not form.is_valid():
        return render(request, "accounts/password.html", {"form": form})
    onward = "home" if request.user.password_is_temporary else "account"
    users.change_password(request.user, password=form.cleaned_data["new_password1"])
    update_session_auth_hash(request, request.user)
    messages.success(request, "Your password is changed.")
    return redirect(onward)


@requires(Ability.LOG_IN)
def two_step_on(request: UserRequest) -> HttpResponse:
    form = ProofForm(request)
    if not form.is_valid():
        return render(request, "accounts/proof.html", {"form": form, "turn": "on"})
    second_step.begin(request.user)
    request.session["may_scan"] = True
    return redirect("two-step-scan")


@requires(Ability.LOG_IN)
def two_step_scan(request: UserRequest) -> HttpResponse:
    invitation = second_step.invitation(request.user)
    if not (invitation and request.session.get("may_scan")):
        return redirect("account")
    form = CodeForm(request.POST or None)
    if form.is_valid():
        with reporting(form):
            second_step.confirm(request.user, **form.cleaned_data)
            del request.session["may_scan"]
            messages.success(request, "Two-step login is on.")
            return redirect("account")
    return render(request, "accounts/scan.html", {"form": form, "invitation": invitation})


@requires(Ability.LOG_IN)
def two_step_off(request: UserRequest) -> HttpResponse:
    form = ProofForm(request)
    if not form.is_valid():
        return render(request, "accounts/proof.html", {"form": form, "turn": "off"})
    second_step.turn_off(request.user, by=request.user)
    messages.success(request, "Two-step login is off.")
    return redirect("account")
