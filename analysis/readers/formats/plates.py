"""A column of vertical force as a plate."""

import numpy as np

from analysis.readers.recording import Column
from analysis.trial import Floats, Plate, Signal


def load_positive(force: Floats) -> Floats:
    """Some systems give the force on the plate, and others the reaction to it."""
    return -force if np.nansum(force) < 0 else force


def as_plate(name: str, column: Column) -> Plate:
    assert column.rate_hz is not None
    force = Signal(load_positive(column.values), column.rate_hz, column.start_s, column.unit)
    return Plate(name, force)
