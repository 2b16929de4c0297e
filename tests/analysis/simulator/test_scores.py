"""Simulated walks, from their files to their scores against the built-in references."""

import numpy as np
import pytest

from analysis import analyze
from analysis.channels import ANGLES, SIDES
from analysis.simulator import simulate

MILD, MODERATE = 1 / 6, 1 / 2


@pytest.fixture
def result_of(tmp_path):
    def analysed(pattern, **options):
        path = tmp_path / "walk.csv"
        path.write_bytes(simulate(pattern, **options).to_csv())
        return analyze(path)

    return analysed


def score(result, side, system):
    return result["gis"]["legs"][side]["systems"][system]["score"]


@pytest.mark.parametrize("seed", range(3))
def test_a_healthy_walk_is_unimpaired_without_a_warning(result_of, seed):
    result = result_of("healthy", seed=seed, signals=["heel", "forefoot", *ANGLES, "emg_soleus"])
    assert result["gis"]["complete"]
    assert result["gis"]["score"] < 0.05
    assert result["warnings"] == []


def test_every_healthy_curve_resembles_the_reference(result_of):
    result = result_of("healthy", emg=True)
    for leg in result["legs"].values():
        assert len(leg["similarity"]) == 14
        assert min(signal["overall"] for signal in leg["similarity"].values()) > 0.65
    assert result["gps"]["overall"] < 3
    # The only built-in force curves come from insoles, which the result has to say.
    assert [warning["code"] for warning in result["warnings"]] == ["reference_force"]


@pytest.mark.parametrize(
    ("pattern", "sides", "system", "spared"),
    [
        ("stiff_knee", SIDES, "joint_kinematics", "gait_phases"),
        ("crouch", SIDES, "joint_kinematics", "gait_phases"),
        ("toe_walking", SIDES, "gait_phases", "joint_kinematics"),
        ("shuffling", SIDES, "gait_phases", None),
        ("one_sided", ["left"], "joint_kinematics", "gait_phases"),
    ],
)
def test_a_pattern_scores_higher_with_its_severity(result_of, pattern, sides, system, spared):
    results = [result_of(pattern, severity=severity) for severity in (0.1, 0.4, 1)]
    assert np.diff([result["gis"]["score"] for result in results]).min() > 0.05
    for side in sides:
        slight, middling, full = (score(result, side, system) for result in results)
        assert slight < MILD < middling < full
        assert full > MODERATE
        assert spared is None or score(results[-1], side, spared) < full
    assert not [w for result in results for w in result["warnings"] if w["serious"]]


def test_the_sound_leg_of_a_one_sided_walk_is_unimpaired(result_of):
    legs = result_of("one_sided")["gis"]["legs"]
    assert legs["right"]["score"] < MILD < MODERATE < legs["left"]["score"]
