"""95% intervals of scores and parameters, by a seeded bootstrap over each leg's cycles.

They cover stride-to-stride variation within one session, and nothing of day-to-day variation.
"""

from collections.abc import Mapping, Sequence

import numpy as np
import scipy

from analysis.channels import SIDES, Side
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


def _draws(leg: Leg) -> dict[str, Floats]:
    """Each parameter as measured, and then in every resample."""
    n = len(leg.used)
    if not n:
        return {name: np.full(1 + RESAMPLES, np.nan) for name in PARAMETERS}
    rng = np.random.default_rng([_SEED, SIDES.index(leg.side)])
    picks = rng.integers(n, size=(RESAMPLES, n)) + n * np.arange(RESAMPLES)[:, None]
    counts = np.bincount(picks.ravel(), minlength=RESAMPLES * n).reshape(RESAMPLES, n)
    return resampled_parameters(leg, np.vstack([np.ones(n), counts], dtype=np.float64))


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
    tail = float(
        scipy.special.ndtr(
            -np.sqrt(cycles / (cycles - 1)) * scipy.special.stdtrit(cycles - 1, _UPPER_TAIL)
        )
    )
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
