"""OpenSim and OpenCap .mot and .sto files: a header up to `endheader`, then a table."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analysis.channels import SIDES, Side, other
from analysis.errors import Notice
from analysis.readers import refusals
from analysis.readers.formats.plates import as_plate, load_positive
from analysis.readers.recording import Column, Recording
from analysis.readers.tables.decoding import Text
from analysis.readers.tables.grid import read_grid
from analysis.readers.tables.headings import find_headings
from analysis.readers.tables.table import read_table
from analysis.trial import Plate

_HEAD_BYTES = 2**16
_END = re.compile(rb"^[ \t,;\"]*endheader\b.*\n?", re.IGNORECASE | re.MULTILINE)
_ROWS = re.compile(rb"\b(?:nRows|datarows)[ \t=,;]+(\d{1,12})", re.IGNORECASE)
_DEGREES = re.compile(rb"\binDegrees *= *(yes|no)", re.IGNORECASE)
_ROTATION = re.compile(
    r"(?:pelvis_(?:tilt|list|obliquity|rot\w*)|(?:hip|knee|ankle|subtalar|mtp|lumbar)_"
    r"(?:angle|flex|ext|add|rot|bend)[a-z]*)(?:_[lr])?(?: \(\d+\))?",
    re.IGNORECASE,
)
_LEG = re.compile(r"hip|knee|ankle", re.IGNORECASE)
_LOAD = re.compile(r"ground_?(?:force|torque|moment)|(?:force|torque)\w*_[vpm]?[xyz]\b", re.I)
_VERTICAL = re.compile(r"force\w*?(?:_v?|_f|v)y(?:_[lr])?(?: \(\d+\))?$", re.IGNORECASE)
#: No joint of the leg turns this far in radians, and in degrees every walk does.
_MAX_RADIANS = 3.5
#: In a walk, some joint of the leg moves this far in radians; a still one in degrees might not.
_MIN_WALK_RADIANS = 0.2


def sniff(text: Text) -> bool:
    head = text.data[:_HEAD_BYTES]
    return bool(_END.search(head) or re.search(rb"(?im)^nRows=\d+", head))


def read(text: Text) -> Recording:
    end = _END.search(text.data[:_HEAD_BYTES])
    if end is None:
        raise refusals.damaged(text.name, "its header has no `endheader` line")
    header, body = text.data[: end.start()], text.part(end.end())
    if not body.data.strip():
        raise refusals.cut_off(text.name, "it ends after its header")
    grid = read_grid(body)
    if (rows := _ROWS.search(header)) and len(grid.lines) < int(rows[1]):
        cause = f"its header promises {int(rows[1])} rows, but it has {len(grid.lines)}"
        raise refusals.cut_off(text.name, cause)
    table = read_table(grid, find_headings(grid))
    flag = _DEGREES.search(header)
    stated = None if flag is None else "deg" if flag[1].lower() == b"yes" else "rad"
    others = [column for column in table.columns if not _LOAD.search(column.label)]
    columns, notices = _with_angle_unit(text.name, others, stated)
    feet, plates = _forces([c for c in table.columns if _VERTICAL.search(c.label)])
    return Recording(
        text.name,
        "opensim",
        columns=(*columns, *feet),
        plates=tuple(plates),
        normalised=table.normalised,
        angle_source="mocap" if any(map(_is_rotation, columns)) else None,
        force_source="plates" if feet or plates else None,
        notices=(*table.notices, *notices),
    )


def _coordinate(column: Column) -> str:
    """`/jointset/hip_r/hip_flexion_r/value` as `hip_flexion_r`."""
    return column.label.removesuffix("/value").rpartition("/")[2]


def _is_rotation(column: Column) -> bool:
    return bool(_ROTATION.fullmatch(_coordinate(column)))


def _with_angle_unit(
    name: str, columns: Sequence[Column], stated: str | None
) -> tuple[list[Column], list[Notice]]:
    rotations = [column for column in columns if _is_rotation(column)]
    legs = [column for column in rotations if _LEG.match(_coordinate(column))]
    unit = _shown_unit(legs, stated) if legs else stated
    if unit is None:
        return list(columns), []
    notices = []
    if legs and unit != stated:
        words = {"deg": "degrees", "rad": "radians"}
        claim = f"says that its angles are in {words[stated]}" if stated else "gives no angle unit"
        message = f"{name} {claim}. From their size, they were read as {words[unit]}."
        notices.append(Notice("angle_unit", message))
    return [replace(c, unit=unit) if c in rotations else c for c in columns], notices


def _shown_unit(legs: Sequence[Column], stated: str | None) -> str:
    known = [column.values[np.isfinite(column.values)] for column in legs]
    spans = np.array(
        [np.percentile(values, [2, 98]) for values in known if len(values)] or [np.zeros(2)]
    )
    if np.abs(spans).max() > _MAX_RADIANS:
        return "deg"
    return "rad" if np.ptp(spans, axis=1).max() > _MIN_WALK_RADIANS else stated or "rad"


def _forces(vertical: Sequence[Column]) -> tuple[list[Column], list[Plate]]:
    """Force that the file gives to a foot, and that of plates which belong to none yet."""
    sides = [_side(column.label) for column in vertical]
    # OpenSim's own examples name only the left foot: `ground_force_vy` and `l_ground_force_vy`.
    named = [side for side in sides if side]
    if len(sides) == 2 and len(named) == 1:
        sides = [side or other(named[0]) for side in sides]
    feet = []
    for side in SIDES:
        if parts := [column for column, own in zip(vertical, sides, strict=True) if own == side]:
            feet.append(replace(_total(parts), label=f"{side}_vgrf", unit="N"))
    unsided = [column for column, side in zip(vertical, sides, strict=True) if side is None]
    if unsided and any(column.rate_hz is None for column in unsided):
        return feet + unsided, []
    return feet, [as_plate(column.label, replace(column, unit="N")) for column in unsided]


def _side(label: str) -> Side | None:
    words = set(re.split(r"[\W_\d]+", label.lower()))
    return next((side for side in SIDES if {side, side[0]} & words), None)


def _total(parts: Sequence[Column]) -> Column:
    """A foot can have several contacts, and a column of their sum beside them."""
    if len({part.values.shape for part in parts}) > 1:
        parts = parts[:1]
    loads = [load_positive(part.values) for part in parts]
    total = np.sum(loads, axis=0)
    whole = (load for load in loads if np.allclose(2 * load, total, rtol=0.01, atol=1))
    return replace(parts[0], values=next(whole, total))
