"""A file as its format gives it, before its columns have a meaning."""

import hashlib
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from analysis.errors import Notice
from analysis.trial import AngleSource, Event, Floats, ForceSource, Plate


@dataclass(frozen=True)
class Source:
    """A file on disk, and the name by which its user knows it."""

    path: Path
    name: str

    @cached_property
    def sha256(self) -> str:
        with self.path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()


@dataclass(frozen=True, eq=False)
class Column:
    #: As the file spells it, less any unit or subject prefix. Unique in its recording.
    label: str
    #: Evenly spaced, with NaN for gaps: (n,), or (n, 3) for a marker or a joint's three angles.
    values: Floats
    #: None where the file does not say.
    rate_hz: float | None
    start_s: float = 0.0
    #: As the file states it, which may be wrong.
    unit: str = ""


@dataclass(frozen=True, eq=False)
class Recording:
    name: str
    #: `table`, `insoles`, `biometrics`, `nexus`, `opensim`, `c3d`, `edf` or `events`.
    format: str
    columns: tuple[Column, ...] = ()
    events: tuple[Event, ...] = ()
    plates: tuple[Plate, ...] = ()
    #: One cycle by `percent`, on a clock from 0 to 1.
    normalised: bool = False
    #: For columns without a rate, where the values leave little doubt. An answer overrules it.
    likely_rate_hz: float | None = None
    #: The equipment, where the format implies it.
    angle_source: AngleSource | None = None
    force_source: ForceSource | None = None
    notices: tuple[Notice, ...] = ()
