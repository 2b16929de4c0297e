"""How a leg moves in each gait pattern. These are model-written sketches, not patients' data."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace

import numpy as np
from scipy.interpolate import PchipInterpolator

from analysis.trial import Floats

#: Shapes are drawn on a cycle whose toe-off lies here, and stretched to each stride's own.
SHAPE_TOE_OFF = 60.0
GRID = np.linspace(0.0, 100.0, 401)


def _shape(points: Mapping[int, float]) -> Floats:
    """A periodic curve through {% of cycle: value} that never overshoots its key points."""
    at = np.array(list(points), dtype=np.float64)
    spline = PchipInterpolator(np.r_[at - 100, at, at + 100], np.tile(list(points.values()), 3))
    return np.asarray(spline(GRID), dtype=np.float64)


def _force(points: Mapping[int, float]) -> Floats:
    """Vertical force in body weights: nothing in swing."""
    return _shape({0: 0.0, **points, int(SHAPE_TOE_OFF): 0.0})


@dataclass(frozen=True, eq=False)
class Style:
    """One leg's way of walking. Times are in % of the cycle."""

    shapes: Mapping[str, Floats]
    #: In cycles/min.
    cadence: float = 54.0
    #: When the second part of the foot lands.
    foot_flat: float = 5.5
    heel_off: float = 37.0
    toe_off: float = 59.0
    #: The chances of a stride being FPS, PFPS or PS rather than HFPS.
    flat_landings: float = 0.03
    forefoot_landings: float = 0.01
    toe_strides: float = 0.0
    #: Stride-to-stride variation, as a multiple of a healthy walker's.
    variability: float = 1.0

    def changed(self, shapes: Mapping[str, Floats], **numbers: float) -> "Style":
        return replace(self, shapes={**self.shapes, **shapes}, **numbers)

    def towards(self, other: "Style", share: float) -> "Style":
        """The style that lies `share` of the way from this one to the other."""
        numbers = {
            name: (1 - share) * getattr(self, name) + share * getattr(other, name)
            for name in (field.name for field in fields(self) if field.name != "shapes")
        }
        shapes = {
            name: (1 - share) * shape + share * other.shapes[name]
            for name, shape in self.shapes.items()
        }
        return Style(shapes, **numbers)


HEALTHY = Style(
    {
        "vgrf": _force({3: 0.42, 14: 1.08, 29: 0.82, 45: 1.1, 54: 0.55}),
        "pelvis_tilt": _shape({14: 8.5, 44: 10.5, 64: 8.5, 94: 10.5}),
        "pelvis_obliquity": _shape({0: 0, 13: 4, 33: 0.5, 50: 0, 63: -4, 83: -0.5}),
        "pelvis_rotation": _shape({0: 5.5, 18: 4, 32: 0, 50: -5.5, 68: -4, 82: 0}),
        "hip": _shape({0: 30, 8: 27, 27: 8, 51: -9, 62: 2, 72: 20, 86: 31}),
        "hip_adduction": _shape({0: -1, 15: 5.5, 44: 2.5, 63: -5.5, 82: -1.5}),
        "hip_rotation": _shape({7: 6, 30: 1.5, 56: -1.5, 83: 5, 96: 3}),
        "knee": _shape({0: 3, 12: 16, 25: 8.5, 39: 2, 51: 12, 60: 39, 71: 62, 83: 39, 96: -1}),
        "ankle": _shape({0: 0, 5: -4.5, 15: 4, 43: 12, 53: 4, 61: -13, 72: 0, 82: 5.5}),
        "foot_progression": _shape({15: -9.5, 55: -14, 68: -12.5, 84: -17, 97: -10}),
        "emg_soleus": _shape({0: 0.2, 22: 0.42, 44: 1, 55: 0.14, 68: 0.07, 92: 0.08}),
        "emg_tibialis_anterior": _shape(
            {1: 1, 12: 0.22, 28: 0.09, 53: 0.08, 64: 0.34, 76: 0.38, 87: 0.23, 94: 0.35}
        ),
        "emg_gastrocnemius_lateralis": _shape(
            {0: 0.14, 24: 0.23, 40: 1, 54: 0.09, 72: 0.06, 91: 0.06}
        ),
        "emg_vastus_lateralis": _shape({7: 1, 17: 0.3, 38: 0.11, 68: 0.06, 85: 0.08, 95: 0.3}),
    }
)

_STIFF_KNEE = HEALTHY.changed(
    {
        "knee": _shape({0: 8, 12: 11, 39: 5, 58: 14, 76: 25, 95: 7}),
        "hip": _shape({0: 25, 27: 8, 51: -5, 70: 11, 88: 26}),
        # The leg cannot shorten, so the pelvis hikes and the hip swings it round.
        "pelvis_obliquity": _shape({0: 1, 25: -2, 52: -1, 76: 6}),
        "hip_adduction": _shape({0: -3, 20: 3, 48: 1, 76: -10}),
        "ankle": _shape({0: -2, 5: -5, 20: 3, 46: 9, 63: -6, 82: 0}),
        "emg_vastus_lateralis": _shape({7: 1, 24: 0.4, 45: 0.3, 68: 0.75, 88: 0.4}),
    },
    cadence=45,
    heel_off=44,
    toe_off=61,
    flat_landings=0.1,
    variability=1.3,
)

_CROUCH = HEALTHY.changed(
    {
        "knee": _shape({0: 45, 11: 49, 38: 35, 58: 47, 76: 65, 96: 44}),
        "hip": _shape({0: 48, 27: 31, 52: 17, 70: 36, 88: 51}),
        "hip_rotation": _shape({7: 16, 56: 11, 83: 16}),
        "ankle": _shape({0: 9, 15: 18, 46: 26, 63: 3, 82: 12}),
        "vgrf": _force({3: 0.45, 14: 1.15, 30: 0.9, 44: 0.92, 54: 0.45}),
        "emg_vastus_lateralis": _shape({8: 1, 30: 0.75, 48: 0.6, 68: 0.12, 86: 0.2}),
    },
    cadence=47,
    foot_flat=3,
    heel_off=46,
    toe_off=65,
    flat_landings=0.45,
    forefoot_landings=0.1,
    variability=1.6,
)

_TOE_WALKING = HEALTHY.changed(
    {
        "knee": _shape({0: 17, 9: 19, 36: -4, 52: 10, 60: 33, 73: 55, 85: 38, 97: 16}),
        "ankle": _shape({0: -16, 14: -3, 28: -7, 44: -5, 61: -28, 84: -14}),
        "pelvis_tilt": _shape({20: 17, 45: 13, 70: 17, 95: 13}),
        "vgrf": _force({3: 0.5, 12: 1.25, 29: 0.75, 44: 0.98, 54: 0.48}),
        "emg_soleus": _shape({8: 1, 24: 0.6, 42: 0.8, 57: 0.12, 82: 0.1, 94: 0.45}),
        "emg_gastrocnemius_lateralis": _shape({6: 1, 24: 0.5, 40: 0.7, 56: 0.1, 82: 0.1}),
        "emg_tibialis_anterior": _shape({5: 0.25, 45: 0.15, 68: 1, 90: 0.25}),
    },
    cadence=58,
    heel_off=25,
    toe_off=58,
    flat_landings=0,
    # Most toe walkers let the heel sink to the ground now and then.
    forefoot_landings=0.25,
    toe_strides=0.75,
    variability=1.4,
)

_SHUFFLING = HEALTHY.changed(
    {
        "knee": _shape({0: 14, 12: 19, 38: 14, 58: 28, 68: 42, 84: 27, 96: 13}),
        "hip": _shape({0: 27, 27: 15, 50: 7, 68: 18, 88: 28}),
        "ankle": _shape({0: 1, 4: 0, 20: 8, 48: 14, 63: 2, 82: 6}),
        "pelvis_obliquity": 0.4 * HEALTHY.shapes["pelvis_obliquity"],
        "pelvis_rotation": 0.4 * HEALTHY.shapes["pelvis_rotation"],
        "vgrf": _force({3: 0.25, 19: 0.99, 30: 0.96, 41: 0.99, 54: 0.35}),
        "emg_soleus": _shape({0: 0.4, 20: 0.75, 42: 1, 60: 0.25, 88: 0.22}),
        "emg_tibialis_anterior": _shape({2: 0.9, 25: 0.5, 50: 0.45, 70: 1, 88: 0.7}),
    },
    cadence=35,
    foot_flat=3,
    heel_off=58,
    toe_off=72.5,
    flat_landings=0.4,
    variability=2,
)

# As after a stroke: a stiff knee and a dropped foot, and a sound leg that stands for longer.
_PARETIC = _STIFF_KNEE.changed(
    {
        "knee": _shape({0: 11, 8: 10, 35: -9, 58: 12, 75: 29, 95: 12}),
        "ankle": _shape({0: -13, 18: -3, 46: 4, 63: -11, 84: -12}),
        "emg_tibialis_anterior": _shape({2: 0.3, 30: 0.14, 52: 0.14, 70: 0.35, 88: 0.2}),
    },
    cadence=46,
    toe_off=57,
    flat_landings=0.15,
    forefoot_landings=0.55,
    variability=2,
)
_SOUND = HEALTHY.changed({}, cadence=_PARETIC.cadence, heel_off=40, toe_off=63)

#: (left, right) at full severity. The two legs of a pattern share a cadence.
PATTERNS: Mapping[str, tuple[Style, Style]] = {
    "healthy": (HEALTHY, HEALTHY),
    "stiff_knee": (_STIFF_KNEE, _STIFF_KNEE),
    "crouch": (_CROUCH, _CROUCH),
    "toe_walking": (_TOE_WALKING, _TOE_WALKING),
    "shuffling": (_SHUFFLING, _SHUFFLING),
    "one_sided": (_PARETIC, _SOUND),
}


def without_swing_flexion(style: Style, loss_deg: float) -> Style:
    """The style with its knee's swing peak lower by `loss_deg`, and its early stance untouched."""
    knee = style.shapes["knee"]
    flexion = np.maximum(knee - knee[GRID < SHAPE_TOE_OFF / 2].max(), 0)
    return style.changed({"knee": knee - loss_deg * flexion / flexion.max()})
