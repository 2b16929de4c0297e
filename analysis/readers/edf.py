"""EDF, EDF+ and BDF, read with edfio. The header's patient and recording fields are never read."""

import warnings

import edfio
import numpy as np

from analysis.errors import AnalysisError
from analysis.readers import labels
from analysis.readers.recording import Column, Recording, Source, unique_labels
from analysis.trial import Event

EDF, BDF = b"0       ", b"\xffBIOSEMI"
HEADER_BYTES = 256
#: Where the fixed header keeps these.
HEADER_SIZE, RECORDS, SIGNALS = slice(184, 192), slice(236, 244), slice(252, 256)
#: Each signal's fields that come before its samples per record, in bytes.
BEFORE_SAMPLES = 216


def sniff(head: bytes) -> bool:
    """A table's first row could start like an EDF file, but would end before 168 characters."""
    return head.startswith(BDF) or (
        head.startswith(EDF) and b"\n" not in head[:184] and head[170:171] == b"."
    )


def read(source: Source) -> Recording:
    try:
        cause = _fault(source)
        if cause is None:
            with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
                return _read(source)
    except (AnalysisError, OSError):
        raise
    except Exception:
        # edfio raises whatever it runs into, and its text may quote the patient's name.
        cause = "its header or annotations cannot be read"
    message = f"{source.name} is a damaged or cut-off EDF file: {cause}. Export it again."
    raise AnalysisError("damaged", message)


def _fault(source: Source) -> str | None:
    """edfio reads whatever records there are, so a cut-off file has to be noticed here."""
    with source.path.open("rb") as handle:
        head = handle.read(HEADER_BYTES)
        count, records = int(head[SIGNALS]), int(head[RECORDS])
        if count < 1 or int(head[HEADER_SIZE]) != HEADER_BYTES * (count + 1):
            return "its header contradicts itself"
        handle.seek(HEADER_BYTES + BEFORE_SAMPLES * count)
        samples = [int(handle.read(8)) for _ in range(count)]
    if min(samples) < 1:
        return "a signal has no samples"
    record_bytes = sum(samples) * (3 if head.startswith(BDF) else 2)
    held, rest = divmod(source.path.stat().st_size - int(head[HEADER_SIZE]), record_bytes)
    # A count of -1 is a recorder's way to say that it did not go back to fill it in.
    if held < 1 or rest or records not in (held, -1):
        return f"it holds {max(held, 0)} whole data records, which is not what its header says"
    return None


def _read(source: Source) -> Recording:
    raw = source.path.read_bytes()
    reader = edfio.read_bdf if raw.startswith(BDF) else edfio.read_edf
    edf = reader(raw, header_encoding="latin-1")
    if not edf.is_continuous:
        message = f"{source.name} was paused while recording. Export each walk as its own file."
        raise AnalysisError("discontinuous", message)
    events = {
        Event(annotation.onset, *found)
        for annotation in edf.annotations
        if (found := labels.event(annotation.text))
    }
    columns = [_column(signal, i) for i, signal in enumerate(edf.signals)]
    return Recording(source.name, "edf", unique_labels(columns), tuple(sorted(events)))


def _column(signal: edfio.EdfSignal | edfio.BdfSignal, index: int) -> Column:
    # Without a range, edfio returns the converter's counts as if they were physical values.
    if signal.digital_min >= signal.digital_max or signal.physical_min == signal.physical_max:
        raise ValueError("a signal has no range")
    values, rate_hz = np.array(signal.data, dtype=np.float64), float(signal.sampling_frequency)
    if not (0 < rate_hz < np.inf and np.isfinite(values).all()):
        raise ValueError("a signal has no rate or scale")
    label = signal.label.strip() or f"Signal {index + 1}"
    return Column(label, values, rate_hz, unit=signal.physical_dimension.strip())
