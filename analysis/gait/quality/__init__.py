"""Signs that a recording is faulty: `screen` before it is measured, and `check` after."""

from analysis.gait.quality.plausibility import check, impossible_angles
from analysis.gait.quality.screening import screen

__all__ = ["check", "impossible_angles", "screen"]
