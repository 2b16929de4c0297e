"""The public recordings through `analysis.analyze`, against values measured independently."""

import json
import re
from functools import cache
from statistics import fmean

import pytest

from analysis import AnalysisError, NeedsInput, analyze, pipeline
from analysis.readers.paths import sources

approx = pytest.approx

TREADMILL = {
    "cadence": approx(52.9, abs=0.3),
    "s_phase": approx(37.7, abs=1),
    "k1": approx(12.0, abs=0.5),
    "k2": approx(25.7, abs=0.5),
    "k3": approx(19.1, abs=0.5),
    "k5": approx(70.9, abs=0.5),
    "k6": approx(60.8, abs=0.5),
    "t_k5": approx(73, abs=1),
    "h_phase": approx(11, abs=2),
    "f_phase": approx(32, abs=2),
    "p_phase": approx(19, abs=2),
}
TREADMILL_RIGHT = {"k5": approx(73.4, abs=0.5), "s_phase": approx(36.8, abs=1)}


def cadence(value):
    return {"cadence": approx(value, abs=0.5)}


def phases(swing, double_support):
    return {"s_phase": approx(swing, abs=1.5), "double_support": approx(double_support, abs=3)}


@pytest.fixture(scope="module")
def analysed(data):
    return cache(lambda pattern, **said: analyze(sorted(data.glob(pattern)), **said))


@pytest.mark.parametrize(
    ("file", "side", "cycles", "expected"),
    [
        ("c3d/treadmill_events.c3d", "left", 10, TREADMILL),
        ("c3d/treadmill_events.c3d", "right", 10, TREADMILL_RIGHT),
        ("tables/treadmill.csv", "left", 10, TREADMILL),
        ("tables/treadmill.csv", "right", 10, TREADMILL_RIGHT),
        ("c3d/treadmill_no_events.c3d", "left", 10, cadence(52.9) | {"k5": TREADMILL["k5"]}),
        ("insoles/GaCo01_01.txt", "left", approx(93, abs=4), cadence(48.7) | phases(39, 20)),
        ("insoles/GaPt03_01.txt", "left", approx(77, abs=4), cadence(39.1) | phases(31.6, 38)),
        ("c3d/WBDS42walkT03.c3d", "right", 22, cadence(45.9)),
        ("c3d/PiG_Motion3_FF.c3d", "right", 2, cadence(55.8) | {"k5": approx(61, abs=1.5)}),
        ("c3d/HC039A17.c3d", "right", 1, cadence(61.9) | {"k5": approx(58, abs=1.5)}),
    ],
)
def test_documented_values(analysed, file, side, cycles, expected):
    leg = analysed(file)["legs"][side]
    assert sum(leg["cycles"].values()) == cycles
    assert {name: leg["parameters"][name] for name in expected} == expected


@pytest.mark.parametrize(
    ("files", "complete"),
    [
        ("c3d/treadmill_events.c3d", True),
        ("c3d/treadmill_no_events.c3d", True),
        ("c3d/FunctionalWalk.c3d", True),
        ("c3d/PiG_with_gaps.c3d", True),
        ("c3d/HC*.c3d", True),
        ("tables/treadmill.csv", True),
        ("tables/nexus_layout.csv", True),
        ("insoles/GaPt03_01.txt", False),
        ("curves/TF05.csv", False),
        ("opensim/opencap_walk.mot", False),
        ("opensim/camargo/*", False),
        ("opensim/rajagopal/*", False),
    ],
)
def test_a_score_is_complete_only_with_feet_and_knees(analysed, files, complete):
    result = analysed(files)
    assert 0 <= result["gis"]["score"] <= 1
    assert result["gis"]["complete"] is complete
    assert any(leg["missing"] for leg in result["basis"]["legs"].values()) is not complete
    assert json.loads(json.dumps(result, allow_nan=False)) == result


def test_a_hastening_walk_has_the_documented_strides(data):
    """The documented 64.3 is the mean of the strides' rates. Ours is strides over their time."""
    outcome = pipeline.run(sources([data / "c3d/SUB01_off_walk_12b.c3d"]))
    strides_s = [c["end_s"] - c["start_s"] for c in outcome.evidence["legs"]["right"]["cycles"]]
    assert len(strides_s) == 5
    assert fmean(60 / stride_s for stride_s in strides_s) == approx(64.3, abs=0.1)
    ours = outcome.result["legs"]["right"]["parameters"]["cadence"]
    assert ours == approx(60 / fmean(strides_s), abs=0.01)


def test_insoles_are_compared_with_insoles(analysed):
    patient, control = analysed("insoles/GaPt03_01.txt"), analysed("insoles/GaCo01_01.txt")
    assert patient["references"][0]["name"] == "insoles-older-adults"
    assert patient["gis"]["score"] > 0.5 > control["gis"]["score"]


def test_raw_emg_resembles_healthy_muscles(analysed):
    similarity = analysed("emg/raw_right_leg*.csv")["legs"]["right"]["similarity"]
    for muscle in ("soleus", "tibialis_anterior", "gastrocnemius_lateralis", "vastus_lateralis"):
        assert similarity[f"emg_{muscle}"]["overall"] >= 0.65


def test_muscles_alone_give_similarity_and_no_score(analysed):
    result = analysed("emg/envelopes/ID0005.csv")
    assert (result["gis"]["score"], result["gis"]["level"]) == (None, None)
    assert "emg_soleus" in result["legs"]["right"]["similarity"]


@pytest.mark.parametrize("name", ["1Amar", "1Nmar", "3Amar", "3Nmar", "9Amar"])
def test_a_goniometer_asks_for_its_side_and_then_flexes_forwards(analysed, name):
    with pytest.raises(NeedsInput, match="left or the right"):
        analysed(f"goniometer/{name}.txt")
    legs = analysed(f"goniometer/{name}.txt", side="left", rate_hz=1000)["legs"]
    assert legs["left"]["parameters"]["k5"] > legs["left"]["parameters"]["k1"] + 20
    assert legs["right"]["cycles"]["used"] == 0


@pytest.mark.parametrize(
    ("file", "cause"),
    [
        ("footswitch/step32_one_cycle.csv", "too short"),
        ("opensim/rajagopal/coordinates.sto", "too short"),
        ("opensim/camargo/levelground_grf.mot", "which foot is on which force plate"),
        ("emg/raw_right_leg.csv", "has only EMG"),
        ("insoles/format.txt", "not a gait recording"),
        ("insoles/subjects.csv", "not a gait recording"),
    ],
)
def test_a_refusal_names_the_file_and_the_cause(data, file, cause):
    with pytest.raises(AnalysisError, match=cause) as refusal:
        analyze(data / file)
    assert (data / file).name in refusal.value.message


def test_the_range_for_timing_holds_the_same_walks_score_under_other_events(data):
    stored, found = (
        analyze([data / "c3d" / name])
        for name in ("treadmill_events.c3d", "treadmill_no_events.c3d")
    )
    (message,) = (w["message"] for w in found["warnings"] if w["code"] == "timing_uncertain")
    low, high = map(float, re.findall(r"0\.\d\d", message))
    assert low <= stored["gis"]["score"] <= high
    assert low <= found["gis"]["score"] <= high
    insoles = analyze([data / "insoles/JuCo03_01.txt"])
    assert "timing_uncertain" not in [warning["code"] for warning in insoles["warnings"]]


def test_a_c3d_file_names_its_plates_channels_and_sums_up_its_spare_ones(data):
    outcome = pipeline.run(sources([data / "c3d/treadmill_events.c3d"]))
    channels = outcome.provenance["layouts"][0]["channels"]
    assert "Fz1" in channels["force_plate_1"]
    assert "Fz2" in channels["force_plate_2"]
    assert any("Voltage.1 to Voltage.12." in w["message"] for w in outcome.result["warnings"])
