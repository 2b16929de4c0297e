"""Parameters, curves and the methods beside the score, in print."""

from collections.abc import Iterator
from dataclasses import replace

from analysis.channels import SIDES
from analysis.parameters import SYSTEMS
from patients import formatting
from patients.figures import Figure, gait
from patients.pdf import blocks
from patients.pdf.blocks import Block, Text, styled
from patients.reports.methods import curves, cyclogram, parameter_table, phases, profile, similarity
from patients.reports.stored import Stored

_CURVE_KEY = "Grey is the healthy mean ± SD, and an upright dotted line is foot off."


def sections(stored: Stored) -> Iterator[Block]:
    for section in (_parameters, _similarity, _curves, _profile, _phases, _cyclogram):
        yield from section(stored)


def _parameters(stored: Stored) -> Iterator[Block]:
    legs = [text for side in SIDES for text in (_side(side), "95% interval")]
    head = ["Parameter", *legs, "Healthy limits"]
    for system in SYSTEMS:
        table = parameter_table.table(stored, system)
        yield blocks.heading(table.title)
        if table.rows:
            yield blocks.table(head, map(_parameter, table.rows), "wrrrrr", whole=True)
        yield blocks.hint(" ".join(table.lacking))


def _side(side: str) -> Text:
    return styled(side.capitalize(), bold=True, colour=side)


def _parameter(row: parameter_table.ParameterRow) -> list[Text]:
    cells: list[Text] = [f"{row.label} ({row.unit})"]
    for reading in row.legs.values():
        flag = f"{reading.standing} " if reading.beyond_limits else ""
        value = styled(flag + formatting.number(reading.value), bold=reading.beyond_limits)
        cells += [value, styled(formatting.interval(reading.interval, 1), colour="muted")]
    return [*cells, row.healthy]


def _similarity(stored: Stored) -> Iterator[Block]:
    yield blocks.heading("Similarity to healthy curves, by phase")
    if heatmaps := similarity.heatmaps(stored):
        yield from map(blocks.heatmap, heatmaps)
        yield blocks.paragraph(similarity.sentence(stored))
        yield blocks.hint(
            "A mark is a pointer, not a diagnosis: healthy walks have some too. Each curve is "
            "scaled to its own range, so a stiff joint of normal shape looks similar. "
            "The severity index runs the other way: 0 is the same as healthy."
        )
    yield blocks.hint(" ".join(stored.lacking("similarity")))


def _curves(stored: Stored) -> Iterator[Block]:
    groups = curves.groups(stored)
    for group in (group for group in groups if group.curves):
        yield blocks.heading(group.title)
        yield from blocks.figures((_lower(curve.figure, 205) for curve in group.curves), 3)
        yield blocks.hint(f"{_CURVE_KEY} {group.hint}")
    if contact := list(filter(None, (gait.contact_timeline(stored.evidence, s) for s in SIDES))):
        yield blocks.heading("Foot contact")
        yield from blocks.figures((_lower(figure, 230) for figure in contact), 2)
    yield blocks.hint(" ".join(group.lacking for group in groups if not group.curves))


def _profile(stored: Stored) -> Iterator[Block]:
    yield blocks.heading("Gait Profile Score")
    if found := profile.profile(stored):
        yield from blocks.figures([_lower(found.figure, 230)])
        distances = [("Overall", found.overall), *found.sides.legs.items()]
        scores = ", ".join(f"{name} {formatting.quantity(d.value, '°')}" for name, d in distances)
        known = any(distance.value is not None for _, distance in distances)
        yield blocks.paragraph(f"{scores}. {found.sentence}" if known else found.sentence)
    yield blocks.hint(" ".join(stored.lacking("gps")))


def _phases(stored: Stored) -> Iterator[Block]:
    legs = phases.legs(stored)
    yield blocks.heading("Detected phases")
    titled = [replace(leg.strips, title=f"{leg.side.capitalize()} leg") for leg in legs]
    yield from blocks.figures((_lower(figure, 300) for figure in titled), 2)
    yield from (blocks.paragraph(f"{leg.side.capitalize()} leg: {leg.sentence}") for leg in legs)
    yield blocks.hint(" ".join(stored.lacking("phases")))


def _cyclogram(stored: Stored) -> Iterator[Block]:
    """Without the speed and slope that it suggests, which are for research."""
    yield blocks.heading("Hip–knee cyclogram")
    if loops := cyclogram.loops(stored):
        shown = filter(None, [loops.figure, loops.among_controls])
        yield from blocks.figures((_lower(figure, 270) for figure in shown), 2)
        yield blocks.paragraph(" ".join(loop.sentence for loop in loops.legs))
    yield blocks.hint(" ".join(stored.lacking("cyclogram")))


def _lower(figure: Figure, most_px: int) -> Figure:
    return replace(figure, height_px=min(figure.height_px, most_px))
