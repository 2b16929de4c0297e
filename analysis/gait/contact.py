"""Foot contact from switches, pressure insoles or one coded channel.

The four phases are those of Rosati et al. (2017). How a device wires and codes its switches is
seldom in the file, so every reading that fits the levels is tried against what walking must do.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from analysis.channels import SIDES, Side
from analysis.errors import Notice
from analysis.gait.series import bridged, extent, sampled
from analysis.gait.timeline import BOUNCE_S, CONTACT, UNKNOWN, Timeline
from analysis.gait.walk import ContactSource
from analysis.trial import Floats, Signal, Trial

SENSORS = ("heel", "met1", "met5", "forefoot")
#: Of a pressure sensor's range above its unloaded level.
PRESSURE_THRESHOLD = 0.1
#: Long enough to hold a swing at any walking speed, short enough to follow drift.
BASELINE_WINDOW_S = 4.0
#: A sensor with less than this share of the range of the foot's liveliest was never pressed.
SILENT_SHARE = 0.05

#: The phase at each of a coded channel's equal steps, counted from swing.
CODINGS = {2: ("SC",), 4: ("SPHF", "SPFH", "SHFP", "SHPF"), 8: ("SPPPHFFF",)}


@dataclass(frozen=True, eq=False)
class Contact:
    """One way to read a trial's contact channels."""

    source: ContactSource
    feet: Mapping[Side, Timeline]
    notices: tuple[Notice, ...] = ()


def read(trial: Trial) -> list[Contact]:
    """What the separate sensors say, then the coded channels, for the feet that have them."""
    options = (_sensor_readings(trial), _coded_readings(trial))
    return [_likeliest(readings, trial) for readings in options if readings]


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
    return np.interp(np.arange(len(signal.values)), centres[walking], windows[walking, 0])


def _sensor_readings(trial: Trial) -> list[Contact]:
    feet = {side: sensors for side in SIDES if (sensors := _sensors(trial, side))}
    live = {side: _live(sensors) for side, sensors in feet.items()}
    graded = [_is_graded(feet[side][name]) for side in feet for name in live[side]]
    if not graded:
        return []
    pressure = np.mean(graded) >= 0.5
    source: ContactSource = "insoles" if pressure else "switches"
    silent = tuple(
        _silent_notice(trial, side, name)
        for side in feet
        for name in feet[side]
        if live[side] and name not in live[side]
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
        return Contact(source, timelines, notices)

    if pressure and trial.force_source == "insoles":
        return [reading(1, silent)]
    return [reading(1, silent), reading(-1, (*silent, inverted))]


def _sensors(trial: Trial, side: Side) -> dict[str, Signal]:
    found = {name: trial.signals.get(f"{side}_{name}") for name in SENSORS}
    return {name: bridged(signal, BOUNCE_S) for name, signal in found.items() if signal}


def _live(sensors: Mapping[str, Signal]) -> list[str]:
    """The sensors that were pressed at some time, rather than flat or only noisy."""
    ranges = {
        name: 0.0 if _is_noise(signal) else float(np.ptp(extent(signal.values, 0.5)))
        for name, signal in sensors.items()
    }
    return [name for name, size in ranges.items() if size > SILENT_SHARE * max(ranges.values())]


def _is_noise(signal: Signal) -> bool:
    """Noise jumps across much of its range from one sample to the next; a foot does not."""
    jumps = np.abs(np.diff(signal.values))
    jumps = jumps[np.isfinite(jumps)]
    return not len(jumps) or bool(jumps.mean() > 0.17 * np.ptp(extent(signal.values, 0.5)))


def _is_graded(signal: Signal) -> bool:
    """Whether it passes through the middle of its range, as pressure does, or jumps over it."""
    low, high = extent(signal.values, 0.5)
    middle = np.abs(signal.values - (low + high) / 2) < 0.2 * (high - low)
    return bool(middle.mean() > 0.06)


def _pressed(signal: Signal, sign: int) -> Signal:
    """1 while the sensor is pressed, 0 while it is not."""
    load = sign * signal.values
    if _is_graded(signal):
        load = load - unloaded_level(replace(signal, values=load))
        threshold = PRESSURE_THRESHOLD * extent(load, 5)[1]
    else:
        threshold = float(np.mean(extent(load, 0.5)))
    return replace(signal, values=np.where(np.isnan(load), np.nan, load > threshold))


def _phases(pressed: Mapping[str, Signal], recorded: Mapping[str, Signal]) -> Timeline:
    clock = max(pressed.values(), key=lambda signal: signal.rate_hz)
    on = {name: _on_clock(signal, clock) for name, signal in pressed.items()}
    heel = on.pop("heel", 0.0)
    forefoot = np.max(list(on.values()), axis=0) if on else 0.0
    # With only one end of the foot, its contact is not the foot's.
    alphabet = "SPHF" if on and "heel" in recorded else "SCCC"
    return Timeline.of_codes(
        replace(clock, values=np.add(2 * heel, forefoot)), alphabet
    ).debounced()


def _on_clock(signal: Signal, clock: Signal) -> Floats:
    if len({(each.rate_hz, each.start_s, len(each.values)) for each in (signal, clock)}) == 1:
        return signal.values
    return np.round(sampled(signal, clock.times()))


def _silent_notice(trial: Trial, side: Side, name: str) -> Notice:
    meaning = {
        "heel": "It was read as walking on the toes. If the heel did touch the floor",
        "forefoot": "The foot's phases cannot be measured without it. If the forefoot bore weight",
    }.get(name, "It was left out. If that part of the foot bore weight")
    return Notice(
        "silent_foot_sensor",
        f"The {side} {name} sensor in {trial.name} was never pressed. {meaning}, "
        "check the sensor and record again.",
        serious=name in ("heel", "forefoot"),
    )


def _coded_readings(trial: Trial) -> list[Contact]:
    channels = {
        side: bridged(signal, BOUNCE_S)
        for side in SIDES
        if (signal := trial.signals.get(f"{side}_contact")) and not _is_noise(signal)
    }
    scaled = _scaled(channels)
    if not scaled:
        return []
    levels = _levels(np.concatenate([signal.values for signal in scaled.values()]))
    readings = []
    for swing in ("lowest", "highest"):
        for coding in CODINGS[levels]:
            alphabet = coding if swing == "lowest" else coding[::-1]
            feet = {side: _decoded(signal, alphabet) for side, signal in scaled.items()}
            notice = Notice(
                "contact_coding",
                f"The foot-contact channel in {trial.name} was read as {levels} levels, with swing "
                f"the {swing}. From the lowest up they are {', '.join(alphabet)} (S swing, "
                f"{'C contact' if levels == 2 else 'H heel only, F flat foot, P forefoot only'}).",
            )
            readings.append(Contact("switches", feet, (notice,)))
    return readings


def _scaled(channels: Mapping[Side, Signal]) -> dict[Side, Signal]:
    """From 0 at the lowest level to 1 at the highest."""
    ends = {side: _outer_levels(signal.values) for side, signal in channels.items()}
    ends = {side: (low, high) for side, (low, high) in ends.items() if high > low}
    if len(ends) == 2:
        lows, highs = np.array(list(ends.values())).T
        whole = highs.max() - lows.min()
        # Feet that share an end are on one scale, though a toe walker's never reaches the other.
        if min(np.ptp(lows), np.ptp(highs)) < 0.03 * whole < 0.1 * whole < np.ptp(highs - lows):
            ends = dict.fromkeys(ends, (lows.min(), highs.max()))
    return {
        side: replace(channels[side], values=(channels[side].values - low) / (high - low))
        for side, (low, high) in ends.items()
    }


def _outer_levels(values: Floats) -> tuple[float, float]:
    """The centres of the lowest and highest levels, which noise does not move."""
    low, high = extent(values, 0.5)
    near = (high - low) / 12
    if not near:
        return low, high
    lowest, highest = values[values <= low + near], values[values >= high - near]
    return float(np.median(lowest)), float(np.median(highest))


def _levels(scaled: Floats) -> int:
    inner = scaled[(scaled > 0.1) & (scaled < 0.9)]
    if len(inner) < 0.05 * np.isfinite(scaled).sum():
        return 2
    misfit = {n: np.abs(inner - np.round(inner * (n - 1)) / (n - 1)).mean() for n in (4, 8)}
    return 4 if misfit[4] <= misfit[8] else 8


def _decoded(scaled: Signal, alphabet: str) -> Timeline:
    codes = np.round(np.clip(scaled.values, 0, 1) * (len(alphabet) - 1))
    timeline = Timeline.of_codes(replace(scaled, values=codes), alphabet).debounced()
    # On its way from one level to another the signal passes those between, which are no phases.
    lasting = timeline.durations_s > 0.008
    edges_s = np.append(timeline.edges_s[:-1][lasting], timeline.edges_s[-1])
    return Timeline.of(edges_s, timeline.letters[lasting]).debounced()


def _likeliest(readings: list[Contact], trial: Trial) -> Contact:
    """Each test in turn drops the readings that are clearly worse than the best."""
    tests: list[tuple[Callable[[Contact], float], float]] = [
        (lambda reading: _share(reading, "S") > 0.03, 0.5),
        (lambda reading: _swing_flexion_deg(reading, trial), 5.0),
        (lambda reading: _share(reading, CONTACT) > 0.48, 0.5),
        (lambda reading: -_flight_share(reading), 0.03),
        (_forward_share, 0.2),
    ]
    for merit, margin in tests:
        if len(readings) > 1:
            merits = np.array([merit(reading) for reading in readings], dtype=np.float64)
            readings = [readings[i] for i in np.flatnonzero(merits >= merits.max() - margin)]
    # Upside down, H and P trade places and the order stays the same. But H is seldom the longer.
    push_off = [_share(reading, "P") - _share(reading, "H") for reading in readings]
    if max(push_off) - push_off[0] < 0.1:
        return readings[0]
    chosen = readings[int(np.argmax(push_off))]
    doubt = Notice(
        "contact_polarity_assumed",
        f"Which level means swing in {trial.name} was inferred from heel contact being shorter "
        "than push-off. In someone who walks on the heels, the phases would be wrong.",
        serious=True,
    )
    return replace(chosen, notices=(*chosen.notices, doubt))


def _share(reading: Contact, letters: str) -> float:
    return float(np.mean([timeline.share(letters) for timeline in reading.feet.values()]))


def _moments_s(timeline: Timeline) -> Floats:
    return np.linspace(timeline.edges_s[0], timeline.edges_s[-1], 5000)


def _swing_flexion_deg(reading: Contact, trial: Trial) -> float:
    """How much more the knee is bent in swing than in contact; 0 without a knee."""
    differences = []
    for side, timeline in reading.feet.items():
        if knee := trial.signals.get(f"{side}_knee"):
            times_s = _moments_s(timeline)
            flexion, letters = sampled(knee, times_s), timeline.at(times_s)
            valid = np.isfinite(flexion) & (letters != UNKNOWN)
            swing, stance = flexion[valid & (letters == "S")], flexion[valid & (letters != "S")]
            if len(swing) and len(stance):
                differences.append(swing.mean() - stance.mean())
    return float(np.mean(differences)) if differences else 0.0


def _flight_share(reading: Contact) -> float:
    """The time with both feet off the floor, of which walking has none."""
    if len(reading.feet) < 2:
        return 0.0
    times_s = _moments_s(reading.feet["left"])
    return float(np.all([foot.at(times_s) == "S" for foot in reading.feet.values()], axis=0).mean())


def _forward_share(reading: Contact) -> float:
    """The share of changes of phase that a foot rolling from heel to toe would make."""
    changes = np.concatenate(
        [np.char.add(foot.letters[:-1], foot.letters[1:]) for foot in reading.feet.values()]
    )
    return float(np.isin(changes, ["SH", "HF", "FP", "PS"]).mean()) if len(changes) else 0.0
