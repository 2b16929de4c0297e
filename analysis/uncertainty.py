"""95% intervals of scores and parameters, by a seeded bootstrap over each leg's cycles.

They cover stride-to-stride variation within one session, and nothing of day-to-day variation.
Neighbouring strides are alike, so they are drawn in short runs: a circular block bootstrap.
"""

from collections.abc import Mapping, Sequence

import numpy as np
import scipy

from analysis.channels import SIDES, Side
from analysis.errors import Notice
from analysis.gait import resampled_parameters
from analysis.gait.parameters import TYPICAL, averaged
from analysis.gait.walk import Leg, Walk
from analysis.methods import gis
from analysis.parameters import PARAMETERS, SYSTEMS, System
from analysis.result import Interval, Intervals, LegIntervals
from analysis.trial import Floats

RESAMPLES = 1000
#: With fewer, the resamples are too alike to show how far the next strides could fall.
LEAST_CYCLES = 8

#: Markers, force thresholds and stored events disagree by about this much on a stance's length.
TIMING_ERROR_S = 0.025

_TIMED_BY_CONVENTION = ("markers", "force", "events")
#: What a longer stance adds to each parameter. Both feet's stances lengthen double support.
_PER_STANCE = {"p_phase": 1, "s_phase": -1, "double_support": 2}
_NOTABLE_SPAN = 0.05
_SEED = 2017
_UPPER_TAIL = 0.975
_SHARES = ("atypical_cycles", "forefoot_cycles")


def intervals(walk: Walk, normals: gis.Normals, rules: gis.Rules | None = None) -> Intervals:
    """A score has an interval only if every parameter beneath it rests on enough cycles."""
    draws = {side: _draws(walk.legs[side]) for side in SIDES}
    cycles = {side: _cycles_behind(walk.legs[side]) for side in SIDES}
    scores = gis.scores(draws, normals, rules)

    def fewest(sides: Sequence[Side], systems: Sequence[System]) -> int:
        counts = (
            count
            for side in sides
            for name, count in cycles[side].items()
            if PARAMETERS[name].system in systems
        )
        return min(counts, default=0)

    return Intervals(
        score=_interval(scores.total, fewest(SIDES, list(SYSTEMS))),
        legs={
            side: LegIntervals(
                score=_interval(scores.legs[side], fewest([side], list(SYSTEMS))),
                systems={
                    system: _interval(values, fewest([side], [system]))
                    for system, values in scores.systems[side].items()
                },
                parameters=_of_parameters(walk.legs[side], draws[side], cycles[side]),
            )
            for side in SIDES
        },
    )


def timing_notices(
    walk: Walk, normals: gis.Normals, rules: gis.Rules | None = None
) -> list[Notice]:
    """How far the score would move if every stance were timed a little shorter or longer."""
    if not any(leg.contact_source in _TIMED_BY_CONVENTION for leg in walk.legs.values()):
        return []
    shifted = {side: _retimed(leg) for side, leg in walk.legs.items()}
    totals = gis.scores(shifted, normals, rules).total
    if not np.ptp(totals) > _NOTABLE_SPAN:
        return []
    message = (
        "No sensor under the foot timed these steps, and ways of timing a stance differ by about "
        f"{1000 * TIMING_ERROR_S:.0f} ms. That alone could put the total score anywhere from "
        f"{totals.min():.2f} to {totals.max():.2f}. Compare only visits that were timed alike."
    )
    return [Notice("timing_uncertain", message)]


def _retimed(leg: Leg) -> dict[str, Floats]:
    """The leg's parameters with a shorter, the measured and a longer stance."""
    values = {k: np.full(3, value) for k, value in leg.parameters.items() if value is not None}
    if leg.contact_source in _TIMED_BY_CONVENTION and "cadence" in values:
        longer_percent = 100 * TIMING_ERROR_S * np.array([-1, 0, 1]) * values["cadence"] / 60
        for name in _PER_STANCE.keys() & values.keys():
            values[name] = np.maximum(values[name] + _PER_STANCE[name] * longer_percent, 0)
    return values


def _draws(leg: Leg) -> dict[str, Floats]:
    """Each parameter as measured, and then in every resample."""
    n = len(leg.used)
    if not n:
        return {name: np.full(1 + RESAMPLES, np.nan) for name in PARAMETERS}
    rng = np.random.default_rng([_SEED, SIDES.index(leg.side)])
    run = _run_length(n)
    picks = rng.integers(n, size=(RESAMPLES, -(-n // run), 1)) + np.arange(run)
    picks = picks.reshape(RESAMPLES, -1)[:, :n] % n + n * np.arange(RESAMPLES)[:, None]
    counts = np.bincount(picks.ravel(), minlength=RESAMPLES * n).reshape(RESAMPLES, n)
    return resampled_parameters(leg, np.vstack([np.ones(n), counts], dtype=np.float64))


def _run_length(cycles: int) -> int:
    return max(1, round(float(np.cbrt(cycles))))


def _cycles_behind(leg: Leg) -> dict[str, int]:
    """For each measured parameter. A normalised table may be a mean, so it counts as no stride."""
    used = leg.used
    timed = np.array([cycle.timed for cycle in used], dtype=bool)

    def in_mean(measured: Sequence[bool]) -> int:
        weights = averaged(used, np.ones((1, len(used))), np.array(measured, dtype=bool))[0]
        return int(weights @ timed)

    typed = [cycle.type is not None for cycle in used]
    knee = np.isfinite(leg.curves["knee"].rows[:, 0]).tolist() if "knee" in leg.curves else None
    counts = {
        **dict.fromkeys(PARAMETERS, in_mean(knee) if knee else 0),
        **dict.fromkeys(("h_phase", "f_phase", "p_phase"), in_mean(typed)),
        **dict.fromkeys(_SHARES, sum(typed)),
        "s_phase": in_mean([bool(cycle.phases) for cycle in used]),
        "double_support": in_mean([cycle.double_support is not None for cycle in used]),
        "cadence": in_mean(timed.tolist()),
    }
    return {name: count for name, count in counts.items() if leg.parameters[name] is not None}


def _of_parameters(
    leg: Leg, draws: Mapping[str, Floats], cycles: Mapping[str, int]
) -> dict[str, Interval]:
    found = {name: _interval(draws[name], cycles.get(name, 0)) for name in PARAMETERS}
    if found["atypical_cycles"]:
        # No resample of 20 typical cycles holds an atypical one, though the 21st may well be.
        types = [cycle.type for cycle in leg.used if cycle.type]
        atypical = [kind for kind in types if kind != TYPICAL]
        found["atypical_cycles"] = _wilson(len(atypical), len(types))
        found["forefoot_cycles"] = _wilson(sum(k.startswith("P") for k in atypical), len(atypical))
    return found


def _interval(draws: Floats, cycles: int) -> Interval:
    """Percentiles of the resamples, stretched where need be to hold the measured value."""
    measured, resampled = float(draws[0]), draws[1:]
    if cycles < LEAST_CYCLES or np.isnan(measured):
        return None
    # Plain percentiles are too narrow for few cycles. These tails make up for it, as Student's t.
    runs = cycles / _run_length(cycles)
    # Runs that overlap have half as many degrees of freedom again as runs that do not.
    reach = np.sqrt(runs / (runs - 1)) * scipy.special.stdtrit(1.5 * (runs - 1), _UPPER_TAIL)
    tail = float(scipy.special.ndtr(-reach))
    low, high = np.quantile(resampled[np.isfinite(resampled)], [tail, 1 - tail]).tolist()
    return [min(low, measured), max(high, measured)]


def _wilson(hits: int, trials: int) -> Interval:
    """Wilson's score interval of a share, in percent."""
    if trials < LEAST_CYCLES:
        return None
    z = float(scipy.special.ndtri(_UPPER_TAIL))
    centre = (hits + z**2 / 2) / (trials + z**2)
    reach = z * (hits * (trials - hits) / trials + z**2 / 4) ** 0.5 / (trials + z**2)
    return [100 * max(centre - reach, 0.0), 100 * min(centre + reach, 1.0)]
