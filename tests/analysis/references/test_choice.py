from dataclasses import replace

import pytest

from analysis.channels import ANGLES
from analysis.methods.gis import PUBLISHED_NORMALS
from analysis.references import build, builtin, choose, load
from tests.analysis.references.people import KINEMATICS, PHASES, TYPICAL, cohort, control, walk

ROSATI, INSOLES, MOCAP, EMG = "rosati-2017", "insoles-older-adults", "mocap-adults", "emg-adults"
ON_INSOLES = walk(PHASES, ["vgrf"], contact="insoles", force="insoles")
IN_THE_LAB = walk(TYPICAL, ["knee", "hip", "emg_soleus"], contact="switches", angles="mocap")


@pytest.fixture(scope="module")
def lab():
    return build(cohort(age=40), name="Lab", version=2)


def sources(choice):
    return {k: part["name"] for part in choice.parts for k in part["parameters"] + part["signals"]}


def codes(choice):
    return [notice.code for notice in choice.notices]


@pytest.mark.parametrize(
    ("contact", "angles", "cadence", "knee", "notices"),
    [
        ("switches", "goniometer", ROSATI, ROSATI, []),
        ("switches", "mocap", ROSATI, MOCAP, []),
        ("insoles", "goniometer", INSOLES, ROSATI, []),
        ("insoles", "mocap", INSOLES, MOCAP, []),
        ("markers", "mocap", INSOLES, MOCAP, ["reference_contact"]),
        ("force", "mocap", INSOLES, MOCAP, ["reference_contact"]),
        ("angles", "goniometer", ROSATI, ROSATI, ["reference_contact"]),
    ],
)
def test_the_ranges_match_the_equipment(contact, angles, cadence, knee, notices):
    choice = choose(walk(TYPICAL, contact=contact, angles=angles))
    assert choice.normals["cadence"] == load(cadence).normals["cadence"]
    assert choice.normals["k5"] == load(knee).normals["k5"]
    assert codes(choice) == notices


def test_parts_are_combined_and_each_says_what_it_gave():
    signals = ["vgrf", "knee", "emg_soleus", "emg_sartorius"]
    choice = choose(walk(TYPICAL, signals, "insoles", "mocap", "insoles"))
    given = sources(choice)
    assert [given[k] for k in ("h_phase", "vgrf", "k1", "knee")] == [INSOLES] * 2 + [MOCAP] * 2
    assert [given[k] for k in ("sd_k1", "atypical_cycles", "emg_soleus")] == [ROSATI, ROSATI, EMG]
    assert list(choice.means) == signals[:3]
    assert choice.parts[0]["controls"] == "37 healthy adults (17 female, 20 male), aged 51 to 79"


def test_a_reference_that_gave_nothing_is_not_named():
    assert [part["name"] for part in choose(walk(signals=["emg_soleus"])).parts] == [EMG]


def test_curves_from_other_equipment_get_a_notice():
    choice = choose(walk(signals=["vgrf", "knee"], angles="goniometer", force="plates"))
    assert codes(choice) == ["reference_force", "reference_angles"]
    assert "force plates here, but from pressure insoles" in choice.notices[0].message


def test_the_published_ranges_can_be_asked_for_on_any_equipment():
    choice = choose(ON_INSOLES, load(ROSATI))
    assert choice.normals == PUBLISHED_NORMALS
    assert (sources(choice)["vgrf"], choice.gis) == (INSOLES, {})
    assert codes(choice) == ["reference_contact"]


def test_a_labs_own_reference_comes_first(lab):
    choice = choose(IN_THE_LAB, lab)
    given = sources(choice)
    assert [given[k] for k in ("cadence", "sd_k1", "hip", "emg_soleus")] == ["Lab"] * 3 + [EMG]
    assert (choice.gis, choice.loop, choice.onsets) == (lab.gis, lab.loop, lab.onsets)
    assert (choice.parts[0]["version"], choice.notices) == (2, ())


def test_a_reference_with_nothing_to_give_is_a_serious_warning():
    [notice] = choose(ON_INSOLES, load(EMG)).notices
    assert (notice.code, notice.serious) == ("reference_unused", True)


def test_with_one_system_the_controls_total_is_that_systems():
    assert choose(ON_INSOLES).gis["total"] == load(INSOLES).gis["gait_phases"]


def test_a_one_system_walk_is_not_set_beside_totals_of_two(lab):
    choice = choose(walk(KINEMATICS, angles="mocap"), lab)
    assert choice.gis["total"] == lab.gis["joint_kinematics"] != lab.gis["total"]


def test_no_total_is_made_up_from_two_cohorts():
    choice = choose(walk(TYPICAL, contact="insoles", angles="mocap"))
    assert list(choice.gis) == ["gait_phases", "joint_kinematics"]


def test_controls_scores_are_withheld_where_they_had_other_inputs_or_rules():
    assert choose(walk(["cadence"], contact="angles", angles="mocap")).gis == {}
    assert choose(ON_INSOLES, replace(load(INSOLES), rules={"gait_phases": "other"})).gis == {}


def test_spreads_are_withheld_for_curves_from_two_cohorts(lab):
    knee_only = replace(lab, curves={"knee": lab.curves["knee"]})
    every_angle = walk(signals=ANGLES, angles="mocap")
    assert choose(every_angle).gps == builtin()[MOCAP].gps
    mixed = choose(every_angle, knee_only)
    assert (mixed.loop, mixed.onsets, set(mixed.gps)) == (None, None, set(ANGLES))
    assert mixed.gps["knee"] == lab.gps["knee"]


@pytest.mark.parametrize(
    ("age", "expected"),
    [
        (None, []),
        (51, []),
        (79.9, []),
        (30, [("reference_age", False)]),
        (80, [("reference_age", False)]),
        (9, [("reference_not_for_children", True)]),
    ],
)
def test_a_patient_outside_the_controls_ages_is_warned_of_once(age, expected):
    assert [(n.code, n.serious) for n in choose(ON_INSOLES, age=age).notices] == expected


def test_a_reference_of_children_fits_a_child_and_no_adult():
    children = build(cohort(6, age=8) + cohort(6, age=12), name="Children")
    session = walk(TYPICAL, ["knee"], contact="switches", angles="mocap")
    assert choose(session, children, age=10).notices == ()
    assert [n.serious for n in choose(session, children, age=40).notices] == [True]


def test_the_patients_own_subgroup_is_used():
    women = [control({"cadence": 60}, sex="female") for _ in range(30)]
    reference = build([*women, control({"cadence": 30}, sex="male")], name="Lab")
    assert choose(IN_THE_LAB, reference).normals["cadence"][0] == 30
    assert choose(IN_THE_LAB, reference, sex="female").normals["cadence"][0] > 50
