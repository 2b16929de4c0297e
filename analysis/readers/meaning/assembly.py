"""Readings on one clock, whose sides and rates are known, put together as a trial."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import PurePosixPath

import numpy as np

from analysis import channels
from analysis.errors import AnalysisError, Notice
from analysis.readers import conventions, labels
from analysis.readers.labels import PELVIS
from analysis.readers.meaning.angles import Angles
from analysis.readers.meaning.reading import Claim, Reading
from analysis.trial import AngleSource, Event, Floats, ForceSource, Origin, Plate, Signal, Trial

#: Peak vertical force under these can only be in body weights, and then only in N/kg.
MOST_BODY_WEIGHTS = 3.5
MOST_N_PER_KG = 35.0
#: Markers that are all this close together in their stated unit are in metres.
MOST_METRES = 40.0


@dataclass
class _Parts:
    signals: dict[str, Signal] = field(default_factory=dict)
    markers: dict[str, Signal] = field(default_factory=dict)
    plates: list[Plate] = field(default_factory=list)
    origins: list[Origin] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)

    def add(self, reading: Reading, claim: Claim, channel: str, signal: Signal) -> None:
        is_marker = claim.meaning.kind == "marker"
        target = self.markers if is_marker else self.signals
        key = f"{channel}_marker" if is_marker else channel
        if channel in target:
            first = next(origin.file for origin in self.origins if origin.channel == key)
            message = (
                f"{first} and {reading.name} both hold {channel}, so they cannot be one trial. "
                "Put them in separate trials, or ignore one of the columns."
            )
            raise AnalysisError("channel_repeated", message)
        target[channel] = signal
        self.origins.append(Origin(key, reading.name, claim.column.label))

    def add_plate(self, reading: Reading, plate: Plate) -> None:
        self.plates.append(plate)
        columns = ", ".join(plate.columns) or plate.name
        self.origins.append(Origin(f"force_plate_{len(self.plates)}", reading.name, columns))


def assemble(
    name: str | None, files: Sequence[tuple[Reading, Angles]], notices: Sequence[Notice]
) -> Trial:
    readings = [reading for reading, _ in files]
    parts = _Parts(notices=list(notices))
    for reading, angles in files:
        parts.notices += [*reading.recording.notices, *angles.notices]
        for plate in reading.recording.plates:
            parts.add_plate(reading, plate)
        for claim, channel, degrees in angles.found:
            parts.add(reading, claim, channel, _signal(reading, claim, degrees, "deg"))
        _add_other_signals(parts, reading)
        _add_markers(parts, reading)
    events = _events(readings, parts.notices)
    _check_clocks(readings, parts.notices)
    main = next((reading for reading in readings if reading.claims), readings[0])
    return Trial(
        name=name or _without_extension(main.name),
        files=tuple(reading.name for reading in readings),
        signals=parts.signals,
        markers=parts.markers,
        plates=tuple(parts.plates),
        events=events,
        normalised=main.recording.normalised,
        angle_source=_angle_source(readings),
        force_source=_force_source(readings),
        origins=tuple(parts.origins),
        notices=tuple(parts.notices),
        layouts=tuple(reading.layout for reading in readings),
    )


def _without_extension(file: str) -> str:
    """A workbook's sheet follows the extension: `lab.xlsx (Fast)`."""
    return re.sub(r"(?<=.)\.\w{1,4}(?= \(|$)", "", PurePosixPath(file).name)


def _signal(reading: Reading, claim: Claim, values: Floats, unit: str) -> Signal:
    rate_hz = claim.column.rate_hz or reading.rate_hz
    assert rate_hz, "a missing rate is asked for before a trial is assembled"
    return Signal(values, rate_hz, claim.column.start_s, unit)


def _add_other_signals(parts: _Parts, reading: Reading) -> None:
    signs = {**reading.saved.signs, **reading.told.signs}
    for claim in reading.claims:
        column, meaning = claim.column, claim.meaning
        if meaning.kind == "marker" or meaning.name in channels.ANGLES:
            continue
        sign = signs.get(column.label)
        if meaning.kind == "plate":
            parts.add_plate(reading, Plate(column.label, _force(reading, claim, sign, [])))
        elif meaning.name == "vgrf":
            parts.add(reading, claim, meaning.channel, _force(reading, claim, sign, parts.notices))
        else:
            values = -column.values if sign == -1 else column.values
            unit = "" if labels.unit_of(column) in labels.DEGREES | labels.RADIANS else column.unit
            parts.add(reading, claim, meaning.channel, _signal(reading, claim, values, unit))


def _force(reading: Reading, claim: Claim, told_sign: int | None, notices: list[Notice]) -> Signal:
    values, where = claim.column.values, f"{reading.name}: “{claim.column.label}”"
    if values.ndim == 2:
        values = max(values.T, key=conventions.magnitude)
    sign = told_sign or conventions.load_sign(values)
    if not told_sign and sign < 0:
        message = f"{where} records load as negative, so its sign was reversed."
        notices.append(Notice("sign_inferred", message))
    stated = labels.unit_of(claim.column)
    if stated == "kn":
        return _signal(reading, claim, sign * 1000 * values, "N")
    if stated not in {"", "n", "mm"} | labels.DEGREES | labels.RADIANS:
        return _signal(reading, claim, sign * values, claim.column.unit or stated)
    peak = conventions.magnitude(values)
    if claim.meaning.kind == "plate" or not 0.5 < peak <= MOST_N_PER_KG:
        return _signal(reading, claim, sign * values, "N")
    unit = "BW" if peak <= MOST_BODY_WEIGHTS else "N/kg"
    meant = "body weights" if unit == "BW" else "newtons per kilogram"
    message = f"{where} is too small for newtons, and was read as {meant}."
    notices.append(Notice("unit_inferred", message))
    return _signal(reading, claim, sign * values, unit)


def _add_markers(parts: _Parts, reading: Reading) -> None:
    claims = [
        claim
        for claim in reading.claims
        if claim.meaning.kind == "marker" and np.isfinite(claim.column.values).any()
    ]
    if not claims:
        return
    mm_per_unit = _mm_per_unit(reading, claims, parts.notices)
    pelvis = [claim for claim in claims if claim.meaning.name == PELVIS]
    for claim in claims:
        if claim not in pelvis:
            signal = _signal(reading, claim, claim.column.values * mm_per_unit, "mm")
            parts.add(reading, claim, claim.meaning.channel, signal)
    if pelvis:
        used, centre = _centre(pelvis)
        named = replace(used[0].column, label=", ".join(claim.column.label for claim in used))
        signal = _signal(reading, used[0], centre * mm_per_unit, "mm")
        parts.add(reading, replace(used[0], column=named), PELVIS, signal)


def _mm_per_unit(reading: Reading, claims: list[Claim], notices: list[Notice]) -> float:
    stated = labels.MM_PER_UNIT.get(labels.unit_of(claims[0].column))
    largest = max(conventions.magnitude(axis) for c in claims for axis in c.column.values.T)
    by_size = 1000.0 if largest < MOST_METRES else 1.0
    if stated in (None, 1.0, 1000.0) and stated != by_size:
        unit = "metres" if by_size == 1000 else "millimetres"
        message = f"{reading.name}: from their size, the markers were read as {unit}."
        notices.append(Notice("unit_inferred", message))
        return by_size
    return stated or by_size


def _centre(markers: list[Claim]) -> tuple[list[Claim], Floats]:
    """The mean of those that are seen about as often as the best: one that comes and goes would
    either make it jump or leave it full of gaps."""
    seen = [np.isfinite(claim.column.values[:, 0]).sum() for claim in markers]
    shape = markers[int(np.argmax(seen))].column.values.shape
    used = [
        claim
        for claim, count in zip(markers, seen, strict=True)
        if count >= 0.99 * max(seen) and claim.column.values.shape == shape
    ]
    return used, np.mean([claim.column.values for claim in used], axis=0)


def _events(readings: Sequence[Reading], notices: list[Notice]) -> tuple[Event, ...]:
    """An events table replaces the stored events of its legs: two sets would double each step."""
    events: list[Event] = []
    for reading in sorted(readings, key=lambda reading: bool(reading.recording.columns)):
        taken = {event.side for event in events}
        own = reading.recording.events
        events += [event for event in own if event.side not in taken]
        if any(event.side in taken for event in own):
            message = f"Events in {reading.name} were replaced by those of another file."
            notices.append(Notice("events_replaced", message))
    return tuple(sorted(set(events)))


def _check_clocks(readings: Sequence[Reading], notices: list[Notice]) -> None:
    spans = {r.name: span for r in readings if (span := _span_s(r))}
    if len(spans) > 1 and max(s[0] for s in spans.values()) > min(s[1] for s in spans.values()):
        times = "; ".join(f"{name}, {a:.1f} to {b:.1f} s" for name, (a, b) in spans.items())
        message = f"These files were read as one trial, but share no stretch of time: {times}."
        notices.append(Notice("clocks_apart", message, serious=True))


def _span_s(reading: Reading) -> tuple[float, float] | None:
    signals = [_signal(reading, claim, claim.column.values, "") for claim in reading.claims]
    signals += [plate.force for plate in reading.recording.plates]
    times = [time_s for signal in signals for time_s in (signal.start_s, signal.end_s)]
    times = times or [event.time_s for event in reading.recording.events]
    return (min(times), max(times)) if times else None


def _angle_source(readings: Sequence[Reading]) -> AngleSource | None:
    angles = [(r, c) for r in readings for c in r.claims if c.meaning.name in channels.ANGLES]
    if not angles:
        return None
    reading, claim = next(((r, c) for r, c in angles if c.meaning.name == "knee"), angles[0])
    if reading.has_goniometer:
        return "goniometer"
    modelled = reading.is_opensim or "angles" in labels.words(claim.column.label)
    if modelled or claim.column.values.ndim == 2 or reading.recording.angle_source:
        return "mocap"
    return "goniometer" if all(c.meaning.name == "knee" for _, c in angles) else "mocap"


def _force_source(readings: Sequence[Reading]) -> ForceSource | None:
    for reading in readings:
        forces = [claim for claim in reading.claims if claim.meaning.name == "vgrf"]
        if forces:
            return reading.recording.force_source or _insoles_or_plates(reading, forces)
    return "plates" if any(reading.has_plates for reading in readings) else None


def _insoles_or_plates(reading: Reading, forces: list[Claim]) -> ForceSource:
    """Insoles give heel and forefoot loads beside the total, where switches give a few levels."""
    named = any("insole" in claim.column.label.lower() for claim in forces)
    loads = any(
        claim.meaning.kind == "signal"
        and claim.meaning.name == "heel"
        and conventions.magnitude(claim.column.values) > MOST_N_PER_KG
        for claim in reading.claims
    )
    return "insoles" if named or loads else "plates"
