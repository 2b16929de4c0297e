"""Device profiles: answers that are kept for every file of one layout."""

from dataclasses import dataclass

from django.core.exceptions import ValidationError

from analysis.answers import FileAnswers, FilePreview, merged
from analysis.channels import split
from patients.models import Action, DeviceProfile, User
from patients.services import audit
from patients.services.changes import changing

LONGEST_NAME = 100


@dataclass(frozen=True)
class SaveAs:
    name: str
    #: That this device always records the same leg. Otherwise no side is kept.
    keep_side: bool = False


def remember(preview: FilePreview, said: FileAnswers, saving: SaveAs, *, by: User) -> DeviceProfile:
    """Add a file's answers to the profile of its layout. Raises ValidationError on `save_as`."""
    with changing():
        known = DeviceProfile.objects.filter(layout=preview["layout"]).first()
        profile = known or DeviceProfile(layout=preview["layout"])
        profile.name = _free_name(profile, saving.name, field="save_as")
        answers = merged(profile.answers, said)
        profile.answers = answers if saving.keep_side else _for_either_leg(answers, preview)
        profile.save()
        _audit(by, Action.CHANGED if known else Action.CREATED, profile)
    return profile


def rename(profile: DeviceProfile, *, by: User, name: str) -> None:
    with changing():
        name = _free_name(profile, name, field="name")
        DeviceProfile.objects.filter(pk=profile.pk).update(name=name)
        _audit(by, Action.CHANGED, profile)


def delete(profile: DeviceProfile, *, by: User) -> None:
    """Stored results stay as they are; the next such file is asked about again."""
    with changing():
        _audit(by, Action.ERASED, profile)
        profile.delete()


def _for_either_leg(answers: FileAnswers, preview: FilePreview) -> FileAnswers:
    """Without the side, also where it hides in the columns: `left_knee` on a one-leg device.

    A marker keeps its side, which its label stands for.
    """
    either = answers.copy()
    either.pop("side", None)
    said = answers.get("columns", {})
    meant = {c["label"]: said.get(c["label"], c["meaning"] or "") for c in preview["columns"]}
    sided = {label: parts for label, meaning in meant.items() if (parts := split(meaning))}
    if said and len({side for side, _ in sided.values()}) == 1:
        plain = {column["label"] for column in preview["columns"] if not column["vector"]}
        either["columns"] = said | {
            label: sided[label][1] for label in said.keys() & sided.keys() & plain
        }
    return either


def _free_name(profile: DeviceProfile, name: str, *, field: str) -> str:
    name = " ".join(name.split())
    if not (0 < len(name) <= LONGEST_NAME and name.isprintable()):
        raise ValidationError({field: f"Name the profile with 1 to {LONGEST_NAME} characters."})
    if DeviceProfile.objects.filter(name__iexact=name).exclude(pk=profile.pk).exists():
        message = f"“{name}” is already the profile of files with other columns. Use another name."
        raise ValidationError({field: message})
    return name


def _audit(by: User, action: Action, profile: DeviceProfile) -> None:
    audit.record(by, action, "device profile", object_id=profile.id)
