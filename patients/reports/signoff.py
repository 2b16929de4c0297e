"""Where an analysis stands with the signatures of its session."""

from dataclasses import dataclass

from patients.models import Analysis, LabReference, Session, Signature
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
    own_control: str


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
        own_control=among_its_controls(analysis, session),
    )


def among_its_controls(analysis: Analysis, session: Session) -> str:
    """Says so if the lab built one of its references from a walk of this person."""
    used = [(each["name"], each["version"]) for each in analysis.outcome.result["references"]]
    for row in LabReference.objects.filter(controls__patient=session.patient_id).defer("document"):
        if (row.name, row.version) in used:
            return (
                f"This person is one of the controls of the reference {row}. They are compared in "
                "part with themselves, which can make the results look more normal."
            )
    return ""


def _lapse(newest: Signature, session: Session) -> str:
    if newest.describes(session):
        return ""
    if newest.analysis_id != session.current_id:
        return "The session was analysed again after it was signed."
    return "The session's date or condition was changed after it was signed."
