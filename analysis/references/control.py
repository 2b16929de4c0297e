"""What one healthy session contributes to a reference."""

import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analysis.channels import ANGLES, Side
from analysis.gait.walk import POINTS, ContactSource, Walk
from analysis.methods.curves import is_whole, unit_scale
from analysis.references.model import Equipment
from analysis.trial import Floats

#: From the source that tells the most about the foot to the one that tells the least.
_CONTACTS: tuple[ContactSource, ...] = (
    "switches",
    "insoles",
    "markers",
    "force",
    "events",
    "angles",
)


@dataclass(frozen=True, eq=False)
class Control:
    #: By side, and only what was measured.
    parameters: Mapping[Side, Mapping[str, float]]
    #: Mean curves by side: angles in degrees, force and muscles as a share of their peak.
    curves: Mapping[Side, Mapping[str, Floats]]
    equipment: Equipment
    sex: str | None = None
    age: float | None = None
    #: Equal for sessions of one person, who then counts once. It never reaches a reference.
    person: Hashable | None = None

    @classmethod
    def of(
        cls,
        parameters: Mapping[Side, Mapping[str, float | None]],
        curves: Mapping[Side, Mapping[str, ArrayLike]],
        equipment: Equipment,
    ) -> "Control":
        """From plain values in any unit, with None for gaps, as a stored result has them."""
        return cls(
            {
                side: {k: v for k, v in leg.items() if v is not None and math.isfinite(v)}
                for side, leg in parameters.items()
            },
            {
                side: {k: c for k, v in leg.items() if (c := _comparable(k, v)) is not None}
                for side, leg in curves.items()
            },
            equipment,
        )

    @classmethod
    def from_walk(cls, walk: Walk) -> "Control":
        """Add sex, age and person with `dataclasses.replace`."""
        legs = walk.legs.items()
        return cls.of(
            {side: leg.parameters for side, leg in legs},
            {side: {name: c.mean for name, c in leg.curves.items()} for side, leg in legs},
            equipment_of(walk),
        )


def equipment_of(walk: Walk) -> Equipment:
    contacts = [leg.contact_source for leg in walk.legs.values()]
    return Equipment(best_contact(contacts), walk.angle_source, walk.force_source)


def best_contact(sources: Sequence[str | None]) -> ContactSource | None:
    """Of the legs' sources. A normalised table does not say how its cycle was timed."""
    return next((source for source in _CONTACTS if source in sources), None)


def owners(controls: Sequence[Control]) -> list[Hashable]:
    """Whose each session is. One without a `person` is somebody's only one."""
    return [control if control.person is None else control.person for control in controls]


def _comparable(signal: str, values: ArrayLike) -> Floats | None:
    """Force grows with body weight and EMG with the electrode, so only their shape carries over."""
    curve = np.array(values, dtype=float)
    if curve.shape != (POINTS,) or not is_whole(curve):
        return None
    if signal in ANGLES:
        return curve
    return curve / curve.max() if curve.max() > 0 and unit_scale(curve) is not None else None
