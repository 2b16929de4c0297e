"""A system in plain words, as text and numbers that any page can lay out."""

import math
from typing import TypedDict

import numpy as np

from analysis.fuzzy.model import FuzzySystem, Rule, Term, Variable

_CURVE_POINTS = 61
_METHODS = {
    "centroid": "the centre of area of the terms that the rules conclude",
    "mean_of_maximum": "the middle of the most active term",
    "vertex": "the mean of the terms' peaks, weighted by their activations",
    "ranked_vertex": "the mean of the terms' peaks, weighted by their activations, where a "
    "severer term outranks a milder one and the first holds when no rule fires",
}


class TermDescription(TypedDict):
    name: str
    label: str
    text: str
    shape: str
    #: Its break points, None where a shoulder never ends.
    points: list[float | None]
    #: A line that draws it; empty while it awaits a reference.
    x: list[float]
    y: list[float]


class VariableDescription(TypedDict):
    name: str
    label: str
    unit: str
    #: How an output is worked out, or that an input is clamped; else empty.
    note: str
    terms: list[TermDescription]


class RuleDescription(TypedDict):
    id: str
    text: str
    #: “If … then …”, made from the rule itself, so it cannot drift from what is computed.
    logic: str
    reason: str


class Description(TypedDict):
    name: str
    description: str
    inputs: list[VariableDescription]
    outputs: list[VariableDescription]
    rules: list[RuleDescription]


def describe(system: FuzzySystem) -> Description:
    """Every term and rule. Anchor the system first to have numbers in place of steps."""
    return {
        "name": system.name,
        "description": system.description,
        "inputs": [
            _variable(name, v, "Values outside its range count as the nearest end." * v.clamp)
            for name, v in system.inputs.items()
        ],
        "outputs": [
            _variable(name, v, f"The result is {_METHODS[v.method]}.")
            for name, v in system.outputs.items()
        ],
        "rules": [
            {"id": r.id, "text": r.text, "logic": logic(system, r), "reason": r.reason}
            for r in system.rules
        ],
    }


def words(name: str) -> str:
    return name.replace("_", " ")


def quantity(value: float, unit: str = "") -> str:
    """A value with its unit, to three figures or so."""
    number = f"{round(value, 1 if abs(value) >= 1 else 3) + 0.0:g}".replace("-", "−")
    return f"{number}{unit}" if unit[:1] in ("", "°", "%") else f"{number} {unit}"


def label(name: str, variable: Variable) -> str:
    """What to call a variable in the middle of a sentence."""
    text = variable.label or words(name)
    return text[0].lower() + text[1:] if text[1:2].islower() else text


def logic(system: FuzzySystem, rule: Rule) -> str:
    conditions = (" or " if rule.any else " and ").join(
        f"{label(c.variable, system.inputs[c.variable])} is {words(c.phrase)}"
        for c in rule.conditions
    )
    conclusions = " and ".join(
        f"{label(name, system.outputs[name])} is {words(term)}"
        for name, term in rule.conclusions.items()
    )
    weight = f" (at {rule.weight:.0%} strength)" if rule.weight != 1 else ""
    return f"If {conditions}, then {conclusions}{weight}."


def _variable(name: str, variable: Variable, note: str) -> VariableDescription:
    return {
        "name": name,
        "label": variable.label or words(name).capitalize(),
        "unit": variable.unit,
        "note": note,
        "terms": describe_terms(variable, variable.range),
    }


def describe_terms(variable: Variable, span: tuple[float, float]) -> list[TermDescription]:
    """A variable's terms, each drawn over the span."""
    described: list[TermDescription] = []
    for name, term in variable.terms.items():
        x = _outline(term, span)
        described.append(
            {
                "name": name,
                "label": words(name).capitalize(),
                "text": _term_text(term, variable.unit),
                "shape": term.shape,
                "points": [round(p, 4) if math.isfinite(p) else None for p in term.points],
                "x": [round(value, 4) for value in x],
                "y": term.degree(x).round(4).tolist() if x else [],
            }
        )
    return described


def _outline(term: Term, span: tuple[float, float]) -> list[float]:
    if term.relative:
        return []
    if term.shape not in ("trapezoid", "triangle"):
        return [float(x) for x in np.linspace(*span, _CURVE_POINTS)]
    corners = set(term.points)
    # An upright edge needs a point just outside it, or it would be drawn as a slope.
    if term.points[0] == term.points[1]:
        corners.add(term.points[0] - 1e-9)
    if term.points[-2] == term.points[-1]:
        corners.add(term.points[-1] + 1e-9)
    return [span[0], *sorted(x for x in corners if span[0] < x < span[1]), span[1]]


def _term_text(term: Term, unit: str) -> str:
    if term.shape == "normal":
        return "The reference's normal range"
    if term.relative:
        begins, holds = term.points
        side = term.shape.removesuffix("_normal")
        return f"Begins {begins:g} steps {side} the normal core, and holds fully from {holds:g}"
    if term.shape == "gaussian":
        mean, sigma = (quantity(point, unit) for point in term.points)
        return f"A bell curve around {mean}, with σ {sigma}"
    corners = {
        "triangle": (*term.points[:2], *term.points[1:]),
        "s": (*term.points, math.inf, math.inf),
        "z": (-math.inf, -math.inf, *term.points),
    }.get(term.shape, term.points)
    a, b, c, d = (quantity(corner, unit) for corner in corners)
    if corners[1] == -math.inf:
        return "Always" if corners[2] == math.inf else f"Fully up to {c}, and not at all above {d}"
    if corners[2] == math.inf:
        return f"Not at all below {a}, and fully from {b}"
    core = f"at {b}" if b == c else f"from {b} to {c}"
    return f"Fully {core}, and not at all below {a} or above {d}"
