"""How the analysis was made, in print."""

from collections import Counter
from collections.abc import Iterator

from patients import formatting
from patients.models import Analysis
from patients.pdf import blocks
from patients.pdf.blocks import Block, styled
from patients.reports import provenance
from patients.reports.gis.answer import Answer
from patients.reports.provenance import Making
from patients.reports.stored import Stored


def section(analysis: Analysis, stored: Stored, told: Answer) -> Iterator[Block]:
    making = provenance.making(stored, analysis.outcome.provenance)
    if told.notes:
        yield blocks.heading("Notes on this recording")
        yield blocks.listing([note["message"] for note in told.notes])
    yield blocks.heading("How this was made")
    yield blocks.facts(
        [
            ("Scored", told.basis[:1].upper() + told.basis[1:]),
            *_cycles(making),
            *_references(making),
            *_answers(making),
            ("Analysed", f"{formatting.moment(analysis.finished_at)}, as {analysis.id}"),
            ("Versions", "; ".join(f"{name} {version}" for name, version in making.versions)),
        ]
    )
    files = ((file["name"], styled(file["sha256"], code=True)) for file in making.files)
    yield blocks.table(["File", "SHA-256"], files, "wl")


def _cycles(making: Making) -> Iterator[tuple[str, str]]:
    for side, source, used, excluded in making.legs:
        reasons = Counter(cycle.reason for cycle in making.excluded if cycle.side == side)
        why = "".join(f"\n{count} × {reason}" for reason, count in reasons.most_common())
        yield f"{side.capitalize()} cycles", f"{source}: {used} used, {excluded} left out.{why}"


def _references(making: Making) -> Iterator[tuple[str, Block]]:
    for part, used_for in making.references:
        name = f"{part['name']}, version {part['version']}: {part['controls']}."
        yield "Compared with", styled(name, detail=f"{used_for} {part['credit']}".strip())


def _answers(making: Making) -> Iterator[tuple[str, Block]]:
    for reading in making.readings:
        if reading.answers:
            yield "Read as confirmed", styled(reading.name, detail=" ".join(reading.answers))
