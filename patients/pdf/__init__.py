"""The report as a PDF for the medical record."""

import json

import typst

from patients import formatting
from patients.models import Analysis, Signature
from patients.reports.answer import answer
from patients.reports.stored import Stored

_PLAIN = b"#for line in json(bytes(sys.inputs.lines)) { par(line) }"


def render(analysis: Analysis, signature: Signature | None) -> bytes:
    """Without a signature it is a draft, and says so."""
    session, total = analysis.session, answer(Stored.of(analysis)).total
    lines = [
        f"{session.patient.name}, {session.patient.mrn}, {formatting.day(session.date)}",
        f"Gait Impairment Score {formatting.score(total.score)}: {total.verdict}",
        *([signature.interpretation, signature.signer_name] if signature else ["Not signed"]),
    ]
    return typst.compile(_PLAIN, sys_inputs={"lines": json.dumps(lines)}, ignore_system_fonts=True)
