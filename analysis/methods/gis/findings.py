"""What a clinician reads first: the worst part, and the findings that drive the score."""

from collections.abc import Iterator, Mapping

from analysis.channels import Side
from analysis.methods.gis.evidence import tenths
from analysis.methods.gis.result import (
    LEVELS,
    Finding,
    InputEvidence,
    Result,
    RuleResult,
    SystemEvidence,
    Worst,
)
from analysis.parameters import System

Legs = Mapping[Side, Mapping[System, SystemEvidence]]

_SHOWN = 3


def worst(result: Result) -> Worst | None:
    """MAX aggregation dilutes one bad part with healthy ones, so it is named beside the total."""
    legs = result["legs"]
    parts = [
        (part["score"], side, system)
        for side, leg in legs.items()
        for system, part in leg["systems"].items()
        if part["score"]
    ]
    if not parts:
        return None
    score, side, system = max(parts, key=lambda part: (part[0], legs[part[1]]["score"] or 0))
    leg = max(legs, key=lambda each: (legs[each]["score"] or 0, each == side))
    return {"leg": leg, "system": system, "side": side, "score": score}


def findings(result: Result, legs: Legs) -> list[Finding]:
    """The altered parameters behind the weightiest rules, each parameter once."""
    found: dict[str, Finding] = {}
    for side, system, rule in sorted(_fired(result), key=lambda each: -_weight(each[2])):
        evidence = legs[side][system]
        names = [c["parameter"] for c in evidence["rules"][rule["id"]]["conditions"] if c["degree"]]
        steps = {name: abs(steps_outside(evidence["inputs"][name])) for name in names}
        # A lab's fixed terms can fire on values that the reference calls normal.
        altered = [name for name in names if steps[name]] or names
        for name in sorted(altered, key=lambda each: -steps[each]):
            if name not in found:
                found[name] = {
                    "text": _sentence(legs, side, system, name),
                    "side": side,
                    "system": system,
                    "parameter": name,
                    "rule": rule["id"],
                    "level": rule["level"],
                }
    return list(found.values())[:_SHOWN]


def _fired(result: Result) -> Iterator[tuple[Side, System, RuleResult]]:
    for side, leg in result["legs"].items():
        for system, part in leg["systems"].items():
            yield from ((side, system, rule) for rule in part["rules"] if _weight(rule))


def _weight(rule: RuleResult) -> float:
    """In proportion to the score that the rule would give alone."""
    return LEVELS.index(rule["level"]) * (rule["strength"] or 0)


def steps_outside(measured: InputEvidence) -> float:
    """How far outside the normal core, in widths of its slope; negative below it."""
    value, (a, b, c, d) = measured["value"], measured["normal"]
    if value is not None and a is not None and b is not None and value < b:
        return (value - b) / (b - a or 1)
    if value is not None and c is not None and d is not None and value > c:
        return (value - c) / (d - c or 1)
    return 0


def _sentence(legs: Legs, side: Side, system: System, name: str) -> str:
    measured = legs[side][system]["inputs"][name]
    other_side: Side = "right" if side == "left" else "left"
    other = legs[other_side][system]["inputs"][name]["value"]
    assert measured["value"] is not None  # Or no rule could have fired on it.
    steps = steps_outside(measured)
    verdict = "slightly " * (abs(steps) <= 1) + ("low at " if steps < 0 else "high at ")
    label = measured["label"]
    return (
        f"{side.capitalize()} leg: {label[0].lower()}{label[1:]} "
        f"{'are' if name.endswith('_cycles') else 'is'} {verdict if steps else ''}"
        f"{tenths(measured['value'], measured['unit'])} ({measured['normal_text']})."
    ) + ("" if other is None else f" On the {other_side}: {tenths(other, measured['unit'])}.")
