"""Joint angles in degrees, from whatever scale they were written in."""

from collections import defaultdict

import numpy as np

from analysis.channels import SIDES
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
    values = {claim: _unwrapped(reading, claim, notices) for claim in claims}
    odd_leg = _leg_in_radians(values)
    groups: defaultdict[tuple[str, bool], dict[Claim, Floats]] = defaultdict(dict)
    for claim in claims:
        groups[labels.unit_of(claim.column), claim in odd_leg][claim] = values[claim]
    degrees: dict[Claim, Floats] = {}
    for (unit, _), group in groups.items():
        radians, notice = _judge_unit(reading, unit, group)
        if notice:
            notices.append(notice)
        if radians:
            degrees |= {claim: np.degrees(recorded) for claim, recorded in group.items()}
        else:
            degrees |= _settle_small(reading, unit, group, notices)
    return {claim: degrees[claim] for claim in claims if claim in degrees}


def _leg_in_radians(values: dict[Claim, Floats]) -> list[Claim]:
    """The columns of one leg, if its several joints all fit radians and the other leg's do not."""
    legs = {
        side: {
            claim.meaning.name: recorded
            for claim, recorded in values.items()
            if claim.meaning.side == side and claim.meaning.name in SAGITTAL
        }
        for side in SIDES
    }
    small = [side for side in SIDES if conventions.fit_radians(list(legs[side].values()))]
    if len(small) != 1 or len(joints := legs[small[0]]) < 2:
        return []
    # A long brace holds both knee and ankle near zero, but leaves the hip free.
    if "hip" not in joints and not conventions.is_like_knee(np.degrees(joints["knee"])):
        return []
    return [claim for claim in values if claim.meaning.side == small[0]]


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
    sides = {claim.meaning.side for claim in group}
    which = f"the {side} angles" if len(sides) == 1 and (side := sides.pop()) else "the angles"
    if small and moving and (not unit or reading.is_opensim):
        message = f"{name}: {which} are too small for degrees, and were read as radians."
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
            remedy = "" if swings else " If the joint is locked, add “(deg)” to its heading."
            message = (
                f"{where} stays so near zero that it looks like radians or volts, so it was left "
                f"out. Export it in degrees.{remedy}"
            )
            notices.append(Notice("angle_scale_unknown", message, serious=True))
    return settled


def _unwrapped(reading: Reading, claim: Claim, notices: list[Notice]) -> Floats:
    column, axis = claim.column, claim.meaning.axis
    values = column.values if axis is None else column.values[:, axis]
    turn = conventions.wrapping_turn(values)
    if turn is None:
        return values
    message = (
        f"{reading.name}: “{column.label}” is written from zero to a whole turn, so its values "
        "near a whole turn were read as negative angles."
    )
    notices.append(Notice("angle_unwrapped", message))
    return np.where(values > turn * conventions.LEAST_WRAPPED_DEG / 360, values - turn, values)
