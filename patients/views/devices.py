"""The lab's device profiles."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from patients import navigation
from patients.access import Ability, UserRequest, can, requires
from patients.channel_words import says
from patients.forms.base import reporting
from patients.forms.devices import RenameForm
from patients.forms.lab import DefaultForm
from patients.models import DeviceProfile
from patients.services.lab import devices


@requires(Ability.LOG_IN)
def lab(request: UserRequest) -> HttpResponse:
    return redirect(navigation.menu(request, navigation.LAB_TABS)[0].url)


@requires(Ability.READ)
def index(request: UserRequest) -> HttpResponse:
    profiles = [(profile, says(profile.answers)) for profile in DeviceProfile.objects.all()]
    return render(request, "devices/index.html", {"profiles": profiles})


@requires(Ability.READ)
def detail(request: UserRequest, profile_id: UUID) -> HttpResponse:
    profile = get_object_or_404(DeviceProfile, pk=profile_id)
    return _page(request, profile, RenameForm(initial={"name": profile.name}))


@requires(Ability.RECORD)
def rename(request: UserRequest, profile_id: UUID) -> HttpResponse:
    profile = get_object_or_404(DeviceProfile, pk=profile_id)
    form = RenameForm(request.POST or None, initial={"name": profile.name})
    if form.is_valid():
        with reporting(form):
            devices.rename(profile, by=request.user, **form.cleaned_data)
            messages.success(request, "The profile is renamed.")
            return redirect(profile)
    return _page(request, profile, form)


@requires(Ability.RECORD)
def delete(request: UserRequest, profile_id: UUID) -> HttpResponse:
    profile = get_object_or_404(DeviceProfile, pk=profile_id)
    if request.method != "POST":
        return render(request, "devices/delete.html", {"profile": profile})
    devices.delete(profile, by=request.user)
    messages.success(request, f"The profile “{profile.name}” is deleted.")
    return redirect("devices")


def _page(request: UserRequest, profile: DeviceProfile, form: RenameForm) -> HttpResponse:
    default = DefaultForm(initial={"reference": profile.reference})
    default.fields["reference"].disabled = not can(request.user, Ability.RESEARCH)
    context = {"profile": profile, "says": says(profile.answers), "form": form}
    return render(request, "devices/detail.html", context | {"default_form": default})
