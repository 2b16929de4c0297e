import copy
import re
from dataclasses import replace

import pytest

from analysis import pipeline, references
from analysis.channels import SIDES
from analysis.follow_up.change import SCORE, compare, difference
from analysis.gait import measure
from analysis.methods.gis import RuleBase, builtin_rules
from analysis.readers.paths import sources
from tests.analysis.sessions import SCORED, assessed, session


@pytest.fixture(scope="module")
def healthy():
    return session()


@pytest.fixture(scope="module")
def stiffer():
    return session(seed=1, swing_flexion_loss_deg=10)


def kinds(change):
    return {(mismatch["kind"], mismatch["system"]) for mismatch in change["mismatches"]}


@pytest.mark.parametrize(
    ("after", "least", "status"),
    [
        ((13, [12.1, 14]), 0, "changed"),
        ((7, [6, 7.9]), 0, "changed"),
        ((13, [11.9, 14]), 0, "within_variation"),
        ((13, [12.1, 14]), 3.1, "within_variation"),
        ((30, None), 0, "too_few_cycles"),
        ((None, None), 0, "not_measured"),
    ],
)
def test_a_difference_is_real_only_beyond_both_intervals(after, least, status):
    assert difference((10, [8, 12]), after, least=least)["status"] == status


def test_odd_against_even_cycles_is_seldom_called_a_change(data):
    verdicts = []
    for path in sorted(data.glob("insoles/*_01.txt"))[::3]:
        trials = pipeline.load(sources([path]))
        legs = measure(trials).legs.values()
        halves = [[cycle.id for leg in legs for cycle in leg.used[first::2]] for first in (0, 1)]
        change = compare(*(assessed(trials, {"excluded_cycles": half}) for half in halves))
        verdicts.append(change["verdict"])
    assert len(verdicts) >= 25
    assert verdicts.count("unchanged") >= 0.9 * len(verdicts)


def test_a_loss_of_ten_degrees_in_swing_is_detected(healthy, stiffer):
    change = compare(healthy, stiffer)
    assert (change["verdict"], change["complete"], change["mismatches"]) == ("worse", True, [])
    assert change["summary"].startswith("Worse. Left knee kinematics worsened from 0.")
    assert re.search(r"\(K[56]\) went from 6[\d.]+ to 5[\d.]+°\.$", change["summary"])
    for side in SIDES:
        leg = change["legs"][side]
        assert leg["parameters"]["k5"]["difference"] == pytest.approx(-10, abs=1.5)
        assert leg["parameters"]["k5"]["status"] == "changed"
        assert leg["systems"]["gait_phases"]["status"] == "within_variation"
        assert leg["similarity"]["knee"]["overall"] != 0
    assert {rule["system"] for rule in change["began_firing"]} == {"joint_kinematics"}


def test_the_other_way_round_it_is_a_recovery(healthy, stiffer):
    change = compare(stiffer, healthy)
    assert change["verdict"] == "better"
    began = compare(healthy, stiffer)["began_firing"]
    assert [rule["id"] for rule in change["stopped_firing"]] == [rule["id"] for rule in began]


def test_another_walk_of_the_same_person_is_no_change(healthy):
    assert compare(healthy, session(seed=2))["verdict"] == "unchanged"


def test_a_labs_minimal_detectable_change_is_respected(healthy, stiffer):
    change = compare(healthy, stiffer, {SCORE: 0.9, "k5": 15})
    parameters = change["legs"]["left"]["parameters"]
    assert change["verdict"] == "unchanged"
    assert (parameters["k5"]["status"], parameters["k6"]["status"]) == (
        "within_variation",
        "changed",
    )
    assert "parameters changed nonetheless" in change["summary"]


def test_too_few_cycles_give_no_verdict(healthy):
    change = compare(healthy, session("crouch", duration_s=6))
    assert (change["verdict"], change["score"]["status"]) == ("unknown", "too_few_cycles")
    assert change["score"]["difference"] > 0.3
    assert "to judge: gait phases of both legs and knee" in change["summary"]


def with_scores(stored, total, left, right):
    result, evidence = copy.deepcopy(stored)
    result["gis"]["score"], result["intervals"]["score"] = total, [total, total]
    for side, score in (("left", left), ("right", right)):
        result["gis"]["legs"][side]["systems"]["gait_phases"]["score"] = score
        result["intervals"]["legs"][side]["systems"]["gait_phases"] = [score, score]
    return result, evidence


def test_the_verdict_follows_the_parts_where_the_total_misleads(healthy):
    before = with_scores(healthy, 0.5, 0.6, 0.2)
    change = compare(before, with_scores(healthy, 0.44, 1.0, 0.2))
    assert change["verdict"] == "worse"
    assert "The total fell from 0.50 to 0.44; go by its parts." in change["summary"]
    assert compare(before, with_scores(healthy, 0.5, 0.2, 0.6))["verdict"] == "mixed"


def test_a_partial_score_is_never_compared_as_a_complete_one(stiffer):
    change = compare(stiffer, session(signals=["heel", "forefoot"]))
    left = change["legs"]["left"]
    assert (change["score"]["status"], change["score"]["difference"]) == ("not_comparable", None)
    assert left["score"]["status"] == "not_comparable"
    assert left["systems"]["gait_phases"]["status"] == "within_variation"
    assert (change["verdict"], change["complete"]) == ("unchanged", False)
    assert not [rule for rule in change["stopped_firing"] if rule["system"] == "joint_kinematics"]
    assert "partial" in change["summary"]
    assert kinds(change) == {("signals", "joint_kinematics"), ("signals", None)}


def test_two_partial_scores_of_one_kind_are_compared_as_partial():
    feet = ["heel", "forefoot"]
    change = compare(session(signals=feet), session("shuffling", signals=feet, duration_s=40))
    assert (change["verdict"], change["score"]["status"]) == ("worse", "changed")
    assert not change["complete"]


def test_another_reference_leaves_the_parameters_comparable(healthy):
    published = references.load("rosati-2017")
    ours = replace(published, name="ours", normals={"cadence": (60, 65, 70, 75)})
    change = compare(healthy, session(options={"reference": ours}))
    left = change["legs"]["left"]
    assert kinds(change) == {("reference", "gait_phases")}
    assert "ours version 1" in change["mismatches"][0]["message"]
    assert left["systems"]["gait_phases"]["status"] == "not_comparable"
    assert left["parameters"]["cadence"]["difference"] == 0
    assert change["began_firing"] == []


def test_other_rules_are_not_taken_for_a_change(healthy):
    text = builtin_rules()["joint_kinematics"].text.replace('reason = "', 'reason = "Ours. ', 1)
    rules = {"joint_kinematics": RuleBase.parse(text, "ours.toml")}
    change = compare(healthy, session(options={"rules": rules}))
    assert kinds(change) == {("rules", "joint_kinematics")}
    assert change["score"]["status"] == "not_comparable"


def test_other_equipment_leaves_only_cadence_comparable(healthy):
    change = compare(healthy, session(signals=["vgrf", *SCORED[2:]]))
    parameters = change["legs"]["left"]["parameters"]
    assert ("equipment", "gait_phases") in kinds(change)
    assert parameters["s_phase"]["status"] == "not_comparable"
    assert parameters["cadence"]["status"] == "within_variation"
