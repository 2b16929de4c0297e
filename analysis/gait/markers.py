"""Steps, foot phases and heading from heel, toe and pelvis markers.

The idea comes from Zeni et al. (2008): the heel is furthest ahead of the pelvis at the strike,
and the toe furthest behind it at the off. Here "ahead" is where the feet point at that moment,
not an axis of the lab, so any path and any treadmill will do; and the strike is taken a little
after that peak, once the heel has nearly stopped over the floor.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
import scipy

from analysis.channels import SIDES, Side
from analysis.gait.series import bridged, known, low_passed, runs, sampled
from analysis.gait.timeline import Steps, Timeline
from analysis.trial import Floats, Signal, Trial

CUTOFF_HZ = 10.0
#: A foot that moves less than this against the pelvis is not stepping.
LEAST_STEP_MM = 60.0
#: A heel has landed when it falls back from the pelvis at this share of its speed in stance.
LANDED_SPEED_SHARE = 2 / 3
LONGEST_LANDING_S = 0.12
FOREFOOT_DOWN_MM = 5.0
HEEL_OFF_MM = 10.0
#: A heel that stays this far above the toe throughout a stance never reached the floor.
TOE_WALKING_DEG = 15.0


@dataclass(frozen=True, eq=False)
class Foot:
    """One foot's markers, reduced to what the steps need."""

    heel_height: Signal
    toe_height: Signal
    heel_ahead: Signal
    toe_ahead: Signal
    #: (n, 2): from heel to toe, seen from above.
    direction: Signal
    length_mm: float


def feet(trial: Trial) -> dict[Side, Foot]:
    """The feet that have both a heel and a toe marker."""
    if not trial.markers:
        return {}
    clock = next(iter(trial.markers.values()))
    paths = {
        name: sampled(low_passed(bridged(marker), CUTOFF_HZ), clock.times())
        for name, marker in trial.markers.items()
    }
    soles = {
        side: sole
        for side in SIDES
        if {f"{side}_heel", f"{side}_toe"} <= paths.keys()
        and known(sole := paths[f"{side}_toe"] - paths[f"{side}_heel"]).sum() > 0.3 * clock.rate_hz
    }
    if not soles:
        return {}
    up, sign = _vertical_axis(paths, soles)
    level = [axis for axis in range(3) if axis != up]
    forward = _trend([sole[:, level] for sole in soles.values()], clock.rate_hz)
    forward /= np.maximum(np.linalg.norm(forward, axis=1, keepdims=True), 1e-9)
    body = _body(paths, list(soles), clock)

    def ahead(name: str) -> Signal:
        return replace(clock, values=((paths[name] - body)[:, level] * forward).sum(axis=1))

    return {
        side: Foot(
            heel_height=replace(clock, values=sign * paths[f"{side}_heel"][:, up]),
            toe_height=replace(clock, values=sign * paths[f"{side}_toe"][:, up]),
            heel_ahead=ahead(f"{side}_heel"),
            toe_ahead=ahead(f"{side}_toe"),
            direction=replace(clock, values=sole[:, level]),
            length_mm=float(np.nanmedian(np.linalg.norm(sole, axis=1))),
        )
        for side, sole in soles.items()
    }


def _vertical_axis(paths: Mapping[str, Floats], soles: Mapping[Side, Floats]) -> tuple[int, int]:
    """Which axis is vertical, and -1 if it points down."""
    side, sole = next(iter(soles.items()))
    if "pelvis" in paths and known(leg := paths["pelvis"] - paths[f"{side}_heel"]).any():
        upwards = np.nanmedian(leg, axis=0)
        axis = int(np.argmax(np.abs(upwards)))
        return axis, 1 if upwards[axis] > 0 else -1
    # The foot lies across the vertical, and rocks along it.
    sole = sole[known(sole)]
    across = np.linalg.norm(sole, axis=1).mean() - np.median(np.abs(sole), axis=0)
    axis = int(np.argmax(np.abs(np.diff(sole, axis=0)).mean(axis=0) * across))
    # A heel rests near the floor for longer than it stays near its highest.
    low, usual, high = np.nanpercentile(paths[f"{side}_heel"][:, axis], [5, 50, 95])
    return axis, 1 if usual - low <= high - usual else -1


def _trend(paths: list[Floats], rate_hz: float) -> Floats:
    """The mean of the paths over about a stride, carried across their gaps."""
    total = np.nansum(paths, axis=0)
    weight = np.sum([known(path) for path in paths], axis=0, dtype=np.float64)
    total, weight = (
        scipy.ndimage.gaussian_filter1d(each, 0.4 * rate_hz, axis=0) for each in (total, weight)
    )
    trend: Floats = total / np.where(weight > 0, weight, np.nan)[:, None]
    return trend


def _body(paths: Mapping[str, Floats], sides: list[Side], clock: Signal) -> Floats:
    """The pelvis or, where it is mostly missing, the steady progress of the feet."""
    heels = np.mean([paths[f"{side}_heel"] for side in sides], axis=0)
    if "pelvis" in paths and known(paths["pelvis"]).sum() > 0.5 * known(heels).sum():
        # The pelvis moves so evenly that a much longer gap can be bridged.
        return bridged(replace(clock, values=paths["pelvis"]), 0.5).values
    return low_passed(bridged(replace(clock, values=heels), 0.5), 0.3).values


def steps(foot: Foot) -> Steps:
    behind = replace(foot.toe_ahead, values=-foot.toe_ahead.values)
    return Steps(_landed_s(foot.heel_ahead, _furthest_s(foot.heel_ahead)), _furthest_s(behind))


def _landed_s(ahead: Signal, furthest_s: Floats) -> Floats:
    """At its furthest, the heel still travels as fast as the body, so it is still in the air."""
    back = replace(ahead, values=-np.gradient(ahead.values))
    delays_s = np.linspace(0, LONGEST_LANDING_S, 61)
    in_stance = np.median(sampled(back, furthest_s[:, None] + np.linspace(0.1, 0.3, 11)), axis=1)
    landed = sampled(back, furthest_s[:, None] + delays_s) > LANDED_SPEED_SHARE * in_stance[:, None]
    found_s, seen = delays_s[landed.argmax(axis=1)], landed.any(axis=1)
    # Where the markers end too soon to tell, the foot lands as it does in its other steps.
    return furthest_s + np.where(seen, found_s, np.median(found_s[seen]) if seen.any() else 0.0)


def _furthest_s(reach: Signal) -> Floats:
    peaks: list[int] = []
    for start, stop in runs(known(reach.values)):
        part = reach.values[start:stop]
        least_mm = max(LEAST_STEP_MM, 0.2 * float(np.ptp(part)))
        # The padding lets a peak near either end stand out, but the end itself is no peak.
        padded = np.pad(part, 1, constant_values=part.min())
        distance = max(1, 0.4 * reach.rate_hz)
        found = scipy.signal.find_peaks(padded, prominence=least_mm, distance=distance)[0] - 1
        margin = 0.03 * reach.rate_hz
        peaks.extend(start + found[(found > margin) & (found < len(part) - 1 - margin)])
    return reach.start_s + np.array(peaks, dtype=np.float64) / reach.rate_hz


def phases(foot: Foot, steps: Steps) -> Timeline:
    """The steps' timeline, with each stance whose markers were seen divided into H, F and P."""
    timeline = steps.timeline()
    stances = dict(steps.stances())
    edges_s, letters = [], []
    for start_s, letter in zip(timeline.edges_s[:-1].tolist(), timeline.letters, strict=True):
        parts = _stance(foot, start_s, stances[start_s]) if start_s in stances else None
        for part, part_start_s in parts or [(letter, start_s)]:
            letters.append(part)
            edges_s.append(part_start_s)
    return Timeline.of([*edges_s, timeline.edges_s[-1]], letters)


def _stance(foot: Foot, strike_s: float, off_s: float) -> list[tuple[str, float]] | None:
    """Each phase with its start; None if a marker is missing."""
    times_s = np.linspace(strike_s, off_s, 201)
    heel, toe = sampled(foot.heel_height, times_s), sampled(foot.toe_height, times_s)
    if not np.isfinite(heel + toe).all():
        return None
    toe_flat = np.median(toe[60:120])
    # Early, because some heels rise before the middle of stance.
    heel_flat = max(np.median(heel[40:100]), heel.min())
    if heel.min() - toe_flat > foot.length_mm * np.sin(np.radians(TOE_WALKING_DEG)):
        return [("P", strike_s)]
    heel, toe = heel - heel_flat, toe - toe_flat
    heel_down = np.flatnonzero(heel[:-1] < HEEL_OFF_MM)
    heel_off = heel_down[-1] + 1
    if heel[0] - toe[0] > HEEL_OFF_MM:
        landing, flat = "P", heel_down[0]
    else:
        landing, flat = "H", min(np.argmax(toe < FOREFOOT_DOWN_MM), heel_off)
    return [(landing, strike_s), ("F", times_s[flat]), ("P", times_s[heel_off])]


def turn_deg(foot: Foot, strikes_s: Floats) -> Floats:
    """How far the foot turned from each strike to the next; NaN where it was not seen."""
    x, y = sampled(foot.direction, strikes_s).T
    turns: Floats = np.abs((np.diff(np.degrees(np.arctan2(y, x))) + 180) % 360 - 180)
    return turns
