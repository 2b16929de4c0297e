"""Walking speed and slope from a loop's shape, and back, after Kutilek et al. (2013).

Departures: inputs are clamped to their range; where no rule fires there is no estimate; the one
illegible entry of Table 3 holds for every area. The paper mentions an inverse system without
printing it, so ours is the same rules read backwards.
"""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from importlib.resources import files
from math import isnan
from typing import TypedDict

import numpy as np

from analysis import fuzzy
from analysis.fuzzy.files import is_fis, read_text

LIMIT = (
    "Speed and slope are a research estimate, not a measurement. The published terms were set on "
    "ten students in one lab, and elsewhere they can read level walking as a slope of about 15°."
)
OWN_LIMIT = (
    "Speed and slope are a research estimate, not a measurement. They come from this lab's own "
    "terms, and hold only as far as the lab has checked them."
)

_GRID_POINTS = 81


class FiredRule(TypedDict):
    id: str
    text: str
    strength: float


class Terrain(TypedDict):
    #: In km/h and degrees; None where no rule fired.
    speed: float | None
    slope: float | None
    #: The rules that fired, strongest first.
    rules: list[FiredRule]
    #: The inputs that lay outside the system's range.
    out_of_range: list[str]
    system: str
    limit: str


class Expected(TypedDict):
    speed: float
    slope: float
    #: None where no rule fired.
    area: float | None
    inclination: float | None


@cache
def published_system() -> fuzzy.FuzzySystem:
    rules = files("analysis.methods.cyclogram") / "cyclogram.toml"
    return load_system(rules.read_text(encoding="utf-8"), rules.name)


def load_system(text: str, name: str = "The rule file") -> fuzzy.FuzzySystem:
    """A lab's own terms and rules. `name` is what to call the file in a refusal."""
    system = fuzzy.loads(text, name)
    check_system(system, name)
    return system


def read_system(data: bytes, name: str) -> fuzzy.FuzzySystem:
    """From either format. A .fis file carries no labels, units or clamping, so it gets ours."""
    system, ours = fuzzy.read_system(data, name), published_system()
    check_system(system, name)
    if not is_fis(read_text(data, name)):
        return system
    return replace(
        system,
        inputs=_dressed(system.inputs, ours.inputs),
        outputs=_dressed(system.outputs, ours.outputs),
    )


def _dressed(
    variables: Mapping[str, fuzzy.Variable], ours: Mapping[str, fuzzy.Variable]
) -> dict[str, fuzzy.Variable]:
    return {
        name: replace(
            variable, label=ours[name].label, unit=ours[name].unit, clamp=ours[name].clamp
        )
        for name, variable in variables.items()
    }


def check_system(system: fuzzy.FuzzySystem, name: str = "The rule file") -> None:
    """Refuse a system that cannot stand in for the published one."""
    for kind, found, needed in (
        ("inputs", system.inputs, ("area", "inclination")),
        ("outputs", system.outputs, ("speed", "slope")),
    ):
        if set(found) != set(needed):
            raise fuzzy.RulesError(
                f"{name}: a cyclogram system needs the {kind} {' and '.join(needed)}, but this one "
                f"has {', '.join(found)}. Rename them, or start from the published file."
            )
    if any(term.relative for v in system.inputs.values() for term in v.terms.values()):
        raise fuzzy.RulesError(
            f"{name}: a reference places no terms of a cyclogram system. Give each its own numbers."
        )


def gaps(system: fuzzy.FuzzySystem) -> list[str]:
    """Where in its inputs' ranges no rule gives a speed or a slope, in words."""
    axes = [np.linspace(*v.range, _GRID_POINTS) for v in system.inputs.values()]
    grid = dict(zip(system.inputs, (axis.ravel() for axis in np.meshgrid(*axes)), strict=True))
    return [
        f"No rule gives a {name} for {silent.mean():.1%} of the loops tried, such as one of "
        f"{grid['area'][silent][0]:.0f} deg² inclined at {grid['inclination'][silent][0]:.1f}°."
        for name, values in fuzzy.Engine(system).run(grid).outputs.items()
        if (silent := np.isnan(values)).any()
    ]


def estimate_terrain(
    area_deg2: float, inclination_deg: float | None, system: fuzzy.FuzzySystem | None = None
) -> Terrain:
    system = system or published_system()
    inputs = {"area": area_deg2, "inclination": inclination_deg}
    inference = fuzzy.Engine(system).run(inputs)
    fired = [
        FiredRule(id=rule.id, text=rule.text, strength=strength)
        for rule, strength in zip(system.rules, inference.strengths[:, 0].tolist(), strict=True)
        if strength > 0
    ]
    return Terrain(
        speed=_output(inference, "speed"),
        slope=_output(inference, "slope"),
        rules=sorted(fired, key=lambda rule: -rule["strength"]),
        out_of_range=[name for name, v in inputs.items() if _outside(v, system.inputs[name])],
        system=system.name,
        limit=LIMIT if system == published_system() else OWN_LIMIT,
    )


def expected_shape(
    speed_kmh: float, slope_deg: float, system: fuzzy.FuzzySystem | None = None
) -> Expected:
    """The area and inclination that the rules expect at a speed and slope."""
    expected = Expected(speed=speed_kmh, slope=slope_deg, area=None, inclination=None)
    if inverse := _inverse(system or published_system()):
        inference = fuzzy.Engine(inverse).run({"speed": speed_kmh, "slope": slope_deg})
        expected["area"] = _output(inference, "area")
        expected["inclination"] = _output(inference, "inclination")
    return expected


def _inverse(system: fuzzy.FuzzySystem) -> fuzzy.FuzzySystem | None:
    """Conditions and conclusions swapped. A rule with "or", "not" or "very" has no such reading."""
    rules = tuple(
        replace(
            rule,
            conditions=tuple(fuzzy.Condition(*clause) for clause in rule.conclusions.items()),
            conclusions={condition.variable: condition.term for condition in rule.conditions},
        )
        for rule in system.rules
        if not rule.any and all(c.phrase == c.term for c in rule.conditions)
    )
    if not rules:
        return None
    inputs = {name: replace(output, clamp=True) for name, output in system.outputs.items()}
    return replace(system, inputs=inputs, outputs=system.inputs, rules=rules)


def _output(inference: fuzzy.Inference, name: str) -> float | None:
    value = float(inference.outputs[name][0])
    return None if isnan(value) else value


def _outside(value: float | None, variable: fuzzy.Variable) -> bool:
    low, high = variable.range
    return value is not None and not low <= value <= high
