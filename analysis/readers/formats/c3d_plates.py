"""A C3D file's force plates: vertical force from their analog channels, and where they lie."""

from collections.abc import Sequence

import numpy as np

from analysis.errors import Notice
from analysis.readers.conventions import load_sign
from analysis.readers.formats.c3d_parameters import Damaged, Parameters
from analysis.readers.recording import Column
from analysis.trial import Floats, Plate, Signal

#: How many channels each type of plate has.
CHANNELS = {1: 6, 2: 6, 3: 8, 4: 6}
FZ = 2


def read_plates(
    parameters: Parameters, analogs: Sequence[Column], mm_per_unit: float, name: str
) -> tuple[list[Plate], set[int], list[Notice]]:
    """The plates, the indices of the analog channels that are theirs, and what was left out."""
    count = int(parameters.number("FORCE_PLATFORM:USED") or 0)
    if not count or not analogs:
        return [], set(), []
    types = parameters.numbers("FORCE_PLATFORM:TYPE")
    wiring = _by_plate(parameters, "FORCE_PLATFORM:CHANNEL", count, 1)
    corners = _by_plate(parameters, "FORCE_PLATFORM:CORNERS", count, 2)
    matrices = _by_plate(parameters, "FORCE_PLATFORM:CAL_MATRIX", count, 2)
    if len(types) < count or wiring[-1] is None:
        raise Damaged("its force plates are not all described")
    plates, taken, notices = [], set(), []
    for i, numbers in enumerate(wiring):
        numbered = [] if numbers is None else np.ravel(numbers).tolist()
        wired = [int(n) - 1 for n in numbered if 1 <= n <= len(analogs)]
        wired = wired[: CHANNELS.get(types[i])]
        if not wired:
            # Labs keep plates in their set-up that were not plugged in.
            continue
        taken.update(wired)
        force = _vertical(types[i], [analogs[n].values for n in wired], matrices[i])
        if force is None:
            message = (
                f"{name}: force plate {i + 1} was left out, because it is not of types 1 to 4, "
                "or its channels or calibration are missing."
            )
            notices.append(Notice("plate_unreadable", message))
            continue
        clock = analogs[wired[0]]
        signal = Signal(force * load_sign(force), clock.rate_hz or 0.0, clock.start_s, "N")
        columns = tuple(analogs[n].label for n in wired)
        outline_mm = _corners_mm(corners[i], mm_per_unit)
        plates.append(Plate(f"Plate {i + 1}", signal, outline_mm, columns))
    return plates, taken, notices


def _by_plate(parameters: Parameters, name: str, count: int, axes: int) -> list[Floats | None]:
    """Each plate's part of a parameter, with the fastest-stored axis last."""
    values, shape = parameters.numbers(name), parameters.shape(name)[:axes]
    if len(shape) < axes or not len(values) or len(values) % np.prod(shape):
        return [None] * count
    parts = values.reshape(-1, *reversed(shape))
    return [parts[i] if i < len(parts) else None for i in range(count)]


def _vertical(kind: float, channels: list[Floats], matrix: Floats | None) -> Floats | None:
    if len(channels) != CHANNELS.get(int(kind) if np.isfinite(kind) else 0):
        return None
    if kind == 3:
        return np.asarray(np.sum(channels[4:], axis=0))
    if kind != 4:
        return channels[FZ]
    if matrix is None or min(matrix.shape) < 6 or not matrix[:6, FZ].any():
        return None
    return np.asarray(matrix[:6, FZ] @ np.array(channels))


def _corners_mm(corners: Floats | None, mm_per_unit: float) -> Floats | None:
    if corners is None or corners.shape != (4, 3) or not np.isfinite(corners).all():
        return None
    return corners * mm_per_unit if np.ptp(corners, axis=0).any() else None
