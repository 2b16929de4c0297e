import json

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.signal import find_peaks
from scipy.spatial.transform import Rotation

from analysis.answers import Answers, NeedsInput, Profile
from analysis.errors import AnalysisError
from analysis.readers import Source, conventions, load_trials
from tests.analysis.readers.samples import preview

TIME = np.arange(500) / 100
KNEE = 5 + 55 * np.sin(np.pi * TIME) ** 8
FORCE = 700 * np.clip(np.cos(2 * np.pi * TIME) + 0.3, 0, 1)
EMG = np.random.default_rng(1).normal(size=500)
LEFT_AT_1000_HZ = Answers({"side": "left", "rate_hz": 1000})


@pytest.fixture
def table(tmp_path):
    def write(name="walk.csv", time=TIME, **columns):
        path = tmp_path / str(len(list(tmp_path.iterdir())))
        clock = {} if time is None else {"time": time}
        pd.DataFrame(clock | columns).round(6).to_csv(path, index=False)
        return Source(path, name)

    return write


def real(data, *patterns):
    return [Source(path, path.name) for pattern in patterns for path in sorted(data.glob(pattern))]


def asked(sources, answers=None):
    with pytest.raises(NeedsInput) as raised:
        load_trials(sources, answers or Answers())
    return [(q["kind"], q["column"], q["guess"]) for q in raised.value.questions]


def codes(trial):
    return [notice.code for notice in trial.notices]


class TestRealFiles:
    @pytest.mark.parametrize(
        "pattern",
        ["c3d/*", "tables/*", "curves/[SW]*", "insoles/Ga??0[13]*", "emg/*/ID*", "footswitch/*"],
    )
    def test_no_question_and_no_inferred_sign(self, data, pattern):
        sources = real(data, pattern)
        assert sources
        for source in sources:
            (trial,) = load_trials([source])
            assert trial.signals or trial.markers
            assert not {"sign_inferred", "radians"} & set(codes(trial))

    def test_one_walk_in_three_formats(self, data):
        names = ("c3d/treadmill_events.c3d", "tables/treadmill.csv", "tables/nexus_layout.csv")
        knees = [load_trials(real(data, name))[0].signals["left_knee"].values for name in names]
        assert_allclose(knees[0][:600], knees[1][:600], atol=0.01)
        assert_allclose(knees[0][:600], knees[2], atol=0.01)

    def test_goniometers_need_a_side_and_show_their_sign(self, data):
        assert asked(real(data, "goniometer/3Amar.txt")) == [
            ("side", None, None),
            ("rate", None, "1000"),
        ]
        trials = load_trials(real(data, "goniometer/*"), LEFT_AT_1000_HZ)
        assert [t.name for t in trials if "sign_inferred" in codes(t)] == [
            "1Amar",
            "3Nmar",
            "9Amar",
        ]
        assert {(t.angle_source, len(t.signals)) for t in trials} == {("goniometer", 5)}

    def test_emg_takes_its_side_from_its_events(self, data):
        raw, events = real(data, "emg/raw*")
        unnamed = Source(raw.path, "emg.csv")
        assert asked([unnamed]) == [("side", None, None)]
        (trial,) = load_trials([unnamed, events])
        assert (len(trial.signals), len(trial.events)) == (13, 12)
        assert "right_emg_soleus" in trial.signals
        assert codes(trial) == ["side_inferred"]

    def test_emg_without_a_side_waits_while_the_rest_is_analysed(self, data):
        sources = real(data, "opensim/rajagopal/*")
        (without,) = load_trials(sources)
        (told,) = load_trials(sources, Answers({"side": "right"}))
        assert "side_unknown" in codes(without)
        assert len(told.signals.keys() - without.signals.keys()) == 10

    @pytest.mark.parametrize("name", ["opensim/rajagopal/coordinates.sto", "c3d/HC040A14.c3d"])
    def test_angles_move_as_the_controls_do(self, data, name):
        controls = [pd.read_csv(path) for path in data.glob("curves/WBDS*")]
        (trial,) = load_trials(real(data, name))
        peaks, _ = find_peaks(trial.signals["left_knee"].values, height=45, distance=60)
        for angle in [
            "pelvis_tilt",
            "pelvis_obliquity",
            "pelvis_rotation",
            "hip",
            "hip_adduction",
            "ankle",
        ]:
            values = trial.signals[f"left_{angle}"].values
            stride = np.interp(np.linspace(*peaks[-2:], 100), np.arange(len(values)), values)
            normal = np.roll(np.mean([c[f"left_{angle}"][:100] for c in controls], axis=0), -73)
            assert np.corrcoef(stride, normal)[0, 1] > 0.5, angle
        left, right = (trial.signals[f"{side}_pelvis_obliquity"] for side in ("left", "right"))
        assert_allclose(left.values, -right.values, atol=0.1)


class TestUnitsAndSigns:
    @pytest.mark.parametrize(
        ("recorded", "notices"),
        [
            (KNEE, []),
            (-KNEE, ["sign_inferred"]),
            (180 - KNEE, ["sign_inferred"]),
            (np.radians(KNEE), ["radians"]),
            (-np.radians(KNEE), ["radians", "sign_inferred"]),
        ],
    )
    def test_knee_conventions(self, table, recorded, notices):
        (trial,) = load_trials([table(left_knee=recorded)])
        assert_allclose(trial.signals["left_knee"].values, KNEE, atol=1e-3)
        assert codes(trial) == notices

    @pytest.mark.parametrize("knee", [KNEE - 25, KNEE / 3 + 40, KNEE / 6 - 8, KNEE / 30])
    def test_an_impaired_knee_is_left_as_it_is(self, table, knee):
        (trial,) = load_trials([table(left_knee=knee, right_knee=KNEE)])
        assert_allclose(trial.signals["left_knee"].values, knee, atol=1e-3)

    def test_a_stiff_knee_follows_the_other(self, table):
        (trial,) = load_trials([table(knee_angle_l=-KNEE / 6, knee_angle_r=-KNEE)])
        assert_allclose(trial.signals["left_knee"].values, KNEE / 6, atol=1e-3)

    def test_an_unclear_sign_is_asked(self, table):
        source = table(left_knee=30 - KNEE)
        assert asked([source]) == [("sign", "left_knee", "-1")]
        (trial,) = load_trials([source], Answers({"signs": {"left_knee": -1}}))
        assert_allclose(trial.signals["left_knee"].values, KNEE - 30, atol=1e-3)

    def test_a_sign_that_the_data_contradict_is_a_serious_warning(self, table):
        (trial,) = load_trials([table(left_knee=KNEE)], Answers({"signs": {"left_knee": -1}}))
        assert [(n.code, n.serious) for n in trial.notices] == [("sign_doubtful", True)]

    def test_negative_force_per_kilogram(self, table):
        (trial,) = load_trials([table(**{"Left vGRF (N)": -FORCE / 70})])
        assert_allclose(trial.signals["left_vgrf"].values, FORCE / 70, atol=1e-3)
        assert (trial.signals["left_vgrf"].unit, trial.force_source) == ("N/kg", "plates")

    def test_the_vertical_and_the_flexion_axis_are_found(self, table):
        force = {"L_GRF_x": FORCE / 9, "L_GRF_y": FORCE, "L_GRF_z": FORCE / 5}
        knee = {"L knee angle X": KNEE / 9, "L knee angle Y": KNEE / 5, "L knee angle Z": KNEE}
        (trial,) = load_trials([table(**force, **knee)])
        assert_allclose(trial.signals["left_vgrf"].values, FORCE, atol=1e-3)
        assert_allclose(trial.signals["left_knee"].values, KNEE, atol=1e-3)

    def test_markers_in_columns_give_the_mean_pelvis(self, table):
        places = {"LASI": 1.0, "RASI": 2.0, "SACR": 6.0}
        columns = {f"{m}_{axis}": TIME + at for m, at in places.items() for axis in "XYZ"}
        (trial,) = load_trials([table(left_knee=KNEE, **columns)])
        assert_allclose(trial.markers["pelvis"].values[:, 0], (TIME + 3) * 1000)

    @pytest.mark.parametrize("heading", [0, 90, 180, -90])
    def test_the_pelvis_is_the_same_in_any_direction_of_walking(self, heading):
        forwards = np.array([[-10.0, 4, 6], [3, -5, -8]])
        turn = Rotation.from_euler("Y", heading, degrees=True)
        lab = (turn * Rotation.from_euler("ZXY", forwards, degrees=True)).as_euler("ZXY", True)
        assert_allclose(conventions.pelvis_facing_forwards(lab), forwards, atol=1e-6)

    def test_a_lone_knee_is_a_goniometers(self, table):
        sources = [table(left_knee=KNEE), table(left_knee=KNEE, left_hip=KNEE / 2)]
        assert [trial.angle_source for trial in load_trials(sources)] == ["goniometer", "mocap"]


class TestQuestions:
    def test_all_come_at_once_with_previews(self, table):
        with pytest.raises(NeedsInput) as raised:
            load_trials([table(time=None, knee=30 - KNEE, **{"heel thing": FORCE})])
        assert {q["kind"] for q in raised.value.questions} == {"side", "rate", "sign", "column"}
        (shown,) = json.loads(json.dumps(raised.value.previews, allow_nan=False))
        assert [(c["meaning"], c["guess"]) for c in shown["columns"]] == [
            ("knee", "knee"),
            (None, "heel"),
        ]
        assert all(50 < len(column["values"]) <= 200 for column in shown["columns"])

    def test_unknown_columns_are_asked_only_if_nothing_else_is_there(self, table):
        assert asked([table(ch1=KNEE, ch2=EMG)]) == [
            ("column", "ch1", None),
            ("column", "ch2", None),
        ]
        (trial,) = load_trials([table(left_knee=KNEE, ch2=EMG, left_knee_moment=EMG)])
        assert (list(trial.signals), codes(trial)) == (["left_knee"], ["channels_unused"])

    def test_answers_name_columns_and_beat_aliases(self, table):
        source = table(**{"Ch1 [deg]": KNEE + 1, "left_knee": KNEE, "right_knee": KNEE})
        columns = {"ch1 [deg]": "knee", "right_knee": "ignore"}
        (trial,) = load_trials([source], Answers({"side": "left", "columns": columns}))
        assert [(o.channel, o.column) for o in trial.origins] == [("left_knee", "Ch1")]

    def test_two_columns_for_one_channel(self, table):
        source = table(left_knee=KNEE, knee_angle_l=KNEE + 3)
        assert [column for _, column, _ in asked([source])] == ["left_knee", "knee_angle_l"]
        assert load_trials([table(left_knee=KNEE, knee_angle_l=KNEE)])[0].signals

    @pytest.mark.parametrize(
        ("said", "message"),
        [
            (
                {"columns": {"ch9": "left_knee"}},
                "no column “ch9” in walk.csv. The columns are: ch1",
            ),
            ({"columns": {"ch1": "left_elbow"}}, "cannot be read as “left_elbow”"),
            ({"columns": {"ch1": "ignore"}}, "Nothing in walk.csv"),
            ({"signs": {"ch1": 2}}, "1 or -1"),
            ({"rate_hz": float("nan")}, "sampling rate"),
            ({"side": "up"}, "left or right"),
        ],
    )
    def test_bad_answers(self, table, said, message):
        with pytest.raises(AnalysisError, match=message):
            load_trials([table(ch1=KNEE)], Answers(said))

    def test_a_given_rate_never_replaces_a_clock(self, table):
        (trial,) = load_trials([table(left_knee=KNEE)], LEFT_AT_1000_HZ)
        assert trial.signals["left_knee"].rate_hz == pytest.approx(100)
        assert codes(trial) == ["rate_unused"]

    @pytest.mark.parametrize("name", ["c3d/HC039A17.c3d", "opensim/opencap_walk.mot"])
    def test_confirming_the_preview_changes_nothing(self, data, name):
        sources = real(data, name)
        columns = {c["label"]: c["meaning"] or "ignore" for c in preview(sources)[0]["columns"]}
        (before,), (after,) = (
            load_trials(sources),
            load_trials(sources, Answers({"columns": columns})),
        )
        assert before.origins == after.origins

    def test_a_profile_serves_the_next_file_of_its_layout_and_says_so(self, table):
        layout = preview([table(time=None, ch1=KNEE)])[0]["layout"]
        saved = Profile("Lab 2", {"side": "left", "rate_hz": 100, "columns": {"ch1": "knee"}})
        answers = Answers(profiles={layout: saved})
        (trial,) = load_trials([table("next.csv", None, ch1=KNEE + 2)], answers)
        assert (list(trial.signals), trial.layouts) == (["left_knee"], (layout,))
        assert "“Lab 2”, which supplied the side (left leg); the rate" in trial.notices[0].message
        (named,) = load_trials([table("right leg.csv", None, ch1=KNEE)], answers)
        assert list(named.signals) == ["right_knee"]
        assert asked([table(time=None, ch7=KNEE)], answers)
        assert asked([table(time=None, **{"ch1 (mV)": KNEE})], answers)
        assert asked([table(ch1=KNEE)], answers)

    def test_a_profiles_sign_that_the_data_contradict_is_asked_again(self, table):
        saved = Profile("Lab 2", {"signs": {"left_knee": 1}})
        answers = Answers(profiles={preview([table(left_knee=KNEE)])[0]["layout"]: saved})
        with pytest.raises(NeedsInput) as needs:
            load_trials([table(left_knee=-KNEE)], answers)
        assert [(q["kind"], q["guess"]) for q in needs.value.questions] == [("sign", "-1")]

    def test_nameless_columns_of_real_walks_are_guessed_by_their_shape(self, table, data):
        walk = pd.read_csv(data / "tables/treadmill.csv")
        insole = np.loadtxt(data / "insoles/GaCo01_01.txt")[1000 : 1000 + len(walk)]
        shapes = [walk.left_knee, -walk.right_knee, insole[:, 17], walk.left_hip, insole[:, 1]]
        source = table(time=walk.time, **{f"ch{n}": values for n, values in enumerate(shapes)})
        with pytest.raises(NeedsInput) as needs:
            load_trials([source])
        assert [q["guess"] for q in needs.value.questions] == ["knee", "knee", "vgrf", None, None]


class TestTrials:
    @pytest.fixture
    def files(self, table):
        def make(angles, forces):
            return [table(name, left_knee=KNEE + i) for i, name in enumerate(angles.split())] + [
                table(name, left_vgrf=FORCE + i) for i, name in enumerate(forces.split())
            ]

        return make

    @pytest.mark.parametrize(
        ("angles", "forces", "expected"),
        [
            ("a.csv", "b.csv", ["a.csv b.csv"]),
            ("a.csv b.csv", "", ["a.csv", "b.csv"]),
            (
                "w1_angles w10_angles",
                "w10_grf w01_grf",
                ["w1_angles w01_grf", "w10_angles w10_grf"],
            ),
            ("slow_ik fast_ik", "fast_grf", ["slow_ik", "fast_ik fast_grf"]),
            ("vicon1 vicon2", "amti2 amti1", ["vicon1 amti1", "vicon2 amti2"]),
            ("x/vicon y/vicon", "y/amti x/amti", ["x/vicon x/amti", "y/vicon y/amti"]),
        ],
    )
    def test_grouping(self, files, angles, forces, expected):
        assert [" ".join(trial.files) for trial in load_trials(files(angles, forces))] == expected

    def test_what_cannot_be_told_is_asked(self, files):
        sources = files("a b", "c")
        assert [kind for kind, _, _ in asked(sources)] == ["trial"] * 3
        trials = load_trials(sources, Answers(trials={"b": "second", "c": "second"}))
        assert [(t.name, t.files) for t in trials] == [("a", ("a",)), ("second", ("b", "c"))]
        with pytest.raises(AnalysisError, match="a and b both hold left_knee"):
            load_trials(sources, Answers(trials=dict.fromkeys("abc", "one")))

    def test_a_file_of_moments_is_left_out_without_a_question(self, files, table):
        trials = load_trials([*files("a b", ""), table("id", knee_angle_r_moment=EMG)])
        assert [trial.files for trial in trials] == [("a",), ("b",)]
        assert codes(trials[0]) == ["file_unused"]

    def test_a_copy_counts_once(self, table):
        (trial,) = load_trials([table("a", left_knee=KNEE), table("b", left_knee=KNEE)])
        assert (trial.files, codes(trial)) == (("a",), ["duplicate_file"])

    def test_files_that_share_no_time_are_pointed_out(self, table):
        (trial,) = load_trials([table("a", left_knee=KNEE), table("b", TIME + 60, left_vgrf=FORCE)])
        assert [(n.code, n.serious) for n in trial.notices] == [("clocks_apart", True)]
