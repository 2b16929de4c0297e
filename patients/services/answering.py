"""Taking what a person says about a session's files, and analysing them again with it."""

from collections.abc import Iterator, Mapping
from uuid import UUID

from django.core.exceptions import ValidationError

from analysis.answers import FileAnswers, FilePreview, merged
from analysis.readers.meaning.allowed import problems
from patients.models import Analysis, Session, User
from patients.models.analyses import Choices
from patients.services import sessions
from patients.services.changes import changing
from patients.services.errors import Refused
from patients.services.lab import devices
from patients.services.lab.devices import SaveAs
from patients.services.queue import inspections

LONGEST_TRIAL_NAME = 100


def answer(
    session: Session,
    *,
    by: User,
    files: Mapping[str, FileAnswers] | None = None,
    trials: Mapping[str, str] | None = None,
    save_as: Mapping[str, SaveAs] | None = None,
    seen: UUID | None = None,
    afresh: bool = False,
) -> Analysis:
    """Queue an analysis with these answers. What they leave open is asked again.

    All three mappings are by file name, as in the previews. The answers add to earlier ones.
    With `afresh` they replace those of the files named, and a blank trial is inferred again.
    `seen` is the analysis whose questions were answered.
    Raises Refused, or ValidationError on `files`, `trials` or `save_as`.
    """
    files, trials, save_as = files or {}, trials or {}, save_as or {}
    with changing():
        latest = sessions.settled(session, seen=seen)
        previews = {preview["file"]: preview for preview in inspections.previews_of(latest)}
        if not previews:
            raise Refused("This session's files have not been read, so there is nothing to answer.")
        named = {file: name for file, name in trials.items() if name or not afresh}
        _validate(previews, files, named, save_as)
        if not (afresh or trials or save_as or any(files.values())):
            raise ValidationError({"files": "Give at least one answer."})
        said = dict(latest.choices.get("files", {}))
        said |= files if afresh else {f: merged(said.get(f, {}), new) for f, new in files.items()}
        grouped = latest.choices.get("trials", {}) | dict(trials)
        for name, saving in save_as.items():
            devices.remember(previews[name], said.get(name, {}), saving, by=by)
        changes = Choices(
            files={name: answers for name, answers in said.items() if answers},
            trials={file: name.strip() for file, name in grouped.items() if name},
        )
        return sessions.reanalyse(session, by=by, changes=changes)


def _validate(
    previews: Mapping[str, FilePreview],
    files: Mapping[str, FileAnswers],
    trials: Mapping[str, str],
    save_as: Mapping[str, SaveAs],
) -> None:
    errors = {
        field: [
            f"This session has no file “{name}”. Its files are: {', '.join(previews)}."
            for name in named
            if name not in previews
        ]
        for field, named in {"files": files, "trials": trials, "save_as": save_as}.items()
    }
    for name in files.keys() & previews.keys():
        errors["files"] += [f"{name}: {text}" for text in problems(files[name], previews[name])]
    errors["trials"] += _trial_problems(trials)
    layouts = [previews[name]["layout"] for name in save_as if name in previews]
    if len(layouts) > len(set(layouts)):
        errors["save_as"].append("Files with the same columns share one profile. Name only one.")
    if found := {field: messages for field, messages in errors.items() if messages}:
        raise ValidationError(found)


def _trial_problems(trials: Mapping[str, str]) -> Iterator[str]:
    for file, name in trials.items():
        if not 0 < len(name.strip()) <= LONGEST_TRIAL_NAME:
            yield f"{file}: name its trial with 1 to {LONGEST_TRIAL_NAME} characters."
