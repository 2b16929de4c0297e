"""The hip-knee cyclogram: its shape, and the speed and slope that it suggests."""

from analysis.methods.cyclogram.geometry import Shape, loop_shape
from analysis.methods.cyclogram.summary import (
    Cyclogram,
    CyclogramEvidence,
    Spread,
    control_spread,
    cyclogram,
)
from analysis.methods.cyclogram.terrain import (
    LIMIT,
    check_system,
    estimate_terrain,
    expected_shape,
    gaps,
    load_system,
    published_system,
    read_system,
)

__all__ = [
    "LIMIT",
    "Cyclogram",
    "CyclogramEvidence",
    "Shape",
    "Spread",
    "check_system",
    "control_spread",
    "cyclogram",
    "estimate_terrain",
    "expected_shape",
    "gaps",
    "load_system",
    "loop_shape",
    "published_system",
    "read_system",
]
