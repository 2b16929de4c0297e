"""One leg's parameters, as the rules saw them."""

from collections.abc import Sequence
from dataclasses import dataclass

from analysis.channels import Side, other
from analysis.methods.gis.result import InputEvidence
from analysis.parameters import System
from analysis.result import Interval
from patients.reports.stored import Stored

DEFINITIONS = {
    "h_phase": "The share of the cycle with only the heel on the ground.",
    "f_phase": "The share of the cycle with both heel and forefoot on the ground.",
    "p_phase": "The share of the cycle with only the forefoot on the ground.",
    "s_phase": "The share of the cycle with the foot off the ground.",
    "double_support": "The share of the cycle with both feet on the ground, in its two periods.",
    "cadence": "Cycles a minute, which is half the steps a minute.",
    "atypical_cycles": "The share of cycles that do not run heel, flat foot, push-off, swing.",
    "forefoot_cycles": "The share of the atypical cycles that begin on the forefoot.",
    "k1": "The mean knee curve at foot strike.",
    "k2": "The peak of the mean knee curve while the leg takes weight.",
    "k3": "The lowest point of the mean knee curve in the stance after loading.",
    "k5": "The peak of the mean knee curve in swing.",
    "k6": "The distance from the lowest to the highest point of the mean knee curve.",
    "k2_minus_k1": "How far the knee bends from foot strike to its peak in loading.",
    "k2_minus_k3": "How far the knee straightens again after its peak in loading.",
    "t_k5": "Where in the cycle the knee reaches its peak in swing.",
    "sd_k1": "The standard deviation of the knee's flexion at foot strike, across cycles.",
    "sd_k5": "The standard deviation of the knee's flexion at its peak in swing, across cycles.",
}
BEYOND_LIMITS = ("Low", "High")


def standing(value: float | None, normal: Sequence[float | None]) -> str:
    """Against the healthy range: “slightly” is outside its core, but within its limits."""
    a, b, c, d = normal
    if value is None:
        return "Not measured"
    if a is not None and b is not None and value < b:
        return "Low" if value < a else "Slightly low"
    if c is not None and d is not None and value > c:
        return "High" if value > d else "Slightly high"
    return "Typical"


@dataclass(frozen=True)
class Measure:
    name: str
    side: Side
    url: str
    definition: str
    #: Its label, unit, value, healthy range and terms.
    graded: InputEvidence
    interval: Interval
    other_leg: float | None

    @property
    def standing(self) -> str:
        return standing(self.graded["value"], self.graded["normal"])

    @property
    def beyond_limits(self) -> bool:
        return self.standing in BEYOND_LIMITS


def measures(stored: Stored, side: Side, system: System) -> list[Measure]:
    return [measure(stored, side, system, name) for name in stored.trace(side, system)["inputs"]]


def measure(stored: Stored, side: Side, system: System, name: str) -> Measure:
    return Measure(
        name=name,
        side=side,
        url=stored.url("report-parameter", side, system, name),
        definition=DEFINITIONS[name],
        graded=stored.trace(side, system)["inputs"][name],
        interval=stored.result["intervals"]["legs"][side]["parameters"].get(name),
        other_leg=stored.result["legs"][other(side)]["parameters"][name],
    )
