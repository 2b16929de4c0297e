import json

import numpy as np
import pytest

from analysis.methods.phases import detect_phases
from analysis.methods.phases.detection import most_active
from analysis.methods.phases.runs import in_order, runs_of

PERCENT = np.arange(101)
HIP = np.interp(PERCENT, [0, 10, 52, 62, 75, 85, 100], [32, 29, -12, -3, 27, 34, 32])
KNEE = np.interp(PERCENT, [0, 14, 40, 52, 72, 80, 97, 100], [4, 18, 5, 15, 62, 54, 2, 4])


def each_leg(group):
    legs = zip(group["knee"], group["hip"], strict=True)
    return [detect_phases(knee=knee, hip=hip) for knee, hip in legs]


def test_onsets_of_the_controls_mean_are_within_3_percent_of_the_papers(leg_curves):
    mean = {name: leg_curves["control"][name].mean(axis=0) for name in ("knee", "hip")}
    phases, evidence = detect_phases(**mean)
    assert phases["onsets"] == pytest.approx([0, 11, 31, 51, 63, 75, 88], abs=3)
    assert phases["onsets"] == pytest.approx([0, 10, 30, 50, 60, 73, 87], abs=3)
    assert [run["phase"] for run in evidence["runs"]] == list(range(7))


def test_healthy_strides_are_not_flagged_and_agree_more_than_amputees(leg_curves):
    healthy, amputees = each_leg(leg_curves["control"]), each_leg(leg_curves["amputee"])
    assert any(evidence["runs"] != in_order(evidence["runs"]) for _, evidence in healthy)
    assert not any(evidence["out_of_order"] or evidence["missing"] for _, evidence in healthy)
    assert np.median([phases["agreement"] for phases, _ in healthy]) > 0.9
    assert np.median([phases["agreement"] for phases, _ in amputees]) < 0.85


def test_rule_strengths_follow_the_papers_formulas():
    def gaussian(x, mean, sigma=0.175):
        return np.exp(-((x - mean) ** 2) / (2 * sigma**2))

    hip, knee, time = (HIP + 12) / 46, (KNEE - 2) / 60, PERCENT / 100
    second = [1 - gaussian(hip, 1), gaussian(time, 0.208, 0.05), gaussian(time, 0, 0.256)]
    fourth = [gaussian(hip, 0), gaussian(time, 0.5)]
    rules = detect_phases(knee=KNEE, hip=HIP)[1]["rules"]
    for rule, degrees in ((rules[1], second), (rules[3], fourth)):
        expected = np.min([*degrees, gaussian(knee, 0)], axis=0)
        assert rule["strengths"] == pytest.approx(expected, abs=1e-4)
    assert [rule["phase"] for rule in rules] == [0, 1, 1, 2, 3, 4, 5, 6]


def test_a_knee_that_stays_bent_into_strike_has_no_terminal_swing():
    knee = np.where(PERCENT > 72, 62, KNEE)
    phases, evidence = json.loads(json.dumps(detect_phases(knee=knee, hip=HIP), allow_nan=False))
    assert phases["onsets"][6] is None
    assert evidence["shifts"][6] is None
    assert evidence["missing"] == [6]
    assert "Not detected: terminal swing." in evidence["sentence"]


def test_late_knee_flexion_shifts_pre_swing_late():
    _, usual = detect_phases(knee=KNEE, hip=HIP)
    _, late = detect_phases(knee=np.where(PERCENT < 59, np.minimum(KNEE, 8), KNEE), hip=HIP)
    assert usual["shifts"][3] < late["shifts"][3] == 59 - 51
    assert "pre-swing, 8% of the cycle late" in late["sentence"]


@pytest.mark.parametrize(("start", "flagged"), [(98, False), (96, True)])
def test_a_return_to_mid_swing_is_flagged_unless_brief_and_moves_no_onset(start, flagged):
    phases, evidence = detect_phases(knee=np.where(start <= PERCENT, 62, KNEE.clip(4)), hip=HIP)
    stray = {"phase": 5, "start": start, "end": 100}
    assert evidence["runs"][-1] == stray
    assert evidence["out_of_order"] == [stray] * flagged
    assert ("Out of order: mid-swing" in evidence["sentence"]) is flagged
    assert phases["onsets"] == detect_phases(knee=KNEE.clip(4), hip=HIP)[0]["onsets"]
    assert None not in phases["onsets"]


def test_one_early_stray_does_not_put_the_rest_out_of_order():
    runs = runs_of([0] * 5 + [4] * 6 + [1] * 20 + [2] * 20 + [4] * 10)
    assert [run["start"] for run in in_order(runs)] == [0, 11, 31, 51]


def test_a_tie_keeps_the_phase_under_way_or_takes_the_next_and_never_one_between():
    activations = np.zeros((7, 4))
    for point, tied in enumerate([(1, 3), (3,), (1, 3), (0, 6)]):
        activations[tied, point] = 0.5
    assert most_active(activations) == [1, 3, 3, 6]


@pytest.mark.parametrize("curve", [np.full(101, 9.0), KNEE / 30, np.where(PERCENT, KNEE, np.nan)])
def test_a_joint_with_gaps_or_no_movement_gives_nothing(curve):
    assert detect_phases(knee=curve, hip=HIP) is None
    assert detect_phases(knee=KNEE, hip=curve) is None
