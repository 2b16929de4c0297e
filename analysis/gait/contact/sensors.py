"""Foot contact from separate heel and forefoot switches or pressure sensors."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from analysis.channels import SIDES, Side, label
from analysis.errors import Notice
from analysis.gait.contact.reading import Contact
from analysis.gait.series import bridged, extent, sampled
from analysis.gait.timeline import BOUNCE_S, Timeline
from analysis.gait.walk import ContactSource
from analysis.trial import Floats, Signal, Trial

SENSORS = ("heel", "met1", "met5", "forefoot")
#: Of a pressure sensor's range above its unloaded level.
PRESSURE_THRESHOLD = 0.1
#: Long enough to hold a swing at any walking speed, short enough to follow drift.
BASELINE_WINDOW_S = 4.0
#: A sensor with less than this share of the range of the foot's liveliest was never pressed.
SILENT_SHARE = 0.05


@dataclass(frozen=True, eq=False)
class _Sensor:
    signal: Signal
    #: Its levels, without a few wild samples.
    low: float
    high: float
    #: Whether it passes through the middle of its range, as pressure does, or jumps over it.
    graded: bool

    @classmethod
    def of(cls, signal: Signal) -> "_Sensor":
        low, high = extent(signal.values, 0.5)
        margin = 0.3 * (high - low)
        middle = (signal.values > low + margin) & (signal.values < high - margin)
        return cls(signal, low, high, bool(np.count_nonzero(middle) > 0.06 * len(middle)))


def unloaded_level(signal: Signal) -> Floats:
    """A pressure signal's level in swing, sample by sample, following its drift."""
    low, high = extent(signal.values, 5)
    count = max(1, int(len(signal.values) / signal.rate_hz / BASELINE_WINDOW_S))
    windows = np.array([extent(part, 5) for part in np.array_split(signal.values, count)])
    ranges = windows[:, 1] - windows[:, 0]
    # A standing foot is never unloaded, so its windows say nothing about the level.
    walking = (ranges > 0.5 * np.percentile(ranges, 90)) & (windows[:, 0] < (low + high) / 2)
    if not walking.any():
        return np.full(len(signal.values), low)
    centres = (np.arange(count) + 0.5) * len(signal.values) / count
    levels: Floats = np.interp(np.arange(len(signal.values)), centres[walking], windows[walking, 0])
    return levels


def readings(trial: Trial) -> list[Contact]:
    """As high when pressed and, unless they are known to be forces, as low when pressed."""
    feet = {side: sensors for side in SIDES if (sensors := _sensors(trial, side))}
    live = {side: _live(sensors) for side, sensors in feet.items()}
    graded = [feet[side][name].graded for side in feet for name in live[side]]
    if not graded:
        return []
    pressure = np.mean(graded) >= 0.5
    source: ContactSource = "insoles" if pressure else "switches"
    silent = tuple(
        _barely_pressed(trial, side, name)
        for side, sensors in feet.items()
        for name, sensor in sensors.items()
        # The screening has already reported those that are quite flat.
        if name not in live[side] and np.ptp(extent(sensor.signal.values, 0))
    )
    inverted = Notice(
        "contact_active_low",
        f"The foot sensors in {trial.name} were read as low when pressed and high in swing.",
    )

    def reading(sign: int, notices: tuple[Notice, ...]) -> Contact:
        timelines = {
            side: _phases({name: _pressed(feet[side][name], sign) for name in names}, feet[side])
            for side, names in live.items()
            if names
        }
        whole_foot = any("C" not in timeline.letters for timeline in timelines.values())
        return Contact(source, timelines, notices, whole_foot)

    if pressure and trial.force_source == "insoles":
        return [reading(1, silent)]
    return [reading(1, silent), reading(-1, (*silent, inverted))]


def _sensors(trial: Trial, side: Side) -> dict[str, _Sensor]:
    found = {name: trial.signals.get(f"{side}_{name}") for name in SENSORS}
    return {name: _Sensor.of(bridged(each, BOUNCE_S)) for name, each in found.items() if each}


def _live(sensors: Mapping[str, _Sensor]) -> list[str]:
    """The sensors that were pressed at some time, rather than merely shaken."""
    ranges = {name: sensor.high - sensor.low for name, sensor in sensors.items()}
    least = SILENT_SHARE * max(ranges.values())
    # A switch is a switch, whether it closes to 1 or to 255.
    if min(ranges.values()) <= least and all(map(_has_two_levels, sensors.values())):
        least = 0.0
    return [name for name, size in ranges.items() if size > least]


def _has_two_levels(sensor: _Sensor) -> bool:
    values = sensor.signal.values
    between = np.count_nonzero((values > sensor.low) & (values < sensor.high))
    return bool(between <= 0.01 * len(values))


def _pressed(sensor: _Sensor, sign: int) -> Signal:
    """1 while the sensor is pressed, 0 while it is not."""
    signal = sensor.signal
    load = sign * signal.values
    if sensor.graded:
        load = load - unloaded_level(replace(signal, values=load))
        threshold = PRESSURE_THRESHOLD * extent(load, 5)[1]
    else:
        threshold = sign * (sensor.low + sensor.high) / 2
    return replace(signal, values=np.where(np.isnan(load), np.nan, load > threshold))


def _phases(pressed: Mapping[str, Signal], recorded: Collection[str]) -> Timeline:
    clock = max(pressed.values(), key=lambda signal: signal.rate_hz)
    on = {name: _on_clock(signal, clock) for name, signal in pressed.items()}
    heel = on.pop("heel", 0.0)
    forefoot = reduce(np.maximum, on.values()) if on else 0.0
    # With only one end of the foot, its contact is not the foot's.
    alphabet = "SPHF" if on and "heel" in recorded else "SCCC"
    return Timeline.of_codes(
        replace(clock, values=np.add(2 * heel, forefoot)), alphabet
    ).debounced()


def _on_clock(signal: Signal, clock: Signal) -> Floats:
    if len({(each.rate_hz, each.start_s, len(each.values)) for each in (signal, clock)}) == 1:
        return signal.values
    return np.round(sampled(signal, clock.times()))


def _barely_pressed(trial: Trial, side: Side, name: str) -> Notice:
    return Notice(
        "sensor_barely_pressed",
        f"The {side} {label(name).lower()} sensor in {trial.name} hardly responds, so that part of "
        "the foot is read as never touching the floor. If it did, check the sensor.",
        serious=True,
    )
