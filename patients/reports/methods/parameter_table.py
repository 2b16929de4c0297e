"""All 18 parameters, left beside right, whether or not the rules take them."""

from dataclasses import dataclass

from analysis.channels import SIDES, Side
from analysis.methods.asymmetry import ParameterAsymmetry
from analysis.parameters import PARAMETERS, System
from analysis.result import Interval
from patients import formatting
from patients.reports.gis.parameters import BEYOND_LIMITS, standing
from patients.reports.stored import Stored

_TITLES: dict[System, str] = {
    "gait_phases": "Temporal parameters",
    "joint_kinematics": "Knee parameters",
}


@dataclass(frozen=True)
class Reading:
    value: float | None
    interval: Interval
    standing: str
    #: Its page in the score's drill-down; empty if no rule takes it.
    url: str

    @property
    def beyond_limits(self) -> bool:
        return self.standing in BEYOND_LIMITS


@dataclass(frozen=True)
class ParameterRow:
    label: str
    unit: str
    legs: dict[Side, Reading]
    healthy: str
    asymmetry: ParameterAsymmetry | None


@dataclass(frozen=True)
class Table:
    title: str
    #: Empty if neither leg has any of them.
    rows: list[ParameterRow]
    lacking: list[str]


def table(stored: Stored, system: System) -> Table:
    rows = [_row(stored, name) for name, each in PARAMETERS.items() if each.system == system]
    measured = any(reading.value is not None for row in rows for reading in row.legs.values())
    return Table(_TITLES[system], rows if measured else [], stored.lacking(system))


def _row(stored: Stored, name: str) -> ParameterRow:
    return ParameterRow(
        label=PARAMETERS[name].label,
        unit=PARAMETERS[name].unit,
        legs={side: _reading(stored, side, name) for side in SIDES},
        healthy=_limits(stored.evidence["reference"]["ranges"][name]),
        asymmetry=stored.result["asymmetry"]["parameters"].get(name),
    )


def _reading(stored: Stored, side: Side, name: str) -> Reading:
    value, system = stored.result["legs"][side]["parameters"][name], PARAMETERS[name].system
    graded = value is not None and name in stored.trace(side, system)["inputs"]
    return Reading(
        value=value,
        interval=stored.result["intervals"]["legs"][side]["parameters"].get(name),
        standing=standing(value, stored.evidence["reference"]["ranges"][name]),
        url=stored.url("report-parameter", side, system, name) if graded else "",
    )


def _limits(trapezoid: list[float | None]) -> str:
    low, _, _, high = trapezoid
    if low is None:
        return f"up to {formatting.number(high)}"
    if high is None:
        return f"at least {formatting.number(low)}"
    return formatting.interval([low, high], 1)
