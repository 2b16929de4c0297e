"""A rule base: one fuzzy system that gives a level of impairment from gait parameters."""

import hashlib
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property, lru_cache
from importlib.resources import files

from analysis import fuzzy
from analysis.fuzzy import Engine, FuzzySystem, RulesError, Trapezoid
from analysis.fuzzy.model import at
from analysis.methods.gis.normals import Normals, anchors
from analysis.methods.gis.result import LEVELS, VERTICES
from analysis.parameters import PARAMETERS, SYSTEMS, System

OUTPUT = "impairment"


@dataclass(frozen=True)
class RuleBase:
    #: In our format: all that has to be stored to get it back.
    text: str = field(repr=False)
    #: The system of the score that it serves.
    system: System
    definition: FuzzySystem = field(repr=False, compare=False)

    @classmethod
    def parse(cls, text: str, name: str) -> "RuleBase":
        definition = fuzzy.loads(text, name)
        with at(name):
            _check_output(definition)
            rule_base = cls(text, _system_of(definition), definition)
            rule_base.engine({})  # Refuses a term on a side where normal never ends.
        return rule_base

    @cached_property
    def version(self) -> str:
        """A hash of what it says, whatever the comments and layout of its file."""
        return hashlib.sha256(fuzzy.dumps(self.definition).encode()).hexdigest()[:12]

    @property
    def builtin(self) -> bool:
        return self.version == builtin_rules()[self.system].version

    def engine(self, normals: Normals) -> Engine:
        """Compiled, with its terms placed by these normal ranges."""
        trapezoids = anchors(normals)
        return _compiled(self, tuple(trapezoids[name] for name in self.definition.inputs))


#: Rule bases by system. Where one is left out, the built-in one serves.
Rules = Mapping[System, RuleBase]


@cache
def builtin_rules() -> Rules:
    folder = files("analysis.methods.gis")
    return {
        system: RuleBase.parse((folder / f"{system}.toml").read_text("utf-8"), f"{system}.toml")
        for system in SYSTEMS
    }


def with_builtin(rules: Rules | None) -> Rules:
    return {**builtin_rules(), **(rules or {})}


@lru_cache(maxsize=32)
def _compiled(rule_base: RuleBase, trapezoids: tuple[Trapezoid, ...]) -> Engine:
    normals = dict(zip(rule_base.definition.inputs, trapezoids, strict=True))
    return Engine(fuzzy.anchor(rule_base.definition, normals))


def _system_of(definition: FuzzySystem) -> System:
    for name in definition.inputs:
        if name not in PARAMETERS:
            raise RulesError(
                f"the input “{name}” is not a gait parameter. Name it one of "
                f"{', '.join(PARAMETERS)}."
            )
    systems = {PARAMETERS[name].system for name in definition.inputs}
    if len(systems) > 1:
        raise RulesError("it mixes gait phases with knee kinematics. Give each its own file.")
    return systems.pop()


def _check_output(definition: FuzzySystem) -> None:
    output = definition.outputs.get(OUTPUT)
    if output is None or len(definition.outputs) > 1 or tuple(output.terms) != LEVELS:
        raise RulesError(
            f"it needs one output, {OUTPUT}, with the terms {', '.join(LEVELS)} in that order."
        )
    if not output.method.endswith("vertex"):
        raise RulesError(f"the method of {OUTPUT} must be ranked_vertex or vertex.")
    peaks = (term.points[1] for term in output.terms.values())
    if not all(math.isclose(p, v, abs_tol=0.01) for p, v in zip(peaks, VERTICES, strict=True)):
        raise RulesError(f"the terms of {OUTPUT} must peak at 0, 1/3, 2/3 and 1.")
