"""Simulated walks, as other equipment would have recorded them."""

from dataclasses import replace

import numpy as np
from scipy.spatial.transform import Rotation

from analysis.channels import SIDES
from analysis.trial import Event, Signal, Trial

PHASES = ("h_phase", "f_phase", "p_phase", "s_phase")


def trial_of(signals=None, **fields):
    return Trial("walk", ("walk.csv",), signals or {}, **fields)


def only(walk, *names):
    return {c: signal for c, signal in walk.signals.items() if c.partition("_")[2] in names}


def mapped(signals, change):
    return {name: replace(s, values=change(s.values.copy())) for name, s in signals.items()}


def events_of(walk):
    return tuple(
        sorted(
            Event(float(time_s), side, kind)
            for side, truth in walk.truth.items()
            for kind, times_s in (("strike", truth.strikes_s), ("off", truth.offs_s))
            for time_s in times_s
        )
    )


def codes(walk):
    return [notice.code for notice in walk.notices]


def switches(*phases, side="left"):
    """Heel and forefoot switches at 1 kHz from (letter, milliseconds) pairs."""
    letters = np.repeat([letter for letter, _ in phases], [ms for _, ms in phases])
    return {
        f"{side}_heel": Signal(np.isin(letters, ["H", "F"]).astype(float), 1000.0),
        f"{side}_forefoot": Signal(np.isin(letters, ["F", "P"]).astype(float), 1000.0),
    }


def marker_walk(*, speed=1.0, heading_deg=0.0, up="z", heel_raise_mm=0.0, turn_s=None):
    """Ten 1 s strides: left strikes on the second; H 10, F 30, P 20 and S 40% by construction.

    `speed` is 1 overground and 0 on a treadmill; `turn_s` starts a half turn of two seconds.
    """
    times_s = np.arange(50, 1100) / 100
    turned = 0 * times_s if turn_s is None else np.clip((times_s - turn_s) / 2, 0, 1)
    facing = Rotation.from_euler("z", (heading_deg + 180 * turned)[:, None], degrees=True)
    pelvis = np.cumsum(facing.apply([10.0 * speed, 0, 0]), axis=0)
    paths = {"pelvis": pelvis + np.array([0, 0, 950])}
    for side, lag_s, lateral in zip(SIDES, (0, 0.5), (90, -90), strict=True):
        percent = 100 * ((times_s - lag_s) % 1)
        # A heel brakes before it lands, and so is furthest ahead while still in the air.
        ahead = np.interp(percent, [0, 60, 94, 97, 100], [300, -300, 310, 315, 300]) - 100
        heel = np.interp(percent, [0, 38, 60, 70, 95, 100], [0, 0, 110, 180, 0, 0])
        toe = np.interp(percent, [0, 11, 60, 80, 100], [55, 0, 0, 30, 55])
        for name, x, z in (("heel", ahead, heel + heel_raise_mm), ("toe", ahead + 190, toe)):
            local = np.column_stack([x, np.full_like(x, lateral), z + 40])
            paths[f"{side}_{name}"] = pelvis + facing.apply(local)
    axes = [0, 1, 2] if up == "z" else [1, 2, 0]
    return {name: Signal(path[:, axes], 100.0, 0.5, "mm") for name, path in paths.items()}
