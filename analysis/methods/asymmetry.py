"""Left against right, for parameters and mean curves. A positive figure means more on the left."""

from collections.abc import Mapping
from typing import TypedDict

import numpy as np

from analysis.channels import is_emg
from analysis.methods.curves import is_whole, rms, unit_scale
from analysis.trial import Floats

#: A percentage misleads for a value near an arbitrary zero: 1° against 3° would be "100%".
_WITH_INDEX = frozenset({"h_phase", "f_phase", "p_phase", "s_phase", "cadence", "k5", "k6"})


class ParameterAsymmetry(TypedDict):
    #: Left minus right, in the parameter's unit.
    difference: float
    #: The difference as a percentage of the mean of both legs, where that has a meaning.
    index: float | None


class CurveAsymmetry(TypedDict):
    """Each leg over its own cycle. Differences are in the curve's unit."""

    #: None for muscles, whose amplitude depends on where each electrode sits.
    rms: float | None
    offset: float | None
    #: Pearson's r, which compares shape and timing alone. None if either curve is flat.
    correlation: float | None


def parameter_asymmetry(
    left: Mapping[str, float | None], right: Mapping[str, float | None]
) -> dict[str, ParameterAsymmetry]:
    """For the parameters that both legs have."""
    return {
        name: _compare_values(name, value, other)
        for name, value in left.items()
        if value is not None and (other := right.get(name)) is not None
    }


def curve_asymmetry(
    left: Mapping[str, Floats], right: Mapping[str, Floats]
) -> dict[str, CurveAsymmetry]:
    """For the signals that both legs have whole."""
    return {
        signal: _compare_curves(signal, curve, right[signal])
        for signal, curve in left.items()
        if signal in right and is_whole(curve - right[signal])
    }


def _compare_values(name: str, left: float, right: float) -> ParameterAsymmetry:
    mean = (left + right) / 2
    has_index = name in _WITH_INDEX and min(left, right) >= 0 and mean > 0
    return ParameterAsymmetry(
        difference=left - right, index=100 * (left - right) / mean if has_index else None
    )


def _compare_curves(signal: str, left: Floats, right: Floats) -> CurveAsymmetry:
    flat = unit_scale(left) is None or unit_scale(right) is None
    correlation = None if flat else float(np.corrcoef(left, right)[0, 1])
    if is_emg(signal):
        return CurveAsymmetry(rms=None, offset=None, correlation=correlation)
    return CurveAsymmetry(
        rms=rms(left - right), offset=float(np.mean(left - right)), correlation=correlation
    )
