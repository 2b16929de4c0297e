from django.http import HttpResponse
from django.shortcuts import redirect

from patients.access import Ability, UserRequest, requires


@requires(Ability.LOG_IN)
def home(request: UserRequest) -> HttpResponse:
    return redirect("patients")
