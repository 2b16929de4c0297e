"""The Gait Profile Score (GPS) and its variable scores, after Baker et al. (2009).

A score from fewer than all the variables would look like a GPS and not be one, so none is given.
"""

from collections.abc import Mapping
from typing import TypedDict

import numpy as np

from analysis.channels import ANGLES, SIDES, Side
from analysis.methods.curves import is_whole, rms
from analysis.trial import Floats

VARIABLES = tuple(ANGLES)
_PELVIS = tuple(name for name in VARIABLES if name.startswith("pelvis_"))


class Gps(TypedDict):
    """In degrees."""

    overall: float | None
    left: float | None
    right: float | None


class ProfileEvidence(TypedDict):
    #: Each side's nine variable scores in degrees; None where the walk or the reference lacks one.
    variables: dict[Side, dict[str, float | None]]
    missing: dict[Side, list[str]]


def gait_profile(
    curves: Mapping[Side, Mapping[str, Floats]], reference: Mapping[str, Floats]
) -> tuple[Gps, ProfileEvidence]:
    """Each side's mean curves against the reference's, both by signal and in degrees."""
    scores = {side: variable_scores(curves.get(side, {}), reference) for side in SIDES}
    left, right = scores["left"], scores["right"]
    # There is one pelvis, so it counts once: by convention, over the left leg's cycle.
    fifteen = [*left.values(), *(right[name] for name in VARIABLES if name not in _PELVIS)]
    gps = Gps(
        overall=_combine(fifteen),
        left=_combine(list(left.values())),
        right=_combine(list(right.values())),
    )
    missing = {side: [name for name in VARIABLES if scores[side][name] is None] for side in SIDES}
    return gps, ProfileEvidence(variables=scores, missing=missing)


def variable_scores(
    curves: Mapping[str, Floats], reference: Mapping[str, Floats]
) -> dict[str, float | None]:
    """The RMS difference from the reference of each of one side's nine angles."""
    return {name: _distance(curves.get(name), reference.get(name)) for name in VARIABLES}


def _distance(curve: Floats | None, reference: Floats | None) -> float | None:
    if curve is None or reference is None or not is_whole(curve - reference):
        return None
    return rms(curve - reference)


def _combine(scores: list[float | None]) -> float | None:
    return None if None in scores else rms(np.array(scores))
