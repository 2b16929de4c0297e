"""Managing people's accounts."""

from django.contrib import messages
from django.forms import model_to_dict
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from patients.access import Ability, UserRequest, requires
from patients.forms.accounts import NewUserForm, UserEditForm
from patients.forms.base import reporting
from patients.models import User
from patients.services.accounts import logins, second_step, users


@requires(Ability.ADMINISTER)
def admin(request: UserRequest) -> HttpResponse:
    return redirect("users")


@requires(Ability.ADMINISTER)
def index(request: UserRequest) -> HttpResponse:
    people = users.people().order_by("-is_active", "username")
    return render(request, "admin/users.html", {"people": people, **_standing()})


@requires(Ability.ADMINISTER)
def add(request: UserRequest) -> HttpResponse:
    form = NewUserForm(request.POST or None)
    if form.is_valid():
        with reporting(form):
            return _hand_over(request, users.add(by=request.user, **form.cleaned_data))
    return render(request, "admin/user_add.html", {"form": form})


@requires(Ability.ADMINISTER)
def detail(request: UserRequest, user_id: int) -> HttpResponse:
    person = _person(user_id)
    stored = model_to_dict(person, UserEditForm.base_fields)
    form = UserEditForm(request.POST or None, initial=stored)
    if form.is_valid():
        with reporting(form):
            users.edit(person, by=request.user, **form.cleaned_data)
            messages.success(request, "The account is saved.")
            # They may just have given up this page.
            return redirect("account" if person == request.user else "users")
    return render(request, "admin/user.html", {"person": person, "form": form, **_standing()})


@requires(Ability.ADMINISTER)
@require_POST
def reset_password(request: UserRequest, user_id: int) -> HttpResponse:
    return _hand_over(request, users.reset_password(_person(user_id), by=request.user))


@requires(Ability.ADMINISTER)
@require_POST
def reset_two_step(request: UserRequest, user_id: int) -> HttpResponse:
    second_step.turn_off(_person(user_id), by=request.user)
    return _done(request, user_id, "Two-step login is off, until they set it up again.")


@requires(Ability.ADMINISTER)
@require_POST
def unlock(request: UserRequest, user_id: int) -> HttpResponse:
    users.unlock(_person(user_id), by=request.user)
    return _done(request, user_id, "The account is unlocked.")


@requires(Ability.ADMINISTER)
@require_POST
def set_active(request: UserRequest, user_id: int, active: bool) -> HttpResponse:
    users.set_active(_person(user_id), by=request.user, active=active)
    return _done(request, user_id, f"The account is {'active' if active else 'deactivated'}.")


def _person(user_id: int) -> User:
    return get_object_or_404(users.people(), pk=user_id)


def _standing() -> dict[str, object]:
    with_two_step = set(second_step.devices().values_list("user", flat=True))
    return {"locked": logins.locked_usernames(), "with_two_step": with_two_step}


def _hand_over(request: UserRequest, invited: users.Invited) -> HttpResponse:
    """Shown in the answer itself, not after a redirect, so that it is stored nowhere."""
    return render(request, "admin/user_password.html", {"invited": invited})


def _done(request: UserRequest, user_id: int, message: str) -> HttpResponse:
    messages.success(request, message)
    return redirect("user", user_id)
