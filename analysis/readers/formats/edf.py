"""EDF, EDF+ and BDF, read with edfio. The header's patient and recording fields are never read."""

import warnings
from collections.abc import Sequence

import edfio
import numpy as np

from analysis.errors import AnalysisError
from analysis.readers import limits, refusals
from analysis.readers.recording import Column, Recording, Source
from analysis.readers.tables.events_table import plain_event
from analysis.readers.tables.headings import unique
from analysis.trial import Event

EDF, BDF = b"0       ", b"\xffBIOSEMI"
HEADER_BYTES = 256
#: Where the fixed header keeps these.
HEADER_SIZE, RECORDS = slice(184, 192), slice(236, 244)
RECORD_SECONDS, SIGNALS = slice(244, 252), slice(252, 256)
#: Each signal's fields that come before its samples per record, in bytes.
BEFORE_SAMPLES = 216


def sniff(head: bytes) -> bool:
    """A table's first row could start like an EDF file, but would end before 168 characters."""
    return head.startswith(BDF) or (
        head.startswith(EDF) and b"\n" not in head[:184] and head[170:171] == b"."
    )


def read(source: Source) -> Recording:
    try:
        with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
            _check_whole(source)
            return _read(source)
    except (AnalysisError, MemoryError):
        raise
    except Exception:
        # edfio raises whatever it runs into, and its text may quote the patient's name.
        raise refusals.damaged(source.name, "its header or annotations cannot be read") from None


def _check_whole(source: Source) -> None:
    """edfio reads whatever records there are, so a cut-off file has to be noticed here."""
    with source.path.open("rb") as handle:
        head = handle.read(HEADER_BYTES)
        count, records = int(head[SIGNALS]), int(head[RECORDS])
        handle.seek(HEADER_BYTES + BEFORE_SAMPLES * max(count, 0))
        samples = [int(handle.read(8)) for _ in range(count)]
    if int(head[HEADER_SIZE]) != HEADER_BYTES * (count + 1) or min(samples, default=0) < 1:
        raise refusals.damaged(source.name, "its header contradicts itself")
    record_bytes = sum(samples) * (3 if head.startswith(BDF) else 2)
    held, rest = divmod(max(source.path.stat().st_size - int(head[HEADER_SIZE]), 0), record_bytes)
    # A count of -1 is a recorder's way to say that it did not go back to fill it in.
    if held < max(records, 1) or (rest and records == -1):
        raise refusals.cut_off(source.name, f"it ends after {held} whole data records")
    if records not in (held, -1):
        raise refusals.damaged(source.name, "it holds more data records than its header says")
    limits.check_channels(source.name, count)
    limits.check_duration(source.name, held * float(head[RECORD_SECONDS]))
    limits.check_values(source.name, held * sum(samples))


def _read(source: Source) -> Recording:
    raw = source.path.read_bytes()
    reader = edfio.read_bdf if raw.startswith(BDF) else edfio.read_edf
    edf = reader(raw, header_encoding="latin-1")
    if not edf.is_continuous:
        remedy = "Export each walk as a file of its own."
        raise refusals.unclear(source.name, "it was paused while recording", remedy)
    events = {_event(annotation) for annotation in edf.annotations}
    signals: Sequence[edfio.EdfSignal | edfio.BdfSignal] = edf.signals
    labels = unique(s.label.strip() or f"Signal {i + 1}" for i, s in enumerate(signals))
    columns = tuple(_column(s, label) for s, label in zip(signals, labels, strict=True))
    return Recording(source.name, "edf", columns, tuple(sorted(filter(None, events))))


def _event(annotation: edfio.EdfAnnotation) -> Event | None:
    side, kind = plain_event(annotation.text)
    return Event(annotation.onset, side, kind) if side and kind else None


def _column(signal: edfio.EdfSignal | edfio.BdfSignal, label: str) -> Column:
    # Without a range, edfio returns the converter's counts as if they were physical values.
    if signal.digital_min >= signal.digital_max or signal.physical_min == signal.physical_max:
        raise ValueError("a signal has no range")
    values, rate_hz = np.array(signal.data, dtype=np.float64), float(signal.sampling_frequency)
    if not (0 < rate_hz < np.inf and np.isfinite(values).all()):
        raise ValueError("a signal has no rate or scale")
    return Column(label, values, rate_hz, unit=signal.physical_dimension.strip())
