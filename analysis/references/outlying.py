"""Controls who stand apart from the rest: one of them can stretch a normal range on their own."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from analysis.channels import Side, label
from analysis.methods.curves import LEAST_CONTROLS
from analysis.parameters import PARAMETERS
from analysis.references import pool
from analysis.references.control import Control
from analysis.references.ranges import CYCLE_SHARES, trapezoid
from analysis.trial import Floats

#: Tukey's "far out": this many interquartile ranges beyond a quartile.
_FENCE = 3.0


@dataclass(frozen=True)
class Outlier:
    #: An index into the controls that were given.
    control: int
    side: Side
    #: A parameter or a signal.
    name: str
    message: str


def outliers(controls: Sequence[Control]) -> list[Outlier]:
    """For a person to look at. Nobody is left out of a reference for being listed here."""
    found = [*_by_parameter(controls), *_by_curve(controls)]
    return sorted(found, key=lambda outlier: outlier.control)


def _by_parameter(controls: Sequence[Control]) -> Iterator[Outlier]:
    for name, sample in pool.parameters(controls, LEAST_CONTROLS).items():
        if name in CYCLE_SHARES:
            continue
        low, high = _fences(sample.values)
        # Where nearly all agree the fences close in, and the least slopes are the wider limit.
        least, *_, most = trapezoid(name, sample.values.clip(low, high))
        parameter, median = PARAMETERS[name], np.median(sample.values)
        for index, control in enumerate(controls):
            for side, leg in control.parameters.items():
                if name in leg and not min(low, least) <= leg[name] <= max(high, most):
                    message = (
                        f"{parameter.label}, {side}, is {leg[name]:.1f} where the controls' "
                        f"median is {median:.1f} ({parameter.unit})."
                    )
                    yield Outlier(index, side, name, message)


def _by_curve(controls: Sequence[Control]) -> Iterator[Outlier]:
    for name, sample in pool.curves(controls, LEAST_CONTROLS).items():
        middle = np.median(sample.values, axis=0)
        _, furthest = _fences(np.linalg.norm(sample.values - middle, axis=1))
        for index, control in enumerate(controls):
            for side, leg in control.curves.items():
                if name in leg and np.linalg.norm(leg[name] - middle) > furthest * (1 + 1e-9):
                    message = f"{label(name)}, {side}, has a curve far from the other controls'."
                    yield Outlier(index, side, name, message)


def _fences(values: Floats) -> tuple[float, float]:
    low, high = np.percentile(values, [25, 75]).tolist()
    return low - _FENCE * (high - low), high + _FENCE * (high - low)
