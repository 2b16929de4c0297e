from dataclasses import replace

import numpy as np
import pytest

from analysis.errors import AnalysisError
from analysis.gait import measure
from analysis.simulator import PATTERNS
from tests.analysis.gait.quality.faults import changed, recorded, simulated, swapped, warnings


@pytest.mark.parametrize("pattern", PATTERNS)
def test_heel_and_forefoot_swapped(pattern):
    said = warnings(swapped(simulated(pattern), "left_heel", "left_forefoot"))
    assert "left foot" in said["heel_forefoot_swapped"]
    assert "right foot" not in said["heel_forefoot_swapped"]


@pytest.mark.parametrize("file", ["insoles/GaCo01_01.txt", "insoles/GaPt03_01.txt"])
def test_an_insole_wired_back_to_front(data, file):
    trial = swapped(recorded(data, file), "right_heel", "right_forefoot")
    assert "right foot" in warnings(trial)["heel_forefoot_swapped"]


@pytest.mark.parametrize("pattern", PATTERNS)
@pytest.mark.parametrize("signal", ["knee", "hip", "vgrf"])
def test_left_and_right_swapped_in_any_gait(pattern, signal):
    trial = simulated(pattern, signals=["heel", "forefoot", signal])
    assert "sides_swapped" in warnings(swapped(trial, f"left_{signal}", f"right_{signal}"))


def test_real_knees_swapped(data):
    trial = swapped(recorded(data, "tables/treadmill.csv"), "left_knee", "right_knee")
    assert "left knee flexion is half a cycle out" in warnings(trial)["sides_swapped"]


def test_one_leg_copied_to_the_other():
    trial = simulated()
    copied = changed(trial, "right_ankle", lambda _: trial.signals["left_ankle"].values)
    assert "ankle" in warnings(copied)["sides_identical"]


@pytest.mark.parametrize(
    ("channel", "fault", "code", "words"),
    [
        ("left_knee", np.radians, "implausible_angle", "radians"),
        ("left_knee", lambda deg: 180 - deg, "implausible_angle", "zero, sign and unit"),
        ("left_hip", lambda deg: 10 * deg, "implausible_angle", "zero, sign and unit"),
        ("left_ankle", lambda deg: deg + 90, "implausible_angle", "zero, sign and unit"),
        ("left_vgrf", lambda newtons: newtons / 70, "implausible_force", "per kilogram"),
        ("left_vgrf", lambda newtons: newtons * 10, "implausible_force", "uncalibrated"),
    ],
)
def test_wrong_units_and_ranges(channel, fault, code, words):
    assert words in warnings(changed(simulated(), channel, fault))[code]


@pytest.mark.parametrize("stated_hz", [50, 200])
def test_a_wrong_sampling_rate(stated_hz):
    trial = simulated()
    signals = {name: replace(x, rate_hz=stated_hz) for name, x in trial.signals.items()}
    assert "sampling rate" in warnings(replace(trial, signals=signals))["implausible_cadence"]


def test_emg_from_another_walk():
    another = simulated("stiff_knee", emg=True).signals["left_emg_soleus"]
    trial = changed(simulated(emg=True), "left_emg_soleus", lambda _: another.values)
    assert "left soleus EMG" in warnings(trial)["emg_not_modulated"]


def test_few_cycles_are_counted_over_the_whole_session():
    trials = [simulated(duration_s=7, seed=seed) for seed in range(3)]
    used = len(measure(trials[:1]).legs["left"].used)
    assert f"{used} on the left" in warnings(trials[0])["few_cycles"]
    assert "few_cycles" not in warnings(*trials)


def standing(signals, sway):
    """Both feet down, with sensor noise and some slow postural sway."""
    trial = replace(simulated(signals=signals, seed=9), files=("static.csv",))
    rng = np.random.default_rng(0)
    for channel, signal in trial.signals.items():
        level = {"knee": 5, "hip": 5, "vgrf": 350}.get(channel.partition("_")[2], 1)
        lean = sway * np.sin(2 * np.pi * 0.4 * signal.times()) * (1 if "left" in channel else -1)
        still = level * (1 + lean + 0.005 * rng.standard_normal(len(lean)))
        trial = changed(trial, channel, lambda _, values=still: values)
    return trial


@pytest.mark.parametrize("sway", [0, 0.1])
@pytest.mark.parametrize(
    "signals",
    [["knee", "hip"], ["vgrf"], ["heel", "forefoot"], ["heel", "forefoot", "knee"]],
    ids=str,
)
def test_a_standing_trial_is_refused_as_one(signals, sway):
    with pytest.raises(AnalysisError, match=r"static\.csv.*standing"):
        measure([standing(signals, sway)])


def test_a_standing_trial_among_walks_is_named_and_changes_nothing():
    walk, still = simulated(), standing(["vgrf", "knee"], sway=0.1)
    assert "static.csv" in warnings(walk, still)["trial_without_cycles"]
    assert measure([walk, still]).legs["left"].parameters == measure([walk]).legs["left"].parameters
