"""Writes small C3D files straight from the specification, in any of its six encodings."""

import struct

import numpy as np

PROCESSORS = {"intel": 84, "dec": 85, "mips": 86}


def write_c3d(
    points,
    analogs=None,
    parameters=None,
    *,
    processor="intel",
    scale=-0.1,
    rate_hz=100.0,
    first_frame=1,
    header_events=(),
):
    """`points` and `analogs` are lists of (label, values); NaN in a point becomes a gap."""
    analogs = analogs or []
    order = ">" if processor == "mips" else "<"

    def words(values):
        return (np.round(np.ravel(values)).astype(np.int64) % 65536).astype(order + "u2").tobytes()

    def floats(values):
        if processor != "dec":
            return np.asarray(values, order + "f4").tobytes()
        halves = (4 * np.asarray(values, "<f4")).ravel().view("<u2").reshape(-1, 2)
        return halves[:, ::-1].tobytes()

    xyz = np.stack([values for _, values in points], axis=1)
    frames = len(xyz)
    residual = np.where(np.isnan(xyz[..., :1]), -1.0, 1.0)
    xyz = np.nan_to_num(xyz, nan=7.0) / (scale if scale > 0 else 1)
    data = np.concatenate([xyz, residual], axis=2).reshape(frames, -1)
    per_frame = len(analogs[0][1]) // frames if analogs else 0
    if analogs:
        samples = np.column_stack([values for _, values in analogs])
        data = np.hstack([data, samples.reshape(frames, -1)])
    labels = [label for label, _ in points]
    every = {
        "POINT:USED": len(points),
        "POINT:FRAMES": min(frames, 65535),
        "POINT:SCALE": scale,
        "POINT:RATE": rate_hz,
        "POINT:DATA_START": 22,
        "POINT:UNITS": ["mm"],
        "POINT:LABELS": labels[:255],
        **({"POINT:LABELS2": labels[255:]} if labels[255:] else {}),
        "ANALOG:USED": len(analogs),
        "ANALOG:RATE": rate_hz * per_frame,
        "ANALOG:GEN_SCALE": 1.0,
        "ANALOG:SCALE": np.ones(len(analogs)),
        "ANALOG:OFFSET": np.zeros(len(analogs), int),
        "ANALOG:LABELS": [label for label, _ in analogs],
        **(parameters or {}),
    }
    last_frame = min(first_frame + frames - 1, 65535)
    header = bytes([2, 0x50])
    header += words([len(points), len(analogs) * per_frame, first_frame, last_frame, 0])
    header += floats([scale]) + words([22, per_frame]) + floats([rate_hz])
    header = header.ljust(298, b"\0") + words([12345, len(header_events), 0])
    header += floats([time_s for time_s, _ in header_events]).ljust(92, b"\0")
    header += b"".join(label.encode().ljust(4) for _, label in header_events)
    section = bytes([1, 0x50, 20, PROCESSORS[processor]]) + _records(every, order, words, floats)
    body = floats(data) if scale < 0 else words(data)
    return header.ljust(512, b"\0") + section.ljust(20 * 512, b"\0") + body


def _records(parameters, order, words, floats):
    def record(name, group, body):
        head = struct.pack("bb", len(name), group) + name.encode()
        return head + struct.pack(order + "h", len(body) + 3) + body + b"\0"

    groups = list(dict.fromkeys(key.split(":")[0] for key in parameters))
    records = [record(name, -number, b"") for number, name in enumerate(groups, 1)]
    for key, value in parameters.items():
        if isinstance(value, list):
            width = max((len(text.encode()) for text in value), default=1) or 1
            size, shape = -1, (width, len(value))
            raw = b"".join(text.encode().ljust(width) for text in value)
        else:
            array = np.asarray(value)
            size, shape = (4 if array.dtype.kind == "f" else 2), array.shape[::-1]
            raw = floats(array) if size == 4 else words(array)
        group, name = key.split(":")
        body = struct.pack("bB", size, len(shape)) + bytes(shape) + raw
        records.append(record(name, groups.index(group) + 1, body))
    return b"".join(records)
