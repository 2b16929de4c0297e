import io

import numpy as np
import pandas as pd
import pytest

from analysis.channels import ANGLES, SIDES
from analysis.gait import measure
from analysis.simulator import PATTERNS, simulate

ANY = np.inf
#: The textbook sign of each pattern, as (least, most) of a parameter.
SIGNS = {
    "healthy": {"k5": (55, 68), "k1": (-3, 8), "s_phase": (37, 43), "atypical_cycles": (0, 12)},
    "stiff_knee": {"k5": (0, 30), "k6": (0, 25)},
    "crouch": {"k1": (40, ANY), "k3": (30, ANY)},
    "toe_walking": {"h_phase": (0, 0), "atypical_cycles": (100, 100), "forefoot_cycles": (99, 100)},
    "shuffling": {"cadence": (0, 38), "double_support": (40, ANY)},
}


@pytest.mark.parametrize("side", SIDES)
@pytest.mark.parametrize("pattern", SIGNS)
def test_each_pattern_shows_its_defining_sign(pattern, side):
    parameters = simulate(pattern, signals=["knee"]).truth[side].parameters
    for name, (least, most) in SIGNS[pattern].items():
        assert least <= parameters[name] <= most, name


def test_one_sided_gait_impairs_the_left_leg_and_spares_the_right():
    left, right = (truth.parameters for truth in simulate("one_sided").truth.values())
    assert left["k5"] < 35 < 55 < right["k5"]
    assert left["atypical_cycles"] > 40 > 15 > right["atypical_cycles"]
    assert left["s_phase"] > right["s_phase"] + 4
    assert left["cadence"] == pytest.approx(right["cadence"], abs=1)


@pytest.mark.parametrize("pattern", PATTERNS)
def test_the_truth_is_what_the_switches_show(pattern):
    walk = simulate(pattern, rate_hz=1000, duration_s=20, signals=["heel", "forefoot"])
    for side, truth in walk.truth.items():
        down = np.maximum(*(walk.signals[f"{side}_{x}"].values for x in ("heel", "forefoot")))
        strikes_s, offs_s = (np.flatnonzero(np.diff(down) == way) / 1000 for way in (1, -1))
        assert strikes_s == pytest.approx(truth.strikes_s, abs=0.001)
        within = (offs_s > strikes_s[0]) & (offs_s < strikes_s[-1])
        assert offs_s[within] == pytest.approx(truth.offs_s, abs=0.001)


def test_the_feet_carry_the_body_on_average():
    signals = simulate(signals=["vgrf"]).signals
    assert sum(force.values.mean() for force in signals.values()) == pytest.approx(700, rel=0.05)


def test_healthy_angles_lie_among_those_of_real_adults(data):
    controls = [pd.read_csv(path) for path in (data / "curves").glob("WBDS*.csv")]
    curves = measure([simulate().to_trial()]).legs["left"].curves
    for angle in ANGLES:
        real = np.array([table[f"{side}_{angle}"] for table in controls for side in SIDES])
        deviations = np.abs(curves[angle].mean - real.mean(axis=0)) / real.std(axis=0)
        assert deviations.max() < 2, angle


def test_severity_leads_from_health_to_the_full_pattern():
    walks = [simulate("stiff_knee", severity=severity) for severity in (0, 0.5, 1)]
    peaks = [walk.truth["left"].parameters["k5"] for walk in walks]
    assert peaks == pytest.approx([62, 43.5, 25], abs=1.5)
    assert walks[0].to_csv() == simulate("healthy").to_csv()


def test_swing_flexion_can_be_lowered_alone():
    before, after = (simulate(swing_flexion_loss_deg=x).truth["left"].parameters for x in (0, 12))
    assert before["k5"] - after["k5"] == pytest.approx(12, abs=0.1)
    assert (after["k2"], after["cadence"]) == (before["k2"], before["cadence"])


def test_a_seed_gives_one_walk_whatever_is_recorded():
    whole, other = (simulate(seed=seed, emg=True).signals["right_knee"] for seed in (3, 4))
    part = simulate(seed=3, signals=["knee"], sides=["right"]).signals
    assert list(part) == ["right_knee"]
    assert np.array_equal(part["right_knee"].values, whole.values)
    assert not np.array_equal(other.values, whole.values)


def test_the_table_holds_the_signals():
    walk = simulate(duration_s=5, rate_hz=120, emg=True)
    table = pd.read_csv(io.BytesIO(walk.to_csv()))
    assert list(table) == ["time", *walk.signals]
    assert table["time"].to_numpy() == pytest.approx(np.arange(600) / 120)
    for name, signal in walk.signals.items():
        assert table[name].to_numpy() == pytest.approx(signal.values)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"pattern": "limp"}, "choose from healthy"),
        ({"severity": 1.5}, "between 0 and 1"),
        ({"duration_s": 2}, "at least 5 s"),
        ({"signals": ["elbow"]}, "Choose the signals"),
    ],
)
def test_impossible_requests_are_refused(options, message):
    with pytest.raises(ValueError, match=message):
        simulate(**options)
