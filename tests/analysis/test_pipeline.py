import hashlib
import json
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from analysis import pipeline, references
from analysis.answers import Answers, Profile
from analysis.channels import SIDES
from analysis.evidence import band
from analysis.gait import measure
from analysis.glimpse import Glimpse
from analysis.methods.gis import builtin_rules
from analysis.parameters import PARAMETERS
from analysis.pipeline import Options
from analysis.plain import curve, plain
from analysis.simulator import simulate
from tests.analysis.readers.samples import preview
from tests.analysis.sessions import SCORED, assessed, saved, session


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    return saved(tmp_path_factory.mktemp("walk"), emg=True)


@pytest.fixture(scope="module")
def full(source):
    return pipeline.run([source])


@pytest.fixture
def small(tmp_path):
    return saved(tmp_path, signals=SCORED)


def names(result):
    return [reference["name"] for reference in result["references"]]


def lacking(result, side):
    return {e["method"]: e["message"] for e in result["unavailable"] if e["side"] == side}


def test_the_result_has_the_public_shape(full):
    result = full.result
    assert set(result) == {
        *("schema", "gis", "legs", "gps", "warnings"),
        *("basis", "references", "rules", "intervals", "asymmetry", "unavailable"),
    }
    assert (result["schema"], result["gis"]["complete"], result["unavailable"]) == (1, True, [])
    assert set(result["gis"]["activations"]) == {"none", "mild", "moderate", "severe"}
    assert result["basis"]["text"] == "gait phases and knee kinematics of both legs"
    assert all(result["gps"][key] > 0 for key in ("overall", *SIDES))
    for side in SIDES:
        leg, systems = result["legs"][side], result["gis"]["legs"][side]["systems"]
        assert set(systems["gait_phases"]["rules"][0]) == {"id", "text", "level", "strength"}
        assert list(leg["parameters"]) == list(PARAMETERS)
        assert {"vgrf", "knee", "emg_soleus"} <= set(leg["similarity"])
        assert [len(leg["similarity"]["knee"]["cells"][row]) for row in "amb"] == [7, 7, 7]
        assert len(leg["phases"]["onsets"]) == 7
        assert set(leg["cyclogram"]) == {"area", "inclination", "speed", "slope"}


def test_all_of_it_survives_json_and_comes_out_the_same_again(full, source):
    for document in (full.result, full.evidence, full.provenance):
        assert json.loads(json.dumps(document, allow_nan=False)) == document
    assert pipeline.run([source]) == full


def test_stored_figures_are_rounded_without_losing_a_small_signal():
    assert plain({"a": (np.float64("nan"), np.int64(2), 0.123456)}, 3) == {"a": [None, 2, 0.123]}
    assert curve([1.234567e-5, 0.0]) == [1.2346e-5, 0.0]


def test_stored_analyses_are_read_without_the_heavy_libraries():
    modules = "analysis.follow_up.change, analysis.evidence, analysis.result"
    code = f"import sys, {modules}; print({{'scipy', 'pandas'}} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


@pytest.mark.parametrize(
    ("signals", "unavailable"),
    [
        (["heel", "forefoot"], {"joint_kinematics", "similarity", "phases", "cyclogram", "gps"}),
        (["vgrf"], {"gait_phases", "joint_kinematics", "phases", "cyclogram", "gps"}),
        (["knee", "hip"], {"gait_phases", "gps"}),
    ],
)
def test_each_method_runs_on_what_there_is(signals, unavailable):
    result, _ = session(signals=signals)
    leg, reasons = result["legs"]["left"], lacking(result, "left")
    assert set(reasons) == unavailable
    assert result["gis"]["score"] is not None
    assert not result["gis"]["complete"]
    assert set(leg["similarity"]) == set(signals) - {"heel", "forefoot"}
    assert (leg["phases"] is None) == (leg["cyclogram"] is None) == ("hip" not in signals)
    assert result["gps"]["overall"] is None


def test_the_lacking_signal_is_named():
    reasons = lacking(session()[0], "right")
    assert reasons["cyclogram"] == "The cyclogram needs the right hip flexion."


def test_a_leg_that_was_not_recorded_is_null_and_never_normal():
    result, _ = session(sides=["left"])
    assert result["gis"]["legs"]["right"]["score"] is None
    assert set(result["legs"]["right"]["parameters"].values()) == {None}
    assert result["intervals"]["legs"]["right"]["score"] is None
    assert result["asymmetry"] == {"parameters": {}, "curves": {}}
    assert result["basis"]["text"] == "gait phases (in part) and knee kinematics of the left leg"
    assert "right foot's contact" in lacking(result, "left")["gait_phases"]


def test_a_muscle_without_a_reference_keeps_its_curve():
    trial = simulate(signals=[*SCORED, "emg_soleus"], duration_s=15).to_trial()
    signals = {name.replace("soleus", "psoas"): s for name, s in trial.signals.items()}
    result, evidence = assessed([replace(trial, signals=signals)])
    assert "no reference curve for the left psoas" in lacking(result, "left")["similarity"]
    assert len(evidence["legs"]["left"]["curves"]["emg_psoas"]["mean"]) == 101
    assert band(evidence, "left", "emg_psoas") is None


def test_the_band_is_in_the_unit_of_the_patients_curve(full):
    force = full.evidence["legs"]["left"]["curves"]["vgrf"]["mean"]
    assert max(band(full.evidence, "left", "vgrf")[0]) == pytest.approx(max(force), rel=1e-3)
    knee = references.load("mocap-adults").curves["knee"]
    assert band(full.evidence, "left", "knee")[0] == pytest.approx(knee.mean, abs=1e-3)


def test_provenance_names_the_bytes_the_profile_and_the_mapping(small):
    small.path.write_bytes(small.path.read_bytes().replace(b"left_knee", b"ch7"))
    profile = Profile("Lab A", {"columns": {"ch7": "left_knee"}})
    answers = Answers(profiles={preview([small])[0]["layout"]: profile})
    made_by = pipeline.run([small], Options(answers=answers)).provenance
    assert made_by["files"][0]["sha256"] == hashlib.sha256(small.path.read_bytes()).hexdigest()
    assert made_by["layouts"][0]["profile"] == "Lab A"
    assert made_by["layouts"][0]["channels"]["left_knee"] == "ch7"
    assert made_by["rules"] == {name: base.version for name, base in builtin_rules().items()}


def test_a_review_leaves_out_a_cycle_that_the_glimpse_can_place(small):
    glimpse = Glimpse()
    first = pipeline.run([small], glimpse=glimpse)
    cycle = first.evidence["legs"]["left"]["cycles"][2]
    shown = glimpse.trials[cycle["trial"]]
    assert shown["start_s"] < cycle["start_s"] < cycle["end_s"] < shown["end_s"]
    second = pipeline.run([small], Options(review={"excluded_cycles": [cycle["id"]]}))
    used = first.result["legs"]["left"]["cycles"]["used"]
    assert second.result["legs"]["left"]["cycles"] == {"used": used - 1, "excluded": 1}
    assert list(second.provenance["excluded_cycles"]) == [cycle["id"]]


def test_a_named_reference_beats_the_layouts_which_beats_the_equipment(small):
    layout = pipeline.load([small])[0].layouts[0]
    ours, named = (replace(references.load("rosati-2017"), name=n) for n in ("ours", "named"))

    def used(**options):
        return names(pipeline.run([small], Options(**options)).result)[0]

    assert used(layout_references={"another": ours}) == "rosati-2017"
    assert used(layout_references={layout: ours}) == "ours"
    assert used(layout_references={layout: ours}, reference=named) == "named"


def test_two_layouts_with_different_defaults_are_pointed_out(tmp_path):
    files = [saved(tmp_path, f"{signal}.csv", signals=[signal]) for signal in ("vgrf", "knee")]
    layouts = pipeline.load(files)[0].layouts
    both = [replace(references.load("rosati-2017"), name=name) for name in "ba"]
    options = Options(layout_references=dict(zip(layouts, both, strict=True)))
    result = pipeline.run(files, options).result
    assert names(result)[0] == "a"
    assert "several_references" in [warning["code"] for warning in result["warnings"]]


def test_a_child_against_adults_is_the_first_warning():
    warnings = session(duration_s=8, options={"age_years": 7})[0]["warnings"]
    assert (warnings[0]["code"], warnings[0]["serious"]) == ("reference_not_for_children", True)
    assert "few_cycles" in [warning["code"] for warning in warnings[1:]]


def test_a_reference_from_other_equipment_is_warned_of():
    result, _ = session(options={"reference": references.load("insoles-older-adults")})
    assert "reference_contact" in [warning["code"] for warning in result["warnings"]]


def test_a_stored_analysis_gives_the_same_control_as_its_walk(full, source):
    stored = pipeline.as_control(full.result, full.evidence)
    fresh = references.Control.from_walk(measure(pipeline.load([source])))
    assert stored.equipment == fresh.equipment
    for side in SIDES:
        assert stored.parameters[side] == pytest.approx(fresh.parameters[side], abs=1e-5)
        for name, values in fresh.curves[side].items():
            assert stored.curves[side][name] == pytest.approx(values, abs=1e-3)
