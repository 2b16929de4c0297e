from django.http import HttpResponse
from django.shortcuts import redirect, render

from patients.access import Ability, UserRequest, requires


@requires(Ability.ADMINISTER)
def admin(request: UserRequest) -> HttpResponse:
    return redirect("users")


@requires(Ability.ADMINISTER)
def index(request: UserRequest) -> HttpResponse:
    return render(request, "admin/users.html")
