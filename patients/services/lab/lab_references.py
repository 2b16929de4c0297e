"""The references that a lab can use. A key is a built-in one's name, or a published one's id."""

import json
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import lru_cache
from uuid import UUID

from django.core.exceptions import ValidationError

from analysis import references
from analysis.errors import AnalysisError
from analysis.references import Reference
from analysis.result import ReferenceName
from patients.models import Action, DeviceProfile, LabReference, Session, User
from patients.services import audit
from patients.services.changes import changing
from patients.services.errors import Refused
from patients.services.lab import controls, lab_rules
from patients.services.lab.controls import Candidate

#: In place of a key: the built-in ones for the equipment, whatever a device's default is.
BY_EQUIPMENT = "by-equipment"
SIMULATED = "Some or all of the controls are simulated."


def load(key: str) -> Reference:
    """Raises `AnalysisError` for a key that names none."""
    try:
        return references.builtin().get(key) or _published(UUID(key))
    except (ValueError, LabReference.DoesNotExist):
        message = "This clinic has no such reference. Choose one from the list."
        raise AnalysisError("unknown_reference", message) from None


def named(choice: str) -> Reference | None:
    """The one that a session's choice names, if it names one."""
    return None if choice in ("", BY_EQUIPMENT) else load(choice)


def key_of(used: ReferenceName) -> str:
    own = LabReference.objects.filter(name=used["name"], version=used["version"])
    return str(own.values_list("id", flat=True).first() or used["name"])


def options() -> list[tuple[str, str]]:
    """Each key with its label: the lab's own first."""
    own = [(str(row.id), str(row)) for row in LabReference.objects.defer("document")]
    return [*own, *((name, f"{name} (built in)") for name in references.builtin())]


def by_layout() -> dict[str, Reference]:
    profiles = DeviceProfile.objects.exclude(reference="")
    return {layout: load(key) for layout, key in profiles.values_list("layout", "reference")}


def publish(
    chosen: Sequence[Candidate], *, by: User, name: str, description: str = "", seen: str
) -> LabReference:
    """As the next version of that name. `seen` is the `controls.fingerprint` that was previewed."""
    if seen != controls.fingerprint(chosen):
        raise Refused(
            "Nothing was published, because the controls are no longer those of your preview. "
            "Check the preview as it is now, then publish."
        )
    name = _spelt(name)
    simulated = any(each.session.patient.simulated for each in chosen)
    with _refusing():
        built = references.build(
            [each.control for each in chosen],
            name=name,
            description=f"{description} {SIMULATED * simulated}".strip(),
            rules=lab_rules.gis_in_use(),
        )
    with changing():
        newest = LabReference.objects.filter(name=name).defer("document").first()
        row = _store(_named(built, name, newest.version + 1 if newest else 1), by, imported=False)
        # Fetched again, as one may have been erased while it was built.
        row.controls.set(Session.objects.filter(pk__in=[each.session.id for each in chosen]))
        patients = (each.session.patient_id for each in chosen)
        audit.record_each(by, Action.VIEWED, "control for a reference", patients)
    return row


def take_in(content: bytes, *, by: User, file_name: str, name: str = "") -> LabReference:
    """Import an exported reference, under its own name or this one. It keeps its version."""
    with _refusing():
        reference = references.from_json(content, file_name)
    with changing():
        reference = _named(reference, _spelt(name or reference.name), reference.version)
        known = LabReference.objects.filter(name=reference.name, version=reference.version).first()
        if known and json.loads(known.document) == json.loads(references.to_json(reference)):
            raise Refused(f"This clinic already has {known}. There is nothing to import.")
        if known:
            taken = f"This clinic has a different {known}. Give the imported one another name."
            raise ValidationError({"name": taken})
        return _store(reference, by, imported=True)


def set_default(profile: DeviceProfile, *, by: User, key: str) -> None:
    """For the profile's next analyses. An empty key lets the equipment decide."""
    if key:
        with _refusing():
            load(key)
    with changing():
        DeviceProfile.objects.filter(pk=profile.pk).update(reference=key)
        audit.record(by, Action.CHANGED, "default reference", object_id=profile.id)


@lru_cache(maxsize=64)
def _published(reference_id: UUID) -> Reference:
    """Safe to keep, as it never changes."""
    return references.from_json(LabReference.objects.get(pk=reference_id).document)


@contextmanager
def _refusing() -> Iterator[None]:
    try:
        yield
    except AnalysisError as error:
        raise Refused(error.message) from None


def _spelt(name: str) -> str:
    """As earlier versions spell it. Results tell references apart by name and version alone."""
    name = " ".join(name.split())
    if not (name and name.isprintable()):
        raise ValidationError({"name": "Give the reference a name, in plain text."})
    if name.casefold() in references.builtin():
        raise ValidationError(
            {"name": f"“{name}” is a built-in reference. Give yours another name."}
        )
    known = LabReference.objects.values_list("name", flat=True)
    return next((other for other in known if other.casefold() == name.casefold()), name)


def _named(reference: Reference, name: str, version: int) -> Reference:
    parts = tuple(_named(part, name, version) for part in reference.subgroups)
    return replace(reference, name=name, version=version, subgroups=parts)


def _store(reference: Reference, by: User, *, imported: bool) -> LabReference:
    row = LabReference.objects.create(
        name=reference.name,
        version=reference.version,
        document=references.to_json(reference),
        imported=imported,
        created_by=by,
    )
    audit.record(by, Action.CREATED, "reference", object_id=row.id)
    return row
