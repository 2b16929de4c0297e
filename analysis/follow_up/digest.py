"""The few figures of a result that lists and trends need, small enough to load by the hundred."""

from typing import TypedDict

from analysis.channels import Side
from analysis.evidence import Evidence
from analysis.follow_up.comparability import Footing, footing
from analysis.parameters import System
from analysis.result import Caution, Interval, ReferenceName, Result


class Figure(TypedDict):
    score: float | None
    level: str | None
    complete: bool
    interval: Interval


class LegDigest(Figure):
    systems: dict[System, Figure]
    parameters: dict[str, float | None]
    parameter_intervals: dict[str, Interval]
    footings: dict[System, Footing | None]
    #: How many were used.
    cycles: int


class Digest(Figure):
    legs: dict[Side, LegDigest]
    gps: float | None
    #: The score that 95% of healthy controls stay within, by `total` or system, where known.
    healthy: dict[str, float]
    #: What the score rests on, in words.
    basis: str
    references: list[ReferenceName]
    rules: dict[System, str]
    #: Only those that say the numbers may be wrong.
    warnings: list[Caution]


def digest(result: Result, evidence: Evidence) -> Digest:
    gis = result["gis"]
    return Digest(
        score=gis["score"],
        level=gis["level"],
        complete=gis["complete"],
        interval=result["intervals"]["score"],
        legs={side: _leg(result, evidence, side) for side in gis["legs"]},
        gps=result["gps"]["overall"],
        healthy={scope: spread["p95"] for scope, spread in evidence["reference"]["gis"].items()},
        basis=result["basis"]["text"],
        references=result["references"],
        rules=result["rules"],
        warnings=[warning for warning in result["warnings"] if warning["serious"]],
    )


def _leg(result: Result, evidence: Evidence, side: Side) -> LegDigest:
    leg, intervals = result["gis"]["legs"][side], result["intervals"]["legs"][side]
    return LegDigest(
        score=leg["score"],
        level=leg["level"],
        complete=leg["complete"],
        interval=intervals["score"],
        systems={
            name: Figure(
                score=system["score"],
                level=system["level"],
                complete=system["complete"],
                interval=intervals["systems"][name],
            )
            for name, system in leg["systems"].items()
        },
        parameters=result["legs"][side]["parameters"],
        parameter_intervals=intervals["parameters"],
        footings={name: footing((result, evidence), side, name) for name in leg["systems"]},
        cycles=result["legs"][side]["cycles"]["used"],
    )
