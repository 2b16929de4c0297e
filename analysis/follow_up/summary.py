"""A comparison in a few sentences: the verdict, which parts moved, and what was not judged."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

from analysis.channels import SIDES, Side
from analysis.methods.gis.evidence import tenths
from analysis.methods.gis.findings import steps_outside
from analysis.parameters import PARAMETERS, SYSTEMS, System
from analysis.words import in_words

if TYPE_CHECKING:
    from analysis.evidence import Evidence
    from analysis.follow_up.change import Difference, LegChange, Status, Verdict

    Legs = Mapping[Side, LegChange]
    Parts = dict[tuple[Side, System], Difference]

_HEADLINES: dict[Verdict, str] = {
    "better": "Better.",
    "worse": "Worse.",
    "mixed": "Better in part, and worse in part.",
    "unchanged": "No detectable change in the score.",
    "unknown": "No verdict.",
}
_NOT_JUDGED: dict[Status, str] = {
    "too_few_cycles": "Too few cycles to judge",
    "not_comparable": "Not measured or scored alike",
    "not_measured": "Measured in only one of the sessions",
}


def sentences(
    verdict: Verdict, total: Difference, legs: Legs, before: Evidence, after: Evidence
) -> Iterator[str]:
    parts = {
        (side, system): part
        for side, leg in legs.items()
        for system, part in leg["systems"].items()
        if part["before"] is not None or part["after"] is not None
    }
    changed = {key: part for key, part in parts.items() if part["status"] == "changed"}
    yield _HEADLINES[verdict]
    yield from _moves(changed, total)
    yield from _largest_cause(changed, legs, before, after)
    # A score stands still within the normal range and at its ceiling, while the gait may not.
    moved = [p for leg in legs.values() for p in leg["parameters"].values()]
    if verdict == "unchanged" and (count := sum(p["status"] == "changed" for p in moved)):
        yield f"{count} of the parameters changed nonetheless."
    for status, reason in _NOT_JUDGED.items():
        if names := _names({key: part for key, part in parts.items() if part["status"] == status}):
            yield f"{reason}: {in_words(names)}."


def _moves(changed: Parts, total: Difference) -> Iterator[str]:
    ways = {_verb(part) for part in changed.values()}
    total_way = _verb(total) if total["status"] == "changed" else None
    for way in sorted(ways, reverse=True):
        moved = [(_name(*key), part) for key, part in changed.items() if _verb(part) == way]
        (first, part), *rest = moved + [("the total", total)] * (way == total_way)
        clauses = [f"{name} {_span(each)}" for name, each in rest]
        yield in_words([f"{first.capitalize()} {way} {_span(part)}", *clauses]) + "."
    if total_way and total_way not in ways:
        yield f"The total {'rose' if _rose(total) else 'fell'} {_span(total)}; go by its parts."


def _largest_cause(changed: Parts, legs: Legs, before: Evidence, after: Evidence) -> Iterator[str]:
    """Of the parameters that really changed, the one that went furthest its system's way."""
    moves = []
    for (side, system), part in changed.items():
        old, new = (evidence["gis"]["legs"][side][system]["inputs"] for evidence in (before, after))
        for name in new:
            outwards = abs(steps_outside(new[name])) - abs(steps_outside(old[name]))
            moved = legs[side]["parameters"][name]
            was, now = moved["before"], moved["after"]
            if was is None or now is None or moved["status"] != "changed":
                continue
            if outwards and (outwards > 0) == _rose(part):
                moves.append((abs(outwards), side, name, was, now))
    if moves:
        _, side, name, was, now = max(moves)
        label, unit = PARAMETERS[name].label, PARAMETERS[name].unit
        yield (
            f"On the {side}, {label[0].lower()}{label[1:]} went from "
            f"{tenths(was)} to {tenths(now, unit)}."
        )


def _names(parts: Parts) -> list[str]:
    names = []
    for system, label in SYSTEMS.items():
        sides = [side for side in SIDES if (side, system) in parts]
        both = len(sides) == len(SIDES)
        names += [f"{label.lower()} of both legs"] if both else [_name(s, system) for s in sides]
    return names


def _name(side: Side, system: System) -> str:
    return f"{side} {SYSTEMS[system].lower()}"


def _rose(part: Difference) -> bool:
    return (part["difference"] or 0) > 0


def _verb(part: Difference) -> str:
    return "worsened" if _rose(part) else "improved"


def _span(part: Difference) -> str:
    return f"from {part['before']:.2f} to {part['after']:.2f}"
