"""What a perfect analysis would find in a simulated leg.

It is worked out from the strides themselves, and shares no code with the analysis that it tests.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from analysis.simulator.strides import Strides
from analysis.trial import Floats

#: Means are over the HFPS cycles, unless they are fewer than this share of all.
LEAST_TYPICAL_SHARE = 0.2


@dataclass(frozen=True, eq=False)
class Truth:
    #: The 18 parameters by name, over the recording's whole cycles. One cycle has no spread.
    parameters: Mapping[str, float]
    #: The first strike of each whole cycle, and the last one's end.
    strikes_s: Floats
    #: Of each whole cycle.
    offs_s: Floats
    types: tuple[str, ...]


def truth_of(leg: Strides, other: Strides, end_s: float) -> Truth:
    whole = np.flatnonzero((leg.strikes_s[:-1] > 0) & (leg.strikes_s[1:] < end_s))
    types = leg.types[whole]
    typical = types == "HFPS"
    averaged = whole[typical] if typical.mean() >= LEAST_TYPICAL_SHARE else whole
    on_forefoot = np.char.startswith(types, "P").sum()
    shares = {
        "atypical_cycles": 100 * (1 - typical.mean()),
        "forefoot_cycles": 100 * on_forefoot / max((~typical).sum(), 1),
    }
    parameters = _phases(leg, other, averaged) | shares | _knee(leg, averaged)
    return Truth(
        parameters={name: float(value) for name, value in parameters.items()},
        strikes_s=leg.strikes_s[whole[0] : whole[-1] + 2],
        offs_s=leg.offs_s[whole],
        types=tuple(types.tolist()),
    )


def _phases(leg: Strides, other: Strides, strides: NDArray[np.intp]) -> dict[str, float]:
    durations_s = np.diff(leg.strikes_s)[strides]
    heel_only = leg.forefoot_down[strides]
    flat = leg.heel_off[strides] - leg.heel_down[strides] - heel_only
    stance = leg.toe_off[strides]
    both_down_s = _stood_s(other, leg.offs_s[strides]) - _stood_s(other, leg.strikes_s[strides])
    return {
        "h_phase": heel_only.mean(),
        "f_phase": flat.mean(),
        "p_phase": (stance - flat - heel_only).mean(),
        "s_phase": 100 - stance.mean(),
        "double_support": 100 * (both_down_s / durations_s).mean(),
        "cadence": 60 / durations_s.mean(),
    }


def _stood_s(leg: Strides, times_s: Floats) -> Floats:
    """How long the leg has been on the ground, in all, by each of the times."""
    changes_s = np.column_stack([leg.strikes_s[:-1], leg.offs_s]).ravel()
    totals_s = np.r_[0, np.cumsum(leg.offs_s - leg.strikes_s[:-1])]
    return np.asarray(np.interp(times_s, changes_s, np.repeat(totals_s, 2)[1:-1]))


def _knee(leg: Strides, strides: NDArray[np.intp]) -> dict[str, float]:
    rows = leg.signal("knee", strides[:, None] + np.linspace(0, 1, 101))
    mean = rows.mean(axis=0)
    k1, k2, k3 = mean[0], mean[5:26].max(), mean[25:56].min()
    spreads = {"sd_k1": rows[:, 0], "sd_k5": rows[:, 55:].max(axis=1)} if len(rows) > 1 else {}
    return {name: values.std(ddof=1) for name, values in spreads.items()} | {
        "k1": k1,
        "k2": k2,
        "k3": k3,
        "k5": mean[55:].max(),
        "k6": np.ptp(mean),
        "k2_minus_k1": k2 - k1,
        "k2_minus_k3": k2 - k3,
        "t_k5": 55 + mean[55:].argmax(),
    }
