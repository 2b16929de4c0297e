"""Raw EMG, through the envelope, against other people's envelopes."""

import numpy as np
import pandas as pd
import pytest

from analysis.gait.emg import envelope
from analysis.methods.granular import compare
from analysis.trial import Signal

COLUMNS = {
    "emg_soleus": "SO",
    "emg_tibialis_anterior": "TA",
    "emg_gastrocnemius_lateralis": "GL",
    "emg_vastus_lateralis": "VL",
}
THE_WALKER = "ID0012"


def mean_cycle(folder, muscle):
    raw = pd.read_csv(folder / "raw_right_leg.csv")
    strikes = pd.read_csv(folder / "raw_right_leg_events.csv").query("event == 'strike'")["time"]
    activity = envelope(Signal(raw[COLUMNS[muscle]].to_numpy(), 1000, raw["time"][0]))
    times = np.linspace(strikes.iloc[:-1], strikes.iloc[1:], 101)
    return np.interp(times, activity.times(), activity.values).mean(axis=1)


def mean_of_the_others(folder, muscle):
    others = [path for path in (folder / "envelopes").glob("*.csv") if path.stem != THE_WALKER]
    return np.mean([pd.read_csv(path)[f"right_{muscle}"] for path in others], axis=0)


@pytest.mark.parametrize("muscle", COLUMNS)
def test_a_healthy_muscle_is_similar_until_its_timing_is_shifted(data, muscle):
    curve, reference = mean_cycle(data / "emg", muscle), mean_of_the_others(data / "emg", muscle)
    assert compare(muscle, curve, reference)[0]["overall"] >= 0.65
    assert compare(muscle, np.roll(curve, 25), reference)[0]["overall"] < 0.45
