"""Our table as another program would write it: no noise, and none of our simulator's code."""

import numpy as np
import pandas as pd
from scipy.interpolate import PchipInterpolator

import analysis

STRIDE_S = 1.1
TRUTH = {"h_phase": 6, "f_phase": 32, "p_phase": 22, "s_phase": 40, "double_support": 20}
TRUTH |= {"cadence": 60 / STRIDE_S, "k1": 5, "k2": 18, "k3": 6, "k5": 62, "k6": 57}
KNEE = PchipInterpolator([-28, 0, 15, 40, 72, 100, 115], [62, 5, 18, 6, 62, 5, 18])


def walk(signals="heel forefoot knee", rate_hz=250, duration_s=20, stride_s=STRIDE_S, off=60):
    table = {"time": np.arange(round(duration_s * rate_hz)) / rate_hz}
    for side, lag in (("left", 0.1), ("right", 0.6)):
        percent = 100 * ((table["time"] / stride_s - lag) % 1)
        stance = np.minimum(percent / off, 1)
        every = {
            "heel": 1.0 * (stance < 38 / 60),
            "forefoot": 1.0 * ((stance >= 6 / 60) & (stance < 1)),
            "knee": KNEE(percent),
            "vgrf": np.round(800 * np.sin(np.pi * stance) + 200 * np.sin(3 * np.pi * stance), 3),
        }
        table |= {f"{side}_{name}": every[name] for name in signals.split()}
    return pd.DataFrame(table)


def analysed(table, folder, **options):
    table.to_csv(folder / "walk.csv", index=False)
    return analysis.analyze([folder / "walk.csv"], **options)


def left(result, names=TRUTH):
    return {name: result["legs"]["left"]["parameters"][name] for name in names}


def warned(result):
    return {warning["code"]: warning for warning in result["warnings"]}
