from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from patients.access import Ability, UserRequest, requires
from patients.forms.base import reporting
from patients.forms.follow_up import DetectableForm
from patients.services.follow_up import detectable


@requires(Ability.RESEARCH)
def edit(request: UserRequest) -> HttpResponse:
    current = detectable.current()
    form = DetectableForm(
        request.POST or None, initial=current.sizes | {"version": current.version}
    )
    if form.is_valid():
        sizes = dict(form.cleaned_data)
        with reporting(form):
            detectable.edit(by=request.user, version=sizes.pop("version"), sizes=sizes)
            messages.success(request, "Saved. Verdicts on all visits now use these values.")
            return redirect("detectable")
    return render(request, "lab/detectable.html", {"form": form})
