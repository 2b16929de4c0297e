import numpy as np
import pytest

from tests.analysis.readers.samples import columns, read, refusal


def load(path):
    return read(path.read_bytes(), path.name)


@pytest.mark.parametrize(
    ("file", "format_name", "rate_hz", "samples"),
    [
        ("tables/treadmill.csv", "table", 100, 1206),
        ("tables/nexus_layout.csv", "nexus", 100, 600),
        ("curves/TF01.csv", "table", 100, 101),
        ("emg/raw_right_leg.csv", "table", 1000, 7618),
        ("footswitch/step32_one_cycle.csv", "table", 2000, 2196),
        ("goniometer/1Amar.txt", "biometrics", None, 12973),
        ("goniometer/1Nmar.txt", "biometrics", 1000, 5681),
        ("goniometer/3Nmar.txt", "biometrics", 1000, 6922),
        ("goniometer/9Amar.txt", "biometrics", None, 32080),
        ("opensim/opencap_walk.mot", "opensim", 60, 222),
        ("opensim/camargo/levelground_ik.mot", "opensim", 200, 3067),
        ("opensim/rajagopal/coordinates.sto", "opensim", 1000, 1350),
        ("opensim/rajagopal/grf_walk.mot", "opensim", 2000, 4778),
    ],
)
def test_rate_and_length(data, file, format_name, rate_hz, samples):
    recording = load(data / file)
    first = recording.columns[0]
    assert (recording.format, first.rate_hz, len(first.values)) == (format_name, rate_hz, samples)


@pytest.mark.parametrize("resaved", [False, True])
def test_insole_regions_are_sums_of_their_sensors(data, resaved):
    path = data / "insoles/JuCo03_01.txt"
    raw, text = np.loadtxt(path), path.read_text()
    if resaved:
        head = ["Time", *(f"{side}{n}" for side in "LR" for n in range(1, 9)), "Left", "Right"]
        text = ";".join(head) + "\n" + text.replace("\t", ";").replace(".", ",")
    recording = read(text)
    found = columns(recording)
    assert recording.force_source == "insoles"
    assert found["left_heel"].rate_hz == pytest.approx(100, abs=0.02)
    np.testing.assert_allclose(found["left_heel"].values, raw[:, 1:4].sum(axis=1))
    np.testing.assert_allclose(found["right_forefoot"].values, raw[:, 14:17].sum(axis=1))
    np.testing.assert_allclose(found["right_vgrf"].values, raw[:, 18])


def test_nexus_agrees_with_the_table_of_the_same_walk(data):
    nexus = load(data / "tables/nexus_layout.csv")
    table = columns(load(data / "tables/treadmill.csv"))
    knee = columns(nexus)["LKneeAngles"]
    np.testing.assert_allclose(knee.values[:, 0], table["left_knee"].values[:600])
    heel_down_s = knee.start_s + np.argmax(table["right_heel"].values) / 100
    assert nexus.events[0].time_s == pytest.approx(heel_down_s)
    assert [plate.force.values.max() > 500 for plate in nexus.plates] == [True, True]


def test_numbered_plates_and_events(data):
    assert len(load(data / "opensim/camargo/levelground_grf.mot").plates) == 6
    assert len(load(data / "emg/raw_right_leg_events.csv").events) == 12


@pytest.mark.parametrize(
    "file", ["README.md", "insoles/format.txt", "insoles/subjects.csv", "curves/subjects.csv"]
)
def test_paperwork_is_no_recording(data, file):
    assert refusal((data / file).read_bytes()).code == "not_a_recording"
