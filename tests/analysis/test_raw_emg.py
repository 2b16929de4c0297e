"""A healthy adult's raw EMG and its events table, against the built-in reference."""

import pandas as pd
import pytest

from analysis import analyze

MUSCLES = ("soleus", "tibialis_anterior", "gastrocnemius_lateralis", "vastus_lateralis")
EVENTS = "raw_right_leg_events.csv"


def similarities(data, events):
    result = analyze([data / "emg" / "raw_right_leg.csv", events])
    return [result["legs"]["right"]["similarity"][f"emg_{name}"]["overall"] for name in MUSCLES]


def test_all_four_muscles_resemble_the_reference(data):
    assert min(similarities(data, data / "emg" / EVENTS)) >= 0.65


@pytest.mark.parametrize(("shift_s", "most"), [(0.1, 0.6), (0.25, 0.35), (0.5, 0.35)])
def test_shifted_timing_is_clearly_less_similar(data, tmp_path, shift_s, most):
    events = pd.read_csv(data / "emg" / EVENTS)
    events.assign(time=events["time"] + shift_s).to_csv(tmp_path / EVENTS, index=False)
    assert max(similarities(data, tmp_path / EVENTS)) < most
