"""Signs of a mix-up that show only once the cycles are known."""

from collections.abc import Iterator, Sequence

import numpy as np

from analysis.channels import ANGLES, Side, is_emg, other, split
from analysis.errors import Notice
from analysis.gait.quality.naming import located, named
from analysis.gait.walk import Curves, Leg, Walk
from analysis.trial import Signal, Trial

ENOUGH_CYCLES = 10

#: Where a signal is high even in impaired gait, in % of the cycle. The other leg's is low there.
HIGH_BETWEEN = {
    "knee": (62, 92),
    "hip": (80, 100),
    "vgrf": (12, 42),
    "emg_soleus": (20, 48),
    "emg_gastrocnemius_lateralis": (20, 48),
    "emg_gastrocnemius_medialis": (20, 48),
}
#: By how much of its range it must be higher half a cycle away.
OUT_OF_STEP_SHARE = 0.35

#: Wide enough for severe deformity: beyond them, suspect the zero, the sign or the unit.
PLAUSIBLE_DEG = {
    "pelvis_tilt": (-35, 50),
    "pelvis_obliquity": (-35, 35),
    "pelvis_rotation": (-60, 60),
    "hip": (-50, 100),
    "hip_adduction": (-40, 40),
    "hip_rotation": (-70, 70),
    "knee": (-35, 125),
    "ankle": (-70, 55),
    "foot_progression": (-80, 80),
}
#: This much further, no joint can go, and the angle is not scored.
IMPOSSIBLE_MARGIN_DEG = 20
#: Walking in radians stays under this; a hip, knee or ankle in degrees never does.
LARGEST_RADIANS = 2.2
PLAUSIBLE_PEAK_N = (60, 3500)
PLAUSIBLE_CADENCE = (15, 90)
#: Really slow walkers stand for longer; a slowed clock leaves the swing its usual share.
SLOW_CADENCE = 32
USUAL_SWING_PERCENT = 37
#: The least share of an envelope's variance that must repeat from cycle to cycle.
LEAST_REPEATING_SHARE = 0.1


def check(trials: Sequence[Trial], walk: Walk) -> list[Notice]:
    """Warnings about swapped or copied channels, units, the rate, and too little data."""
    legs = [leg for leg in walk.legs.values() if leg.used]
    notices = [notice for trial in trials for notice in _copied_sides(trial)]
    tests = (_swapped_switches, _out_of_step, _angle_ranges, _force_range, _unrelated_emg)
    for leg in legs:
        for test in (*tests, _dropouts):
            notices.extend(test(leg))
    return [*notices, *_odd_cadence(legs), *_few_cycles(legs)]


def impossible_angles(leg: Leg) -> list[str]:
    return [
        name
        for name, (least, most) in PLAUSIBLE_DEG.items()
        if (curves := leg.curves.get(name))
        and max(least - curves.mean.min(), curves.mean.max() - most) > IMPOSSIBLE_MARGIN_DEG
    ]


def _copied_sides(trial: Trial) -> Iterator[Notice]:
    for channel, signal in trial.signals.items():
        side, name = split(channel) or ("right", "")
        twin = trial.signals.get(f"{other(side)}_{name}")
        # There is one pelvis, so its two sides may well be the same.
        if side == "left" and not name.startswith("pelvis") and twin and _same(signal, twin):
            yield Notice(
                "sides_identical",
                f"The {located(trial, 'left', name)} is identical to the right one, so one leg "
                "is probably a copy of the other. Check the export and the channel names.",
                serious=True,
            )


def _same(one: Signal, another: Signal) -> bool:
    # Two real legs differ in a sample of their values already.
    equal = all(
        np.array_equal(one.values[::step], another.values[::step], equal_nan=True)
        for step in (1000, 1)
    )
    return equal and bool(np.nanmax(one.values) > np.nanmin(one.values))


def _swapped_switches(leg: Leg) -> Iterator[Notice]:
    """A toe walker lands on the forefoot too, but hardly anybody leaves from the heel."""
    types = [cycle.type for cycle in leg.cycles if cycle.type]
    reversed_count = sum(kind.endswith("HS") for kind in types)
    if reversed_count > len(types) / 2:
        yield Notice(
            "heel_forefoot_swapped",
            f"In {reversed_count} of {len(types)} cycles the {leg.side} foot leaves the floor "
            "from the heel, so its heel and forefoot channels seem to be swapped. Unless the "
            "patient walks on the heels, check which sensor is which.",
            serious=True,
        )


def _out_of_step(leg: Leg) -> Iterator[Notice]:
    names = [
        named(leg.side, name)
        for name, window in HIGH_BETWEEN.items()
        if name in leg.curves and _is_half_a_cycle_off(leg.curves[name], *window)
    ]
    if names:
        yield Notice(
            "sides_swapped",
            f"The {' and '.join(names)} {'is' if len(names) == 1 else 'are'} half a cycle out of "
            f"step with the {leg.side} foot's contact, so left and right seem to be swapped in one "
            "of them. Check the channels' sides and signs, and that the files share one clock.",
            serious=True,
        )


def _is_half_a_cycle_off(curves: Curves, start: int, stop: int) -> bool:
    mean = curves.mean[:-1]
    excess = np.roll(mean, 50)[start:stop].mean() - mean[start:stop].mean()
    return bool(excess > OUT_OF_STEP_SHARE * np.ptp(mean))


def _angle_ranges(leg: Leg) -> Iterator[Notice]:
    for name in (name for name in ANGLES if name in leg.curves):
        low, high = leg.curves[name].mean.min(), leg.curves[name].mean.max()
        least, most = PLAUSIBLE_DEG[name]
        if name in ("hip", "knee", "ankle") and max(-low, high) < LARGEST_RADIANS:
            cause = "which looks like radians or volts. Export it in degrees"
        elif name in impossible_angles(leg):
            cause = "which no joint does, so it was left out. Check its zero, sign and unit"
        elif low < least or high > most:
            cause = "which is not plausible in walking. Check its zero, sign and unit"
        else:
            continue
        message = f"The {named(leg.side, name)} runs from {low:.1f}° to {high:.1f}°, {cause}."
        yield Notice("implausible_angle", message, serious=True)


def _force_range(leg: Leg) -> Iterator[Notice]:
    force = leg.curves.get("vgrf")
    least, most = PLAUSIBLE_PEAK_N
    if force and force.unit == "N" and not least <= force.mean.max() <= most:
        cause = "per kilogram or in body weights" if force.mean.max() < least else "uncalibrated"
        yield Notice(
            "implausible_force",
            f"The {named(leg.side, 'vgrf')} peaks at {force.mean.max():.1f} N, so it is probably "
            f"{cause}. Do not read its values as newtons; scores use only its shape and timing.",
        )


def _dropouts(leg: Leg) -> Iterator[Notice]:
    faulty = [
        f"the {named(leg.side, name)} ({curves.dropouts} of {len(leg.used)})"
        for name, curves in leg.curves.items()
        if curves.dropouts
    ]
    if faulty:
        yield Notice(
            "signal_drops_out",
            "Cycles in which a signal sticks at one value or leaps were left out of its curve: "
            f"{', '.join(faulty)}. Check the sensor and its lead.",
        )


def _unrelated_emg(leg: Leg) -> Iterator[Notice]:
    for name, curves in leg.curves.items():
        if is_emg(name) and _repeating_share(curves) < LEAST_REPEATING_SHARE:
            yield Notice(
                "emg_not_modulated",
                f"The {named(leg.side, name)} does not rise and fall with the gait cycle, so its "
                "similarity may describe noise. Check the electrodes, and that the EMG shares the "
                "other signals' clock. A muscle that is always or never active looks the same.",
                serious=True,
            )


def _repeating_share(curves: Curves) -> float:
    """The intraclass correlation between cycles; 1 where they are too few to tell."""
    rows = curves.rows[np.isfinite(curves.rows).all(axis=1)]
    if len(rows) < 4:
        return 1.0
    # Each cycle counts alike, so that one loud artefact does not drown the pattern of the rest.
    rows = rows - rows.mean(axis=1, keepdims=True)
    rows /= np.maximum(rows.std(axis=1, keepdims=True), np.finfo(float).tiny)
    return float((len(rows) * rows.mean(axis=0).var() - 1) / (len(rows) - 1))


def _mean_of(legs: Sequence[Leg], parameter: str) -> float | None:
    values = [value for leg in legs if (value := leg.parameters[parameter]) is not None]
    return sum(values) / len(values) if values else None


def _odd_cadence(legs: Sequence[Leg]) -> Iterator[Notice]:
    cadence, swing = _mean_of(legs, "cadence"), _mean_of(legs, "s_phase")
    if cadence is None:
        return
    least, most = PLAUSIBLE_CADENCE
    slowed = cadence < SLOW_CADENCE and swing is not None and swing > USUAL_SWING_PERCENT
    if slowed or not least <= cadence <= most:
        yield Notice(
            "implausible_cadence",
            f"A cadence of {cadence:.0f} cycles/min ({2 * cadence:.0f} steps/min) is unlikely for "
            "this walk. Check the sampling rate and the unit of the time column.",
            serious=True,
        )


def _few_cycles(legs: Sequence[Leg]) -> Iterator[Notice]:
    few: dict[Side, int] = {
        leg.side: len(leg.used) for leg in legs if len(leg.used) < ENOUGH_CYCLES
    }
    if few:
        counts = " and ".join(f"{count} on the {side}" for side, count in few.items())
        yield Notice(
            "few_cycles",
            f"Few gait cycles could be used: {counts}. With under {ENOUGH_CYCLES} a leg, one odd "
            "stride can move the score. Add more trials to the session if you can.",
        )
