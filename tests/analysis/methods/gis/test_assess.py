import json

import numpy as np
import pytest

from analysis.methods import gis
from analysis.methods.gis.scoring import score_of
from tests.analysis.methods.gis.walks import typical

NORMALS = gis.PUBLISHED_NORMALS
HEALTHY = typical()
STIFF = HEALTHY | {"k5": 25, "k6": 20}


def test_a_healthy_walk_is_complete_and_has_nothing_to_report():
    result, evidence = gis.assess({"left": HEALTHY, "right": HEALTHY}, NORMALS)
    assert (result["score"], result["level"], result["complete"]) == (0, "none", True)
    assert (evidence["worst"], evidence["findings"]) == (None, [])
    assert "model-written" in evidence["caveat"]


def test_one_severe_leg_is_diluted_in_the_total_and_named_beside_it():
    result, evidence = gis.assess({"left": HEALTHY, "right": STIFF}, NORMALS)
    assert result["activations"] == {"none": 1, "mild": 0, "moderate": 0, "severe": 1}
    assert (result["score"], result["level"]) == (0.5, "moderate")
    assert evidence["worst"] == {
        "leg": "right",
        "side": "right",
        "system": "joint_kinematics",
        "score": 1,
    }


def test_equation_1_is_the_mean_of_the_vertices():
    assert score_of(np.array([[1, 1], [1, 1], [1, 0], [1, 1]])) == pytest.approx([0.5, 4 / 9])


def test_findings_are_distinct_and_lead_to_a_rule_that_fired():
    walk = STIFF | {"cadence": 46, "t_k5": 72.5}
    result, evidence = gis.assess({"left": walk, "right": walk | {"k6": 30}}, NORMALS)
    first, *_ = evidence["findings"]
    assert [finding["parameter"] for finding in evidence["findings"]] == ["k6", "k5", "cadence"]
    assert first["text"] == (
        "Left leg: knee range of motion (K6) is low at 20° "
        "(typically at least 50°; healthy limit 40°). On the right: 30°."
    )
    strongest = result["legs"]["left"]["systems"]["joint_kinematics"]["rules"][0]
    assert (strongest["id"], strongest["level"]) == (first["rule"], "severe")


@pytest.mark.parametrize("absent", [None, float("nan")])
def test_a_missing_input_makes_the_score_partial_and_its_rules_unassessed(absent):
    result, evidence = gis.assess({"left": HEALTHY | {"k5": absent}, "right": HEALTHY}, NORMALS)
    left, right = result["legs"].values()
    knee = left["systems"]["joint_kinematics"]
    assert [part["complete"] for part in (result, left, knee)] == [False] * 3
    assert right["complete"]
    assert left["systems"]["gait_phases"]["complete"]
    traced = evidence["legs"]["left"]["joint_kinematics"]
    unassessed = {rule["id"] for rule in knee["rules"] if rule["strength"] is None}
    assert unassessed == {key for key, rule in traced["rules"].items() if rule["missing"] == ["k5"]}
    assert knee["rules"][-1]["id"] in unassessed
    json.dumps([result, evidence], allow_nan=False)


def test_a_missing_leg_does_not_count_as_healthy():
    result, _ = gis.assess({"left": {"k5": 25, "k6": 20}}, NORMALS)
    assert (result["score"], result["complete"]) == (1, False)
    assert result["legs"]["right"]["score"] is None
    assert result["legs"]["left"]["systems"]["gait_phases"]["activations"] is None


def test_no_inputs_no_score():
    result, evidence = gis.assess({}, NORMALS)
    assert (result["score"], result["level"], evidence["worst"]) == (None, None, None)


def test_evidence_places_the_value_on_its_terms():
    _, evidence = gis.assess({"left": {"cadence": 46.5}}, NORMALS)
    cadence = evidence["legs"]["left"]["gait_phases"]["inputs"]["cadence"]
    terms = {term["name"]: term for term in cadence["terms"]}
    assert terms["normal"]["degree"] == 0.5
    assert terms["decreased"]["points"][:2] == [None, None]
    for term in terms.values():
        assert np.interp(46.5, term["x"], term["y"]) == pytest.approx(term["degree"], abs=1e-3)


def test_many_scores_equal_each_assessment():
    k5 = [60, 45, 25, np.nan]
    many = gis.scores({"left": STIFF | {"k5": k5}, "right": {"cadence": 44}}, NORMALS)
    for index, value in enumerate(k5):
        one, _ = gis.assess({"left": STIFF | {"k5": value}, "right": {"cadence": 44}}, NORMALS)
        knee = one["legs"]["left"]["systems"]["joint_kinematics"]
        assert many.total[index] == pytest.approx(one["score"], abs=1e-6)
        assert many.legs["right"][index] == pytest.approx(one["legs"]["right"]["score"], abs=1e-6)
        assert many.systems["left"]["joint_kinematics"][index] == pytest.approx(
            knee["score"], abs=1e-6
        )
    assert np.isnan(many.systems["right"]["joint_kinematics"]).all()
