from dataclasses import replace

import numpy as np
import pytest

from analysis.gait import measure
from analysis.simulator import PATTERNS, simulate
from analysis.trial import Signal
from tests.analysis.gait.walks import PHASES, codes, mapped, only, switches, trial_of

STRIDE = (("H", 60), ("F", 340), ("P", 200), ("S", 400))
TIMING = (*PHASES, "double_support", "cadence", "atypical_cycles", "forefoot_cycles")


def assert_true_timing(signals, walk, **fields):
    found = measure([trial_of(signals, **fields)])
    for side, truth in walk.truth.items():
        for name in TIMING:
            assert found.legs[side].parameters[name] == pytest.approx(
                truth.parameters[name], abs=1
            ), (side, name)
    return found


def noisy(values, sd=0.02):
    return values + np.random.default_rng(0).normal(0, sd, len(values))


def left_cycles(*middle):
    signals = switches(("S", 300), *STRIDE * 2, *middle, *STRIDE * 3, ("H", 60), ("F", 300))
    return measure([trial_of(signals)]).legs["left"].cycles


@pytest.mark.parametrize("pattern", PATTERNS)
def test_analog_switches_give_the_true_timing(pattern):
    walk = simulate(pattern, duration_s=30, rate_hz=500, signals=["heel", "forefoot"])
    found = assert_true_timing(mapped(walk.signals, lambda v: noisy(0.4 + 3.3 * v, 0.1)), walk)
    assert found.legs["left"].contact_source == "switches"


@pytest.mark.parametrize("pattern", PATTERNS)
@pytest.mark.parametrize("knee", [True, False])
def test_switches_that_are_low_when_pressed(pattern, knee):
    walk = simulate(pattern, duration_s=30, rate_hz=500, signals=["heel", "forefoot", "knee"])
    signals = mapped(only(walk, "heel", "forefoot"), lambda v: 5 - 5 * v)
    found = assert_true_timing(signals | (only(walk, "knee") if knee else {}), walk)
    assert "contact_active_low" in codes(found)


@pytest.mark.parametrize("pattern", PATTERNS)
@pytest.mark.parametrize("side", ["left", "right"])
def test_one_foots_switches_may_be_low_when_pressed_in_any_gait(pattern, side):
    walk = simulate(pattern, duration_s=30, rate_hz=500, signals=["heel", "forefoot"])
    foot = {name: signal for name, signal in walk.signals.items() if name.startswith(side)}
    found = assert_true_timing({**walk.signals, **mapped(foot, lambda v: 1 - v)}, walk)
    assert "feet_wired_differently" in codes(found)


def test_either_metatarsal_is_the_forefoot():
    walk = simulate(duration_s=20, rate_hz=500, signals=["heel", "forefoot"])
    signals = only(walk, "heel")
    for side in walk.truth:
        forefoot = walk.signals[f"{side}_forefoot"]
        for name, shift in (("met1", 40), ("met5", -40)):
            part = forefoot.values * np.roll(forefoot.values, shift)
            signals[f"{side}_{name}"] = replace(forefoot, values=part)
    assert_true_timing(signals, walk)


@pytest.mark.parametrize("pattern", ["healthy", "crouch", "shuffling", "one_sided"])
@pytest.mark.parametrize(
    "levels",  # Of S, P, H and F.
    [(0, 1, 2, 3), (0, 2, 1, 3), (4, 3, 1, 2), (0, 3, 1, 2), (0, 3, 4, 7), (7, 4, 3, 0)],
)
def test_a_coded_channel_gives_the_true_timing(pattern, levels):
    walk = simulate(pattern, duration_s=30, rate_hz=500, signals=["heel", "forefoot"])
    signals = {}
    for side in walk.truth:
        state = 2 * walk.signals[f"{side}_heel"].values + walk.signals[f"{side}_forefoot"].values
        signals[f"{side}_contact"] = Signal(noisy(np.take(levels, state.astype(int)), 0.1), 500)
    assert "contact_coding" in codes(assert_true_timing(signals, walk))


@pytest.mark.parametrize("sign", [1, -1])
def test_two_levels_give_swing_but_no_foot_phases(sign):
    heel, forefoot = switches(*STRIDE * 6).values()
    contact = replace(heel, values=sign * np.maximum(heel.values, forefoot.values))
    found = measure([trial_of({"left_contact": contact})]).legs["left"].parameters
    assert (found["s_phase"], found["cadence"]) == pytest.approx((40, 60))
    assert found["h_phase"] is found["atypical_cycles"] is found["double_support"] is None


def test_insoles_ignore_offset_drift_and_standing():
    percent = np.arange(6000) % 100
    heel = 400 * np.sin(np.pi * np.minimum(percent / 40, 1))
    forefoot = 500 * np.sin(np.pi * np.clip((percent - 10) / 50, 0, 1))
    clean = {"left_heel": Signal(heel, 100), "left_forefoot": Signal(forefoot, 100)}

    def worn(values):
        values[2020:3020] = 200
        return values + np.linspace(30, 130, len(values))

    expected, found = (
        measure([trial_of(signals, force_source="insoles")]).legs["left"]
        for signals in (clean, mapped(clean, worn))
    )
    assert found.contact_source == "insoles"
    assert [c.excluded for c in found.cycles if c.excluded] == ["Standing or a pause"]
    for name in PHASES:
        assert found.parameters[name] == pytest.approx(expected.parameters[name], abs=0.5)


def test_a_heel_switch_alone_gives_cadence_and_no_phases():
    walk = measure([trial_of({"left_heel": switches(*STRIDE * 6)["left_heel"]})])
    assert walk.legs["left"].parameters["cadence"] == pytest.approx(60)
    assert walk.legs["left"].parameters["s_phase"] is None
    assert [cycle.start_s for cycle in walk.legs["left"].used] == pytest.approx([1, 2, 3, 4])
    assert "one_foot_sensor" in codes(walk)
    assert "contact_polarity_assumed" not in codes(walk)


def test_a_lone_heel_switch_that_may_be_upside_down_is_settled_by_the_knee_or_doubted():
    walk = simulate(duration_s=15, signals=["heel", "knee"])
    heels = mapped(only(walk, "heel"), lambda v: 1 - v)
    assert "contact_polarity_assumed" in codes(measure([trial_of(heels)]))
    found = measure([trial_of(heels | only(walk, "knee"))])
    starts_s = [cycle.start_s for cycle in found.legs["left"].used]
    assert starts_s == pytest.approx(walk.truth["left"].strikes_s[:-1], abs=0.02)
    assert "contact_polarity_assumed" not in codes(found)


@pytest.mark.parametrize(("bounce_ms", "kind"), [(50, "HFPS"), (60, "HFPFPS")])
def test_only_a_bounce_of_up_to_50_ms_is_removed(bounce_ms, kind):
    cycles = left_cycles(("H", 60), ("F", 140), ("P", bounce_ms), ("F", 150), *STRIDE[2:])
    assert cycles[2].type == kind


def test_a_short_phase_between_different_phases_stays():
    assert left_cycles(("H", 20), ("F", 380), *STRIDE[2:])[2].type == "HFPS"


def test_a_scuff_starts_no_cycle():
    cycles = left_cycles(*STRIDE[:3], ("S", 160), ("P", 80), ("S", 160))
    assert [cycle.type for cycle in cycles] == ["HFPS"] * 2 + ["HFPSPS"] + ["HFPS"] * 3
    assert cycles[2].toe_off == pytest.approx(60)


@pytest.mark.parametrize(("swing_ms", "count"), [(400, 4), (200, 3)])
def test_a_contact_that_the_file_ends_in_is_a_strike_only_after_a_whole_swing(swing_ms, count):
    signals = switches(*STRIDE * 4, *STRIDE[:3], ("S", swing_ms), ("H", 60), ("F", 30))
    assert len(measure([trial_of(signals)]).legs["left"].cycles) == count


@pytest.mark.parametrize("pattern", ["healthy", "stiff_knee", "shuffling"])
def test_the_other_legs_knee_does_not_turn_the_switches_upside_down(pattern):
    walk = simulate(pattern, duration_s=30, rate_hz=500, signals=["heel", "forefoot", "knee"])
    knees = {"left_knee": walk.signals["right_knee"], "right_knee": walk.signals["left_knee"]}
    assert_true_timing({**walk.signals, **knees}, walk)


@pytest.mark.parametrize(("released", "pressed"), [(0, 5), (5, 0)])
def test_a_heel_that_never_touches_is_toe_walking(released, pressed):
    signals = switches(*(("P", 600), ("S", 400)) * 6)
    leg = measure([trial_of(mapped(signals, lambda v: released + (pressed - released) * v))])
    assert [cycle.type for cycle in leg.legs["left"].used] == ["PS"] * 4
