import numpy as np
import pytest

from analysis.gait import measure
from analysis.gait.quality import screen
from tests.analysis.gait.quality.faults import changed, recorded, simulated, warnings


def hiss(values):
    return np.random.default_rng(0).standard_normal(len(values))


def hum(values):
    return np.sin(2 * np.pi * 50 * np.arange(len(values)) / 1000) + 0.1 * hiss(values)


def codes(trial):
    return [notice.code for notice in screen(trial).notices[len(trial.notices) :]]


@pytest.mark.parametrize("rate_hz", [100, 1000])
@pytest.mark.parametrize("signal", ["knee", "vgrf", "forefoot", "emg_soleus"])
@pytest.mark.parametrize(
    ("fault", "code"),
    [
        (lambda values: values * np.nan, "empty_channel"),
        (np.zeros_like, "flat_channel"),
        (lambda values: np.full_like(values, 4.98), "flat_channel"),
        (lambda values: 20 + hiss(values), "noise_channel"),
        (hiss, "noise_channel"),
    ],
)
def test_a_dead_channel_is_left_out(rate_hz, signal, fault, code):
    trial = changed(simulated(rate_hz=rate_hz, signals=[signal]), f"left_{signal}", fault)
    assert codes(trial) == [code]
    assert list(screen(trial).signals) == [f"right_{signal}"]


def test_a_dead_goniometer_is_not_a_stiff_knee(data):
    trial = changed(recorded(data, "tables/treadmill.csv"), "left_knee", hiss)
    legs = measure([trial]).legs
    assert legs["left"].parameters["k5"] is None
    assert legs["right"].parameters["k5"] == pytest.approx(73.4, abs=1)
    assert "“left_knee” in treadmill.csv" in warnings(trial)["noise_channel"]


@pytest.mark.parametrize("fault", [hiss, hum])
def test_an_electrode_that_came_off_is_left_out(data, fault):
    trial = changed(recorded(data, "emg/raw*"), "right_emg_soleus", fault)
    assert trial.signals.keys() - screen(trial).signals.keys() == {"right_emg_soleus"}


@pytest.mark.parametrize(("name", "wired"), [("HC031A06", "right"), ("HC039A17", "left")])
def test_only_the_leg_that_wore_electrodes_keeps_its_emg(data, name, wired):
    kept = screen(recorded(data, f"c3d/{name}.c3d")).signals
    for muscle in ("rectus_femoris", "hamstrings", "gastrocnemius"):
        assert [x for x in kept if x.endswith(muscle)] == [f"{wired}_emg_{muscle}"]
    assert not [x for x in kept if x.endswith("tibialis_posterior")]


def test_an_unplugged_amplifier_gives_no_emg(data):
    assert not [x for x in screen(recorded(data, "c3d/HC040A14.c3d")).signals if "emg" in x]


@pytest.mark.parametrize(
    ("files", "channel", "low", "high"),
    [
        ("tables/treadmill.csv", "left_knee", None, 55),
        ("tables/treadmill.csv", "left_hip", 5, None),
        ("insoles/GaCo01_01.txt", "right_vgrf", None, 900),
        ("emg/raw*", "right_emg_soleus", -150, 150),
    ],
)
def test_a_clipped_channel_is_kept_with_a_warning(data, files, channel, low, high):
    trial = changed(recorded(data, files), channel, lambda values: values.clip(low, high))
    assert codes(trial) == ["clipped_channel"]
    assert channel in screen(trial).signals


@pytest.mark.parametrize("pattern", ["healthy", "stiff_knee"])
def test_whole_degrees_are_not_clipping(pattern):
    assert codes(changed(simulated(pattern), "left_knee", np.round)) == []


def test_a_few_wild_samples_are_not_noise():
    def spiked(values):
        return np.where(np.arange(len(values)) % 301 == 7, 900 * hiss(values), values)

    assert codes(changed(simulated(), "left_knee", spiked)) == []


@pytest.mark.parametrize("fault", [np.zeros_like, lambda values: 0.01 * hiss(values)])
def test_a_heel_that_never_lands_is_toe_walking_with_one_warning(fault):
    trial = changed(simulated(), "left_heel", fault)
    assert {cycle.type for cycle in measure([trial]).legs["left"].used} == {"PS"}
    said = warnings(trial)
    assert said.keys() == {"heel_never_pressed", "few_typical_cycles"}
    assert "left heel" in said["heel_never_pressed"]


def test_a_heel_that_lands_once_works():
    def once(values):
        return values * (np.arange(len(values)) < 120) + 0.01 * hiss(values)

    assert codes(changed(simulated(), "left_heel", once)) == []


def test_a_heel_that_is_stuck_down_is_left_out():
    assert codes(changed(simulated(), "left_heel", np.ones_like)) == ["flat_channel"]


def test_a_heel_that_rests_high_is_kept_if_the_switches_are_low_when_pressed():
    trial = changed(simulated("toe_walking"), "left_forefoot", lambda values: 5 - 5 * values)
    trial = changed(trial, "left_heel", lambda values: np.full_like(values, 5))
    assert codes(trial) == ["heel_never_pressed"]


def test_a_pressure_sensor_on_a_large_offset_works(data):
    trial = recorded(data, "insoles/GaPt03_01.txt")
    assert codes(changed(trial, "left_forefoot", lambda values: values + 5000)) == []


def test_a_long_rest_in_the_middle_is_not_a_dead_channel():
    def resting(values):
        return np.where(np.abs(np.arange(len(values)) - 3000) < 1200, hiss(values), values)

    assert codes(changed(simulated(duration_s=60), "left_knee", resting)) == []
