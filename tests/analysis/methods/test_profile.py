import numpy as np
import pytest

from analysis.methods.profile import VARIABLES, gait_profile

REFERENCE = {name: index + np.linspace(0, 20, 101) for index, name in enumerate(VARIABLES)}


def offset(**degrees):
    return {name: curve + degrees.get(name, 0) for name, curve in REFERENCE.items()}


def test_a_side_is_the_rms_of_nine_and_overall_of_fifteen_with_the_left_pelvis():
    legs = {"left": offset(knee=-12, pelvis_tilt=9), "right": offset(hip=8, pelvis_tilt=6)}
    gps, evidence = gait_profile(legs, REFERENCE)
    assert gps == pytest.approx({"left": 15 / 3, "right": 10 / 3, "overall": 17 / np.sqrt(15)})
    assert evidence["variables"]["left"]["knee"] == pytest.approx(12)


def test_a_variables_score_is_an_rms_not_a_mean():
    knee = 10 * np.sin(np.linspace(0, 2 * np.pi, 101, endpoint=False))
    _, evidence = gait_profile({"left": offset(knee=knee)}, REFERENCE)
    assert evidence["variables"]["left"]["knee"] == pytest.approx(10 / np.sqrt(2))


def test_with_a_variable_missing_that_side_and_the_whole_have_no_gps():
    gps, evidence = gait_profile({"left": offset(), "right": offset(ankle=np.nan)}, REFERENCE)
    assert gps == {"overall": None, "left": 0, "right": None}
    assert evidence["missing"] == {"left": [], "right": ["ankle"]}


def test_what_the_reference_or_a_leg_lacks_is_missing_not_zero():
    gps, evidence = gait_profile({"right": offset(knee=4)}, {"knee": REFERENCE["knee"]})
    assert set(gps.values()) == set(evidence["variables"]["left"].values()) == {None}
    assert evidence["variables"]["right"] == dict.fromkeys(VARIABLES) | {"knee": pytest.approx(4)}


def test_a_real_leg_scores_the_rms_of_all_its_points(leg_curves):
    reference = {name: rows.mean(axis=0) for name, rows in leg_curves["control"].items()}
    leg = {name: rows[0] for name, rows in leg_curves["amputee"].items()}
    differences = np.concatenate([leg[name] - reference[name] for name in VARIABLES])
    gps, _ = gait_profile({"left": leg}, reference)
    assert gps["left"] == pytest.approx(np.linalg.norm(differences) / np.sqrt(9 * 101))
