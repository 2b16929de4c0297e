"""A trial: named channels on one clock. The readers make it, and the gait stage takes it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from analysis.channels import Side
from analysis.errors import Notice

Floats = NDArray[np.float64]

AngleSource = Literal["goniometer", "mocap"]
ForceSource = Literal["insoles", "plates"]


@dataclass(frozen=True, eq=False)
class Signal:
    """Evenly spaced samples, (n,) or (n, 3). A gap is NaN, never 0."""

    values: Floats
    rate_hz: float
    start_s: float = 0.0
    unit: str = ""

    @property
    def end_s(self) -> float:
        return self.start_s + (len(self.values) - 1) / self.rate_hz

    def times(self) -> Floats:
        return self.start_s + np.arange(len(self.values), dtype=np.float64) / self.rate_hz


@dataclass(frozen=True, order=True)
class Event:
    time_s: float
    side: Side
    kind: Literal["strike", "off"]


@dataclass(frozen=True, eq=False)
class Plate:
    """A force plate or treadmill belt, which belongs to no foot yet."""

    name: str
    #: Vertical force with load positive.
    force: Signal
    #: (4, 3), in mm and in the markers' axes, where the file gives them.
    corners_mm: Floats | None = None
    #: The file's channels that the force was made from, where they are not its name.
    columns: tuple[str, ...] = ()


@dataclass(frozen=True)
class Origin:
    """Where a channel came from."""

    channel: str
    file: str
    column: str


@dataclass(frozen=True, eq=False)
class Trial:
    name: str
    files: tuple[str, ...]
    #: By channel (see `analysis.channels`), unfiltered, in our signs and units.
    signals: Mapping[str, Signal] = field(default_factory=dict)
    #: (n, 3) in mm and the lab's own axes: `<side>_heel`, `<side>_toe` and `pelvis`.
    markers: Mapping[str, Signal] = field(default_factory=dict)
    plates: tuple[Plate, ...] = ()
    #: As stored, sorted: they may be too few, or lie outside the signals.
    events: tuple[Event, ...] = ()
    #: One cycle a leg, whose clock runs from 0 to 1 and says nothing about real time.
    normalised: bool = False
    angle_source: AngleSource | None = None
    force_source: ForceSource | None = None
    origins: tuple[Origin, ...] = ()
    notices: tuple[Notice, ...] = ()
    #: The layout fingerprint of each file, by which a device profile recognises it.
    layouts: tuple[str, ...] = ()
