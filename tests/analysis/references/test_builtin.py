import json

import numpy as np
import pandas as pd
import pytest

from analysis.methods.gis import builtin_rules
from analysis.references import load
from analysis.references.__main__ import main
from analysis.references.catalogue import FOLDER

REMEDY = "Out of date: run python -m analysis.references DATA_DIR, and commit its files."


def leaves(value, path=""):
    if isinstance(value, dict | list):
        items = value.items() if isinstance(value, dict) else enumerate(value)
        return {k: v for key, item in items for k, v in leaves(item, f"{path}/{key}").items()}
    return {path: value}


def contents(folder):
    return leaves({path.name: json.loads(path.read_bytes()) for path in folder.glob("*.json")})


def test_the_committed_files_agree_with_a_rebuild(data, tmp_path):
    main([str(data), "--output", str(tmp_path)])
    assert contents(FOLDER) == pytest.approx(contents(tmp_path), abs=1e-3), REMEDY


def test_the_controls_were_scored_by_todays_rules():
    versions = {**load("insoles-older-adults").rules, **load("mocap-adults").rules}
    assert versions == {system: base.version for system, base in builtin_rules().items()}, REMEDY


def test_a_folder_without_the_cohorts_is_refused_and_nothing_is_written(tmp_path):
    with pytest.raises(SystemExit, match="holds no cohort"):
        main([str(tmp_path), "--output", str(tmp_path / "out")])
    assert list(tmp_path.iterdir()) == []


def test_the_insole_cohort_is_the_controls_of_its_listing(data):
    people = pd.read_csv(data / "insoles" / "subjects.csv").query("group == 'control'")
    cohort = load("insoles-older-adults").cohort
    assert (cohort.count, cohort.sexes) == (37, people["sex"].value_counts().to_dict())
    assert cohort.ages == (people["age"].min(), people["age"].max())


def test_the_insole_ranges_hold_a_control_and_not_a_slow_patient():
    """Cadence, swing and double support of GaCo01_01 and GaPt03_01, measured independently."""
    ranges = load("insoles-older-adults").normals
    measured = {"cadence": (48.7, 39.1), "s_phase": (39, 31.6), "double_support": (20, 38)}
    for name, (healthy, patient) in measured.items():
        least, *_, most = ranges[name]
        assert least < healthy < most
        assert not least < patient < most


def test_healthy_force_has_two_humps_and_rests_in_swing():
    mean = np.array(load("insoles-older-adults").curves["vgrf"].mean)
    assert mean[25:35].min() < min(mean[10:22].max(), mean[40:55].max()) - 0.05
    assert mean[70:95].max() < 0.05


def test_the_angles_are_the_plain_statistics_of_the_controls_files(data):
    tables = [pd.read_csv(path) for path in (data / "curves").glob("WBDS*.csv")]
    reference = load("mocap-adults")
    assert len(reference.curves) == 9
    for name, band in reference.curves.items():
        legs = np.array([table[f"{side}_{name}"] for table in tables for side in ("left", "right")])
        assert band.mean == pytest.approx(legs.mean(axis=0), abs=1e-3)
        assert band.sd == pytest.approx(legs.std(axis=0, ddof=1), abs=1e-3)


def test_phases_and_loop_agree_with_independent_figures_for_the_whole_study():
    """Those are from all 42 of its adults; ours from half of them."""
    reference = load("mocap-adults")
    assert reference.onsets == pytest.approx([0, 11, 31, 52, 63, 74, 86], abs=1)
    assert reference.loop["area"] == pytest.approx([1260, 1680, 2130], rel=0.1)
    assert reference.loop["inclination"] == pytest.approx([13, 22, 32], abs=2)


@pytest.mark.parametrize(
    ("muscle", "earliest", "latest"),
    [("soleus", 35, 55), ("gastrocnemius_lateralis", 35, 55), ("vastus_lateralis", 0, 15)],
)
def test_muscles_peak_when_they_work(muscle, earliest, latest):
    assert earliest <= np.argmax(load("emg-adults").curves[f"emg_{muscle}"].mean) <= latest


def test_single_strides_give_no_variability_and_muscles_no_ranges():
    assert not {"sd_k1", "sd_k5", "cadence"} & load("mocap-adults").normals.keys()
    assert (load("emg-adults").normals, load("emg-adults").gis) == ({}, {})
