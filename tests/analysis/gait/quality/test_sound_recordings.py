"""A warning that fires on sound recordings teaches people to ignore all of them."""

import pytest

from analysis.gait import measure
from analysis.gait.quality import check, screen
from analysis.simulator import PATTERNS
from tests.analysis.gait.quality.faults import recorded, simulated


def faults(trial):
    screened = screen(trial)
    notices = [*screened.notices[len(trial.notices) :], *check([screened], measure([trial]))]
    return [notice.message for notice in notices if notice.code != "few_cycles"]


@pytest.mark.parametrize("rate_hz", [100, 1000])
@pytest.mark.parametrize("severity", [0.5, 1])
@pytest.mark.parametrize("pattern", PATTERNS)
def test_impaired_gait_is_not_a_fault(pattern, severity, rate_hz):
    assert faults(simulated(pattern, severity=severity, rate_hz=rate_hz, emg=True)) == []


@pytest.mark.parametrize(
    "files",
    [
        "c3d/treadmill_events.c3d",
        "c3d/WBDS42walkT03.c3d",
        "c3d/SUB01_off_walk_12b.c3d",
        "c3d/PiG_Motion3_FF.c3d",
        "c3d/PiG_with_gaps.c3d",
        "tables/treadmill.csv",
        "tables/nexus_layout.csv",
        "emg/raw*",
        "opensim/camargo/*",
        "opensim/rajagopal/*",
        "opensim/opencap_walk.mot",
    ],
)
def test_sound_laboratory_recordings(data, files):
    assert faults(recorded(data, files)) == []


@pytest.mark.parametrize(
    ("files", "every"),
    [("goniometer/*", 1), ("curves/*[0-9nf].csv", 1), ("emg/envelopes/*", 1), ("insoles/*_01*", 6)],
)
def test_sound_recordings_of_patients_and_controls(data, files, every):
    answers = {"side": "left", "rate_hz": 1000} if "goniometer" in files else {}
    names = [str(path.relative_to(data)) for path in sorted(data.glob(files))[::every]]
    assert len(names) >= 5
    assert {name: said for name in names if (said := faults(recorded(data, name, **answers)))} == {}
