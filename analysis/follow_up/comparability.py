"""Where two stored analyses differ in what was measured or how it was scored."""

import hashlib
import json
from collections.abc import Callable, Iterable, Iterator
from typing import Literal, TypedDict

from analysis.channels import ANGLES, SIDES, Side, label
from analysis.evidence import Evidence
from analysis.parameters import PARAMETERS, SYSTEMS, System
from analysis.result import Result
from analysis.words import which_legs

Documents = tuple[Result, Evidence]
Kind = Literal["signals", "equipment", "reference", "rules"]


class Mismatch(TypedDict):
    #: Re-analysing one session mends `reference` and `rules`, and nothing mends the others.
    kind: Kind
    #: The system whose scores cannot be compared on these sides; None if it touches only curves.
    system: System | None
    sides: list[Side]
    message: str


class Footing(TypedDict):
    """How one system of one leg was scored: enough to join a trend without loading evidence."""

    #: A fingerprint of the rules, the inputs that were measured and their normal ranges.
    scale: str
    equipment: str | None


def footing(stored: Documents, side: Side, system: System) -> Footing | None:
    """None where the system was not assessed."""
    if not (normals := _normals(stored, side, system)):
        return None
    scale = json.dumps([stored[0]["rules"][system], normals], sort_keys=True)
    return Footing(
        scale=hashlib.sha256(scale.encode()).hexdigest()[:12],
        equipment=_equipment(stored, side, system),
    )


def alike(old: Footing | None, new: Footing | None) -> bool:
    """True exactly where `mismatches` finds nothing for that system and leg."""
    if old is None or new is None:
        return old is new
    return old["scale"] == new["scale"] and same_equipment(old, new)


def same_equipment(old: Footing | None, new: Footing | None) -> bool:
    return not (old and new and _differ(old["equipment"], new["equipment"]))


def mismatches(before: Documents, after: Documents) -> list[Mismatch]:
    """Empty where the two can be compared in full, or joined in a trend."""
    found: dict[tuple[Kind, System | None, str], list[Side]] = {}
    for side in SIDES:
        for system in SYSTEMS:
            for kind, text in _of_system(before, after, side, system):
                found.setdefault((kind, system, text), []).append(side)
        for kind, text in _of_curves(before, after, side):
            found.setdefault((kind, None, text), []).append(side)
    return [
        Mismatch(kind=kind, system=system, sides=sides, message=_placed(text, system, sides))
        for (kind, system, text), sides in found.items()
    ]


def shared_signals(before: Documents, after: Documents, side: Side) -> list[str]:
    return [signal for signal in _signals(before, side) if signal in _signals(after, side)]


def same_curve(before: Documents, after: Documents, signal: str) -> bool:
    """Whether a signal came from the same equipment, and met the same reference curve."""
    (_, old), (_, new) = before, after
    if signal in ANGLES and _differ(old["angle_source"], new["angle_source"]):
        return False
    if signal == "vgrf" and _differ(old["force_source"], new["force_source"]):
        return False
    was, now = (evidence["reference"]["curves"].get(signal) for evidence in (old, new))
    return (was and was["mean"]) == (now and now["mean"])


def _of_system(
    before: Documents, after: Documents, side: Side, system: System
) -> Iterator[tuple[Kind, str]]:
    old, new = (_normals(stored, side, system) for stored in (before, after))
    if not (old and new):
        if old or new:
            yield "signals", f"assessed only in the {'earlier' if old else 'later'} session"
        return
    same_rules = before[0]["rules"][system] == after[0]["rules"][system]
    if not same_rules:
        yield "rules", "scored by different rules"
    elif lone := [PARAMETERS[name].label for name in old | new if (name in old) != (name in new)]:
        yield "signals", f"only one of the sessions has {', '.join(lone)}"
    was, now = (_equipment(stored, side, system) for stored in (before, after))
    if _differ(was, now):
        yield "equipment", f"measured in different ways ({was}, then {now})"
    if any(old[name] != new[name] for name in old if name in new):
        names = [_references(stored, old) for stored in (before, after)]
        yield "reference", f"scored against different normal ranges ({', then '.join(names)})"


def _of_curves(before: Documents, after: Documents, side: Side) -> Iterator[tuple[Kind, str]]:
    shared = shared_signals(before, after, side)
    for when, stored in (("earlier", before), ("later", after)):
        if names := _labels(_signals(stored, side), lambda signal: signal not in shared):
            yield "signals", f"only the {when} session has {names}"
    if names := _labels(shared, lambda signal: not same_curve(before, after, signal)):
        kind: Kind = "equipment" if _other_equipment(before[1], after[1]) else "reference"
        yield kind, f"the {kind} differs, so similarity is not compared for {names}"


def _other_equipment(old: Evidence, new: Evidence) -> bool:
    return _differ(old["angle_source"], new["angle_source"]) or _differ(
        old["force_source"], new["force_source"]
    )


def _normals(stored: Documents, side: Side, system: System) -> dict[str, list[float | None]]:
    """The normal range of each input that was measured."""
    inputs = stored[1]["gis"]["legs"][side][system]["inputs"]
    return {name: found["normal"] for name, found in inputs.items() if found["value"] is not None}


def _references(stored: Documents, parameters: Iterable[str]) -> str:
    parts = [p for p in stored[1]["reference"]["parts"] if set(p["parameters"]) & set(parameters)]
    return " with ".join(f"{part['name']} version {part['version']}" for part in parts)


def _equipment(stored: Documents, side: Side, system: System) -> str | None:
    result, evidence = stored
    if system == "gait_phases":
        return result["basis"]["legs"][side]["contact_source"]
    return evidence["angle_source"]


def _differ(old: str | None, new: str | None) -> bool:
    """A table often does not say what recorded it, and that is no evidence of a difference."""
    return None not in (old, new) and old != new


def _signals(stored: Documents, side: Side) -> list[str]:
    return stored[0]["basis"]["legs"][side]["signals"]


def _labels(signals: list[str], chosen: Callable[[str], bool]) -> str:
    return ", ".join(label(signal).lower() for signal in signals if chosen(signal))


def _placed(text: str, system: System | None, sides: list[Side]) -> str:
    legs = which_legs(sides)
    return f"{SYSTEMS[system] if system else 'Curves'} of {legs}: {text}."
