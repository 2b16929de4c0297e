"""The trace of one system on one leg, so that a report never has to run the rules again."""

import math
from collections.abc import Mapping

from analysis.fuzzy import Engine, Inference, Trapezoid, Variable
from analysis.fuzzy.describe import describe_terms, logic, quantity, words
from analysis.methods.gis.normals import Normals, healthy_range
from analysis.methods.gis.result import InputEvidence, RuleEvidence, SystemEvidence
from analysis.parameters import PARAMETERS


def rounded(value: float | None) -> float | None:
    """For JSON, which has neither NaN nor infinity."""
    return round(float(value), 6) if value is not None and math.isfinite(value) else None


def tenths(value: float, unit: str = "") -> str:
    """No parameter is measured more finely."""
    return quantity(round(value, 1), unit)


def system_evidence(
    engine: Engine, inference: Inference, values: Mapping[str, float], normals: Normals
) -> SystemEvidence:
    system = engine.system
    degrees = dict(zip(engine.conditions, inference.degrees[:, 0].tolist(), strict=True))
    rules: dict[str, RuleEvidence] = {
        rule.id: {
            "logic": logic(system, rule),
            "reason": rule.reason,
            "conditions": [
                {
                    "parameter": condition.variable,
                    "term": condition.term,
                    "text": words(condition.phrase),
                    "degree": rounded(degrees[condition]),
                }
                for condition in rule.conditions
            ],
            "missing": sorted({c.variable for c in rule.conditions}.difference(values)),
        }
        for rule in system.rules
    }
    return {
        "inputs": {
            name: _input(name, variable, values.get(name), healthy_range(name, normals))
            for name, variable in system.inputs.items()
        },
        "rules": rules,
        "missing": [name for name in system.inputs if name not in values],
    }


def _input(name: str, variable: Variable, value: float | None, normal: Trapezoid) -> InputEvidence:
    parameter = PARAMETERS[name]
    graded = value
    if value is not None and variable.clamp:
        graded = min(max(value, variable.range[0]), variable.range[1])
    terms = zip(
        describe_terms(variable, _span(variable, value)), variable.terms.values(), strict=True
    )
    return {
        "label": parameter.label,
        "unit": parameter.unit,
        "value": rounded(value),
        "normal": [rounded(point) for point in normal],
        "normal_text": _normal_text(normal, parameter.unit),
        "terms": [
            {**described, "degree": None if graded is None else rounded(term.degree(graded)[0])}
            for described, term in terms
        ],
    }


def _span(variable: Variable, value: float | None) -> tuple[float, float]:
    """Where to draw the terms: as far as they change within the range, and to the value."""
    low, high = variable.range
    if all(term.shape != "gaussian" for term in variable.terms.values()):
        points = [p for term in variable.terms.values() for p in term.points if math.isfinite(p)]
        margin = (high - low) / 20
        low = max(low, min(points, default=low) - margin)
        high = min(high, max(points, default=high) + margin)
    ends = [low, high] if value is None else [low, high, value]
    return min(ends), max(ends)


def _normal_text(normal: Trapezoid, unit: str) -> str:
    a, b, c, d = normal
    # The value beside it has spelled the unit out.
    unit = unit[0] if unit[0] in "°%" else ""
    if math.isinf(a):
        return f"typically up to {tenths(c, unit)}; healthy limit {tenths(d, unit)}"
    if math.isinf(d):
        return f"typically at least {tenths(b, unit)}; healthy limit {tenths(a, unit)}"
    typical = f"{tenths(b)} to {tenths(c, unit)}"
    return f"typically {typical}; healthy limits {tenths(a)} to {tenths(d, unit)}"
