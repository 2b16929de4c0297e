"""The figures of a walk that many pages share, from an analysis's stored evidence."""

import math
from collections.abc import Sequence

from analysis import channels
from analysis.channels import SIDES, Side
from analysis.evidence import CycleEvidence, Evidence, band
from analysis.words import counted
from patients.figures.model import Axis, Band, Figure, Line, Mark, Strips

CYCLE = Axis("Gait cycle", "%", range=(0, 100))
CONTACT_PHASES = {
    "H": "Heel contact (H)",
    "F": "Flat foot (F)",
    "P": "Push-off (P)",
    "C": "Foot on the ground",
    "S": "Swing (S)",
}
#: More would be too thin to see.
MOST_CYCLES = 150


def spread(
    mean: Sequence[float],
    sd: Sequence[float],
    *,
    name: str = "",
    colour: str = "band",
    opacity: float = 0.75,
) -> Band:
    """One standard deviation either side of a curve over the cycle."""
    low = [m - s for m, s in zip(mean, sd, strict=True)]
    high = [m + s for m, s in zip(mean, sd, strict=True)]
    return Band(range(len(mean)), low, high, name=name, colour=colour, opacity=opacity)


def curves(
    evidence: Evidence, signal: str, sides: Sequence[Side] = SIDES, *, extra: Sequence[Mark] = ()
) -> Figure | None:
    """Mean curves over the reference band; None if none of these legs has the signal.

    A leg drawn alone shows its own spread too.
    """
    legs = evidence["legs"]
    found = {side: legs[side]["curves"][signal] for side in sides if signal in legs[side]["curves"]}
    if not found:
        return None
    # A band that is scaled to each leg's peak is drawn for the higher one.
    normal = band(evidence, max(found, key=lambda side: found[side]["band_scale"] or 0), signal)
    units = {curve["unit"] for curve in found.values()}
    alike = len(units) == 1
    marks: list[Mark] = [spread(*normal, name="Healthy, mean ± SD")] if normal and alike else []
    for side, curve in found.items():
        mean, name = curve["mean"], side.capitalize()
        if not alike:
            name += f" ({curve['unit'] or 'no unit'})"
        if curve["sd"] and len(found) == 1:
            marks.append(spread(mean, curve["sd"], colour=side, opacity=0.14))
        marks.append(Line(range(len(mean)), mean, name=name, colour=side))
    label, unit = channels.label(signal), units.pop() if alike else ""
    reaches = "; ".join(_reach(side, curve["mean"]) for side, curve in found.items())
    return Figure(
        title=label,
        alt=f"{label} over the gait cycle{f', in {unit}' if unit else ''}: {reaches}.",
        x=CYCLE,
        y=Axis(label, unit),
        marks=[*marks, *extra],
    )


def _reach(side: Side, mean: Sequence[float]) -> str:
    peak = max(mean)
    return f"{side} from {min(mean):.4g} to {peak:.4g}, highest at {mean.index(peak)}%"


def contact_timeline(evidence: Evidence, side: Side) -> Figure | None:
    """One row for each cycle that was used; None if foot contact is not known."""
    used = [c for c in evidence["legs"][side]["cycles"] if c["phases"] and not c["excluded"]]
    if not used:
        return None
    shown = used[:MOST_CYCLES]
    strips = [found for phase in CONTACT_PHASES if (found := _strips(shown, phase)).rows]
    count = counted(len(used), "cycle")
    if len(shown) < len(used):
        count = f"the first {len(shown)} of {count}"
    return Figure(
        title=f"Foot contact, {side} leg: {count}",
        alt=f"On average: {'; '.join(_share(strip, len(shown)) for strip in strips)}.",
        x=CYCLE,
        y=Axis("Cycle", range=(len(shown) + 0.5, 0.5), ticks=cycle_ticks(len(shown))),
        marks=strips,
        height_px=min(110 + 16 * len(shown), 400),
    )


def cycle_ticks(count: int) -> dict[float, str]:
    """Whole numbers, for an axis that counts cycles from 1."""
    every = 1 if count <= 12 else 5 * math.ceil(count / 50)
    return {number: str(number) for number in (1, *range(every, count + 1, every))}


def _strips(cycles: Sequence[CycleEvidence], phase: str) -> Strips:
    found = [
        (row, start, end)
        for row, cycle in enumerate(cycles, 1)
        for name, start, end in cycle["phases"]
        if name == phase
    ]
    return Strips(
        [row for row, _, _ in found],
        [start for _, start, _ in found],
        [end for _, _, end in found],
        name=CONTACT_PHASES[phase],
        colour=phase,
        thickness=0.8 if len(cycles) <= 60 else 1,
        notes=[f"Cycle {row}: {phase} from {start:g} to {end:g}%" for row, start, end in found],
    )


def _share(strips: Strips, cycles: int) -> str:
    return f"{strips.name} {(sum(strips.ends) - sum(strips.starts)) / cycles:.0f}% of the cycle"
