"""C3D: markers, model outputs, analog channels, force plates and events.

The `c3d` library parses the parameters. Frames are decoded here in one step, after checking that
the file holds all that it declares: the library's own loop returns half a file without raising.
"""

import re
from collections import Counter
from dataclasses import dataclass, replace
from typing import BinaryIO

import numpy as np
from numpy.typing import NDArray

from analysis.errors import AnalysisError
from analysis.readers import limits, refusals
from analysis.readers.formats.c3d_events import read_events
from analysis.readers.formats.c3d_parameters import BLOCK, Damaged, Parameters
from analysis.readers.formats.c3d_plates import read_plates
from analysis.readers.labels import MM_PER_UNIT
from analysis.readers.recording import Column, Recording, Source
from analysis.readers.tables.headings import unique
from analysis.trial import Floats

KEY = 0x50
WORD_MAX = 65535
#: Two subjects that share this many labels are two people, not a person and a walking aid.
SHARED_LABELS = 4
#: The lists in the POINT group that name model outputs, with their unit's parameter and default.
OUTPUTS = {
    "ANGLES": ("ANGLE_UNITS", "deg"),
    "FORCES": ("FORCE_UNITS", "N"),
    "MOMENTS": ("MOMENT_UNITS", "Nmm"),
    "POWERS": ("POWER_UNITS", "W"),
}


@dataclass(frozen=True)
class Frames:
    """How the data section is laid out."""

    count: int
    points: int
    analogs: int
    samples_per_frame: int
    rate_hz: float
    start_s: float
    #: Negative where the data are floats.
    scale: float

    @property
    def words(self) -> int:
        return 4 * self.points + self.analogs * self.samples_per_frame

    @property
    def size_bytes(self) -> int:
        return self.count * self.words * (4 if self.scale < 0 else 2)


def sniff(head: bytes) -> bool:
    """The parameters' block number, then 0x50. That is also a P, so text has to be ruled out."""
    return (
        len(head) > 2
        and head[1] == KEY
        and (0 < head[0] < 9 or (0 < head[0] < 32 and 0 in head[2:24]))
    )


def read(source: Source) -> Recording:
    try:
        with source.path.open("rb") as handle, np.errstate(all="ignore"):
            return _read(handle, source)
    except Damaged as cause:
        raise refusals.damaged(source.name, str(cause)) from None


def _read(handle: BinaryIO, source: Source) -> Recording:
    parameters = Parameters(handle)
    start = (int(parameters.header.data_block) - 1) * BLOCK
    frames = _layout(parameters)
    _check_size(source, frames, start)
    _check_extent(parameters, frames, start, source.path.stat().st_size)
    handle.seek(start)
    raw = handle.read(frames.size_bytes)
    _check_rest(parameters, frames, handle.read(BLOCK))
    data = parameters.floats(raw) if frames.scale < 0 else parameters.integers(raw)
    data = data.reshape(frames.count, frames.words)

    stored = parameters.texts("POINT:LABELS", frames.points)[: frames.points]
    prefix = _subject_prefix(parameters, stored, source.name)
    unit = parameters.texts("POINT:UNITS", 1)[0]
    points = _points(parameters, frames, data[:, : 4 * frames.points], stored, prefix)
    analogs = _analogs(parameters, frames, data[:, 4 * frames.points :], prefix)
    mm_per_unit = MM_PER_UNIT.get(unit.lower(), 1.0)
    plates, taken, notices = read_plates(parameters, analogs, mm_per_unit, source.name)
    columns = [*points, *(column for i, column in enumerate(analogs) if i not in taken)]
    labels = unique(column.label for column in columns)
    return Recording(
        name=source.name,
        format="c3d",
        columns=tuple(replace(c, label=label) for c, label in zip(columns, labels, strict=True)),
        events=read_events(parameters),
        plates=tuple(plates),
        force_source="plates" if plates else None,
        notices=tuple(notices),
    )


def _layout(parameters: Parameters) -> Frames:
    """The header and the parameters each describe the frames, and have to agree."""
    header = parameters.header
    points, per_frame = int(header.point_count), int(header.analog_per_frame)
    analogs = int(parameters.number("ANALOG:USED") or 0) if header.analog_count else 0
    rate_hz, scale = float(header.frame_rate), float(header.scale_factor)
    if not (1 <= rate_hz <= 1e5 and np.isfinite(scale) and (scale or not points)):
        raise Damaged("its frame rate or scale is impossible")
    repeated = {"POINT:USED": points, "POINT:RATE": rate_hz}
    # With floats, only the scale's sign has a meaning.
    if scale > 0 or (parameters.number("POINT:SCALE") or 0) > 0:
        repeated["POINT:SCALE"] = scale
    if analogs:
        repeated["ANALOG:RATE"] = rate_hz * per_frame
    for name, value in repeated.items():
        stored = parameters.numbers(name, unsigned=True)[:1]
        if stored.any() and not np.isclose(stored[0], value, rtol=1e-3, atol=0):
            raise Damaged(f"its header contradicts {name}")
    if analogs * per_frame != header.analog_count or header.data_block <= header.parameter_block:
        raise Damaged("its header contradicts its parameters")
    first, count = _frame_range(parameters)
    frames = Frames(count, points, analogs, per_frame, rate_hz, (first - 1) / rate_hz, scale)
    if count < 1 or not frames.words:
        raise Damaged("it holds no frames")
    return frames


def _check_size(source: Source, frames: Frames, start: int) -> None:
    available_bytes = max(source.path.stat().st_size - start, 0)
    if frames.size_bytes > available_bytes:
        held = available_bytes * frames.count // frames.size_bytes
        raise refusals.cut_off(source.name, f"it holds only {held} of its {frames.count} frames")
    limits.check_channels(source.name, frames.points + frames.analogs)
    limits.check_duration(source.name, frames.count / frames.rate_hz)
    limits.check_values(source.name, frames.count * frames.words)


def _frame_range(parameters: Parameters) -> tuple[int, int]:
    """The first frame's number and the count. The header's 16 bits overflow in long captures."""
    first, last = int(parameters.header.first_frame), int(parameters.header.last_frame)
    fields = [
        parameters.numbers(f"TRIAL:ACTUAL_{end}_FIELD", unsigned=True) for end in ("START", "END")
    ]
    if all(len(field) == 2 and np.isfinite(field).all() for field in fields):
        start, end = (int(low + high * (WORD_MAX + 1)) for low, high in fields)
        if end > WORD_MAX and last in (WORD_MAX, end & WORD_MAX):
            return start, end - start + 1
    count = last - first + 1
    stated = int(parameters.number("POINT:LONG_FRAMES") or parameters.number("POINT:FRAMES") or 0)
    if stated > count and (last == WORD_MAX or (stated - count) % (WORD_MAX + 1) == 0):
        return max(first, 1), stated
    # A writer that counts from 0 may give the count as the last frame's number.
    return max(first, 1), stated if first == 0 and stated == last else count


def _check_extent(parameters: Parameters, frames: Frames, start: int, file_bytes: int) -> None:
    """Editors leave these two stale. The header is believed if its frames end with the file."""

    def ends_the_file(count: int) -> bool:
        end = start + count * frames.size_bytes // frames.count
        return file_bytes in (end, -(-end // BLOCK) * BLOCK)

    if ends_the_file(frames.count):
        return
    if (stated := int(parameters.number("POINT:FRAMES") or 0)) and ends_the_file(stated):
        raise Damaged("its header contradicts POINT:FRAMES")
    expected = {
        "POINT:FRAMES": (frames.count, frames.count & WORD_MAX, parameters.header.last_frame),
        "POINT:DATA_START": (parameters.header.data_block,),
    }
    for name, values in expected.items():
        if parameters.number(name) not in (None, 0, *values):
            raise Damaged(f"its header contradicts {name}")


def _check_rest(parameters: Parameters, frames: Frames, rest: bytes) -> None:
    """A frame that the header lost can hide in the last block's padding, which should be zeros."""
    lost = int(parameters.number("POINT:FRAMES") or 0) - frames.count
    if lost > 0 and 0 < len(rest.rstrip(b"\0")) <= lost * frames.size_bytes // frames.count < BLOCK:
        raise Damaged("its header contradicts POINT:FRAMES")


def _subject_prefix(parameters: Parameters, labels: list[str], name: str) -> re.Pattern[str]:
    """What precedes a label to say whose it is. That is often the patient's name."""
    owned = Counter(label.rpartition(":")[2] for label in set(labels) if ":" in label)
    if sum(count > 1 for count in owned.values()) >= SHARED_LABELS:
        message = f"{name} holds the markers of several people. Export it with the patient alone."
        raise AnalysisError("several_subjects", message)
    prefixes = {label.rpartition(":")[0] + ":" for label in labels if ":" in label}
    prefixes.update(parameters.texts("SUBJECTS:LABEL_PREFIXES"))
    for subject in filter(None, parameters.texts("SUBJECTS:NAMES")):
        prefixes.update(subject + mark for mark in ":_. ")
    shared = {label.partition("_")[0] for label in labels if label}
    if len(shared) == 1 and len(labels) > SHARED_LABELS and len(common := shared.pop()) > 2:
        prefixes.add(common + "_")
    longest_first = sorted(filter(None, prefixes), key=len, reverse=True)
    return re.compile(f"^(?:{'|'.join(map(re.escape, longest_first))})")


def _points(
    parameters: Parameters,
    frames: Frames,
    data: NDArray[np.number],
    labels: list[str],
    prefix: re.Pattern[str],
) -> list[Column]:
    words = data.reshape(frames.count, frames.points, 4).swapaxes(0, 1)
    xyz = np.array(words[..., :3], dtype=np.float64, order="C")
    if frames.scale > 0:
        xyz *= frames.scale
    xyz[(words[..., 3] < 0) | ~xyz.any(axis=2) | ~np.isfinite(xyz).all(axis=2)] = np.nan
    units = {
        label: parameters.texts(f"POINT:{unit}", 1)[0] or default
        for group, (unit, default) in OUTPUTS.items()
        for label in parameters.texts(f"POINT:{group}")
    }
    length_unit = parameters.texts("POINT:UNITS", 1)[0]
    return [
        Column(
            prefix.sub("", label).strip() or f"Point {i + 1}",
            xyz[i],
            frames.rate_hz,
            frames.start_s,
            units.get(label, length_unit),
        )
        for i, label in enumerate(labels)
    ]


def _analogs(
    parameters: Parameters, frames: Frames, data: NDArray[np.number], prefix: re.Pattern[str]
) -> list[Column]:
    count = frames.analogs
    if not count:
        return []
    unsigned = parameters.texts("ANALOG:FORMAT", 1)[0].upper() == "UNSIGNED"
    values = np.array(data.reshape(-1, count).T, dtype=np.float64, order="C")
    if unsigned and frames.scale > 0:
        values %= WORD_MAX + 1
    values -= _per_channel(parameters.numbers("ANALOG:OFFSET", unsigned=unsigned), count, 0.0)
    values *= _per_channel(parameters.numbers("ANALOG:SCALE"), count, 1.0)
    values *= parameters.number("ANALOG:GEN_SCALE") or 1.0
    values[~np.isfinite(values)] = np.nan
    labels, units = (parameters.texts(f"ANALOG:{key}", count) for key in ("LABELS", "UNITS"))
    return [
        Column(
            prefix.sub("", labels[i]).strip() or f"Analog {i + 1}",
            values[i],
            frames.rate_hz * frames.samples_per_frame,
            frames.start_s,
            units[i],
        )
        for i in range(count)
    ]


def _per_channel(stored: Floats, count: int, default: float) -> Floats:
    if not len(stored):
        return np.full((count, 1), default)
    if len(stored) < count:
        raise Damaged("some analog channels have no scale")
    return stored[:count, np.newaxis]
