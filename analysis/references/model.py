"""A reference: statistics of healthy controls, with nothing that tells one of them apart.

The annotations are also the file format, which `files` checks against them.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Annotated, Literal, TypedDict

from msgspec import Meta

from analysis.channels import ANGLES, FORCES, is_emg
from analysis.gait.walk import POINTS, ContactSource
from analysis.methods import cyclogram, granular
from analysis.methods.curves import PHASE_NAMES
from analysis.parameters import PARAMETERS, System
from analysis.trial import AngleSource, ForceSource

ADULT_AGE = 18
LONGEST_NAME = 200

Sex = Literal["female", "male"]
Count = Annotated[int, Meta(ge=1, le=1_000_000)]
#: Far beyond any angle or percentage, and far short of what would overflow when squared.
Value = Annotated[float, Meta(ge=-10_000, le=10_000)]
Curve = Annotated[tuple[Value, ...], Meta(min_length=POINTS, max_length=POINTS)]
#: What a GIS is of: the whole walk, or one system over both legs.
Scope = Literal["total", "gait_phases", "joint_kinematics"]


@dataclass(frozen=True)
class Equipment:
    """None where it was not recorded."""

    contact: ContactSource | None = None
    angles: AngleSource | None = None
    force: ForceSource | None = None


@dataclass(frozen=True)
class Cohort:
    """Who the controls were, as far as is known."""

    count: Count
    sexes: Mapping[Sex, int] = field(default_factory=dict)
    #: The youngest and the oldest, in years.
    ages: tuple[int, int] | None = None
    #: True where all are known to be adults, even if their ages are not.
    adults: bool = False

    def __post_init__(self) -> None:
        _require(
            self.ages is None or 0 <= self.ages[0] <= self.ages[1], "the ages are out of order"
        )


@dataclass(frozen=True)
class Group:
    """The patients whom a part of a cohort is for."""

    sex: Sex | None = None
    #: In years, both included.
    ages: tuple[int, int] | None = None

    def includes(self, sex: str | None, age: float | None) -> bool:
        of_age = self.ages is None or (age is not None and self.ages[0] <= int(age) <= self.ages[1])
        return of_age and self.sex in (None, sex)


class Spread(TypedDict):
    """Percentiles of controls' scores, each from a reference built without that person."""

    count: int
    p5: float
    p25: float
    median: float
    p75: float
    p95: float


@dataclass(frozen=True)
class Band:
    """One signal over the cycle, across the controls' legs."""

    mean: Curve
    sd: Curve
    #: `°` for an angle. Force and muscles are `of peak`: each leg's curve over its own maximum.
    unit: str
    legs: Count
    #: None for a flat mean.
    granules: granular.Cells | None
    similarity: granular.Spread | None

    def __post_init__(self) -> None:
        _require(min(self.sd) >= 0, "a standard deviation is negative")
        cells = [self.granules] if self.granules else []
        if spread := self.similarity:
            cells += [spread["least_similarity"], spread["greatest_distance"]]
            _require(_percentiles(spread["overall"]), "the spread of similarity is out of order")
        rows = [row for matrix in cells for row in (matrix["a"], matrix["m"], matrix["b"])]
        _require(all(len(row) == len(PHASE_NAMES) for row in rows), "a row has not seven phases")


@dataclass(frozen=True, kw_only=True)
class Reference:
    """Whatever the controls did not have is absent or None."""

    name: str
    version: Count = 1
    description: str = ""
    credit: str = ""
    equipment: Equipment
    cohort: Cohort
    #: By parameter. The open side of a one-sided one has no slope, and is never scored.
    normals: Mapping[str, tuple[Value, Value, Value, Value]] = field(default_factory=dict)
    #: By signal. The cyclogram's loop is the hip's mean against the knee's.
    curves: Mapping[str, Band] = field(default_factory=dict)
    #: Where each phase is detected to begin on the mean knee and hip, in % of the cycle.
    onsets: tuple[int | None, ...] | None = None
    loop: cyclogram.Spread | None = None
    #: In degrees: `overall`, `side`, and each variable's score.
    gps: Mapping[str, Spread] = field(default_factory=dict)
    gis: Mapping[Scope, Spread] = field(default_factory=dict)
    #: The version of each rule base that `gis` was scored by.
    rules: Mapping[System, str] = field(default_factory=dict)
    #: Set on the members of `subgroups`: the same statistics for one sex or age band.
    group: Group | None = None
    subgroups: tuple["Reference", ...] = ()

    def __post_init__(self) -> None:
        named = self.name.strip() != "" and len(self.name) <= LONGEST_NAME
        _require(named, f"its name must have 1 to {LONGEST_NAME} characters")
        _require("\0" not in self.name + self.description + self.credit, "its text holds a NUL")
        _require(bool(self.normals or self.curves), "it has neither normal ranges nor curves")
        for name, points in self.normals.items():
            _require(name in PARAMETERS, f"“{name}” is not a gait parameter")
            _require(sorted(points) == list(points), f"the range of {name} is out of order")
        for name, band in self.curves.items():
            _require(_has_curve(name), f"“{name}” is not an angle, force or muscle")
            _require((band.unit == "°") == (name in ANGLES), f"{name} is in the wrong unit")
            _require(name in ANGLES or max(band.mean) > 0, f"{name} has no peak")
        if self.onsets is not None:
            _require(len(self.onsets) == len(PHASE_NAMES), "it has not seven phase onsets")
        for s in (*self.gps.values(), *self.gis.values()):
            ordered = 0 <= s["p5"] <= s["p25"] <= s["median"] <= s["p75"] <= s["p95"]
            _require(ordered, "a spread of scores is out of order")
        if self.loop:
            ordered = _percentiles(self.loop["area"]) and _percentiles(self.loop["inclination"])
            _require(ordered, "the spread of the cyclogram is out of order")

    def matched(self, sex: str | None, age: float | None) -> "Reference":
        """The narrowest subgroup that includes this patient, or else the whole cohort."""
        fitting = [part for part in self.subgroups if part.group and part.group.includes(sex, age)]
        return min(fitting, key=lambda part: part.cohort.count, default=self)


def _has_curve(signal: str) -> bool:
    return signal in ANGLES or signal in FORCES or is_emg(signal)


def _percentiles(values: list[float]) -> bool:
    return len(values) == 3 and values == sorted(values)


def _require(holds: bool, fault: str) -> None:
    if not holds:
        raise ValueError(fault)
