"""Infotronic insoles as PhysioNet publishes them: time, 8 sensors a foot, and each foot's total."""

from dataclasses import replace

import numpy as np

from analysis.channels import SIDES
from analysis.readers.recording import Column, Recording

_SENSORS = 8
#: Sensors 4 and 5 lie under the arch.
_REGIONS = {"heel": slice(0, 3), "forefoot": slice(5, 8)}


def as_insoles(table: Recording) -> Recording | None:
    """The table as insoles, if its last two columns are the totals of the others, eight each."""
    columns = table.columns
    if len(columns) != 2 * _SENSORS + 2 or len({column.values.shape for column in columns}) > 1:
        return None
    feet = {side: columns[_SENSORS * n : _SENSORS * (n + 1)] for n, side in enumerate(SIDES)}
    totals = dict(zip(SIDES, columns[-2:], strict=True))
    if table.normalised or not any(_adds_up(feet[side], totals[side]) for side in SIDES):
        return None
    summed = []
    for side in SIDES:
        total = replace(totals[side], label=f"{side}_vgrf", unit="N")
        for region, sensors in _REGIONS.items():
            values = np.sum([sensor.values for sensor in feet[side][sensors]], axis=0)
            summed.append(replace(total, label=f"{side}_{region}", values=values))
        summed.append(total)
    return replace(table, format="insoles", columns=tuple(summed), force_source="insoles")


def _adds_up(sensors: tuple[Column, ...], total: Column) -> bool:
    rows = slice(None, None, len(total.values) // 2000 + 1)
    load = total.values[rows]
    error = np.abs(np.sum([sensor.values[rows] for sensor in sensors], axis=0) - load)
    loaded = np.isfinite(error) & (load > 0)
    return bool(loaded.any() and np.mean(error[loaded] < 0.05 * load[loaded]) > 0.6)
