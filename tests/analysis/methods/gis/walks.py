"""Parameters of made-up walks."""

from analysis.methods import gis

PATTERNS = {
    "stiff knee": ("joint_kinematics", {"k5": 25, "k6": 20}),
    "crouch": ("joint_kinematics", {"k1": 45, "k3": 35, "k6": 30}),
    "toe walking": ("gait_phases", {"atypical_cycles": 100, "forefoot_cycles": 100}),
    "slow shuffling": ("gait_phases", {"cadence": 35, "double_support": 45}),
}


def typical(normals=gis.PUBLISHED_NORMALS):
    """Every parameter in its normal core."""
    normals = {**gis.PUBLISHED_NORMALS, **normals}
    return {name: normal[2 if name in gis.OPEN_BELOW else 1] for name, normal in normals.items()}
