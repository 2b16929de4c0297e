"""Made-up controls and walks whose statistics can be worked out by hand."""

from dataclasses import replace

import numpy as np

from analysis.channels import SIDES
from analysis.gait.walk import Curves, Leg, Walk
from analysis.methods.gis import PUBLISHED_NORMALS
from analysis.parameters import PARAMETERS
from analysis.references import Control, Equipment

TIME = np.linspace(0, 2 * np.pi, 101)
KNEE = 30 - 30 * np.cos(TIME)
HIP = 10 + 20 * np.sin(TIME + 0.5)
FORCE = np.maximum(np.sin(TIME), 0)

TYPICAL = {name: (b + c) / 2 for name, (_, b, c, _) in PUBLISHED_NORMALS.items()}
PHASES = {k: v for k, v in TYPICAL.items() if PARAMETERS[k].system == "gait_phases"}
KINEMATICS = {k: v for k, v in TYPICAL.items() if k not in PHASES}
LAB = Equipment("switches", "mocap", "plates")


def control(parameters=None, curves=None, equipment=LAB, **facts):
    """Someone whose two legs are alike."""
    legs = dict.fromkeys(SIDES, parameters or {}), dict.fromkeys(SIDES, curves or {})
    return replace(Control.of(*legs, equipment), **facts)


def cohort(count=12, **facts):
    """People with every parameter and three curves, each a little higher than the last."""
    return [
        control(
            {name: value + i / 4 for name, value in TYPICAL.items()},
            {"knee": KNEE + i, "hip": HIP * (1 + i / 50), "vgrf": FORCE * (600 + 20 * i)},
            **facts,
        )
        for i in range(count)
    ]


def walk(parameters=(), signals=(), contact=None, angles=None, force=None):
    curves = {name: Curves(KNEE[None], KNEE, None, 1, "") for name in signals}
    values = {name: TYPICAL[name] if name in parameters else None for name in PARAMETERS}
    legs = {side: Leg(side, (), contact, curves, values, {}) for side in SIDES}
    return Walk(legs, angles, force, ())
