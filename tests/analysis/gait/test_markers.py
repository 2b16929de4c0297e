from dataclasses import replace

import numpy as np
import pytest

from analysis.errors import AnalysisError
from analysis.gait import measure
from tests.analysis.gait.walks import PHASES, codes, marker_walk, trial_of


@pytest.mark.parametrize("speed", [0, 1])
@pytest.mark.parametrize("heading_deg", [0, 45, 90, 200])
@pytest.mark.parametrize("up", ["y", "z"])
@pytest.mark.parametrize("pelvis", [True, False])
def test_any_lab_gives_the_constructed_phases(speed, heading_deg, up, pelvis):
    markers = marker_walk(speed=speed, heading_deg=heading_deg, up=up)
    if not pelvis:
        del markers["pelvis"]
    walk = measure([trial_of(markers=markers)])
    leg = walk.legs["left"]
    assert [cycle.start_s for cycle in leg.used] == pytest.approx(range(1, 10), abs=0.02)
    assert [leg.parameters[name] for name in PHASES] == pytest.approx([10, 30, 20, 40], abs=2)
    assert {"events_from_markers", "phases_from_markers"} <= set(codes(walk))


def test_a_heel_that_stays_up_is_toe_walking():
    walk = measure([trial_of(markers=marker_walk(heel_raise_mm=70))])
    assert {cycle.type for cycle in walk.legs["left"].used} == {"PS"}
    assert walk.legs["left"].parameters["h_phase"] == 0
    assert "few_typical_cycles" in codes(walk)


def test_a_turn_in_the_middle_is_left_out_and_the_way_back_is_used():
    cycles = measure([trial_of(markers=marker_walk(turn_s=5))]).legs["left"].cycles
    assert [cycle.excluded for cycle in cycles] == [None] * 4 + ["A turn"] * 2 + [None] * 3


@pytest.mark.parametrize(("frames", "used"), [(8, 9), (60, 7)])
def test_a_short_gap_is_bridged_and_a_long_one_costs_its_cycles(frames, used):
    markers = marker_walk()
    markers["left_heel"].values[420 : 420 + frames] = np.nan
    leg = measure([trial_of(markers=markers)]).legs["left"]
    assert len(leg.used) == used
    assert leg.parameters["cadence"] == pytest.approx(60, abs=0.3)


def test_markers_that_stand_still_are_a_standing_trial():
    sway = np.random.default_rng(0).normal(0, 2, (500, 3))
    markers = {name: replace(m, values=m.values[80] + sway) for name, m in marker_walk().items()}
    with pytest.raises(AnalysisError, match=r"walk\.csv.*standing"):
        measure([trial_of(markers=markers)])
