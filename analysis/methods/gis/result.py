"""What an assessment gives, ready for JSON. None stands wherever something was not assessed."""

from typing import Literal, TypedDict

from analysis.channels import Side
from analysis.fuzzy.describe import TermDescription
from analysis.parameters import System

Level = Literal["none", "mild", "moderate", "severe"]
LEVELS: tuple[Level, ...] = ("none", "mild", "moderate", "severe")
VERTICES = (0, 1 / 3, 2 / 3, 1)


def level_of(score: float) -> Level:
    """The level whose vertex is nearest; half-way counts as the severer."""
    return LEVELS[int(score * 3 + 0.5 + 1e-9)]


class Score(TypedDict):
    score: float | None
    level: Level | None
    #: False if any input, system or leg beneath it is missing.
    complete: bool
    activations: dict[Level, float] | None


class RuleResult(TypedDict):
    id: str
    text: str
    level: Level
    strength: float | None


class SystemResult(Score):
    #: All of them: the strongest first, and those not assessed last.
    rules: list[RuleResult]


class LegResult(Score):
    systems: dict[System, SystemResult]


class Result(Score):
    legs: dict[Side, LegResult]


class TermEvidence(TermDescription):
    degree: float | None


class InputEvidence(TypedDict):
    label: str
    unit: str
    value: float | None
    #: The reference's trapezoid, None on an open side.
    normal: list[float | None]
    #: The same in words.
    normal_text: str
    terms: list[TermEvidence]


class ConditionEvidence(TypedDict):
    parameter: str
    term: str
    #: The term with any “not” or “very”, in words.
    text: str
    degree: float | None


class RuleEvidence(TypedDict):
    logic: str
    reason: str
    conditions: list[ConditionEvidence]
    #: The parameters whose absence kept it from being assessed.
    missing: list[str]


class SystemEvidence(TypedDict):
    inputs: dict[str, InputEvidence]
    #: By id.
    rules: dict[str, RuleEvidence]
    missing: list[str]


class Worst(TypedDict):
    #: The leg with the highest score.
    leg: Side
    #: The system with the highest score on either leg, its side and that score.
    system: System
    side: Side
    score: float


class Finding(TypedDict):
    text: str
    side: Side
    system: System
    parameter: str
    #: The id and level of the rule through which it weighs most.
    rule: str
    level: Level


class Evidence(TypedDict):
    legs: dict[Side, dict[System, SystemEvidence]]
    #: None where nothing was assessed, or every score is 0.
    worst: Worst | None
    #: Up to three, each about another parameter, the weightiest first.
    findings: list[Finding]
    #: The version of each rule base.
    versions: dict[System, str]
    #: One line on where the rules come from, for every report.
    caveat: str
