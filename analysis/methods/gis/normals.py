"""Normal ranges, as the rules take them."""

import math
from collections.abc import Mapping

from analysis.fuzzy import Trapezoid

Normals = Mapping[str, Trapezoid]

#: Table II of Rosati et al. (2017), from foot switches and knee goniometers.
PUBLISHED_NORMALS: Normals = {
    "h_phase": (3, 4, 7, 12),
    "f_phase": (14, 28, 34, 41),
    "p_phase": (13, 19, 24, 33),
    "s_phase": (36, 40, 44, 49),
    "double_support": (0, 0, 19, 25),
    "cadence": (43, 50, 59, 63),
    "atypical_cycles": (6, 13, 18, 39),
    "forefoot_cycles": (0, 0, 40, 50),
    "k1": (0, 5, 15, 25),
    "k2": (4, 12, 20, 32),
    "k3": (-7, 0, 7, 16),
    "k5": (39, 51, 90, 90),
    "k6": (40, 50, 90, 90),
    "k2_minus_k1": (0, 1, 100, 100),
    "k2_minus_k3": (0, 5, 100, 100),
    "t_k5": (64, 67, 71, 75),
    "sd_k1": (0, 0, 1.7, 2.8),
    "sd_k5": (0, 0, 1.8, 3.3),
}

#: Parameters that cannot be too low, and those that cannot be too high.
OPEN_BELOW = frozenset({"double_support", "atypical_cycles", "forefoot_cycles", "sd_k1", "sd_k5"})
OPEN_ABOVE = frozenset({"k5", "k6", "k2_minus_k1", "k2_minus_k3"})


def healthy_range(name: str, normals: Normals) -> Trapezoid:
    """The reference's trapezoid, or else Table II's, made endless on its open side."""
    a, b, c, d = normals.get(name, PUBLISHED_NORMALS[name])
    if name in OPEN_BELOW:
        return -math.inf, -math.inf, c, d
    if name in OPEN_ABOVE:
        return a, b, math.inf, math.inf
    return a, b, c, d


def anchors(normals: Normals) -> dict[str, Trapezoid]:
    """The trapezoids that place the terms."""
    trapezoids = {name: healthy_range(name, normals) for name in PUBLISHED_NORMALS}
    # This trapezoid is the term Medium, and Few, though healthy, needs its lower slope.
    medium = normals.get("atypical_cycles")
    if medium is None or math.isinf(medium[0]):
        medium = PUBLISHED_NORMALS["atypical_cycles"]
    a, b, c, d = medium
    return trapezoids | {"atypical_cycles": (a, b, c, d)}
