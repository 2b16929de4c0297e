"""Joint angles in degrees, from whatever scale they were written in."""

import numpy as np

from analysis.errors import Notice
from analysis.readers import conventions, labels
from analysis.readers.meaning.reading import Claim, Reading
from analysis.trial import Floats
from analysis.words import listed

SAGITTAL = ("hip", "knee", "ankle")
#: A hip or knee that moves less than this in radians (11°) is as likely a still one in degrees.
LEAST_RANGE_RAD = 0.2


def in_degrees(reading: Reading, claims: list[Claim], notices: list[Notice]) -> dict[Claim, Floats]:
    """Columns that state the same unit are judged together. One of unknown scale is left out."""
    values = {
        c: c.column.values if c.meaning.axis is None else c.column.values[:, c.meaning.axis]
        for c in claims
    }
    degrees: dict[Claim, Floats] = {}
    for unit in dict.fromkeys(labels.unit_of(claim.column) for claim in claims):
        group = {c: values[c] for c in claims if labels.unit_of(c.column) == unit}
        radians, notice = _judge_unit(reading, unit, group)
        if notice:
            notices.append(notice)
        if radians:
            degrees |= {claim: np.degrees(recorded) for claim, recorded in group.items()}
        else:
            degrees |= _settle_small(reading, unit, group, notices)
    return {c: _unwrapped(reading, c, degrees[c], notices) for c in claims if c in degrees}


def _judge_unit(
    reading: Reading, unit: str, group: dict[Claim, Floats]
) -> tuple[bool, Notice | None]:
    """Whether they are radians. OpenSim's flag is often wrong, so there the values decide."""
    sagittal = [values for claim, values in group.items() if claim.meaning.name in SAGITTAL]
    small = conventions.fit_radians(sagittal or list(group.values()))
    moving = any(map(_moves, sagittal))
    name = reading.name
    if unit in labels.RADIANS and small:
        return True, Notice("radians", f"{name}: the angles were converted from radians.")
    if unit in labels.RADIANS:
        message = f"{name} says radians, but its angles are too large, and were read as degrees."
        return False, Notice("unit_inferred", message)
    if small and moving and (not unit or reading.is_opensim):
        message = f"{name}: the angles are too small for degrees, and were read as radians."
        # A lone column this small may as well be a goniometer's uncalibrated volts.
        return True, Notice("radians", message, serious=len(sagittal) == 1)
    if unit and unit not in labels.DEGREES and all(c.column.values.ndim == 1 for c in group):
        columns = listed([claim.column.label for claim in group])
        message = f"{name}: {columns} is in “{unit}”, but was read as degrees. Check its scale."
        return False, Notice("unit_doubtful", message, serious=True)
    return False, None


def _moves(values: Floats) -> bool:
    return bool(np.ptp(conventions.spread(values)) > LEAST_RANGE_RAD)


def _may_be_radians(values: Floats) -> bool:
    """In walking, a hip or knee flexes by less than a right angle."""
    is_included = conventions.knee_convention(np.degrees(values)) == "included"
    return is_included or conventions.magnitude(values) < np.pi / 2


def _settle_small(
    reading: Reading, unit: str, group: dict[Claim, Floats], notices: list[Notice]
) -> dict[Claim, Floats]:
    """Among degrees, a hip or knee that stays near zero is locked, or else in radians or volts."""
    settled = dict(group)
    for claim, values in group.items():
        name = claim.meaning.name
        if name not in ("hip", "knee") or not _may_be_radians(values):
            continue
        swings = name == "knee" and conventions.is_like_knee(np.degrees(values))
        where = f"{reading.name}: “{claim.column.label}”"
        if swings and (not unit or unit in labels.RADIANS):
            settled[claim] = np.degrees(values)
            message = f"{where} is too small for degrees, and unlike the rest was read as radians."
            notices.append(Notice("radians", message, serious=True))
        elif swings or (_moves(values) and unit not in labels.DEGREES):
            del settled[claim]
            message = (
                f"{where} stays so near zero that it looks like radians or volts, so it was left "
                "out. Export it in degrees. If the joint is locked, add “(deg)” to its heading."
            )
            notices.append(Notice("angle_scale_unknown", message, serious=True))
    return settled


def _unwrapped(reading: Reading, claim: Claim, degrees: Floats, notices: list[Notice]) -> Floats:
    if not conventions.is_wrapped(degrees):
        return degrees
    message = (
        f"{reading.name}: “{claim.column.label}” is written from 0° to 360°, so its values near "
        "360° were read as negative angles."
    )
    notices.append(Notice("angle_unwrapped", message))
    return conventions.unwrapped(degrees)
