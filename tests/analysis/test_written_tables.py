"""Tables with analytic answers, and the faults that real recordings of them would have."""

import numpy as np
import pandas as pd
import pytest
from scipy.interpolate import PchipInterpolator

from analysis.answers import NeedsInput
from analysis.errors import AnalysisError
from tests.analysis.tables import STRIDE_S, TRUTH, analysed, left, walk, warned


@pytest.mark.parametrize("rate_hz", [59.94, 128, 2000])
def test_any_rate_gives_the_constructed_walk(tmp_path, rate_hz):
    result = analysed(walk(rate_hz=rate_hz, duration_s=12), tmp_path)
    one_sample_percent = 100 / (STRIDE_S * rate_hz)
    assert left(result) == pytest.approx(TRUTH, abs=max(0.2, one_sample_percent))


def test_a_short_walk_between_long_spells_of_standing(tmp_path):
    table = walk(rate_hz=125, duration_s=8)
    standing = table.iloc[[0] * 11_000].assign(
        **{name: 5.0 if "knee" in name else 1.0 for name in table}
    )
    table = pd.concat([standing, table, standing])
    table["time"] = np.arange(len(table)) / 125
    result = analysed(table, tmp_path)
    assert "contact_active_low" not in warned(result)
    assert left(result) == pytest.approx(TRUTH, abs=1)


@pytest.mark.parametrize(
    ("start_s", "end_s", "value"),
    [(5, 8, 0), (5, 8, 31.5), (5.2, 5.3, 0), (8, 20, 0), (5.61, 5.614, 170)],
    ids=["zeros", "held", "brief zeros", "dead from then on", "a spike"],
)
def test_a_knee_sensor_that_drops_out_costs_only_those_cycles(tmp_path, start_s, end_s, value):
    table = walk()
    table.loc[table.time.between(start_s, end_s), "left_knee"] = value
    result = analysed(table, tmp_path)
    assert left(result) == pytest.approx(TRUTH, abs=0.5)
    assert max(left(result, ["sd_k1", "sd_k5"]).values()) < 0.1
    assert "left knee" in warned(result)["signal_drops_out"]["message"]


def test_steps_beside_the_plate_do_not_thin_the_mean_force(tmp_path):
    table = walk("heel forefoot vgrf")
    whole = analysed(table, tmp_path)["asymmetry"]["curves"]["vgrf"]
    table.loc[table.time > 4.3, "left_vgrf"] = 0
    assert analysed(table, tmp_path)["asymmetry"]["curves"]["vgrf"] == pytest.approx(whole, abs=0.5)


def test_a_prosthetic_knee_that_is_locked_in_stance_has_not_dropped_out(tmp_path):
    table = walk()
    table["left_knee"] = np.round(1.5 * np.maximum(table.left_knee - 22, 0))
    result = analysed(table, tmp_path)
    assert "signal_drops_out" not in warned(result)
    assert left(result, ["k2", "k5"]) == pytest.approx({"k2": 0, "k5": 60}, abs=0.5)


def test_without_its_heel_switch_a_leg_is_timed_by_the_knee_not_the_forefoot(tmp_path):
    result = analysed(walk().assign(left_heel=np.nan), tmp_path)
    assert left(result, ["k1", "t_k5"]) == pytest.approx({"k1": 5, "t_k5": 72}, abs=1)
    assert left(result, ["h_phase"]) == {"h_phase": None}
    assert "left_heel" in warned(result)["empty_channel"]["message"]


def test_switches_that_show_no_walking_are_not_passed_over_in_silence(tmp_path):
    running = walk(stride_s=0.7, off=33)
    assert warned(analysed(running, tmp_path))["contact_unused"]["serious"]


def test_times_that_count_in_ones_are_milliseconds_if_that_gives_a_walk(tmp_path):
    table = walk(rate_hz=1000, duration_s=8)
    result = analysed(table.assign(time=table.index), tmp_path)
    assert left(result) == pytest.approx(TRUTH, abs=0.5)
    assert "milliseconds" in warned(result)["time_unit"]["message"]


@pytest.mark.parametrize("rate_hz", [100, 500, 2000])
def test_times_that_may_be_frame_numbers_are_asked_about(tmp_path, rate_hz):
    table = walk(rate_hz=rate_hz, duration_s=8)
    with pytest.raises(NeedsInput, match="samples a second"):
        analysed(table.assign(time=table.index), tmp_path)


def test_switches_may_close_to_different_levels(tmp_path):
    table = walk()
    table["left_forefoot"] *= 255
    assert left(analysed(table, tmp_path)) == pytest.approx(TRUTH, abs=0.5)


@pytest.mark.parametrize(("heel", "forefoot"), [(4, 3), (1, 6), (2, 1), (1, 2)])
@pytest.mark.parametrize("sign", [1, -1])
def test_the_heel_may_be_the_highest_or_lowest_bit_of_a_coded_channel(
    tmp_path, heel, forefoot, sign
):
    table = walk()
    for side in ("left", "right"):
        level = heel * table.pop(f"{side}_heel") + forefoot * table.pop(f"{side}_forefoot")
        table[f"{side}_contact"] = sign * level
    assert left(analysed(table, tmp_path)) == pytest.approx(TRUTH, abs=0.5)


def test_the_stance_peak_of_a_slow_stiff_knee_starts_no_cycle(tmp_path):
    times_s = np.arange(3000) / 100
    knee = PchipInterpolator([0, 15, 40, 72, 100], [5, 22, 6, 32, 5])(50 * (times_s % 2))
    result = analysed(pd.DataFrame({"time": times_s, "left_knee": knee}), tmp_path)
    expected = {"cadence": 30, "k2": 22, "k5": 32}
    assert left(result, expected) == pytest.approx(expected, abs=0.5)


def test_a_knee_that_covers_no_whole_cycle_is_not_called_missing(tmp_path):
    table = walk()
    table.loc[table.time > 1.1, "left_knee"] = np.nan
    reasons = [entry["message"] for entry in analysed(table, tmp_path)["unavailable"]]
    assert "The knee kinematics score needs the left knee flexion over a whole cycle." in reasons


@pytest.mark.parametrize("signals", ["heel forefoot", "heel forefoot knee"])
@pytest.mark.parametrize("side", ["left", "right"])
@pytest.mark.parametrize("coded", [False, True])
def test_one_foot_may_be_wired_the_other_way_round(tmp_path, signals, side, coded):
    table = walk(signals)
    if coded:
        for foot in ("left", "right"):
            level = 4 * table.pop(f"{foot}_heel") + 3 * table.pop(f"{foot}_forefoot")
            table[f"{foot}_contact"] = level
    clean = analysed(table, tmp_path)
    for name in table.filter(regex=f"{side}_(heel|forefoot|contact)"):
        table[name] = table[name].max() - table[name]
    result = analysed(table, tmp_path)
    assert result["legs"] == clean["legs"]
    assert "feet_wired_differently" in warned(result).keys() - warned(clean).keys()


def test_a_foot_copied_to_the_other_is_not_taken_for_one_wired_differently(tmp_path):
    table = walk("heel forefoot")
    table = table.assign(right_heel=table.left_heel, right_forefoot=table.left_forefoot)
    warnings = warned(analysed(table, tmp_path))
    assert "feet_wired_differently" not in warnings
    assert warnings["both_feet_off"]["serious"]


def test_one_knee_may_be_in_radians_and_the_other_in_degrees(tmp_path):
    table = walk()
    result = analysed(table.assign(left_knee=np.radians(table.left_knee)), tmp_path)
    assert left(result) == pytest.approx(TRUTH, abs=0.5)
    assert "left_knee" in warned(result)["radians"]["message"]


def test_a_knee_that_may_be_locked_or_in_radians_is_scored_only_with_a_stated_unit(tmp_path):
    table = walk()
    table["left_knee"] /= 150
    result = analysed(table, tmp_path)
    assert left(result, ["k5"]) == {"k5": None}
    assert warned(result)["angle_scale_unknown"]["serious"]
    stated = analysed(table.rename(columns={"left_knee": "left_knee (deg)"}), tmp_path)
    assert left(stated, ["k5"]) == pytest.approx({"k5": 62 / 150}, abs=0.01)


@pytest.mark.parametrize(("sign", "offset"), [(1, -10), (1, -5.05), (-1, 0), (-1, -10)])
def test_angles_may_be_written_from_0_to_360(tmp_path, sign, offset):
    table = walk()
    result = analysed(table.assign(left_knee=sign * (table.left_knee + offset) % 360), tmp_path)
    expected = TRUTH | {name: TRUTH[name] + offset for name in ("k1", "k2", "k3", "k5")}
    assert left(result) == pytest.approx(expected, abs=0.5)
    assert "left_knee" in warned(result)["angle_unwrapped"]["message"]


@pytest.mark.parametrize(("h", "f", "p"), [(10, 58, 4), (14, 48, 6), (8, 56, 0)])
@pytest.mark.parametrize("levels", [None, (7, 4, 3, 0), (0, 3, 1, 2)])  # Of S, P, H and F.
def test_a_shuffle_whose_heel_contact_outlasts_its_push_off(tmp_path, h, f, p, levels):
    table = walk("knee", stride_s=1.7, rate_hz=200)
    for side, lag in (("left", 0.1), ("right", 0.6)):
        percent = 100 * ((table.time / 1.7 - lag) % 1)
        heel, forefoot = 1 * (percent < h + f), 1 * percent.between(h, h + f + p)
        if levels:
            table[f"{side}_contact"] = np.take(levels, 2 * heel + forefoot)
        else:
            table = table.assign(**{f"{side}_heel": heel, f"{side}_forefoot": forefoot})
            del table[f"{side}_knee"]
    expected = {"h_phase": h, "f_phase": f, "p_phase": p}
    assert left(analysed(table, tmp_path), expected) == pytest.approx(expected, abs=0.5)


@pytest.mark.parametrize(("swing", "stance", "doubted"), [(0, 1, False), (7, 4, True)])
def test_a_coded_channel_of_two_levels_may_hide_toe_walking(tmp_path, swing, stance, doubted):
    table = walk("knee vgrf")
    for side in ("left", "right"):
        table[f"{side}_contact"] = np.where(table.pop(f"{side}_vgrf") > 0, stance, swing)
    assert ("contact_two_levels" in warned(analysed(table, tmp_path))) is doubted


def test_radians_may_be_written_from_zero_to_a_whole_turn(tmp_path):
    table = walk()
    for name in ("left_knee", "right_knee"):
        table[name] = np.radians(table[name] - 10) % (2 * np.pi)
    expected = {"k1": -5, "k5": 52, "k6": 57}
    assert left(analysed(table, tmp_path), expected) == pytest.approx(expected, abs=0.5)


def test_a_whole_leg_may_be_in_radians(tmp_path):
    table = walk()
    for side in ("left", "right"):
        table[f"{side}_ankle"] = table[f"{side}_knee"] / 3 - 10
        table[f"{side}_hip_adduction"] = table[f"{side}_knee"] / 25
    clean = analysed(table, tmp_path)
    for name in ("left_knee", "left_ankle", "left_hip_adduction"):
        table[name] = np.radians(table[name])
    result = analysed(table, tmp_path)
    assert left(result) == pytest.approx(TRUTH, abs=0.5)
    for name, difference in clean["asymmetry"]["curves"].items():
        assert result["asymmetry"]["curves"][name] == pytest.approx(difference, abs=1e-3)
    assert "the left angles" in warned(result)["radians"]["message"]


def test_a_braced_knee_and_ankle_are_not_taken_for_radians(tmp_path):
    table = walk()
    table = table.assign(left_knee=table.left_knee / 30, left_ankle=table.left_knee / 30 - 1)
    assert left(analysed(table, tmp_path), ["k5"]) == pytest.approx({"k5": 62 / 30}, abs=0.1)


@pytest.mark.parametrize(("scale", "offset"), [(10, 0), (1, 90)])
def test_an_angle_that_no_knee_reaches_is_not_scored(tmp_path, scale, offset):
    table = walk()
    result = analysed(table.assign(left_knee=scale * table.left_knee + offset), tmp_path)
    assert left(result, ["k5", "s_phase"]) == {"k5": None, "s_phase": pytest.approx(40, abs=0.5)}
    assert not result["gis"]["complete"]
    assert "left out" in warned(result)["implausible_angle"]["message"]


def test_a_lone_knee_of_unknown_scale_is_refused_as_such(tmp_path):
    table = walk("knee")
    lone = pd.DataFrame({"time": table.time, "left_knee (deg)": np.radians(table.left_knee)})
    with pytest.raises(AnalysisError, match="radians or volts"):
        analysed(lone, tmp_path)
