"""A C3D file's foot strikes and offs, from its EVENT group or its header."""

import re

import numpy as np

from analysis.readers.formats.c3d_parameters import Damaged, Parameters
from analysis.readers.tables.events_table import name_event
from analysis.trial import Event

#: Visual3D stores a plate's loading and unloading beside the gait events, some frames apart.
_PLATE_EVENT = re.compile(r"\b[LR](ON|OFF)\b", re.IGNORECASE)


def read_events(parameters: Parameters) -> tuple[Event, ...]:
    """On the capture's clock, which starts at frame 1 even if that frame is not stored."""
    return _from_group(parameters) or _from_header(parameters)


def _from_group(parameters: Parameters) -> tuple[Event, ...]:
    stored = parameters.numbers("EVENT:TIMES")
    used = parameters.number("EVENT:USED")
    count = len(stored) // 2 if used is None else int(used)
    if len(stored) == count and parameters.shape("EVENT:TIMES")[:-1] != (2,):
        times_s = stored
    elif len(stored) >= 2 * count:
        times_s = stored[: 2 * count].reshape(-1, 2) @ np.array([60.0, 1.0])
    else:
        raise Damaged("it has fewer event times than events")
    contexts, names = (parameters.texts(f"EVENT:{key}", count) for key in ("CONTEXTS", "LABELS"))
    return _events([(float(times_s[i]), f"{contexts[i]} {names[i]}") for i in range(count)])


def _from_header(parameters: Parameters) -> tuple[Event, ...]:
    header = parameters.header
    pairs = zip(header.event_timings, header.event_labels, strict=True)
    return _events([(float(time_s), str(name).strip("\0")) for time_s, name in pairs])


def _events(stored: list[tuple[float, str]]) -> tuple[Event, ...]:
    of_gait, of_plates = set[Event](), set[Event]()
    for time_s, text in stored:
        side, kind = name_event(text)
        if side and kind:
            if not np.isfinite(time_s):
                raise Damaged("an event's time is not a number")
            found = of_plates if _PLATE_EVENT.search(text) else of_gait
            # Rounding undoes single precision, which would put an event just before its own frame.
            found.add(Event(round(time_s, 5), side, kind))
    return tuple(sorted(of_gait or of_plates))
