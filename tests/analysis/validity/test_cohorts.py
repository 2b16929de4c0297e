import numpy as np
import pytest

from analysis import references
from analysis.validity import __main__ as command
from analysis.validity.page import with_tables
from analysis.validity.scoring import CONTROL, GIS, GPS, score_cohorts
from analysis.validity.tables import separation, tables, values

INSOLES, MOCAP = "insoles-older-adults", "mocap-adults"


@pytest.fixture(scope="module")
def cohorts(data):
    return score_cohorts(data)


@pytest.mark.parametrize("name", [INSOLES, MOCAP])
def test_healthy_people_score_low(cohorts, name):
    assert np.median(values(cohorts[name][CONTROL], GIS)) <= 0.20


@pytest.mark.parametrize(
    ("name", "group", "least"),
    [(INSOLES, "parkinson", 0.78), (MOCAP, "parkinson_off", 0.75), (MOCAP, "amputee", 0.93)],
)
def test_patients_score_higher(cohorts, name, group, least):
    assert separation(cohorts[name], group, GIS).value >= least


def test_controls_score_as_the_built_in_references_say_they_do_when_left_out(cohorts):
    insoles, mocap = references.load(INSOLES), references.load(MOCAP)
    for name, measure, spread in [
        (INSOLES, GIS, insoles.gis["gait_phases"]),
        (MOCAP, GIS, mocap.gis["joint_kinematics"]),
        (MOCAP, GPS, mocap.gps["overall"]),
    ]:
        found = np.percentile(values(cohorts[name][CONTROL], measure), [25, 50, 95])
        assert found == pytest.approx([spread[key] for key in ("p25", "median", "p95")], abs=1e-3)


def test_the_manuals_tables_are_current(cohorts):
    page = command.PAGE.read_text("utf-8")
    assert with_tables(page, tables(cohorts)) == page, "Run python -m analysis.validity DATA_DIR"


def test_the_command_mends_a_stale_table_and_keeps_the_text(cohorts, data, tmp_path, monkeypatch):
    monkeypatch.setattr(command, "score_cohorts", {data: cohorts}.get)
    current = with_tables(command.PAGE.read_text("utf-8"), tables(cohorts))
    page = tmp_path / "validity.md"
    page.write_text(with_tables(current, {"levels": "Stale"}), "utf-8")
    assert page.read_text("utf-8") != current
    command.main([str(data), "--page", str(page)])
    assert page.read_text("utf-8") == current
