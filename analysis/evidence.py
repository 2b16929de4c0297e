"""All that pages and reports show beyond the result, so that they never read a file again.

It is private, but stored for ever: add keys as `NotRequired`, and raise `FORMAT` for any other
change, keeping the old form readable.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, TypedDict

if TYPE_CHECKING:  # Pages read stored evidence without loading SciPy.
    from analysis.channels import Side
    from analysis.gait.walk import Phase
    from analysis.methods import gis
    from analysis.methods.cyclogram import CyclogramEvidence
    from analysis.methods.granular import SimilarityEvidence
    from analysis.methods.phases import PhasesEvidence
    from analysis.methods.profile import ProfileEvidence
    from analysis.references import Part, Spread
    from analysis.references.model import Scope
    from analysis.trial import AngleSource, ForceSource

FORMAT = 1


class CycleEvidence(TypedDict):
    id: str
    #: Its place in `Evidence.trials`.
    trial: int
    start_s: float
    end_s: float
    #: Such as HFPS; None where heel and forefoot were not told apart.
    type: str | None
    #: Each as [phase, start, end], in % of the cycle. C is contact whose parts are unknown.
    phases: list[tuple[Phase, float, float]]
    #: Why it is left out; None if it is used.
    excluded: str | None


class CurveEvidence(TypedDict):
    """One signal at 101 points. A cyclogram's loop is the hip's mean against the knee's."""

    mean: list[float]
    #: None with one cycle.
    sd: list[float] | None
    count: int
    unit: str
    #: What brings the reference's band to this curve's unit (see `band`); None without a band.
    band_scale: float | None


class LegEvidence(TypedDict):
    cycles: list[CycleEvidence]
    curves: dict[str, CurveEvidence]
    #: Where `k1`, `k2`, `k3` and `k5` lie on the mean knee curve, in % of the cycle.
    landmarks: dict[str, float]
    similarity: dict[str, SimilarityEvidence]
    phases: PhasesEvidence | None
    cyclogram: CyclogramEvidence | None


class BandEvidence(TypedDict):
    mean: list[float]
    sd: list[float]
    #: `°`, or `of peak` for force and muscles.
    unit: str


class ReferenceEvidence(TypedDict):
    #: Each reference that was used, and what it gave.
    parts: list[Part]
    #: The trapezoid of all 18 parameters, None on an open side.
    ranges: dict[str, list[float | None]]
    curves: dict[str, BandEvidence]
    #: Where healthy controls score. A scope is absent if none was scored as this walk was.
    gis: dict[Scope, Spread]
    #: By `overall`, `side` and each variable.
    gps: dict[str, Spread]
    #: Where each phase is detected to begin on the controls' mean curves.
    onsets: list[int | None] | None


class TrialEvidence(TypedDict):
    name: str
    files: list[str]
    #: Then its cycles run from 0 to 1, and not in seconds.
    normalised: bool


class Evidence(TypedDict):
    format: int
    gis: gis.Evidence
    legs: dict[Side, LegEvidence]
    profile: ProfileEvidence
    reference: ReferenceEvidence
    trials: list[TrialEvidence]
    angle_source: AngleSource | None
    force_source: ForceSource | None


def band(evidence: Evidence, side: Side, signal: str) -> tuple[list[float], list[float]] | None:
    """The reference's mean and SD, to draw behind one leg's curve in that curve's unit."""
    scale = evidence["legs"][side]["curves"][signal]["band_scale"]
    if scale is None:
        return None
    normal = evidence["reference"]["curves"][signal]
    return [scale * value for value in normal["mean"]], [scale * value for value in normal["sd"]]
