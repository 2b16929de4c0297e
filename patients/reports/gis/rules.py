"""One system's rules on one leg, each with the measurements behind it."""

from dataclasses import dataclass

from analysis.channels import Side
from analysis.methods.gis.result import LEVELS, Level, RuleResult
from analysis.parameters import System
from patients.reports.gis.parameters import Measure, measures
from patients.reports.stored import Stored


@dataclass(frozen=True)
class Condition:
    measure: Measure
    #: The term's name, and the condition in words, with any “not” or “very”.
    term: str
    text: str
    degree: float | None


@dataclass(frozen=True)
class Rule:
    id: str
    url: str
    text: str
    level: Level
    #: None if it was not assessed.
    strength: float | None
    logic: str
    reason: str
    conditions: list[Condition]
    #: The parameters that it lacked.
    missing: list[Measure]


@dataclass(frozen=True)
class Ranking:
    """The strongest first."""

    all: list[Rule]

    @property
    def fired(self) -> list[Rule]:
        return [rule for rule in self.all if rule.strength]

    @property
    def leading(self) -> list[Rule]:
        """The strongest that fired at each level, the severest first. They alone set the score."""
        strongest = {rule.level: rule for rule in reversed(self.fired)}
        return [strongest[level] for level in reversed(LEVELS) if level in strongest]

    @property
    def silent(self) -> list[Rule]:
        return [rule for rule in self.all if rule.strength == 0]

    @property
    def unassessed(self) -> list[Rule]:
        return [rule for rule in self.all if rule.strength is None]

    def taking(self, parameter: str) -> "Ranking":
        return Ranking(
            [r for r in self.all if any(c.measure.name == parameter for c in r.conditions)]
        )


def ranking(stored: Stored, side: Side, system: System) -> Ranking:
    measured = {measure.name: measure for measure in measures(stored, side, system)}

    def explained(rule: RuleResult) -> Rule:
        why = stored.trace(side, system)["rules"][rule["id"]]
        return Rule(
            id=rule["id"],
            url=stored.url("report-rule", side, system, rule["id"]),
            text=rule["text"],
            level=rule["level"],
            strength=rule["strength"],
            logic=why["logic"],
            reason=why["reason"],
            conditions=[
                Condition(measured[each["parameter"]], each["term"], each["text"], each["degree"])
                for each in why["conditions"]
            ],
            missing=[measured[name] for name in why["missing"]],
        )

    rules = stored.result["gis"]["legs"][side]["systems"][system]["rules"]
    return Ranking([explained(rule) for rule in rules])
