"""Faults of single channels. A dead sensor must never be scored as a patient who does not move."""

from dataclasses import replace
from typing import Literal

import numpy as np
import scipy

from analysis.channels import ANGLES, CONTACTS, Side, is_emg, split
from analysis.errors import Notice
from analysis.gait.emg import envelope, is_unsmoothed
from analysis.gait.quality.naming import located
from analysis.gait.series import Mask, extent, without_gaps
from analysis.trial import Floats, Signal, Trial

Fault = Literal["empty", "flat", "noise", "loaded"]

FAULTS: dict[Fault, str] = {
    "empty": "holds no values",
    "flat": "is flat",
    "noise": "holds only noise",
    "loaded": "is never unloaded",
}

#: Noise averages out within a block this long; movement does not.
BLOCK_S = 0.08
FEWEST_BLOCKS = 12
EXCERPT_S = 20.0
#: The least share of a moving signal's variance that survives averaging in blocks.
LEAST_SLOW_SHARE = 0.4
#: A working muscle's bursts are at least this many times its quiet level.
LEAST_BURST_RATIO = 1.5
#: The same for a channel that otherwise looks like hiss or mains hum, which crackle and drift.
LEAST_BURST_RATIO_IN_NOISE = 4.0
#: Surface EMG has most of its power in the first band and little in the second; hiss is level.
MUSCLE_BAND_HZ, HISS_BAND_HZ = (30, 180), (300, 450)
LEAST_HISS_RATIO = 0.35
LEAST_HUM_SHARE = 0.5
#: A burst outlasts a block, so neighbouring blocks correlate; it takes this many to be sure.
LEAST_PERSISTENCE, BLOCKS_FOR_PERSISTENCE = 0.3, 100
#: A sensor under a walking foot spends at least this share of the time unloaded.
LEAST_UNLOADED_SHARE = 0.25
LONGEST_SWING_SHARE = 0.45
#: The share of samples that must lie exactly at a limit.
LEAST_CLIPPED_SHARE = 0.003


def screen(trial: Trial) -> Trial:
    """The trial without its flat and noise-only channels, and with a notice for each fault."""
    faults = {
        name: _fault(name, signal, trial.normalised) for name, signal in trial.signals.items()
    }
    kept = {name: signal for name, signal in trial.signals.items() if faults[name] is None}
    notices = []
    for channel, signal in trial.signals.items():
        if (parts := split(channel)) is None:
            continue
        side, name = parts
        where, fault = located(trial, side, name), faults[channel]
        if fault and name == "heel" and (rest := _unpressed(side, signal, kept)):
            kept[channel] = rest
            notices.append(_never_pressed(where))
        elif fault:
            notices.append(_left_out(where, fault))
        elif name not in CONTACTS and _is_clipped(name, signal.values):
            notices.append(_clipped(where))
    if set(faults.values()) - {"empty"} and not (kept or trial.markers):
        notices.append(_motionless(trial))
    return replace(trial, signals=kept, notices=(*trial.notices, *notices))


def _fault(channel: str, signal: Signal, normalised: bool) -> Fault | None:
    known = without_gaps(signal.values)
    if not len(known):
        return "empty"
    if np.ptp(known) <= 1e-9 * np.abs(known[0]):
        return "flat"
    if normalised:
        return None
    name = channel.partition("_")[2]
    is_noise = _never_bursts if is_emg(name) else _never_moves
    if all(is_noise(part) for part in _middle_then_whole(signal)):
        return "noise"
    return "loaded" if name in CONTACTS and _only_sways(known) else None


def _middle_then_whole(signal: Signal) -> list[Signal]:
    """Most channels prove sound in an excerpt, which spares filtering all of a long one."""
    spare = (len(signal.values) - round(EXCERPT_S * signal.rate_hz)) // 2
    if spare <= 0 or not np.isfinite(middle := signal.values[spare:-spare]).all():
        return [signal]
    return [replace(signal, values=middle), signal]


def _only_sways(values: Floats) -> bool:
    """Whether it wanders about a high level, as in standing, and rests at neither end."""
    low, high = extent(values, 1)
    near = 0.1 * (high - low)
    resting = max(np.mean(values <= low + near), np.mean(values >= high - near))
    return bool(low > high / 2 and resting < LEAST_UNLOADED_SHARE)


def _blocks(signal: Signal) -> Floats:
    """The samples in rows of `BLOCK_S`, without the rows that have a gap."""
    size = max(4, round(BLOCK_S * signal.rate_hz))
    rows = signal.values[: len(signal.values) // size * size].reshape(-1, size)
    return np.asarray(rows[np.isfinite(rows).all(axis=1)])


def _never_moves(signal: Signal) -> bool:
    rows = _blocks(signal)
    if len(rows) < FEWEST_BLOCKS:
        return False
    # Trimming sees movement behind a few wild samples, but hides a heel that seldom lands.
    trimmed = np.clip(rows, *np.percentile(rows[:, 0], [2, 98]))
    return all(x.mean(axis=1).var() <= LEAST_SLOW_SHARE * x.var() for x in (rows, trimmed))


def _never_bursts(signal: Signal) -> bool:
    levels = _blocks(envelope(signal)).mean(axis=1)
    if len(levels) < FEWEST_BLOCKS:
        return False
    quiet, burst = np.percentile(levels, [10, 97])
    if burst > LEAST_BURST_RATIO_IN_NOISE * quiet:
        return False
    return bool(burst <= LEAST_BURST_RATIO * quiet) or _flickers(levels) or _hisses_or_hums(signal)


def _flickers(levels: Floats) -> bool:
    if len(levels) < BLOCKS_FOR_PERSISTENCE:
        return False
    return bool(np.corrcoef(levels[:-1], levels[1:])[0, 1] < LEAST_PERSISTENCE)


def _hisses_or_hums(signal: Signal) -> bool:
    known = without_gaps(signal.values)
    if signal.rate_hz < 2 * HISS_BAND_HZ[1] or not is_unsmoothed(signal):
        return False
    hz, power = scipy.signal.welch(known, signal.rate_hz, nperseg=int(signal.rate_hz / 2))

    def within(low_hz: float, high_hz: float) -> Mask:
        return (hz >= low_hz) & (hz <= high_hz)

    band = within(MUSCLE_BAND_HZ[0], HISS_BAND_HZ[1])
    hum = max(power[band & ((hz + 3) % mains_hz <= 6)].sum() for mains_hz in (50, 60))
    hiss, muscle = (power[within(*ends)].mean() for ends in (HISS_BAND_HZ, MUSCLE_BAND_HZ))
    return bool(hiss > LEAST_HISS_RATIO * muscle or hum > LEAST_HUM_SHARE * power[band].sum())


def _unpressed(side: Side, heel: Signal, working: dict[str, Signal]) -> Signal | None:
    """A still heel sensor without its noise, if it rests while the same foot's forefoot works."""
    names = (f"{side}_{part}" for part in ("forefoot", "met1", "met5"))
    forefoot = next((working[name].values for name in names if name in working), None)
    if forefoot is None or not np.isfinite(heel.values).any():
        return None
    middle = np.nanpercentile(forefoot, [5, 95]).mean()
    # High means pressed, unless the forefoot is high for so short a time that it must be swing.
    if np.nanmedian(heel.values) > middle and np.mean(forefoot > middle) > LONGEST_SWING_SHARE:
        return None
    return replace(heel, values=np.where(np.isnan(heel.values), np.nan, 0.0))


def _is_clipped(name: str, values: Floats) -> bool:
    """Force and rectified EMG rest on their lowest value, so only their highest can tell."""
    known = without_gaps(values)
    two_sided = name in ANGLES or (is_emg(name) and known.min() < -known.max() / 4)
    return _piles_up_at_top(known) or (two_sided and _piles_up_at_top(-known))


def _piles_up_at_top(values: Floats) -> bool:
    top = values.max()
    at_top = values == top
    count = np.count_nonzero(at_top)
    if count < max(8, LEAST_CLIPPED_SHARE * len(values)):
        return False
    # Rounded values repeat at any peak, but then the levels just beneath are as crowded.
    rest = values[~at_top]
    beneath = np.count_nonzero(rest >= min(rest.max(), top - 0.02 * np.ptp(values)))
    visits = np.count_nonzero(at_top[1:] & ~at_top[:-1])
    return bool(count > 2 * beneath and visits >= 2)


def _left_out(where: str, fault: Fault) -> Notice:
    return Notice(
        f"{fault}_channel",
        f"The {where} {FAULTS[fault]}, so it was left out. Check the sensor and its lead.",
    )


def _motionless(trial: Trial) -> Notice:
    return Notice(
        "no_movement",
        f"No channel of {', '.join(trial.files)} shows movement. It looks like a standing trial, "
        "or the sensors did not respond.",
        serious=True,
    )


def _never_pressed(where: str) -> Notice:
    return Notice(
        "heel_never_pressed",
        f"The {where} is never pressed, so this foot is scored as walking on its toes. "
        "If the heel did touch the ground, the sensor is faulty: mend it and record again.",
        serious=True,
    )


def _clipped(where: str) -> Notice:
    return Notice(
        "clipped_channel",
        f"The {where} is cut off at a limit, so its peaks read too small. "
        "Lower the gain or widen the range, and record again.",
        serious=True,
    )
