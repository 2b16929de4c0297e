import ezc3d
import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from analysis.errors import AnalysisError
from analysis.readers import Source, load_trials
from analysis.readers.formats import c3d, detection
from analysis.trial import Event
from tests.analysis.readers.c3d_writer import PROCESSORS, write_c3d
from tests.analysis.readers.samples import preview, saver

FRAMES = 40
RAMP = np.arange(FRAMES * 3.0).reshape(FRAMES, 3) * 7.5 - 200
FEET = [("LHEE", RAMP), ("LTOE", RAMP + 100), ("RHEE", RAMP + 50), ("RTOE", RAMP + 150)]
LOAD = np.where(np.arange(2 * FRAMES) % 20 < 10, 600.0, 0.0)
CORNERS = np.array([[[400.0, 600, 0], [0, 600, 0], [0, 0, 0], [400, 0, 0]]])
EVENTS = (Event(0.1, "left", "strike"), Event(60.25, "right", "off"))
TIMES = np.array([[0, 0.1], [1, 0.25]])
REAL = [
    "FunctionalWalk",
    "HC031A06",
    "HC039A17",
    "HC040A14",
    "PiG_Motion3_FF",
    "PiG_with_gaps",
    "SUB01_off_walk_12b",
    "WBDS42walkT03",
    "treadmill_events",
]


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    return saver(tmp_path_factory.mktemp("c3d") / "walk.c3d")


def real(data, name):
    return Source(data / "c3d" / f"{name}.c3d", name)


def with_plate(kind, channels, **extra):
    parameters = {
        "FORCE_PLATFORM:USED": 1,
        "FORCE_PLATFORM:TYPE": np.array([kind]),
        "FORCE_PLATFORM:CHANNEL": np.arange(1, len(channels) + 1)[np.newaxis],
        "FORCE_PLATFORM:CORNERS": CORNERS,
        "EVENT:USED": 2,
        "EVENT:TIMES": TIMES,
        "EVENT:LABELS": ["LHS", "RTO"],
    }
    analogs = [(f"A{i}", values) for i, values in enumerate(channels)]
    return write_c3d(FEET, analogs, parameters | extra)


@pytest.mark.parametrize("name", REAL)
def test_points_and_analogs_equal_ezc3ds(data, name):
    ours, theirs = c3d.read(real(data, name)), ezc3d.c3d(str(real(data, name).path))
    points = np.stack([c.values for c in ours.columns if c.values.ndim == 2])
    expected = theirs["data"]["points"][:3].transpose(1, 2, 0).copy()
    expected[~expected.any(axis=2)] = np.nan
    assert_allclose(points, expected, rtol=1e-6)
    labels = theirs["parameters"]["ANALOG"]["LABELS"]["value"]
    for column in ours.columns[len(points) :]:
        analog = theirs["data"]["analogs"][0, labels.index(column.label)]
        assert_allclose(column.values, analog, rtol=1e-6)
    header = theirs["header"]["points"]
    assert ours.columns[0].start_s == pytest.approx(header["first_frame"] / header["frame_rate"])


@pytest.mark.parametrize(("name", "up"), [("WBDS42walkT03", 1), ("HC039A17", 2)])
def test_plates_equal_ezc3ds(data, name, up):
    theirs = ezc3d.c3d(str(real(data, name).path), extract_forceplat_data=True)["data"]["platform"]
    for ours, plate in zip(c3d.read(real(data, name)).plates, theirs, strict=True):
        assert_allclose(ours.force.values, plate["force"][up], atol=1)
        assert_allclose(ours.corners_mm, plate["corners"].T, atol=0.01)


@pytest.mark.parametrize(
    ("name", "count"),
    [("FunctionalWalk", 11), ("HC031A06", 0), ("SUB01_off_walk_12b", 24), ("WBDS42walkT03", 92)],
)
def test_real_events_alternate_in_every_convention(data, name, count):
    events = c3d.read(real(data, name)).events
    assert len(events) == count
    for side in ("left", "right"):
        kinds = np.array([event.kind for event in events if event.side == side])
        assert (kinds[1:] != kinds[:-1]).all()


@pytest.mark.parametrize("name", ["FunctionalWalk", "HC039A17", "treadmill_events"])
def test_events_and_frames_share_a_clock(data, name):
    (trial,) = load_trials([real(data, name)])
    strikes_s = np.array([event.time_s for event in trial.events if event.kind == "strike"])
    force = trial.plates[0].force
    loaded_s = force.times()[1:][np.diff((force.values > 50).astype(int)) == 1][0]
    assert np.abs(strikes_s - loaded_s).min() < 0.04


@pytest.mark.parametrize("scale", [0.1, -0.1])
@pytest.mark.parametrize("processor", PROCESSORS)
def test_every_encoding_gives_the_same_values(saved, processor, scale):
    heel = RAMP.copy()
    heel[3] = np.nan
    parameters = {"ANALOG:SCALE": np.array([0.5]), "ANALOG:OFFSET": np.array([10])}
    parameters |= {"ANALOG:GEN_SCALE": 4.0, "EVENT:TIMES": TIMES, "EVENT:LABELS": ["LHS", "RTO"]}
    content = write_c3d(
        [("LHEE", heel)], [("EMG", -LOAD)], parameters, processor=processor, scale=scale
    )
    (recording,) = detection.read(saved(content))
    assert_allclose(recording.columns[0].values, heel, atol=0.06)
    assert_allclose(recording.columns[1].values, (-LOAD - 10) * 2)
    assert [column.rate_hz for column in recording.columns] == [100, 200]
    assert recording.events == EVENTS


@pytest.mark.parametrize("processor", ["intel", "dec"])
def test_ezc3d_agrees_with_the_writer_that_these_tests_use(saved, processor):
    source = saved(write_c3d(FEET, [("EMG", LOAD)], processor=processor))
    assert_allclose(ezc3d.c3d(str(source.path))["data"]["points"][:3, 0].T, RAMP)


def test_unsigned_analog_samples(saved):
    parameters = {"ANALOG:FORMAT": ["UNSIGNED"], "ANALOG:OFFSET": np.array([32768])}
    content = write_c3d(FEET, [("EMG", LOAD + 32700)], parameters, scale=0.1)
    assert_allclose(c3d.read(saved(content)).columns[-1].values, LOAD - 68)


@pytest.mark.parametrize("processor", PROCESSORS)
def test_header_events(saved, processor):
    stored = [(0.1, "LHS"), (60.25, "RTO"), (3.0, "STRT")]
    content = write_c3d(FEET, header_events=stored, processor=processor)
    assert c3d.read(saved(content)).events == EVENTS


@pytest.mark.parametrize(
    ("contexts", "labels", "times"),
    [
        (["Left", "Right"], ["Foot Strike", "Foot Off"], TIMES),
        (["LHS", "RTO"], ["", ""], TIMES.ravel()),
        (["Left", "Right"], ["LHS", "RTO"], np.array([0.1, 60.25])),
        (["General", "General"], ["LON", "ROFF"], TIMES),
    ],
)
def test_event_conventions(saved, contexts, labels, times):
    parameters = {"EVENT:USED": 2, "EVENT:CONTEXTS": contexts, "EVENT:LABELS": labels}
    assert (
        c3d.read(saved(write_c3d(FEET, [], parameters | {"EVENT:TIMES": times}))).events == EVENTS
    )


@pytest.mark.parametrize("kind", [1, 2, 3, 4])
def test_each_type_of_plate_gives_the_load(saved, kind):
    other = LOAD / 10
    channels = [other, other, -LOAD, other, other, other]
    matrix = np.eye(6)
    if kind == 3:
        channels = [other] * 4 + [LOAD * share for share in (0.1, 0.2, 0.3, 0.4)]
    if kind == 4:
        channels[2], matrix[2, 2], matrix[2, 0] = LOAD / 1000, 900, 1
    content = with_plate(kind, channels, **{"FORCE_PLATFORM:CAL_MATRIX": matrix.T[np.newaxis]})
    recording = c3d.read(saved(content))
    assert_allclose(recording.plates[0].force.values, LOAD, atol=1e-3)
    assert len(recording.columns) == len(FEET)


def test_a_plate_without_its_calibration_is_left_out(saved):
    recording = c3d.read(saved(with_plate(4, [LOAD] * 6)))
    assert not recording.plates
    assert [notice.code for notice in recording.notices] == ["plate_unreadable"]


def test_metres_become_millimetres(saved):
    in_metres = [(label, values / 1000) for label, values in FEET]
    (trial,) = load_trials([saved(write_c3d(in_metres, [], {"POINT:UNITS": ["m"]}))])
    assert_allclose(trial.markers["left_heel"].values, RAMP, atol=1e-3)
    plate = c3d.read(saved(with_plate(2, [LOAD] * 6, **{"POINT:UNITS": ["m"]}))).plates[0]
    assert_allclose(plate.corners_mm, CORNERS[0] * 1000)


def test_labels_repeat_and_go_on_in_labels2(saved):
    points = [(f"M{i}", RAMP) for i in range(255)] + [("M0", RAMP), ("LHEE", RAMP + 1)]
    recording = c3d.read(saved(write_c3d(points)))
    assert [column.label for column in recording.columns[-2:]] == ["M0 (2)", "LHEE"]


def test_a_video_rate_and_more_frames_than_the_header_can_count(saved):
    points = [("LHEE", np.ones((70_000, 3)))]
    parameters = {"TRIAL:ACTUAL_START_FIELD": np.array([1, 0])}
    parameters["TRIAL:ACTUAL_END_FIELD"] = np.array([70_000 - 65_536, 1])
    content = write_c3d(points, [("EMG", np.ones(210_000))], parameters, rate_hz=59.94)
    assert [len(column.values) for column in c3d.read(saved(content)).columns] == [70_000, 210_000]


@pytest.mark.parametrize(
    ("prefix", "parameters"),
    [
        ("Jane Roe:", {}),
        ("JaneRoe_", {}),
        ("Roe-", {"SUBJECTS:LABEL_PREFIXES": ["Roe-"]}),
        ("Roe.", {"SUBJECTS:NAMES": ["Roe"]}),
    ],
)
def test_the_subjects_name_goes_no_further(saved, prefix, parameters):
    points = [(prefix + label, values) for label, values in [*FEET, ("L_Extra", RAMP)]]
    source = saved(write_c3d(points, [(prefix + "Pin 1", LOAD)], parameters))
    (trial,) = load_trials([source])
    assert len(trial.markers) == 4
    assert "Roe" not in repr([trial, preview([source])])


def test_a_stale_frame_count_is_overruled_only_by_the_files_size(saved):
    content = write_c3d(FEET, [], {"POINT:FRAMES": 500})
    assert len(c3d.read(saved(content)).columns[0].values) == FRAMES
    with pytest.raises(AnalysisError, match="contradicts POINT:FRAMES"):
        c3d.read(saved(content + bytes(5000)))


def test_two_people_are_refused(saved):
    points = [(f"{who}:{label}", values) for who in ("Roe", "Doe") for label, values in FEET]
    with pytest.raises(AnalysisError, match="several people"):
        c3d.read(saved(write_c3d(points)))


@given(st.data())
def test_a_cut_off_file_is_refused(saved, drawn):
    whole = with_plate(2, [LOAD] * 6)
    with pytest.raises(AnalysisError, match=r"walk\.c3d is (cut off|damaged)"):
        c3d.read(saved(whole[: drawn.draw(st.integers(2, len(whole) - 1))]))


@pytest.mark.filterwarnings("error")
@settings(max_examples=400)
@example(damage={6: 2})
@example(damage={6: 39})
@given(
    st.dictionaries(st.integers(0, 24) | st.integers(512, 1150), st.integers(0, 255), max_size=4)
)
def test_a_damaged_file_is_refused_or_read_whole(saved, damage):
    content = bytearray(with_plate(2, [LOAD] * 6))
    for place, byte in damage.items():
        content[place] = byte
    try:
        (trial,) = load_trials([saved(content)])
    except AnalysisError as error:
        assert "walk.c3d" in error.message  # noqa: PT017
    else:
        assert all(len(marker.values) == FRAMES for marker in trial.markers.values())
