"""Everything that is kept about one patient, as a zip. docs/access.md describes its layout."""

import hashlib
import json
import re
import tempfile
from collections.abc import Iterable, Iterator
from typing import IO, Any
from zipfile import ZIP_DEFLATED, ZipFile

from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.db.models.fields.files import FieldFile

from patients.models import Action, Analysis, AuditEntry, Patient, Session, User
from patients.services import audit, store
from patients.services.custody import history

# Named one by one, so that what is exported changes only on purpose.
_PATIENT = "id mrn family_name given_name birth_date sex simulated created_at"
_INTERVENTION = "id kind date description"
_SESSION = "id date condition notes is_control review_status withdrawal_reason current_id"
_RECORDING = "id name size sha256"
_ANALYSIS = "id created_at created_by status error choices"
_OUTCOME = "result evidence provenance"
_SIGNATURE = "id analysis_id amends_id signer_name signed_at interpretation sha256"
_ENTRY = "at user action what object_id"


def export(patient: Patient, *, by: User) -> IO[bytes]:
    """A temporary file, gone once closed. It is whole before any of it is sent."""
    audit.record(by, Action.EXPORTED, "whole record", patient_id=patient.id)
    spool = tempfile.TemporaryFile(dir=settings.FILE_UPLOAD_TEMP_DIR)  # noqa: SIM115
    try:
        with ZipFile(spool, "w", ZIP_DEFLATED, compresslevel=1) as zipped:
            _write_patient(zipped, patient)
    except BaseException:
        spool.close()
        raise
    spool.seek(0)
    return spool


def _write_patient(zipped: ZipFile, patient: Patient) -> None:
    entries = AuditEntry.objects.filter(patient_id=patient.id).select_related("user")
    _write(zipped, "patient.json", _values(patient, _PATIENT))
    _write(zipped, "interventions.json", _each(patient.interventions.all(), _INTERVENTION))
    _write(zipped, "history.json", [_change(change) for change in history.of(patient)])
    _write(zipped, "audit.json", _each(entries.order_by("at", "id").iterator(), _ENTRY))
    sessions = patient.sessions.order_by("date")
    if problems := [problem for each in sessions for problem in _write_session(zipped, each)]:
        zipped.writestr("PROBLEMS.txt", "\n".join(problems) + "\n")


def _write_session(zipped: ZipFile, session: Session) -> Iterator[str]:
    """Gives a line for each stored file that is not as it should be."""
    folder = f"sessions/{session.date}_{session.id.hex[:8]}"
    recordings = _each(session.recordings.all(), _RECORDING)
    details = _values(session, _SESSION) | {"recordings": recordings}
    _write(zipped, f"{folder}/session.json", details)
    for recording in session.recordings.all():
        path = f"{folder}/recordings/{recording.position + 1}_{_plain(recording.name)}"
        yield from _copy(zipped, path, recording.file, recording.sha256)
    for analysis in session.analyses.select_related("outcome", "created_by").iterator(1):
        _write(zipped, f"{folder}/analyses/{analysis.id}.json", _analysis(analysis))
        for signature in analysis.signatures.all():
            path = f"{folder}/signed/{signature.signed_at.date()}_{signature.id.hex[:8]}"
            _write(zipped, f"{path}.json", _values(signature, _SIGNATURE))
            yield from _copy(zipped, f"{path}.pdf", signature.pdf, signature.sha256)


def _analysis(analysis: Analysis) -> dict[str, Any]:
    outcome = _values(analysis.outcome, _OUTCOME) if hasattr(analysis, "outcome") else {}
    return _values(analysis, _ANALYSIS) | outcome


def _change(change: history.Change) -> dict[str, Any]:
    differences = [difference._asdict() for difference in change.differences]
    return change._asdict() | {"by": _scalar(change.by), "differences": differences}


def _copy(zipped: ZipFile, path: str, file: FieldFile, sha256: str) -> Iterator[str]:
    digest = hashlib.sha256()
    try:
        with store.failures(), file.open() as kept, zipped.open(path, "w", force_zip64=True) as out:
            for chunk in kept.chunks():
                digest.update(chunk)
                out.write(chunk)
    except FileNotFoundError:
        yield f"{path} is missing from the store. Restore it from a backup."
        return
    if digest.hexdigest() != sha256:
        yield f"{path} is not the file that was stored. Restore it from a backup."


def _plain(name: str) -> str:
    """A name that every system can unpack, and that stays in its folder."""
    return re.sub(r'[\x00-\x1f/\\:*?"<>|]', "_", name)[-100:]


def _values(record: models.Model, names: str) -> dict[str, Any]:
    return {name: _scalar(getattr(record, name)) for name in names.split()}


def _each(records: Iterable[models.Model], names: str) -> list[dict[str, Any]]:
    return [_values(record, names) for record in records]


def _scalar(value: Any) -> Any:
    return value.identity if isinstance(value, User) else value


def _write(zipped: ZipFile, path: str, content: object) -> None:
    zipped.writestr(path, json.dumps(content, cls=DjangoJSONEncoder, ensure_ascii=False, indent=1))
