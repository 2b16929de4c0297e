"""A file's joint angles in degrees and in our signs, with a notice for all that was inferred."""

from dataclasses import dataclass, field

import numpy as np

from analysis import channels
from analysis.answers import Question
from analysis.errors import Notice
from analysis.readers import conventions
from analysis.readers.meaning.reading import Claim, Reading
from analysis.readers.meaning.units import in_degrees
from analysis.trial import Floats

#: OpenSim's pelvis angles in the order of their rotations, with our sign for the left and right.
#: Its tilt is positive backwards, its list lifts the left side, its rotation advances the right.
OPENSIM_PELVIS = {"pelvis_tilt": (-1, -1), "pelvis_obliquity": (1, -1), "pelvis_rotation": (-1, 1)}


@dataclass
class Angles:
    #: (claim, channel, degrees)
    found: list[tuple[Claim, str, Floats]] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)


def read_angles(reading: Reading) -> Angles:
    angles = Angles()
    claims = [claim for claim in reading.claims if claim.meaning.name in channels.ANGLES]
    degrees = in_degrees(reading, claims, angles.notices)
    knees = {
        c: conventions.knee_convention(degrees[c]) for c in degrees if c.meaning.name == "knee"
    }
    pelvis = {c: degrees.pop(c) for c in list(degrees) if reading.serves_both_sides(c)}
    for claim, values in degrees.items():
        sign = _told_sign(reading, claim)
        if claim in knees:
            values = _knee(reading, claim, values, _convention(claim, knees, reading), angles)
        elif sign:
            values = sign * values
        angles.found.append((claim, claim.meaning.channel, values))
    if pelvis:
        _add_opensim_pelvis(reading, pelvis, angles)
    return angles


def _told_sign(reading: Reading, claim: Claim) -> int | None:
    label = claim.column.label
    return reading.told.signs.get(label) or reading.saved.signs.get(label)


def _convention(
    claim: Claim, knees: dict[Claim, conventions.KneeConvention], reading: Reading
) -> conventions.KneeConvention:
    """A stiff knee follows the other, unless each has its own goniometer, mounted its own way."""
    clear = {kind for kind in knees.values() if kind in ("positive", "negative")}
    if knees[claim] in ("still", "unclear") and len(clear) == 1:
        if not reading.has_goniometer:
            return clear.pop()
        return "unclear" if clear == {"negative"} else knees[claim]
    return knees[claim]


def _knee(
    reading: Reading,
    claim: Claim,
    degrees: Floats,
    convention: conventions.KneeConvention,
    angles: Angles,
) -> Floats:
    label, sign = claim.column.label, _told_sign(reading, claim)
    where = f"{reading.name}: “{label}”"
    if convention == "included" and sign != 1:
        message = f"{where} is near 180° with the knee straight, so flexion is 180° minus it."
        angles.notices.append(Notice("sign_inferred", message))
        return 180 - degrees
    is_contradicted = bool(sign) and convention == ("negative" if sign == 1 else "positive")
    if is_contradicted and label not in reading.told.signs:
        # A profile's sign was given for another recording, maybe of the other leg or device.
        sign, convention = None, "unclear"
    if sign:
        if is_contradicted:
            message = f"{where} looks upside down with the sign that was given. Check the sign."
            angles.notices.append(Notice("sign_doubtful", message, serious=True))
        return sign * degrees
    if convention == "negative":
        message = f"{where} records knee flexion as negative, so its sign was reversed."
        angles.notices.append(Notice("sign_inferred", message))
        return -degrees
    if convention == "unclear":
        low, median, high = conventions.spread(degrees)
        angles.questions.append(
            Question(
                kind="sign",
                file=reading.name,
                column=label,
                text=f"{where} runs from {low:.0f}° to {high:.0f}°. Is knee flexion positive or "
                "negative in it?",
                guess="1" if median < (low + high) / 2 else "-1",
            )
        )
    return degrees


def _add_opensim_pelvis(reading: Reading, pelvis: dict[Claim, Floats], angles: Angles) -> None:
    by_name = {claim.meaning.name: values for claim, values in pelvis.items()}
    if by_name.keys() == OPENSIM_PELVIS.keys():
        lab = np.column_stack([by_name[name] for name in OPENSIM_PELVIS])
        by_name = dict(zip(OPENSIM_PELVIS, conventions.pelvis_facing_forwards(lab).T, strict=True))
    for claim in pelvis:
        name, told = claim.meaning.name, _told_sign(reading, claim) or 1
        for side, sign in zip(channels.SIDES, OPENSIM_PELVIS[name], strict=True):
            angles.found.append((claim, f"{side}_{name}", told * sign * by_name[name]))
    message = (
        f"{reading.name}: OpenSim's pelvis angles were given clinical signs for each leg. Its "
        "models count tilt from the standing posture, so pelvic tilt and hip flexion read lower "
        "than in marker-based references."
    )
    angles.notices.append(Notice("opensim_pelvis", message))
