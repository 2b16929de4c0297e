"""From parameters to scores: systems, then legs, then the total, for any number of cases."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import reduce

import numpy as np
from numpy.typing import ArrayLike

from analysis.channels import SIDES, Side
from analysis.fuzzy.defuzzify import weighted_mean
from analysis.fuzzy.shapes import Floats
from analysis.methods.gis.normals import Normals
from analysis.methods.gis.result import VERTICES
from analysis.methods.gis.rulebase import OUTPUT, Rules, with_builtin
from analysis.parameters import System


@dataclass(frozen=True, eq=False)
class Scores:
    """One value a case; NaN where not assessed."""

    total: Floats
    legs: Mapping[Side, Floats]
    systems: Mapping[Side, Mapping[System, Floats]]


def combine(activations: Iterable[Floats]) -> Floats:
    """The MAX of each level over the parts that were assessed. Scores are never averaged."""
    return reduce(np.fmax, activations)


def score_of(activations: Floats) -> Floats:
    """Equation 1 of the paper, which for symmetric triangles is the weighted mean of the peaks."""
    return weighted_mean(activations, np.array(VERTICES))


def scores(
    parameters: Mapping[Side, Mapping[str, ArrayLike | None]],
    normals: Normals,
    rules: Rules | None = None,
) -> Scores:
    """Score many cases at once. Each parameter is an array over them, or one value for all."""
    engines = {system: base.engine(normals) for system, base in with_builtin(rules).items()}
    systems = {
        side: {
            system: engine.run(parameters.get(side, {})).activations[OUTPUT]
            for system, engine in engines.items()
        }
        for side in SIDES
    }
    legs = {side: combine(systems[side].values()) for side in SIDES}
    total = score_of(combine(legs.values()))

    def each_case(activations: Floats) -> Floats:
        return np.broadcast_to(score_of(activations), total.shape)

    return Scores(
        total,
        {side: each_case(legs[side]) for side in SIDES},
        {side: {key: each_case(part) for key, part in systems[side].items()} for side in SIDES},
    )
