from dataclasses import replace

import numpy as np
import pytest

from analysis.channels import SIDES
from analysis.gait import measure
from analysis.gait.plates import assign
from analysis.gait.series import runs
from analysis.readers import Source, load_trials
from analysis.simulator import PATTERNS, simulate
from analysis.trial import Plate, Trial

#: When each clean step begins, by the lab's own events.
CLEAN_STEPS_S = {
    "FunctionalWalk": {"left": [5.05, 6.12], "right": [5.58]},
    "PiG_Motion3_FF": {"left": [7.85, 8.93], "right": [8.38]},
    "HC039A17": {"left": [2.34], "right": [1.86]},
    "HC040A14": {"left": [3.01], "right": [2.62]},
    # The right heel lands on the floor, and only the forefoot on a plate.
    "PiG_with_gaps": {"left": [3.37]},
    # Short steps put both feet on every plate.
    "SUB01_off_walk_12b": {},
}


def c3d(data, name):
    return load_trials([Source(data / "c3d" / f"{name}.c3d", name)])[0]


def onsets_s(force):
    loaded = runs(force.values > 30)
    return [force.times()[start] for start, stop in loaded if stop - start > force.rate_hz / 5]


@pytest.mark.parametrize("events", ["stored", "removed"])
@pytest.mark.parametrize("name", CLEAN_STEPS_S)
def test_floor_plates_go_to_the_foot_that_the_lab_marked(data, name, events):
    trial = c3d(data, name)
    forces = assign(trial if events == "stored" else replace(trial, events=()), None)
    assert forces.keys() == CLEAN_STEPS_S[name].keys()
    for side, force in forces.items():
        assert onsets_s(force) == pytest.approx(CLEAN_STEPS_S[name][side], abs=0.03)


def test_split_belts_give_every_cycle_its_force(data):
    leg = measure([c3d(data, "WBDS42walkT03")]).legs["right"]
    force = leg.curves["vgrf"]
    assert force.count == len(leg.used) == 22
    assert force.mean.max() == pytest.approx(600, abs=35)
    assert np.abs(force.mean[70:95]).max() < 1


@pytest.mark.parametrize("name", ["treadmill_events", "treadmill_no_events"])
def test_steps_that_cross_the_belts_are_unknown_and_the_rest_are_kept(data, name):
    forces = assign(c3d(data, name), None)
    assert onsets_s(forces["left"])[:2] == pytest.approx([1.07, 4.49], abs=0.03)
    assert onsets_s(forces["right"])[:2] == pytest.approx([0.5, 1.63], abs=0.03)
    # The right foot lands on both belts at 2.77 s.
    right = forces["right"]
    assert np.isnan(np.interp(3.1, right.times(), right.values))


def treadmill(pattern="healthy"):
    """Each foot's true force, and its stances."""
    walk = simulate(pattern, duration_s=30, rate_hz=200, signals=["vgrf"])
    stances = {s: list(zip(t.strikes_s, t.offs_s, strict=False)) for s, t in walk.truth.items()}
    return *walk.signals.values(), stances


def on_plates(*forces):
    return Trial("walk", (), plates=tuple(Plate(str(i), f) for i, f in enumerate(forces)))


def assert_recovered(found, true):
    middle = (true.times() > 3) & (true.times() < 27)
    assert found.values[middle] == pytest.approx(true.values[middle], abs=30)


@pytest.mark.parametrize("pattern", PATTERNS)
def test_belts_find_their_feet_in_any_order_and_gait(pattern):
    left, right, stances = treadmill(pattern)
    forces = assign(on_plates(right, left), stances)
    assert_recovered(forces["left"], left)
    assert_recovered(forces["right"], right)


def test_a_drifting_offset_is_removed():
    left, right, stances = treadmill()
    drifting = replace(left, values=left.values + 60 + left.times())
    assert_recovered(assign(on_plates(drifting, right), stances)["left"], left)


def test_a_step_that_straddles_two_plates_is_their_sum():
    left, right, stances = treadmill()
    rear, front = (replace(left, values=share * left.values) for share in (0.6, 0.4))
    assert_recovered(assign(on_plates(rear, front, right), stances)["left"], left)


def test_a_step_that_is_half_on_the_floor_is_unknown():
    left, right, stances = treadmill()
    strike_s, off_s = stances["left"][5]
    step = (left.times() > strike_s) & (left.times() < off_s)
    halved = replace(left, values=np.where(step, left.values / 2, left.values))
    assert np.isnan(assign(on_plates(halved, right), stances)["left"].values[step][30:]).all()


def test_one_belt_under_both_feet_belongs_to_neither():
    left, right, stances = treadmill()
    assert assign(on_plates(replace(left, values=left.values + right.values)), stances) == {}


def test_without_timing_no_foot_is_guessed():
    left, right, _ = treadmill()
    assert assign(on_plates(left, right), dict.fromkeys(SIDES, ())) == {}
