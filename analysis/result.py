"""The public result of an analysis, as docs/result.md describes it.

None stands wherever something could not be measured. The shape is a promise: a key may be added,
but removing one or changing its meaning needs a new `SCHEMA`.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, TypedDict

from analysis.channels import Side
from analysis.parameters import System

if TYPE_CHECKING:  # Pages read stored results without loading SciPy.
    from analysis.gait.walk import ContactSource
    from analysis.methods import gis
    from analysis.methods.asymmetry import CurveAsymmetry, ParameterAsymmetry
    from analysis.methods.cyclogram import Cyclogram
    from analysis.methods.granular import Similarity
    from analysis.methods.phases import Phases
    from analysis.methods.profile import Gps

SCHEMA = 1

Method = Literal["gait_phases", "joint_kinematics", "similarity", "phases", "cyclogram", "gps"]

#: [low, high] at 95%; None with too few cycles.
Interval = list[float] | None


class CycleCounts(TypedDict):
    used: int
    excluded: int


class LegResult(TypedDict):
    cycles: CycleCounts
    #: All 18, by name.
    parameters: dict[str, float | None]
    #: By signal, for those that both the walk and the reference have.
    similarity: dict[str, Similarity]
    phases: Phases | None
    cyclogram: Cyclogram | None


class LegBasis(TypedDict):
    contact_source: ContactSource | None
    #: Those that have a mean curve.
    signals: list[str]
    #: The parameters that the rules take but the recording did not give.
    missing: list[str]


class Basis(TypedDict):
    """What the score rests on."""

    #: Such as “gait phases of both legs”.
    text: str
    legs: dict[Side, LegBasis]


class ReferenceName(TypedDict):
    name: str
    version: int


class LegIntervals(TypedDict):
    score: Interval
    systems: dict[System, Interval]
    parameters: dict[str, Interval]


class Intervals(TypedDict):
    score: Interval
    legs: dict[Side, LegIntervals]


class Asymmetry(TypedDict):
    parameters: dict[str, ParameterAsymmetry]
    curves: dict[str, CurveAsymmetry]


class Unavailable(TypedDict):
    """A method that could not run on a leg, or only in part, and why."""

    method: Method
    side: Side
    message: str


class Caution(TypedDict):
    code: str
    message: str
    #: True where the numbers may be wrong; False where it only says what was assumed.
    serious: bool


class Result(TypedDict):
    schema: int
    gis: gis.Result
    legs: dict[Side, LegResult]
    gps: Gps
    #: The serious ones first.
    warnings: list[Caution]
    basis: Basis
    #: Several where the walk has signals from several kinds of equipment.
    references: list[ReferenceName]
    #: The version of each rule base.
    rules: dict[System, str]
    intervals: Intervals
    asymmetry: Asymmetry
    unavailable: list[Unavailable]
