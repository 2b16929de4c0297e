"""An even clock from a column of timestamps, which may be rounded, jittered, dropped or doubled."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from analysis.errors import Notice
from analysis.readers import limits, refusals
from analysis.trial import Floats

#: Up to this many missing samples in a row are bridged; more are left as a gap.
_BRIDGED_SAMPLES = 2
#: A timestamp this close to its tick, in steps, is on it. One dropped sample shifts some by 0.5.
_ON_TICK = 0.45
#: A signal with so few values is a switch, and nothing lies between its levels.
_MAX_LEVELS = 16


@dataclass(frozen=True, eq=False)
class Clock:
    """In the unit of the timestamps."""

    start: float
    step: float
    #: The rows that count, in the order of time.
    rows: slice | NDArray[np.intp]
    #: Where those rows lie, in steps; None where each is the next tick.
    ticks: Floats | None = None

    def resample(self, values: Floats) -> Floats:
        """One value a tick, with NaN across gaps."""
        values = values[self.rows]
        if self.ticks is None:
            return values
        even = np.arange(round(self.ticks[-1]) + 1, dtype=np.float64)
        place = np.interp(even, self.ticks, np.arange(len(self.ticks)))
        if len(np.unique(values)) <= _MAX_LEVELS:
            result = values[np.rint(place).astype(np.intp)]
        else:
            result = np.interp(even, self.ticks, values)
        span = self.ticks[np.ceil(place).astype(np.intp)] - self.ticks[place.astype(np.intp)]
        return np.where(span > _BRIDGED_SAMPLES + 1.5, np.nan, result)

    def notices(self, name: str) -> list[Notice]:
        if self.ticks is None:
            return []
        gaps = int(np.count_nonzero(np.diff(self.ticks) > _BRIDGED_SAMPLES + 1.5))
        message = f"The samples of {name} are unevenly spaced, and were put on an even clock."
        if gaps:
            message += f" {gaps} {'gap was' if gaps == 1 else 'gaps were'} left empty."
        return [Notice("uneven_time", message)]


def fit_clock(name: str, stamps: Floats, lines: NDArray[np.int64], channels: int) -> Clock:
    """The step comes from all the stamps. `lines` holds each row's line, for messages."""
    rows, stamps = _in_order(name, stamps, lines)
    steps = np.diff(stamps)
    typical = float(np.median(steps[steps > 0]))
    # Stamps that are coarser than the sampling repeat as a habit, and every row counts.
    coarse = np.count_nonzero(steps == 0) > len(steps) / 20
    step, error = _line(np.arange(len(stamps), dtype=np.float64), stamps)
    if error <= (0.75 * typical if coarse else _ON_TICK * step):
        return Clock(float(stamps[0]), step, rows)

    usual = steps[(steps < 1.55 * typical) & (coarse | (steps > 0))]
    step = float(usual.mean())
    _check_span(name, steps / step, lines[rows], channels)
    jumps = np.rint(steps / step)
    if coarse:
        jumps[steps < 1.55 * typical] = 1
    ticks = np.concatenate([[0.0], np.cumsum(jumps)])
    fitted, error = _line(ticks, stamps)
    if error <= (1.5 * typical if coarse else _ON_TICK * fitted):
        step = fitted
    else:
        ticks = (stamps - stamps[0]) / step
    ticks, kept = np.unique(ticks, return_index=True)
    whole = np.array_equal(ticks, np.arange(len(ticks)))
    return Clock(
        float(stamps[0]), step, np.arange(len(lines))[rows][kept], None if whole else ticks
    )


def rate_hz(step_s: float, samples: int) -> float:
    """A whole number where that moves the last sample by less than a third of a step."""
    rate = 1 / step_s
    nearest = round(rate)
    return float(nearest) if abs(rate - nearest) * samples < rate / 3 else float(f"{rate:.9g}")


def _line(ticks: Floats, stamps: Floats) -> tuple[float, float]:
    """The least-squares step, and how far the worst stamp is from that line."""
    ticks, stamps = ticks - ticks.mean(), stamps - stamps.mean()
    step = float((ticks * stamps).sum() / (ticks * ticks).sum())
    return step, float(np.abs(stamps - step * ticks).max())


def _in_order(
    name: str, stamps: Floats, lines: NDArray[np.int64]
) -> tuple[slice | NDArray[np.intp], Floats]:
    if len(stamps) > 1 and (stamps[1:] > stamps[:-1]).all() and abs(stamps).max() < 1e20:
        return slice(None), stamps
    known = np.flatnonzero(np.abs(stamps) < 1e20)
    # Beside a faster signal's column, a slower one's is padded with blanks or zeros.
    if len(known) > 1 and 0 <= stamps[known[0]] < stamps[known].max():
        known = known[: np.flatnonzero(stamps[known])[-1] + 1]
    if len(known) < 2 or np.ptp(stamps[known]) < 1e-9:
        raise refusals.unclear(
            name, "it has values for only one moment", "Export the whole walk with its times."
        )
    if (np.diff(stamps[known]) <= 0).all():
        known = known[::-1]
    steps = np.diff(stamps[known])
    back = np.flatnonzero(steps < -2.5 * np.median(np.abs(steps[steps != 0])))
    if len(back):
        raise refusals.unclear(
            name,
            f"its time runs backwards at line {lines[known[back[0] + 1]]}",
            "Save each trial as a file of its own, with the rows in the order of time.",
        )
    if len(known) > 0.9 * (np.ptp(known) + 1) and (steps >= 0).all():
        # The odd blank timestamp lies between its neighbours.
        order = 1 if known[0] < known[-1] else -1
        rows = np.arange(known[0], known[-1] + order, order)
        return rows, np.interp(order * rows, order * known, stamps[known])
    rows = known[np.argsort(stamps[known], kind="stable")]
    return rows, stamps[rows]


def _check_span(name: str, jumps: Floats, lines: NDArray[np.int64], channels: int) -> None:
    if jumps.sum() > 50 * len(jumps):
        raise refusals.unclear(
            name,
            f"its time leaps at line {lines[np.argmax(jumps) + 1]}, by far more than it recorded",
            "Correct that time, or save each trial as a file of its own.",
        )
    limits.check_values(name, jumps.sum() * channels)
