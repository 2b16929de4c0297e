"""Looking for faults in a rule base by trying it on many walks.

It samples, so it can prove a fault but not the absence of one. The walks are always the same.
"""

from collections.abc import Iterator, Mapping
from typing import Literal, TypedDict

import numpy as np

from analysis.fuzzy import Engine
from analysis.fuzzy.describe import label, quantity
from analysis.fuzzy.shapes import Floats
from analysis.methods.gis.normals import Normals, healthy_range
from analysis.methods.gis.rulebase import OUTPUT, RuleBase, builtin_rules
from analysis.methods.gis.scoring import score_of
from analysis.parameters import PARAMETERS

Walks = Mapping[str, Floats]

_WALKS = 4000
_SWEPT_WALKS = 150
_SWEEP_POINTS = 60
_REACH_STEPS = 4
# Smaller changes do not show in a score printed to two decimals.
_VISIBLE = 0.005


class Problem(TypedDict):
    kind: Literal["gap", "healthy", "non_monotone", "unused"]
    message: str
    #: Inputs that show it; empty for an unused parameter.
    example: dict[str, float]


def check_rules(rule_base: RuleBase, normals: Normals) -> list[Problem]:
    """Where no rule fires, where normal walks score, and where a worse walk scores better."""
    trial = _Trial(rule_base.engine(normals), normals)
    return [*trial.gaps(), *trial.healthy(), *trial.dips(), *_unused(rule_base)]


def _unused(rule_base: RuleBase) -> Iterator[Problem]:
    used = {c.variable for rule in rule_base.definition.rules for c in rule.conditions}
    for name, parameter in PARAMETERS.items():
        if parameter.system == rule_base.system and name not in used:
            message = f"{parameter.label} is in no rule, so it never affects the score."
            yield {"kind": "unused", "message": message, "example": {}}


class _Trial:
    def __init__(self, engine: Engine, normals: Normals) -> None:
        self.engine = engine
        self.inputs = engine.system.inputs
        self.landmarks = {name: self._landmarks(name, normals) for name in self.inputs}
        random = np.random.default_rng(0)
        self.normal = {n: random.uniform(m[1], m[2], _WALKS) for n, m in self.landmarks.items()}
        # Ever more inputs are altered, so the first example of a fault is among the simplest.
        share = np.linspace(0, 1, _WALKS)
        self.walks = {
            name: np.where(
                random.random(_WALKS) < share,
                random.uniform(marks[0], marks[3], _WALKS).round(1),
                self.normal[name],
            )
            for name, marks in self.landmarks.items()
        }

    def _landmarks(self, name: str, normals: Normals) -> Floats:
        """The lowest value tried, the two ends of the normal core, and the highest value tried."""
        a, b, c, d = healthy_range(name, normals)
        # What a body can do, which a lab's file may understate.
        low, high = builtin_rules()[PARAMETERS[name].system].definition.inputs[name].range
        lowest = b - _REACH_STEPS * (b - a) if np.isfinite(a) else low
        highest = c + _REACH_STEPS * (d - c) if np.isfinite(d) else high
        return np.clip([lowest, b, c, highest], low, high)

    def _scores(self, walks: Walks) -> Floats:
        return score_of(self.engine.run(walks).activations[OUTPUT])

    def gaps(self) -> Iterator[Problem]:
        silent = np.isnan(self._scores(self.walks))
        if silent.any():
            example = _one(self.walks, int(silent.argmax()))
            message = (
                f"No rule fires for {silent.sum():,} of {_WALKS:,} walks tried, which would get no "
                f"score. For example, with {self._in_words(example)}."
            )
            yield {"kind": "gap", "message": message, "example": example}

    def healthy(self) -> Iterator[Problem]:
        scores = np.nan_to_num(self._scores(self.normal))
        if scores.max() > _VISIBLE:
            example = _one(self.normal, int(scores.argmax()))
            values = ", ".join(self._value(name, value) for name, value in example.items())
            message = (
                f"A walk with every parameter typical of this reference scores {scores.max():.2f} "
                f"and not 0. For example, with {values}."
            )
            yield {"kind": "healthy", "message": message, "example": example}

    def dips(self) -> Iterator[Problem]:
        for name, (lowest, low, high, highest) in self.landmarks.items():
            for edge, end in ((low, lowest), (high, highest)):
                if edge != end:
                    yield from self._dip(name, np.linspace(edge, end, _SWEEP_POINTS))

    def _dip(self, name: str, sweep: Floats) -> Iterator[Problem]:
        """Move one input away from normal in some of the walks, and see if a score falls."""
        some = np.linspace(0, _WALKS - 1, _SWEPT_WALKS).astype(int)
        walks = {key: np.repeat(values[some], len(sweep)) for key, values in self.walks.items()}
        walks[name] = np.tile(sweep, len(some))
        scores = self._scores(walks).reshape(len(some), len(sweep))
        falls = np.nan_to_num(np.fmax.accumulate(scores, axis=1) - scores)
        if falls.max() <= _VISIBLE:
            return
        walk = int((falls.max(axis=1) > falls.max() / 2).argmax())
        after = int(falls[walk].argmax())
        before = int(np.nanargmax(scores[walk, :after]))
        example = _one(walks, walk * len(sweep) + after)
        others = {key: value for key, value in example.items() if key != name}
        message = (
            f"The score falls from {scores[walk, before]:.2f} to {scores[walk, after]:.2f} as "
            f"{self._value(name, sweep[before], 'worsens from ')} to "
            f"{quantity(sweep[after], PARAMETERS[name].unit)}, with {self._in_words(others)}."
        )
        yield {"kind": "non_monotone", "message": message, "example": example}

    def _value(self, name: str, value: float, verb: str = "") -> str:
        return f"{label(name, self.inputs[name])} {verb}{quantity(value, PARAMETERS[name].unit)}"

    def _in_words(self, example: Mapping[str, float]) -> str:
        altered = [
            self._value(name, value)
            for name, value in example.items()
            if not self.landmarks[name][1] <= value <= self.landmarks[name][2]
        ]
        if not altered:
            return "the parameters in their normal range"
        return ", ".join(altered) + " and the rest normal" * (len(altered) < len(example))


def _one(walks: Walks, index: int) -> dict[str, float]:
    return {name: float(values[index]) for name, values in walks.items()}
