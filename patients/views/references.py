"""The lab's references: looking at them, building, importing and choosing them."""

from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.text import slugify
from django.views.decorators.http import require_POST

from analysis import references
from analysis.errors import AnalysisError
from analysis.references import Reference, fit
from analysis.references.files import MOST_BYTES
from patients.access import Ability, UserRequest, requires
from patients.forms.base import reporting
from patients.forms.lab import BuildForm, DefaultForm, ImportForm, ReferenceForm
from patients.models import Action, DeviceProfile, LabReference
from patients.opening import open_session
from patients.reports.lab import reference as shown
from patients.services import audit, sessions
from patients.services.errors import Refused
from patients.services.lab import controls, lab_references
from patients.views.responses import follow, saved_as


def find(key: str) -> Reference:
    try:
        return lab_references.load(key)
    except AnalysisError:
        raise Http404 from None


@requires(Ability.LOG_IN)
def index(request: UserRequest) -> HttpResponse:
    rows = [_facts(key, find(key)) for key, _ in lab_references.options()]
    return render(request, "references/index.html", {"rows": rows})


@requires(Ability.LOG_IN)
def detail(request: UserRequest, key: str) -> HttpResponse:
    reference = find(key)
    builtin = key in references.builtin()
    context = {
        "row": None if builtin else LabReference.objects.defer("document").get(pk=key),
        "profiles": DeviceProfile.objects.filter(reference=key),
        "subgroups": [fit.who(part.cohort) for part in reference.subgroups],
        "ranges": shown.ranges(reference.normals),
        "curves": shown.bands(reference),
        "scores": shown.scores(reference),
    }
    return render(request, "references/detail.html", _facts(key, reference) | context)


@requires(Ability.RESEARCH)
def export(request: UserRequest, key: str) -> HttpResponse:
    reference = find(key)
    audit.record(request.user, Action.EXPORTED, "reference", object_id=key)
    name = f"{slugify(reference.name) or 'reference'}-v{reference.version}.json"
    return HttpResponse(
        references.to_json(reference), content_type="application/json", headers=saved_as(name)
    )


@requires(Ability.RESEARCH)
def take_in(request: UserRequest) -> HttpResponse:
    form = ImportForm(request.POST, request.FILES) if request.method == "POST" else ImportForm()
    if form.is_valid():
        file, name = form.cleaned_data["file"], form.cleaned_data["name"]
        with reporting(form):
            content = file.read(MOST_BYTES + 1)
            row = lab_references.take_in(content, by=request.user, file_name=file.name, name=name)
            messages.success(request, f"{row} is imported.")
            return redirect(row)
    return render(request, "references/import.html", {"form": form})


@requires(Ability.RESEARCH)
def build(request: UserRequest) -> HttpResponse:
    publishing = "publish" in request.POST
    form = BuildForm(request.POST or None, publishing=publishing)
    candidates = controls.select(**form.filters())
    left_out = set(request.POST.getlist("leave_out"))
    chosen = [each for each in candidates if str(each.session.id) not in left_out]
    if publishing and form.is_valid():
        with reporting(form):
            words = {name: form.cleaned_data[name] for name in ("name", "description")}
            seen = request.POST.get("seen", "")
            row = lab_references.publish(chosen, by=request.user, seen=seen, **words)
            messages.success(request, f"{row} is published.")
            return redirect(row)
    patients = (each.session.patient_id for each in candidates)
    audit.record_each(request.user, Action.VIEWED, "list of controls", patients)
    preview = shown.preview(chosen)
    remarks = {each.session.id: texts for each, texts in preview.outliers}
    rows = [
        (each, shown.equipment(each.control.equipment), remarks.get(each.session.id, []))
        for each in candidates
    ]
    context = {
        "form": form,
        "preview": preview,
        # Those that call for a decision come first.
        "rows": sorted(rows, key=lambda row: not (row[2] or str(row[0].session.id) in left_out)),
        "left_out": left_out,
        "hidden": left_out - {str(each.session.id) for each in candidates},
        "chosen": len(chosen),
        "seen": controls.fingerprint(chosen),
    }
    return render(request, "references/build.html", context)


@requires(Ability.RESEARCH)
@require_POST
def mark_control(request: UserRequest, session_id: UUID) -> HttpResponse:
    session = open_session(request, session_id)
    controls.mark(session, by=request.user, is_control=request.POST.get("control") == "yes")
    now = "now" if session.is_control else "no longer"
    messages.success(request, f"This session is {now} a healthy control.")
    return redirect(session)


@requires(Ability.RESEARCH)
@require_POST
def set_default(request: UserRequest, profile_id: UUID) -> HttpResponse:
    profile = get_object_or_404(DeviceProfile, pk=profile_id)
    form = DefaultForm(request.POST)
    if not form.is_valid():
        raise Refused("This clinic has no such reference. Choose one from the list.")
    lab_references.set_default(profile, by=request.user, key=form.cleaned_data["reference"])
    messages.success(
        request, "The default is saved. Stored results stay until they are re-analysed."
    )
    return redirect(profile)


@requires(Ability.RECORD)
def rescore(request: UserRequest, session_id: UUID) -> HttpResponse:
    session = open_session(request, session_id)
    initial = {"reference": session.latest.choices.get("reference", "") if session.latest else ""}
    form = ReferenceForm(request.POST if request.method == "POST" else None, initial=initial)
    if form.is_valid():
        with reporting(form):
            key = form.cleaned_data["reference"]
            sessions.reanalyse(session, by=request.user, changes={"reference": key})
            return follow(session)
    context = {"patient": session.patient, "session": session, "form": form}
    return render(request, "references/rescore.html", context)


def _facts(key: str, reference: Reference) -> dict[str, object]:
    return {
        "key": key,
        "reference": reference,
        "builtin": key in references.builtin(),
        "who": fit.who(reference.cohort),
        "equipment": shown.equipment(reference.equipment),
    }
