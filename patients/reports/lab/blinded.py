"""Two walks side by side as a rater sees them: what was measured, and nothing that was scored."""

from dataclasses import dataclass, replace

from analysis.channels import SIDES
from analysis.evidence import Evidence
from patients.figures import Figure, gait
from patients.figures.extent import extent
from patients.formatting import number
from patients.models import Outcome

SIGNALS = ("knee", "hip", "ankle", "vgrf")

Row = list[Figure | None]


@dataclass(frozen=True)
class Blinded:
    cadences: list[str]
    #: Each holds the same view of both walks.
    rows: list[Row]


def blinded(first: Outcome, second: Outcome) -> Blinded:
    both: list[Evidence] = [first.evidence, second.evidence]
    curves = [_on_one_scale([gait.curves(walk, signal) for walk in both]) for signal in SIGNALS]
    contacts = [[gait.contact_timeline(walk, side) for walk in both] for side in SIDES]
    rows = [curves[0], *contacts, *curves[1:]]
    return Blinded([_cadence(first), _cadence(second)], [row for row in rows if any(row)])


def _on_one_scale(row: Row) -> Row:
    """Fitted each to its own curve, a stiff knee would look as tall as a healthy one."""
    first, second = row
    if first is None or second is None or first.y.unit != second.y.unit:
        return row
    ends = [*extent(first, "y"), *extent(second, "y")]
    return [replace(f, y=replace(f.y, range=(min(ends), max(ends)))) for f in (first, second)]


def _cadence(outcome: Outcome) -> str:
    legs = outcome.result["legs"]
    return ", ".join(f"{side} {number(legs[side]['parameters']['cadence'], 0)}" for side in SIDES)
