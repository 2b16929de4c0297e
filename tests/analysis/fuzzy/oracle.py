"""The same system in scikit-fuzzy, to check our engine against."""

import operator
from functools import reduce

import numpy as np
import skfuzzy
from skfuzzy import control

SHAPES = {
    "trapezoid": skfuzzy.trapmf,
    "triangle": skfuzzy.trimf,
    "gaussian": lambda x, points: skfuzzy.gaussmf(x, *points),
    "s": lambda x, points: skfuzzy.smf(x, *points),
    "z": lambda x, points: skfuzzy.zmf(x, *points),
}
METHODS = {"mean_of_maximum": "mom"}


def simulation(system, cache=False):
    """A centroid stands in for the vertex methods. Only with `cache` does it keep its trace."""
    inputs = {name: _variable(control.Antecedent, name, v) for name, v in system.inputs.items()}
    outputs = {name: _variable(control.Consequent, name, v) for name, v in system.outputs.items()}
    for name, output in outputs.items():
        # On arrays it fails if an output has a term that no rule concludes.
        for term in set(output.terms) - {rule.conclusions.get(name) for rule in system.rules}:
            del output.terms[term]
    rules = [
        control.Rule(
            reduce(
                operator.or_ if rule.any else operator.and_,
                [_operand(inputs, condition) for condition in rule.conditions],
            ),
            [outputs[name][term] % rule.weight for name, term in rule.conclusions.items()],
            label=rule.id,
        )
        for rule in system.rules
    ]
    return control.ControlSystemSimulation(control.ControlSystem(rules), cache=cache), rules


def _variable(kind, name, variable):
    low, high = variable.range
    universe = np.linspace(low, high, 1001)
    if kind is control.Antecedent:
        # It interpolates between the points of its universe, so give it the corners.
        corners = [p for term in variable.terms.values() for p in term.points if low < p < high]
        universe = np.union1d(universe, corners)
    made = kind(universe, name)
    made.defuzzify_method = METHODS.get(variable.method, "centroid")
    for key, term in variable.terms.items():
        points = np.clip(term.points, -1e6, 1e6)
        made[key] = SHAPES[term.shape](universe, points)
        if kind is control.Antecedent:
            made[f"very {key}"] = made[key].mf ** 2
    return made


def _operand(inputs, condition):
    term = inputs[condition.variable]["very " * condition.very + condition.term]
    return ~term if condition.negated else term
