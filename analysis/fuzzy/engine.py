"""Mamdani inference: AND is the minimum, OR and aggregation the maximum.

Rules are compiled to index arrays, so a run is a few array operations however many rules and
cases there are. A missing input is NaN, and stays NaN in every rule that needs it.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from analysis.fuzzy.defuzzify import defuzzifier, outrank
from analysis.fuzzy.model import Condition, FuzzySystem, RulesError
from analysis.fuzzy.shapes import FUNCTIONS, Floats

Indices = NDArray[np.intp]


@dataclass(frozen=True, eq=False)
class Inference:
    """A run and its trace. The last axis of every array is the cases."""

    #: By output, (cases,). NaN where no rule fired.
    outputs: Mapping[str, Floats]
    #: By output, (terms, cases), in the order of its terms. NaN where no rule was assessed.
    activations: Mapping[str, Floats]
    #: (rules, cases), in the order of the rules. NaN where a rule was not assessed.
    strengths: Floats
    #: (conditions, cases), in the order of `Engine.conditions`.
    degrees: Floats


class Engine:
    """A system compiled for running. Make it once and keep it."""

    def __init__(self, system: FuzzySystem) -> None:
        self.system = system
        rules = system.rules
        #: Each distinct condition of the rules.
        self.conditions = tuple(dict.fromkeys(c for rule in rules for c in rule.conditions))
        row = {condition: index for index, condition in enumerate(self.conditions)}
        self._limits = np.array(
            [v.range if v.clamp else (-np.inf, np.inf) for v in system.inputs.values()]
        )
        self._shapes = _by_shape(system, self.conditions)
        self._very = np.flatnonzero([condition.very for condition in self.conditions])
        self._negated = np.flatnonzero([condition.negated for condition in self.conditions])
        self._operands = _padded([[row[c] for c in rule.conditions] for rule in rules])
        self._any = np.flatnonzero([rule.any for rule in rules])
        self._weights = np.array([[rule.weight] for rule in rules])
        self._concluding = {
            name: [
                np.flatnonzero([rule.conclusions.get(name) == term for rule in rules])
                for term in output.terms
            ]
            for name, output in system.outputs.items()
        }
        self._defuzzify = {name: defuzzifier(output) for name, output in system.outputs.items()}

    def run(self, inputs: Mapping[str, ArrayLike | None]) -> Inference:
        """Infer from a number or a 1-D array for each input; absent, None or NaN is missing."""
        degrees = self._degrees(self._values(inputs))
        strengths = self._strengths(degrees)
        activations = {name: self._activations(name, strengths) for name in self._concluding}
        outputs = {name: self._defuzzify[name](active) for name, active in activations.items()}
        return Inference(outputs, activations, strengths, degrees)

    def _values(self, inputs: Mapping[str, ArrayLike | None]) -> Floats:
        given = [np.asarray(inputs.get(name), float) for name in self.system.inputs]
        values = np.empty((len(given), max((v.size for v in given if v.ndim), default=1)))
        for index, value in enumerate(given):
            values[index] = value
        values[np.isinf(values)] = np.nan
        return values.clip(self._limits[:, :1], self._limits[:, 1:])

    def _degrees(self, values: Floats) -> Floats:
        degrees = np.empty((len(self.conditions), values.shape[1]))
        for shape, rows, inputs, points in self._shapes:
            degrees[rows] = FUNCTIONS[shape](values[inputs], *points)
        degrees[self._very] **= 2
        degrees[self._negated] = 1 - degrees[self._negated]
        return degrees

    def _strengths(self, degrees: Floats) -> Floats:
        strengths: Floats = degrees[self._operands[0]]
        for operand in self._operands[1:]:
            np.minimum(strengths, degrees[operand], out=strengths)
        strengths[self._any] = degrees[self._operands[:, self._any]].max(axis=0)
        strengths *= self._weights
        return strengths

    def _activations(self, output: str, strengths: Floats) -> Floats:
        strongest = np.array(
            [np.fmax.reduce(strengths[rules], initial=np.nan) for rules in self._concluding[output]]
        )
        if self.system.outputs[output].method == "ranked_vertex":
            return outrank(strongest)
        return np.where(np.isnan(strongest).all(axis=0), np.nan, np.fmax(strongest, 0))


def _padded(rows: Sequence[list[int]]) -> Indices:
    """(longest, rows). Repeating a row's first entry changes neither its minimum nor maximum."""
    longest = max(map(len, rows))
    return np.array([row + row[:1] * (longest - len(row)) for row in rows]).T


def _by_shape(
    system: FuzzySystem, conditions: Sequence[Condition]
) -> list[tuple[str, Indices, Indices, Floats]]:
    """For each shape in use: its conditions' rows, their inputs' rows and their break points."""
    terms = [system.inputs[c.variable].terms[c.term] for c in conditions]
    if any(term.relative for term in terms):
        raise RulesError(f"{system.name} has terms placed by a reference, and none was given.")
    inputs = np.array([list(system.inputs).index(c.variable) for c in conditions])
    groups = []
    for shape in dict.fromkeys(term.shape for term in terms):
        rows = np.flatnonzero([term.shape == shape for term in terms])
        points = np.array([terms[row].points for row in rows], float)
        groups.append((shape, rows, inputs[rows], points.T[:, :, None]))
    return groups
