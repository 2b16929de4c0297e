"""Which foot each load belongs to, and which steps were measured whole.

While one foot is in the air, any load is the other's. So a load that is felt in the single support
of one foot only is that foot's, and one that is felt in both feet's is shared and of no use. This
holds for floor plates and split belts alike, and needs only rough stance times.
"""

from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise

import numpy as np

from analysis.channels import SIDES, Side, other
from analysis.gait.plates.feet import Stance, completed, stands_on
from analysis.gait.plates.loads import Load, find_loads
from analysis.gait.series import Mask
from analysis.trial import Floats, Signal, Trial

#: Parts of a stance and of a swing that lie in single support, however rough their times are.
MID_STANCE = (0.42, 0.62)
MID_SWING = (0.35, 0.7)
#: A shorter stance, as a share of the usual, was cut off by the recording and has no known middle.
SHORTEST_WHOLE_STANCE = 0.7
#: A longer pause between two stances, as a multiple of the stance, hides a step that was missed.
LONGEST_SWING = 1.3
#: Where a swing's other end is unknown, it is taken to last at most this much of the stance.
OPEN_SWING = 0.8
#: An estimated strike can be this early, and the cycle that it ends must not end in a gap.
STRIKE_ERROR_S = 0.08
#: How far a clean step's load may start or end from its stance, as a share of the stance.
TIMING_TOLERANCE = 0.25
#: A foot that is partly on the floor puts less than this share of a usual step on the plate.
LEAST_SHARE_OF_USUAL = 0.8


def assign(trial: Trial, stances: Mapping[Side, Sequence[Stance]] | None) -> Mapping[Side, Signal]:
    """Each foot's vertical force: 0 in the swings beside a clean step, and NaN where unknown.

    `stances` are (strike, off) in seconds; markers, stored strikes or the knee supply those that
    are missing. A foot without a clean step is left out: with no timing at all, both are.
    """
    plates = [plate for plate in trial.plates if len(plate.force.values) > 1]
    known = {side: completed((stances or {}).get(side, ()), trial, side) for side in SIDES}
    if not plates or not any(known.values()):
        return {}
    clock = max((plate.force for plate in plates), key=lambda force: len(force.values))
    times_s = clock.times()
    alone = {side: _single_support(known[side], known[other(side)], times_s) for side in SIDES}
    owners = {
        load: [side for side in SIDES if alone[side][load.samples].any()]
        for load in find_loads(plates, times_s, clock.rate_hz)
    }
    forces = {}
    for side in SIDES:
        perhaps_own = [load for load, feet in owners.items() if feet != [other(side)]]
        under = _loads_under(known[side], perhaps_own, alone[side], times_s)
        own = {at: loads for at, loads in under.items() if all(owners[x] == [side] for x in loads)}
        if steps := _whole_steps(trial, side, own, times_s):
            values = _with_swings(steps, known[side], perhaps_own, times_s)
            forces[side] = Signal(values, clock.rate_hz, clock.start_s, clock.unit)
    return forces


def _part(times_s: Floats, span: Stance, shares: tuple[float, float] = (0, 1)) -> slice:
    start, stop = np.searchsorted(times_s, span[0] + (span[1] - span[0]) * np.array(shares))
    return slice(int(start), int(stop))


def _usual_stance_s(stances: Sequence[Stance]) -> float:
    return float(np.median(np.diff(stances)))


def _swings(stances: Sequence[Stance]) -> list[Stance]:
    if not stances:
        return []
    longest_s = LONGEST_SWING * _usual_stance_s(stances)
    gaps = [(before[1], after[0]) for before, after in pairwise(stances)]
    return [(off, strike) for off, strike in gaps if strike - off < longest_s]


def _single_support(own: Sequence[Stance], others: Sequence[Stance], times_s: Floats) -> Mask:
    alone = np.zeros(len(times_s), dtype=np.bool_)
    usual_s = _usual_stance_s([*own, *others])
    for strike, off in own:
        if off - strike > SHORTEST_WHOLE_STANCE * usual_s:
            alone[_part(times_s, (strike, off), MID_STANCE)] = True
    for stance in others:
        alone[_part(times_s, stance)] = False
    for swing in _swings(others):
        alone[_part(times_s, swing, MID_SWING)] = True
    return alone


def _loads_under(
    stances: Sequence[Stance], loads: Sequence[Load], alone: Mask, times_s: Floats
) -> dict[Stance, list[Load]]:
    """The loads felt in each stance's single support, or begun and ended within the stance."""
    starts, stops = np.reshape([(x.samples.start, x.samples.stop) for x in loads], (-1, 2)).T
    under = {}
    for stance in stances:
        whole = _part(times_s, stance)
        single = whole.start + np.flatnonzero(alone[whole])
        if len(single):
            felt = (starts <= single[-1]) & (stops > single[0])
            loosely = _part(times_s, stance, (-0.05, 1.05))
            within = (starts >= max(loosely.start, 1)) & (stops < loosely.stop)
            if felt.any():
                under[stance] = [loads[i] for i in np.flatnonzero(felt | within).tolist()]
    return under


def _whole_steps(
    trial: Trial, side: Side, under: Mapping[Stance, Sequence[Load]], times_s: Floats
) -> dict[Stance, tuple[slice, Floats]]:
    """The samples and force of each stance that the plates bore from heel to toe."""
    steps = {}
    for stance, loads in under.items():
        samples, force = _summed(loads)
        on_plates = stands_on(trial, side, sum(stance) / 2, [x.plate.corners_mm for x in loads])
        if on_plates is not False and _fills(stance, samples, force, times_s):
            steps[stance] = samples, force
    if not steps:
        return {}
    least = LEAST_SHARE_OF_USUAL * np.median([np.nanmean(force) for _, force in steps.values()])
    return {stance: step for stance, step in steps.items() if np.nanmean(step[1]) >= least}


def _summed(loads: Sequence[Load]) -> tuple[slice, Floats]:
    start = min(load.samples.start for load in loads)
    stop = max(load.samples.stop for load in loads)
    force = np.zeros(stop - start)
    for load in loads:
        force[load.samples.start - start : load.samples.stop - start] += load.force
    return slice(start, stop), force


def _fills(stance: Stance, samples: slice, force: Floats, times_s: Floats) -> bool:
    """Whether the load lasts as long as the stance, and bears weight all through its middle."""
    expected_s = np.clip(stance, times_s[0], times_s[-1])
    error_s = np.abs(times_s[[samples.start, samples.stop - 1]] - expected_s).max()
    middle = force[len(force) // 4 : -len(force) // 4]
    timely = error_s <= TIMING_TOLERANCE * (stance[1] - stance[0])
    return bool(timely and middle.min() > np.nanmax(force) / 4)


def _with_swings(
    steps: Mapping[Stance, tuple[slice, Floats]],
    stances: Sequence[Stance],
    perhaps_own: Collection[Load],
    times_s: Floats,
) -> Floats:
    """The steps, and 0 in the swings beside them. An open swing ends at any load of this foot's."""
    values = np.full(len(times_s), np.nan)
    for strike, off in steps:
        swing_s = OPEN_SWING * (off - strike)
        values[_part(times_s, (strike - swing_s, off + swing_s))] = 0
    for load in perhaps_own:
        values[load.samples] = np.nan
    for stance in stances:
        values[_part(times_s, stance)] = 0 if stance in steps else np.nan
    offs, strikes = {off for _, off in steps}, {strike for strike, _ in steps}
    for off, strike in _swings(stances):
        if off in offs or strike in strikes:
            values[_part(times_s, (off, strike + STRIKE_ERROR_S))] = 0
    for samples, force in steps.values():
        values[samples] = force
    return values
