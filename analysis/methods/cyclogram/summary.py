"""A leg's cyclogram: its shape against healthy controls first, then the research estimate."""

from typing import Literal, TypedDict

import numpy as np

from analysis.fuzzy import FuzzySystem
from analysis.methods.curves import LEAST_CONTROLS
from analysis.methods.cyclogram.geometry import Shape, loop_shape
from analysis.methods.cyclogram.terrain import Expected, Terrain, estimate_terrain, expected_shape
from analysis.trial import Floats

#: The speeds (km/h) and slopes (degrees) at which the paper's subjects walked.
_TREADMILL_SETTINGS = ((3.0, 0.0), (6.0, 0.0), (3.0, 16.0), (6.0, 16.0))

Position = Literal["below", "within", "above"]


class Cyclogram(TypedDict):
    #: In deg², degrees, km/h and degrees.
    area: float
    inclination: float | None
    speed: float | None
    slope: float | None


class Spread(TypedDict):
    """The 5th, 50th and 95th percentile of healthy controls."""

    count: int
    area: list[float]
    inclination: list[float]


class CyclogramEvidence(TypedDict):
    shape: Shape
    controls: Spread | None
    #: Where `area` and `inclination` lie against the controls' 5th to 95th percentile.
    positions: dict[str, Position | None]
    terrain: Terrain
    #: The inverse system at the paper's four treadmill settings.
    expected: list[Expected]


def cyclogram(
    *, hip: Floats, knee: Floats, controls: Spread | None = None, system: FuzzySystem | None = None
) -> tuple[Cyclogram, CyclogramEvidence] | None:
    """From one leg's mean curves in degrees. None if they have gaps or enclose nothing.

    `system` is a lab's own, from `load_system`.
    """
    shape = loop_shape(hip=hip, knee=knee)
    if shape is None:
        return None
    area, inclination = shape["area"], shape["inclination"]
    terrain = estimate_terrain(area, inclination, system)
    summary = Cyclogram(
        area=area, inclination=inclination, speed=terrain["speed"], slope=terrain["slope"]
    )
    return summary, CyclogramEvidence(
        shape=shape,
        controls=controls,
        positions={
            "area": _position(area, controls["area"]) if controls else None,
            "inclination": _position(inclination, controls["inclination"]) if controls else None,
        },
        terrain=terrain,
        expected=[expected_shape(speed, slope, system) for speed, slope in _TREADMILL_SETTINGS],
    )


def control_spread(*, hips: Floats, knees: Floats) -> Spread | None:
    """From controls' curves, one leg a row. None with fewer than `LEAST_CONTROLS` usable loops."""
    shapes = [loop_shape(hip=hip, knee=knee) for hip, knee in zip(hips, knees, strict=True)]
    usable = [(s["area"], s["inclination"]) for s in shapes if s and s["inclination"] is not None]
    if len(usable) < LEAST_CONTROLS:
        return None
    area, inclination = np.percentile(usable, [5, 50, 95], axis=0).T.tolist()
    return Spread(count=len(usable), area=area, inclination=inclination)


def _position(value: float | None, percentiles: list[float]) -> Position | None:
    if value is None:
        return None
    low, _, high = percentiles
    return "below" if value < low else "above" if value > high else "within"
