"""A fuzzy system for a page, and how stored results would move under it."""

import difflib
from collections.abc import Sequence
from dataclasses import dataclass

from analysis import fuzzy
from analysis.fuzzy.describe import VariableDescription
from analysis.methods.gis import level_of
from patients import formatting
from patients.figures import Axis, Figure, Line, Points
from patients.reports.gis.memberships import each_in_colour
from patients.services.lab.rule_trial import SCORE, Move, Quantity

LARGEST = 10


@dataclass(frozen=True)
class Movement:
    quantity: Quantity
    counts: list[tuple[str, int]]
    #: Each with its values, before and after, as they are written.
    largest: list[tuple[Move, str, str]]
    figure: Figure | None


def terms(variable: VariableDescription) -> Figure:
    return Figure(
        alt=f"The terms of {variable['label']}, which are also given in words.",
        x=Axis(unit=variable["unit"]),
        y=Axis("Degree", range=(0, 1.05), ticks={0: "0", 1: "1"}),
        marks=list(each_in_colour(variable["terms"])),
        height_px=190,
    )


def edits(old: fuzzy.FuzzySystem, new: fuzzy.FuzzySystem) -> list[tuple[str, list[str]]]:
    """Each variable or rule that differs, with its lines that went (-) and came (+)."""
    before, after = _blocks(old), _blocks(new)
    return [
        (name, [line for line in lines if line[0] in "-+"][2:])
        for name in before | after
        if (lines := list(difflib.unified_diff(before.get(name, []), after.get(name, []))))
    ]


def _blocks(system: fuzzy.FuzzySystem) -> dict[str, list[str]]:
    """Our format has one paragraph for each of these, in this order."""
    rules = [rule.id for rule in system.rules]
    kinds = {"Input": system.inputs, "Output": system.outputs, "Rule": rules}
    names = ["The system", *(f"{kind} {name}" for kind in kinds for name in kinds[kind])]
    paragraphs = fuzzy.dumps(system).strip().split("\n\n")
    return {name: text.split("\n") for name, text in zip(names, paragraphs, strict=True)}


def movement(quantity: Quantity, moves: Sequence[Move]) -> Movement:
    pairs = [(m.before, m.after) for m in moves if m.before is not None and m.after is not None]
    visible = 10**-quantity.decimals / 2
    counts = [
        ("Stay the same", sum(abs(after - before) < visible for before, after in pairs)),
        ("Rise", sum(after - before >= visible for before, after in pairs)),
        ("Fall", sum(before - after >= visible for before, after in pairs)),
        ("Lose their value", sum(move.after is None for move in moves)),
        ("Gain a value", sum(move.before is None for move in moves)),
    ]
    if quantity == SCORE:
        counts.append(("Change level", sum(level_of(b) != level_of(a) for b, a in pairs)))
    moved = sorted((move for move in moves if _size(move) >= visible), key=_size, reverse=True)
    largest = [
        (move, _written(quantity, move, move.before), _written(quantity, move, move.after))
        for move in moved[:LARGEST]
    ]
    return Movement(quantity, counts, largest, _scatter(quantity, pairs) if pairs else None)


def _written(quantity: Quantity, move: Move, value: float | None) -> str:
    analysis = move.session.current
    partial = quantity == SCORE and value is not None and analysis and not analysis.complete
    return formatting.number(value, quantity.decimals) + (", partial" if partial else "")


def _size(move: Move) -> float:
    lost_or_gained = move.before is None or move.after is None
    return float("inf") if lost_or_gained else abs((move.after or 0) - (move.before or 0))


def _scatter(quantity: Quantity, pairs: list[tuple[float, float]]) -> Figure:
    before, after = zip(*pairs, strict=True)
    ends = [min(0, *before, *after), max(1, *before, *after)]
    return Figure(
        alt=f"{quantity.label}: {len(pairs)} stored values against what this version would give.",
        x=Axis("Stored", quantity.unit),
        y=Axis("With this version", quantity.unit),
        marks=[
            Line(ends, ends, name="No change", colour="edge", dash="dot", width=1),
            Points(before, after, colour="accent", hollow=True, size=7),
        ],
    )
