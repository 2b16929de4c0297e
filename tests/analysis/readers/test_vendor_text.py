import numpy as np
import pytest

from analysis.trial import Event
from tests.analysis.readers.samples import (
    FORCE,
    KNEE,
    biometrics,
    columns,
    nexus,
    opensim,
    read,
    refusal,
    workbook,
)


def through_excel(text):
    rows = [line.split(",") for line in text.splitlines()]
    return workbook(
        Trial=[[float(c) if c[-1:].isdigit() and " " not in c else c for c in r] for r in rows]
    )


@pytest.mark.parametrize(
    "save",
    [
        str,
        through_excel,
        lambda text: text.replace(",", ";").replace(".", ",").encode("utf-16"),
        lambda text: "".join(
            f"{line}{',' * (7 - line.count(','))}\r\n" for line in text.split("\n")
        ),
    ],
)
def test_nexus_sections_share_the_clock_of_the_events(save):
    recording = read(save(nexus()))
    emg, knee = recording.columns
    (plate,) = recording.plates
    assert recording.events == (Event(0.2, "left", "strike"), Event(0.35, "right", "off"))
    assert (emg.label, emg.unit, emg.rate_hz, emg.start_s) == ("R Tib Ant", "V", 400, 0.1)
    assert (knee.label, knee.unit, knee.rate_hz, knee.start_s) == ("LKneeAngles", "deg", 100, 0.1)
    np.testing.assert_allclose(knee.values[:, 0], KNEE[:100])
    np.testing.assert_allclose(plate.force.values, FORCE)


def test_nexus_frames_without_values_are_gaps():
    text = nexus()
    for n in range(30):
        text = text.replace(f"\n{11 + n},0,{KNEE[n]},1,2\n", f"\n{11 + n},0,,,\n")
    knee = columns(read(text))["LKneeAngles"]
    assert knee.start_s == 0.1
    assert np.isnan(knee.values).all(axis=1).tolist() == [True] * 30 + [False] * 70


def test_an_empty_nexus_section_is_passed_over():
    assert len(read(nexus() + "Trajectories\n100\n,,\nFrame,Sub Frame\n,,\n\n").columns) == 2


@pytest.mark.parametrize("text", [nexus(), opensim(), biometrics()], ids=["nexus", "mot", "bio"])
def test_a_file_cut_between_lines_is_refused(text):
    assert refusal("".join(text.splitlines(keepends=True)[:-20])).code == "cut_off"


@pytest.mark.parametrize(("lines", "last_event_s"), [(201, "0.35"), (200, "3.5")])
def test_nexus_cut_in_its_first_section_stops_mid_frame_or_before_its_events(lines, last_event_s):
    text = nexus().replace("Off,0.35", f"Off,{last_event_s}")
    assert refusal("".join(text.splitlines(keepends=True)[:lines])).code == "cut_off"


@pytest.mark.parametrize(
    ("flag", "scale", "unit", "noticed"),
    [
        ("inDegrees=yes\n", 1, "deg", False),
        ("inDegrees=no\n", np.pi / 180, "rad", False),
        ("inDegrees=no\n", 1, "deg", True),
        ("inDegrees=yes\n", np.pi / 180, "rad", True),
        ("", 1, "deg", True),
        ("", np.pi / 180, "rad", True),
    ],
)
def test_opensim_angles_have_the_unit_that_their_size_shows(flag, scale, unit, noticed):
    recording = read(opensim(flag=flag, values=(KNEE * scale, KNEE * scale / 2)))
    assert [column.unit for column in recording.columns] == [unit, unit]
    assert bool(recording.notices) == noticed


@pytest.mark.parametrize(
    ("names", "feet", "plates"),
    [
        ("ground_force_r_vy\tground_force_l_vy", ["left_vgrf", "right_vgrf"], 0),
        ("ground_force_vy\tl_ground_force_vy", ["left_vgrf", "right_vgrf"], 0),
        ("ground_force_vy\t1_ground_force_vy", [], 2),
        ("ground_force_vy\tground_force_vy", [], 2),
        ("ground_force_1_vy\tground_force_1_py", [], 1),
    ],
)
def test_opensim_force_goes_to_a_foot_only_where_the_name_says(names, feet, plates):
    recording = read(opensim(names, values=(FORCE, -FORCE / 2)))
    assert (list(columns(recording)), len(recording.plates)) == (feet, plates)
    if feet:
        np.testing.assert_allclose(recording.columns[0].values, FORCE / 2)


def test_biometrics_has_a_rate_only_where_the_header_implies_it():
    stretched = read(biometrics(", extrapolated from 50 to 1000 samples per second"))
    assert [(c.label, c.unit, c.rate_hz) for c in stretched.columns] == [
        ("RF", "mV", 1000),
        ("FX", "deg", 1000),
    ]
    assert read(biometrics()).columns[0].rate_hz is None
