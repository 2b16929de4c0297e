"""Where an analysis stands with the signatures of its session."""

from dataclasses import dataclass

from patients.models import Analysis, Session, Signature
from patients.services import signatures


@dataclass(frozen=True)
class Signoff:
    #: The session's newest signature, whichever analysis it is on, and the newest on this one.
    newest: Signature | None
    own: Signature | None
    #: Whether `own` is the session's signed report.
    holds: bool
    #: Why the newest signature no longer holds, if that is so.
    lapse: str
    renamed: bool
    mismatch: str


def signoff(analysis: Analysis) -> Signoff:
    session = analysis.session
    signed = list(signatures.of(session))
    newest = next(iter(signed), None)
    own = next((each for each in signed if each.analysis_id == analysis.id), None)
    return Signoff(
        newest=newest,
        own=own,
        holds=session.signed and own == newest,
        lapse=_lapse(newest, session) if newest and not session.withdrawn else "",
        renamed=own is not None and own.patient_version != session.patient.version,
        mismatch=signatures.scored_for_another(analysis, session),
    )


def _lapse(newest: Signature, session: Session) -> str:
    if newest.describes(session):
        return ""
    if newest.analysis_id != session.current_id:
        return "The session was analysed again after it was signed."
    return "The session's date or condition was changed after it was signed."
