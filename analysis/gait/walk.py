"""A walk: the cycles of both legs, pooled over a session's trials. The methods start from it."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, TypedDict

from analysis.channels import Side
from analysis.errors import Notice
from analysis.trial import AngleSource, Floats, ForceSource

POINTS = 101

ContactSource = Literal["switches", "insoles", "markers", "force", "events", "angles", "normalised"]

#: Heel only, flat foot, push-off and swing; C is contact whose parts were not measured.
Phase = Literal["H", "F", "P", "S", "C"]


class Stretch(TypedDict):
    trial: int
    start_s: float
    end_s: float


class Stamp(TypedDict):
    """A trial, as a reviewer saw it."""

    files: list[str]
    #: A hash of where its cycles lie.
    cycles: str


class Review(TypedDict, total=False):
    """A person's corrections to the choice of cycles, as JSON. Trials count from 0."""

    excluded_trials: list[int]
    excluded_stretches: list[Stretch]
    #: Cycle ids.
    excluded_cycles: list[str]
    restored_cycles: list[str]
    #: For each trial. With it, a review is applied only to cycles that are still the same.
    made_on: list[Stamp]


@dataclass(frozen=True)
class Cycle:
    #: The same whenever the same files are analysed again.
    id: str
    trial: int
    start_s: float
    end_s: float
    #: (phase, start, end) in % of the cycle. Empty where only the strikes are known.
    phases: tuple[tuple[Phase, float, float], ...]
    #: In % of the cycle.
    toe_off: float | None
    double_support: float | None
    #: Why it is left out, in plain words; None if it is used.
    excluded: str | None = None
    #: False for the cycle of a normalised table, which runs from 0 to 1 and not in seconds.
    timed: bool = True

    def overlaps(self, start_s: float, end_s: float) -> bool:
        return self.start_s < end_s and start_s < self.end_s

    @cached_property
    def type(self) -> str | None:
        """Its letters, such as HFPS; None where heel and forefoot were not told apart."""
        letters = "".join(phase for phase, _, _ in self.phases)
        return letters if letters and "C" not in letters else None


@dataclass(frozen=True, eq=False)
class Curves:
    """One signal over a leg's used cycles."""

    #: (used cycles, POINTS), in the order of `Leg.used`. A cycle without the signal is all NaN.
    rows: Floats
    #: Over the cycles that the means are taken from; `sd` is None with fewer than two.
    mean: Floats
    sd: Floats | None
    count: int
    unit: str
    #: How many cycles lack it because its sensor dropped out.
    dropouts: int = 0


@dataclass(frozen=True, eq=False)
class Leg:
    side: Side
    cycles: tuple[Cycle, ...]
    contact_source: ContactSource | None
    #: By signal: the angles, `vgrf` and `emg_*` that have at least one whole cycle.
    curves: Mapping[str, Curves]
    #: All 18 by name, None where one could not be measured.
    parameters: Mapping[str, float | None]
    #: Where `k1`, `k2`, `k3` and `k5` lie on the mean knee curve, in % of the cycle.
    landmarks: Mapping[str, float]
    #: Signals that were recorded, but cover no used cycle whole.
    fragments: tuple[str, ...] = ()

    @property
    def used(self) -> tuple[Cycle, ...]:
        return tuple(cycle for cycle in self.cycles if cycle.excluded is None)


@dataclass(frozen=True, eq=False)
class Walk:
    #: Always both; a leg that was not recorded has no cycles.
    legs: Mapping[Side, Leg]
    angle_source: AngleSource | None
    force_source: ForceSource | None
    notices: tuple[Notice, ...]
