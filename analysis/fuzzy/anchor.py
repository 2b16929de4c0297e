"""Placing terms by a reference, so that one rule base serves any equipment."""

import math
from collections.abc import Mapping
from dataclasses import replace

from analysis.fuzzy.model import FuzzySystem, RulesError, Term, at

#: The least value of healthy people, their quartiles, and their greatest.
Trapezoid = tuple[float, float, float, float]

# With no slope at all, the very edge of the normal core would count as altered.
_LEAST_STEP = 1e-6


def anchor(system: FuzzySystem, normals: Mapping[str, Trapezoid]) -> FuzzySystem:
    """The same system with fixed terms only, given the normal trapezoid of each input."""
    inputs = {}
    for name, variable in system.inputs.items():
        with at(f"input {name}"):
            terms = {
                key: _placed(term, normals.get(name)) if term.relative else term
                for key, term in variable.terms.items()
            }
        inputs[name] = replace(variable, terms=terms)
    return replace(system, inputs=inputs)


def _placed(term: Term, normal: Trapezoid | None) -> Term:
    """A step is the width of the normal slope on that side, counted from the edge of the core."""
    if normal is None:
        raise RulesError("it has no normal range to place its terms by. Give them fixed shapes.")
    a, b, c, d = map(float, normal)
    if term.shape == "normal":
        return Term("trapezoid", (a, b, c, d))
    begins, holds = term.points
    if term.shape == "above_normal" and math.isfinite(d):
        step = max(d - c, _LEAST_STEP)
        return Term("trapezoid", (c + begins * step, c + holds * step, math.inf, math.inf))
    if term.shape == "below_normal" and math.isfinite(a):
        step = max(b - a, _LEAST_STEP)
        return Term("trapezoid", (-math.inf, -math.inf, b - holds * step, b - begins * step))
    raise RulesError(f"its normal range is open on that side, so {term.shape} has no place.")
