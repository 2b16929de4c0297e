"""Numbers that equipment writes where it measured nothing, such as -9999."""

from dataclasses import replace

import numpy as np

from analysis.errors import Notice
from analysis.readers.recording import Column

#: Without 999, which a 10-bit converter can measure.
_PLACEHOLDERS = (
    -999,
    -999.9,
    -999.99,
    *(sign * (10**n - 1) for n in range(4, 9) for sign in (1, -1)),
)


def without_placeholders(name: str, column: Column) -> tuple[Column, Notice | None]:
    """Only where it lies far beyond all else in the column: a force can pass through -999."""
    values = column.values
    for extreme in (np.fmin.reduce(values), np.fmax.reduce(values)):
        if extreme not in _PLACEHOLDERS:
            continue
        gaps = values == extreme
        rest = np.unique(values[~gaps & np.isfinite(values)])
        # Beside only one other level, it is a switch's own.
        if len(rest) > 1 and np.abs(rest).max() < abs(extreme) / 2:
            message = f"{name}: {extreme:.9g} in “{column.label}” was read as a missing value."
            blanked = replace(column, values=np.where(gaps, np.nan, values))
            return blanked, Notice("placeholder", message)
    return column, None
