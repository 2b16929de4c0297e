"""The whole report: whose it is, how it stands, and its sections in order."""

import datetime
from collections.abc import Iterator

from django.conf import settings
from django.utils import timezone

from patients.formatting import day, moment
from patients.models import Analysis, Session, Signature
from patients.pdf import blocks, methods, provenance, score
from patients.pdf.blocks import Block
from patients.pdf.typesetting import typeset
from patients.reports.gis.answer import answer
from patients.reports.signoff import among_its_controls
from patients.reports.stored import Stored
from patients.services import recordings, signatures

DISCLAIMER = (
    "Gait Clinic supports a clinician's judgement. "
    "It is not clinically validated, and is not an approved medical device."
)


def signed(signature: Signature) -> bytes:
    """Made once, at signing, and stored."""
    verb, earlier = "Amended" if signature.amends else "Signed", signature.amends
    lines = [f"Signed by {signature.signer_name} on {moment(signature.signed_at)}"]
    if earlier:
        lines.append(
            f"This amends and replaces report {earlier.id}, "
            f"signed by {earlier.signer_name} on {moment(earlier.signed_at)}."
        )
    lines.append(
        f"Signed electronically in Gait Clinic, by its user {signature.signed_by.username}."
    )
    return _render(
        signature.analysis,
        blocks.interpretation(signature.interpretation, lines),
        signed=f"{verb} on {day(signature.signed_at)}",
        identifier=f"Report {signature.id}",
        made_at=signature.signed_at,
    )


def draft(analysis: Analysis, interpretation: str = "") -> bytes:
    now = timezone.now()
    lines = ["Not signed", "This is a draft, and carries no clinician's signature."]
    return _render(
        analysis,
        blocks.interpretation(interpretation, lines),
        signed="",
        identifier=f"Draft of analysis {analysis.id}, made on {moment(now)}",
        made_at=now,
    )


def _render(
    analysis: Analysis,
    interpretation: Block,
    *,
    signed: str,
    identifier: str,
    made_at: datetime.datetime,
) -> bytes:
    session, patient = analysis.session, analysis.session.patient
    flags = {
        "SIMULATED PATIENT": patient.simulated,
        "ENTERED IN ERROR": session.withdrawn,
        "DRAFT, NOT SIGNED": not signed,
    }
    document = {
        "clinic": settings.CLINIC_NAME,
        "patient": patient.name,
        "identity": (
            f"Record number {patient.mrn} · Born {day(patient.birth_date)} · Sex {patient.sex}"
        ),
        "walk": "\n".join(filter(None, [f"Walk of {day(session.date)}", signed])),
        "flags": [flag for flag, holds in flags.items() if holds],
        "disclaimer": DISCLAIMER,
        "identifier": identifier,
        "blocks": list(_sections(analysis, interpretation)),
    }
    return typeset(document, made_at)


def _sections(analysis: Analysis, interpretation: Block) -> Iterator[Block]:
    session, stored = analysis.session, Stored.of(analysis)
    told = answer(stored)
    walk = [f"Walk of {day(session.date)}", f"Aged {session.patient.age_on(session.date)}"]
    yield blocks.paragraph(" · ".join(filter(None, [*walk, session.condition])))
    yield from (blocks.notice(title, [text]) for title, text in _cautions(analysis, session))
    yield from score.summary(told)
    yield blocks.heading("Interpretation")
    yield interpretation
    if session.current_id == analysis.id and not session.withdrawn:
        yield from score.change(session)
    yield from score.drill_down(stored, told)
    yield from methods.sections(stored)
    yield from provenance.section(analysis, stored, told)


def _cautions(analysis: Analysis, session: Session) -> Iterator[tuple[str, str]]:
    if session.patient.simulated:
        yield "Simulated patient.", "This is not the record of a real person."
    if session.withdrawn:
        reason = session.withdrawal_reason
        yield "Entered in error.", f"Do not use these results. The reason given: {reason}"
    if session.current_id != analysis.id:
        yield "This is an earlier analysis.", "The session has been analysed again since."
    elif session.latest_id != analysis.id:
        yield "A newer analysis has no result.", "This report does not include the latest changes."
    if mismatch := signatures.scored_for_another(analysis, session):
        yield "Check the reference.", mismatch
    if own_control := among_its_controls(analysis, session):
        yield "Not an independent reference.", own_control
    if recordings.duplicates(session).exclude(session__patient=session.patient_id).exists():
        yield "Check the patient.", "The same recording is also filed under another patient."
