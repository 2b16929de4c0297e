"""The 18 parameters of Rosati et al. (2017), for any weighting of a leg's cycles.

Departures: a leg with few HFPS cycles is averaged over all its cycles, so that a toe walker has
parameters at all; and the knee's windows, which the paper does not give, follow the toe-off.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from analysis.gait.series import Indices, Mask, known
from analysis.gait.walk import POINTS, Cycle, Leg
from analysis.parameters import PARAMETERS
from analysis.trial import Floats

TYPICAL = "HFPS"
LEAST_TYPICAL_SHARE = 0.2

#: In % of a cycle with the usual toe-off; they stretch with the leg's own stance.
USUAL_TOE_OFF = 62.0
LOADING_WINDOW = (5.0, 25.0)
STANCE_WINDOW = (25.0, 55.0)
SWING_WINDOW = (55.0, np.inf)


def resampled_parameters(leg: Leg, counts: Floats | Indices) -> dict[str, Floats]:
    """The parameters of B resamples, in which used cycle i occurs `counts[b, i]` times.

    Each is (B,), NaN where it cannot be measured. Counts of one give `Leg.parameters`.
    """
    weights = np.asarray(counts, dtype=np.float64)
    values = _phase_parameters(leg.used, weights)
    if "knee" in leg.curves:
        values |= _knee(leg.used, weights, leg.curves["knee"].rows)[0]
    return {name: values.get(name, np.full(len(weights), np.nan)) for name in PARAMETERS}


def of_leg(leg: Leg) -> tuple[dict[str, float | None], dict[str, float]]:
    """The leg's own parameters, and where the knee's lie in the cycle."""
    once = np.ones((1, len(leg.used)))
    values = {name: float(value[0]) for name, value in resampled_parameters(leg, once).items()}
    places = _knee(leg.used, once, leg.curves["knee"].rows)[1] if "knee" in leg.curves else {}
    return (
        {name: None if np.isnan(value) else value for name, value in values.items()},
        {name: float(place[0]) for name, place in places.items()},
    )


def mostly_atypical(cycles: Sequence[Cycle], counts: Floats) -> Mask:
    """Whether each resample has too few HFPS cycles for them to stand for the leg."""
    typed, typical = _types(cycles)
    return np.less(counts @ typical, LEAST_TYPICAL_SHARE * (counts @ typed) - 1e-9)


def averaged(cycles: Sequence[Cycle], counts: Floats, measured: Mask) -> Floats:
    """The counts of the cycles that a mean is taken over, among those where it was measured."""
    typed, typical = _types(cycles)
    available = counts * measured
    preferred = available * (typical | ~typed)
    # A force plate may have caught atypical steps only, and they are better than none.
    everything = mostly_atypical(cycles, counts) | (preferred.sum(axis=1) == 0)
    return np.where(everything[:, None], available, preferred)


def _types(cycles: Sequence[Cycle]) -> tuple[Mask, Mask]:
    types = [cycle.type for cycle in cycles]
    return (
        np.array([kind is not None for kind in types], dtype=bool),
        np.array([kind == TYPICAL for kind in types], dtype=bool),
    )


def _ratio(above: Floats, below: Floats) -> Floats:
    return above / np.where(below > 0, below, np.nan)


def _mean(cycles: Sequence[Cycle], counts: Floats, each: Sequence[float | None]) -> Floats:
    values = np.array(each, dtype=np.float64)
    weights = averaged(cycles, counts, known(values))
    return _ratio(weights @ np.nan_to_num(values), weights.sum(axis=1))


def _percent_in(cycle: Cycle, phase: str) -> float | None:
    measured = cycle.phases if phase == "S" else cycle.type
    return sum(end - start for p, start, end in cycle.phases if p == phase) if measured else None


def _phase_parameters(cycles: Sequence[Cycle], counts: Floats) -> dict[str, Floats]:
    typed, typical = _types(cycles)
    on_forefoot = np.array([(cycle.type or "").startswith("P") for cycle in cycles], dtype=bool)
    total, atypical = counts @ typed, counts @ (typed & ~typical)
    durations_s = [cycle.end_s - cycle.start_s if cycle.timed else None for cycle in cycles]
    return {
        f"{phase.lower()}_phase": _mean(cycles, counts, [_percent_in(c, phase) for c in cycles])
        for phase in TYPICAL
    } | {
        "double_support": _mean(cycles, counts, [cycle.double_support for cycle in cycles]),
        "cadence": 60 / _mean(cycles, counts, durations_s),
        "atypical_cycles": 100 * _ratio(atypical, total),
        "forefoot_cycles": 100 * _ratio(counts @ on_forefoot, np.where(atypical, atypical, total)),
    }


def _knee(
    cycles: Sequence[Cycle], counts: Floats, rows: Floats
) -> tuple[dict[str, Floats], Mapping[str, Indices]]:
    weights = averaged(cycles, counts, known(rows))
    rows = np.nan_to_num(rows)
    mean = _ratio(weights @ rows, weights.sum(axis=1, keepdims=True))
    toe_off = _mean(cycles, counts, [cycle.toe_off for cycle in cycles])
    places = _landmarks(mean, np.nan_to_num(toe_off, nan=USUAL_TOE_OFF))
    k = {name: mean[np.arange(len(mean)), place] for name, place in places.items()}
    # A normalised table may itself be a mean, so it says nothing about stride-to-stride spread.
    strides = weights * np.array([cycle.timed for cycle in cycles])
    return k | {
        "k6": np.ptp(mean, axis=1),
        "k2_minus_k1": k["k2"] - k["k1"],
        "k2_minus_k3": k["k2"] - k["k3"],
        "t_k5": np.where(np.isnan(k["k5"]), np.nan, places["k5"]),
        "sd_k1": _sd(rows.T[places["k1"]], strides),
        "sd_k5": _sd(rows.T[places["k5"]], strides),
    }, places


def _landmarks(mean: Floats, toe_off: Floats) -> dict[str, Indices]:
    stretch = toe_off[:, None] / USUAL_TOE_OFF
    percent = np.arange(POINTS)

    def peak(curve: Floats, window: tuple[float, float]) -> Indices:
        start, end = (np.round(bound * stretch) for bound in window)
        inside = (percent >= start) & (percent <= end)
        places: Indices = np.argmax(np.where(inside, curve, -np.inf), axis=1)
        return places

    return {
        "k1": np.zeros(len(mean), dtype=np.intp),
        "k2": peak(mean, LOADING_WINDOW),
        "k3": peak(-mean, STANCE_WINDOW),
        "k5": peak(mean, SWING_WINDOW),
    }


def _sd(values: Floats, weights: Floats) -> Floats:
    total = weights.sum(axis=1)
    mean = _ratio((weights * values).sum(axis=1), total)
    return np.sqrt(_ratio((weights * (values - mean[:, None]) ** 2).sum(axis=1), total - 1))
