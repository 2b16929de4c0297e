"""The fuzzy systems in plain words, and putting a lab's own in their place."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render

from analysis import fuzzy
from analysis.fuzzy.files import MAX_BYTES
from analysis.methods import gis
from analysis.parameters import SYSTEMS
from analysis.references.catalogue import PUBLISHED
from patients.access import Ability, UserRequest, can, requires
from patients.forms.base import reporting
from patients.forms.lab import RulesForm, UseForm
from patients.models import Action, RuleUse
from patients.reports.lab import systems
from patients.services import audit
from patients.services.errors import Refused
from patients.services.lab import lab_references, lab_rules, rule_trial
from patients.services.lab.lab_rules import REPLACEABLE, TITLES, Version
from patients.views.references import find
from patients.views.responses import saved_as

_FOUND = {
    "gap": "Gap",
    "healthy": "Healthy walks score",
    "non_monotone": "Not monotone",
    "unused": "Unused",
}


@requires(Ability.LOG_IN)
def index(request: UserRequest) -> HttpResponse:
    rows = [(title, lab_rules.in_use(system)) for system, title in TITLES.items()]
    return render(request, "rules/index.html", {"rows": rows})


@requires(Ability.LOG_IN)
def detail(request: UserRequest, system: str, version_id: str) -> HttpResponse:
    version = _find(system, version_id)
    described = fuzzy.describe(version.placed(_normals(request)))
    context = {
        "described": described,
        "variables": [
            (kind, [(variable, systems.terms(variable)) for variable in variables])
            for kind, variables in (
                ("Inputs", described["inputs"]),
                ("Outputs", described["outputs"]),
            )
        ],
        "versions": lab_rules.versions(system),
        "uses": RuleUse.objects.filter(system=system).select_related("file", "created_by")[:10],
    }
    return render(request, "rules/detail.html", _frame(request, version) | context)


@requires(Ability.LOG_IN)
def export(request: UserRequest, system: str, version_id: str, kind: str) -> HttpResponse:
    version = _find(system, version_id)
    try:
        text = fuzzy.to_fis(version.placed(_normals(request))) if kind == "fis" else version.text
    except fuzzy.RulesError as error:
        raise Refused(f"{error} Export it in our format.") from None
    audit.record(request.user, Action.EXPORTED, "rules", object_id=f"{system}:{version.id}")
    headers = saved_as(f"{system}_{version.id}.{kind}")
    return HttpResponse(text, content_type="text/plain; charset=utf-8", headers=headers)


@requires(Ability.ADMINISTER)
def load(request: UserRequest, system: str) -> HttpResponse:
    if system not in REPLACEABLE:
        raise Http404
    form = RulesForm(request.POST, request.FILES) if request.method == "POST" else RulesForm()
    if form.is_valid():
        file = form.cleaned_data["file"]
        with reporting(form):
            content = file.read(MAX_BYTES + 1)
            version = lab_rules.load(system, content, by=request.user, file_name=file.name)
            return redirect("rules-review", system, version.id)
    context = _frame(request, lab_rules.in_use(system)) | {"form": form}
    return render(request, "rules/load.html", context)


@requires(Ability.ADMINISTER)
def review(request: UserRequest, system: str, version_id: str) -> HttpResponse:
    if system not in REPLACEABLE:
        raise Http404
    version = _find(system, version_id)
    problems = lab_rules.problems(version, _normals(request))
    faulty = lab_rules.is_faulty(version, problems)
    form = UseForm(request.POST if request.method == "POST" else None, faulty=faulty)
    if form.is_valid():
        lab_rules.put_in_use(version, by=request.user)
        messages.success(
            request,
            "New analyses use this version. Stored results stay until they are re-analysed.",
        )
        return redirect("rules-version", system, version.id)
    movements = [systems.movement(*found) for found in rule_trial.moves(version).items()]
    if named := can(request.user, Ability.READ):
        patients = (move.session.patient_id for each in movements for move, *_ in each.largest)
        audit.record_each(request.user, Action.VIEWED, "preview of rules", patients)
    context = {
        "form": form,
        "problems": [(_FOUND[each["kind"]], each["message"]) for each in problems],
        "edits": systems.edits(lab_rules.in_use(system).definition, version.definition),
        "fixed": system in SYSTEMS and not version.adapts,
        "movements": movements,
        "named": named,
        "most": rule_trial.MOST_SESSIONS,
    }
    return render(request, "rules/review.html", _frame(request, version) | context)


def _find(system: str, version_id: str) -> Version:
    if system not in TITLES:
        raise Http404
    for version in lab_rules.versions(system):
        if version.id == version_id:
            return version
    raise Refused(
        "This clinic does not hold that version of the rules. If it came with an earlier release, "
        "each report that it made still shows its rules, under Score."
    )


def _key(request: UserRequest) -> str:
    return request.GET.get("reference") or PUBLISHED


def _normals(request: UserRequest) -> gis.Normals:
    return {**gis.PUBLISHED_NORMALS, **find(_key(request)).normals}


def _frame(request: UserRequest, version: Version) -> dict[str, Any]:
    adapts = version.system in SYSTEMS
    return {
        "version": version,
        "title": TITLES[version.system],
        "in_use": lab_rules.in_use(version.system).id,
        "replaceable": version.system in REPLACEABLE,
        "reference_key": _key(request),
        "references": [
            (key, label) for key, label in lab_references.options() if adapts and find(key).normals
        ],
    }
