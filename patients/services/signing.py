"""Signing a report. What was signed never changes: a later signature amends it."""

import hashlib

from django.core.exceptions import ValidationError
from django.core.files.base import ContentFile
from django.utils import timezone

from patients import formatting, pdf
from patients.access import Ability, can
from patients.models import Action, Analysis, Session, Signature, User
from patients.services import audit, signatures, store
from patients.services.changes import changing
from patients.services.errors import Refused


def state(session: Session) -> str:
    """Changes with whatever a signer must have seen. It gives nothing of the patient away."""
    seen = (session.current_id, session.version, session.patient_id, session.patient.version)
    return "/".join(map(str, seen))


def sign(
    analysis: Analysis, *, by: User, interpretation: str, seen: str | None = None
) -> Signature:
    """Sign, or amend if the session was signed before. Raises Refused or ValidationError.

    `seen` is the `state` that the signer was shown; by default, that of `analysis.session`.
    """
    if not can(by, Ability.SIGN):
        raise Refused("Only a clinician can sign a report.")
    interpretation = _validated(interpretation)
    seen = seen or state(analysis.session)
    analysis = Analysis.objects.select_related("session__patient").get(pk=analysis.pk)
    try:
        _check(analysis, analysis.session, seen)
        return _store(_prepare(analysis, by, interpretation), seen)
    except Refused:
        # A button pressed twice has signed once, and nothing is amiss.
        same = signatures.in_force(Session.objects.get(pk=analysis.session_id))
        mine = (analysis.id, by.id, interpretation)
        if same and (same.analysis_id, same.signed_by_id, same.interpretation) == mine:
            return same
        raise


def obstacle(analysis: Analysis, session: Session) -> str:
    """Why this analysis cannot be signed now; empty if it can."""
    if session.withdrawn:
        return "This session is marked as entered in error, so its report cannot be signed."
    if session.latest and session.latest.pending:
        return "A newer analysis of this session is under way. Wait for it, and sign that one."
    if session.current_id != analysis.id:
        return "This session has a newer analysis. Read the current report, and sign that one."
    if mismatch := signatures.scored_for_another(analysis, session):
        return f"{mismatch} Analyse it again, and sign that report."
    return ""


def report_pdf(analysis: Analysis) -> bytes:
    """The stored PDF if the session's signature is on this analysis, or else an unsigned draft."""
    signature = signatures.in_force_on(analysis)
    return signed_pdf(signature) if signature else pdf.draft(analysis)


def signed_pdf(signature: Signature) -> bytes:
    """The very bytes that were signed. Raises Refused rather than give any others."""
    try:
        with store.failures(), signature.pdf.storage.open(str(signature.pdf.name)) as file:
            content: bytes = file.read()
    except FileNotFoundError:
        content = b""
    if hashlib.sha256(content).hexdigest() != signature.sha256:
        raise Refused(
            "The stored PDF of this signed report is missing or is not the one that was signed. "
            "Ask your administrator to restore it from a backup."
        )
    return content


def _validated(interpretation: str) -> str:
    text = interpretation.replace("\r\n", "\n").strip()
    if not text:
        raise ValidationError({"interpretation": "Write your interpretation before signing."})
    if lacking := pdf.unprintable(text):
        message = f"The PDF cannot print {' '.join(lacking[:10])}. Write this in another way."
        raise ValidationError({"interpretation": message})
    return text


def _check(analysis: Analysis, session: Session, seen: str) -> None:
    if reason := obstacle(analysis, session):
        raise Refused(f"Nothing was signed. {reason}")
    if state(session) == seen:
        return
    newest = signatures.in_force(session)
    signed = newest and f" {newest.signer_name} signed it on {formatting.moment(newest.signed_at)}."
    raise Refused(
        f"Nothing was signed, because this record changed while you were writing.{signed or ''} "
        "Check the report as it is now, then sign again."
    )


def _prepare(analysis: Analysis, by: User, interpretation: str) -> Signature:
    session = analysis.session
    return Signature(
        analysis=analysis,
        amends=signatures.of(session).first(),
        interpretation=interpretation,
        signed_by=by,
        signer_name=str(by),
        signed_at=timezone.now(),
        session_date=session.date,
        condition=session.condition,
        patient_version=session.patient.version,
    )


def _store(signature: Signature, seen: str) -> Signature:
    # Typesetting is slow, so it is done outside the lock, and all is checked again inside.
    content = pdf.signed(signature)
    signature.sha256 = hashlib.sha256(content).hexdigest()
    with store.keeping([ContentFile(content)]) as (signature.pdf,):
        _commit(signature, seen)
    return signature


def _commit(signature: Signature, seen: str) -> None:
    with changing() as now:
        session = Session.objects.get(pk=signature.analysis.session_id)
        _check(signature.analysis, session, seen)
        signature.save()
        session.review_status = signatures.status(session)
        session.version, session.updated_at = session.version + 1, now
        session.save()
        what = "amended report" if signature.amends else "report"
        audit.record(
            signature.signed_by,
            Action.SIGNED,
            what,
            patient_id=session.patient_id,
            object_id=signature.id,
        )
