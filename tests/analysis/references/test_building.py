from dataclasses import replace

import numpy as np
import pytest

from analysis.channels import ANGLES
from analysis.errors import AnalysisError
from analysis.methods import gis
from analysis.references import Cohort, Equipment, build, normals, outliers
from tests.analysis.references.people import FORCE, KNEE, PHASES, TYPICAL, cohort, control


def refusal(controls, name="Lab"):
    with pytest.raises(AnalysisError) as raised:
        build(controls, name=name)
    return raised.value


def test_a_trapezoid_is_the_minimum_quartiles_and_maximum():
    cadences = [30, 44, 48, 48, 50, 52, 54, 56, 58, 60, 60, 66, 80]
    reference = build([control({"cadence": c}) for c in cadences], name="Lab")
    assert reference.normals == {"cadence": (30, 48, 60, 80)}


def test_controls_who_agree_still_get_half_the_published_slopes():
    ranges = normals([control({"cadence": 55}) for _ in range(10)])
    assert ranges["cadence"] == (55 - 7 / 2, 55, 55, 55 + 4 / 2)


def test_one_sided_parameters_stay_one_sided():
    ranges = normals(cohort())
    core = {name: (b + c) / 2 for name, (_, b, c, _) in ranges.items()}
    beyond = core | {"double_support": 1, "sd_k1": 0, "k5": 120, "k6": 120}
    assert gis.scores({"left": beyond}, ranges).total[0] == 0
    assert ranges["double_support"][:2] == (0, 0)


def test_the_shares_of_cycles_are_left_to_the_published_ranges():
    assert TYPICAL.keys() - normals(cohort()).keys() == {"atypical_cycles", "forefoot_cycles"}


def test_angles_keep_their_degrees_and_force_only_its_shape():
    curves = build(cohort(), name="Lab").curves
    assert curves["knee"].mean == pytest.approx(KNEE + 5.5)
    assert curves["knee"].sd == pytest.approx([np.sqrt(2 * 143 / 23)] * 101)
    assert curves["vgrf"].mean == pytest.approx(FORCE)
    assert max(curves["vgrf"].sd) == pytest.approx(0)
    assert (curves["knee"].unit, curves["vgrf"].unit, curves["knee"].legs) == ("°", "of peak", 24)


def test_nothing_is_made_up_for_what_too_few_controls_had():
    controls = [control({"cadence": 50 + i, "k5": None, "k6": np.nan}) for i in range(10)]
    reference = build([*controls, *cohort(9)], name="Lab")
    assert list(reference.normals) == ["cadence"]
    assert list(reference.gis) == ["gait_phases"]
    assert (reference.curves, reference.gps, reference.onsets, reference.loop) == (
        {},
        {},
        None,
        None,
    )


def test_curves_with_gaps_and_dead_channels_contribute_nothing():
    curves = {"knee": [None, *KNEE[1:]], "hip": KNEE[:50], "emg_soleus": np.ones(101)}
    assert control(curves=curves | {"vgrf": -FORCE}).curves["left"] == {}


def test_each_controls_gps_is_against_the_others_alone():
    # Five people 1° above the rest: each is 5/9° from the mean of the other nine.
    controls = [control(curves=dict.fromkeys(ANGLES, KNEE + i % 2)) for i in range(10)]
    gps = build(controls, name="Lab").gps
    assert [gps["overall"]["median"], gps["knee"]["median"]] == pytest.approx([5 / 9, 5 / 9])
    assert (gps["overall"]["count"], gps["side"]["count"]) == (10, 20)


def test_each_controls_gis_is_against_the_others_alone():
    slow = PHASES | {"cadence": 30, "double_support": 45}
    usual = [control(PHASES) for _ in range(10)]
    spread = build([*usual, control(slow)], name="Lab").gis["gait_phases"]
    legs = {"left": slow, "right": slow}
    left_out = gis.scores(legs, normals(usual)).total[0]
    assert left_out > gis.scores(legs, normals([*usual, control(slow)])).total[0]
    # Ten score 0, so the 95th percentile of eleven lies half-way to the last.
    assert spread["p95"] == pytest.approx(left_out / 2)


def test_the_cohort_is_described_by_people_not_sessions():
    women = cohort(7, sex="female", age=30.9)
    man = cohort(3, sex="male", age=64, person="same")
    unknown = cohort(2, sex="unknown")
    described = build(women + man + unknown, name="Lab").cohort
    assert described == Cohort(10, {"female": 7, "male": 1}, (30, 64), adults=False)


@pytest.mark.parametrize(
    ("controls", "words"),
    [
        ([], "this one has 0"),
        (cohort(9), "at least 10 different healthy people, and this one has 9"),
        (cohort(12, person=0), "this one has 1"),
        (cohort(6) + [control({"atypical_cycles": 5}) for _ in range(6)], "No parameter or curve"),
    ],
)
def test_too_few_controls_are_refused(controls, words):
    error = refusal(controls)
    assert error.code == "too_few_controls"
    assert words in error.message


def test_mixed_equipment_is_refused():
    error = refusal(cohort(8) + cohort(3, equipment=Equipment("insoles")))
    assert error.code == "mixed_equipment"
    assert "switches (8) and insoles (3)" in error.message


@pytest.mark.parametrize("name", [" ", "x" * 201, "a\0b"])
def test_a_name_that_could_not_be_imported_again_is_refused(name):
    assert refusal(cohort(), name).code == "bad_reference"


def test_a_sex_or_age_band_gets_its_own_ranges_once_it_is_big_enough():
    women = [control({"cadence": 60}, sex="female", age=25) for _ in range(30)]
    men = [control({"cadence": 50}, sex="male", age=70) for _ in range(29)]
    reference = build(women + men, name="Lab", version=3)
    for sex, age in [("female", None), (None, 39.9), ("female", 30)]:
        part = reference.matched(sex, age)
        assert (part.normals["cadence"][1:3], part.version) == ((60, 60), 3)
    for sex, age in [("male", 70), ("other", 40), (None, None)]:
        assert reference.matched(sex, age) is reference


def test_outliers_name_the_control_and_what_stands_apart():
    controls = cohort()
    assert outliers(controls) == []
    parameters = {**controls[3].parameters, "right": TYPICAL | {"k5": 20}}
    controls[3] = replace(controls[3], parameters=parameters)
    controls[7] = replace(controls[7], curves={"left": {"knee": -KNEE}})
    found = outliers(controls)
    assert [(o.control, o.side, o.name) for o in found] == [(3, "right", "k5"), (7, "left", "knee")]
    assert "(K5), right, is 20.0" in found[0].message


def test_a_trifle_is_no_outlier_among_controls_who_agree():
    controls = [control({"t_k5": 70}) for _ in range(10)]
    assert outliers([*controls, control({"t_k5": 71})]) == []
    assert outliers([]) == []
