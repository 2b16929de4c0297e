"""The public recordings against the values that were measured in them independently."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from analysis.answers import Answers
from analysis.channels import SIDES
from analysis.errors import AnalysisError
from analysis.gait import markers, measure, steps
from analysis.readers import Source, load_trials
from tests.analysis.gait.walks import codes, mapped

TREADMILL = "c3d/treadmill_events.c3d"
GONIOMETER = {"side": "left", "rate_hz": 1000}


@pytest.fixture
def load(data):
    def trials(*patterns, **answers):
        paths = [path for pattern in patterns for path in sorted(data.glob(pattern))]
        return load_trials([Source(path, path.name) for path in paths], Answers(answers))

    return trials


def values(leg, names):
    return {name: leg.parameters[name] for name in names}


def strikes_and_offs_s(leg):
    return np.array(
        [(c.start_s, c.start_s + c.toe_off / 100 * (c.end_s - c.start_s)) for c in leg.used]
    )


@pytest.mark.parametrize("file", [TREADMILL, "tables/treadmill.csv"])
def test_the_treadmill_walk(load, file):
    left, right = measure(load(file)).legs.values()
    exact = {"cadence": 52.9, "s_phase": 37.7, "t_k5": 73}
    exact |= {"k1": 12.0, "k2": 25.7, "k3": 19.1, "k5": 70.9, "k6": 60.8}
    rough = {"h_phase": 11, "f_phase": 32, "p_phase": 19}
    assert len(left.used) == len(right.used) == 10
    assert values(left, exact) == pytest.approx(exact, abs=0.15)
    assert values(left, rough) == pytest.approx(rough, abs=1)
    assert (right.parameters["k5"], right.parameters["s_phase"]) == pytest.approx(
        (73.4, 36.8), abs=0.15
    )


@pytest.mark.parametrize("side", SIDES)
def test_found_events_lie_within_30_ms_of_the_stored_ones(load, side):
    stored, found = (
        strikes_and_offs_s(measure(load(file)).legs[side])
        for file in (TREADMILL, "c3d/treadmill_no_events.c3d")
    )
    assert found.shape == stored.shape == (10, 2)
    assert np.median(np.abs(found - stored), axis=0).max() <= 0.03


@pytest.mark.parametrize("kept", ["markers", "signals"])
def test_markers_alone_and_angles_alone_find_the_same_strides(load, kept):
    (trial,) = load(TREADMILL)
    nothing = {"markers": {}, "signals": {}, "plates": (), "events": ()}
    found = measure([replace(trial, **nothing | {kept: getattr(trial, kept)})]).legs["left"]
    stored_s = [cycle.start_s for cycle in measure([trial]).legs["left"].used]
    assert [cycle.start_s for cycle in found.used] == pytest.approx(stored_s, abs=0.05)


def test_two_stored_events_are_completed_from_the_signals(load):
    (trial,) = load(TREADMILL)
    walk = measure([replace(trial, events=trial.events[:2])])
    assert len(walk.legs["left"].used) == 10
    assert walk.legs["left"].parameters["cadence"] == pytest.approx(52.9, abs=0.2)


@pytest.mark.parametrize(
    ("file", "cycles", "cadence", "swing", "double_support"),
    [("GaCo01_01.txt", 93, 48.7, 39, 20), ("GaPt03_01.txt", 77, 39.1, 31.6, 38)],
)
def test_insole_walks(load, file, cycles, cadence, swing, double_support):
    leg = measure(load(f"insoles/{file}")).legs["left"]
    assert leg.contact_source == "insoles"
    assert len(leg.used) <= cycles <= len(leg.cycles)
    assert len(leg.used) >= 0.9 * len(leg.cycles)
    assert leg.parameters["cadence"] == pytest.approx(cadence, abs=0.3)
    assert leg.parameters["s_phase"] == pytest.approx(swing, abs=1)
    assert leg.parameters["double_support"] == pytest.approx(double_support, abs=1)


def test_the_insoles_total_force_alone_gives_the_same_walk(load):
    (trial,) = load("insoles/GaPt03_01.txt")
    forces = {name: signal for name, signal in trial.signals.items() if name.endswith("vgrf")}
    leg = measure([replace(trial, signals=forces)]).legs["left"]
    assert leg.contact_source == "force"
    assert (leg.parameters["cadence"], leg.parameters["s_phase"]) == pytest.approx(
        (39.1, 31.6), abs=1
    )


@pytest.mark.parametrize(
    ("file", "cycles", "cadence", "k5"),
    [
        ("WBDS42walkT03", 22, 45.9, None),
        ("SUB01_off_walk_12b", 5, 64.3, None),
        ("PiG_Motion3_FF", 2, 55.8, 61),
        ("HC039A17", 1, 61.9, 58),
    ],
)
def test_laboratory_walks(load, file, cycles, cadence, k5):
    leg = measure(load(f"c3d/{file}.c3d")).legs["right"]
    durations_s = np.array([cycle.end_s - cycle.start_s for cycle in leg.used])
    assert len(durations_s) == cycles
    # The independent figure is the mean of each cycle's rate; ours is cycles over their time.
    assert np.mean(60 / durations_s) == pytest.approx(cadence, abs=0.1)
    assert leg.parameters["cadence"] == pytest.approx(cadence, rel=0.01)
    assert leg.parameters["k5"] == pytest.approx(k5, abs=0.5)


def test_the_peak_force_on_type_4_plates(load):
    force = measure(load("c3d/WBDS42walkT03.c3d")).legs["right"].curves["vgrf"]
    assert force.rows.max() == pytest.approx(630, rel=0.03)


def test_plates_that_both_feet_share_give_no_force_and_say_so(load):
    walk = measure(load("c3d/SUB01_off_walk_12b.c3d"))
    assert not any("vgrf" in leg.curves for leg in walk.legs.values())
    assert "plates_without_steps" in codes(walk)


@pytest.mark.parametrize("file", ["FunctionalWalk", "HC031A06", "HC040A14", "PiG_with_gaps"])
def test_awkward_events_and_gaps_give_two_legs_that_agree(load, file):
    left, right = (leg.parameters for leg in measure(load(f"c3d/{file}.c3d")).legs.values())
    assert left["cadence"] == pytest.approx(right["cadence"], rel=0.02)
    for leg in (left, right):
        assert 35 < leg["s_phase"] < 45
        assert 68 <= leg["t_k5"] <= 76


def test_short_trials_pool(load):
    files = ["c3d/HC031A06.c3d", "c3d/HC039A17.c3d", "c3d/HC040A14.c3d"]
    apart = [measure(load(file)).legs["right"] for file in files]
    counts = [len(leg.used) for leg in apart]
    pooled = measure(load(*files)).legs["right"]
    assert len(pooled.used) == sum(counts)
    assert pooled.parameters["k1"] == pytest.approx(
        np.average([leg.parameters["k1"] for leg in apart], weights=counts)
    )


def test_a_goniometer_alone_gives_a_cycle_between_each_two_swings(load):
    leg = measure(load("goniometer/3Amar.txt", **GONIOMETER)).legs["left"]
    peaks_deg = leg.curves["knee"].rows.max(axis=1)
    assert len(leg.cycles) == 33 - 1
    assert np.mean((peaks_deg > 50) & (peaks_deg < 60)) > 0.5


@pytest.mark.parametrize(
    ("file", "pauses_s"), [("1A", [6]), ("1N", []), ("3N", []), ("9A", [10, 25])]
)
def test_goniometer_walks_lose_only_their_turns(load, file, pauses_s):
    leg = measure(load(f"goniometer/{file}mar.txt", **GONIOMETER)).legs["left"]
    assert not any(c.start_s < time_s < c.end_s for c in leg.used for time_s in pauses_s)
    assert len(leg.used) >= 0.8 * len(leg.cycles)
    assert 50 < leg.parameters["k5"] < 65


@pytest.mark.parametrize("files", ["*", "*_ik.mot"])
def test_standing_turning_and_stopping_are_left_out_of_a_circuit(load, files):
    for leg in measure(load(f"opensim/camargo/{files}")).legs.values():
        assert len(leg.used) >= 5
        assert all(4 < cycle.start_s < cycle.end_s < 12.5 for cycle in leg.used)
        assert "A turn" in {cycle.excluded for cycle in leg.cycles}
        assert leg.parameters["sd_k5"] < 4


def test_angles_that_miss_the_only_cycle_have_no_curve_and_say_so(load):
    walk = measure(load("opensim/rajagopal/*"))
    assert len(walk.legs["right"].used) == 1
    assert walk.legs["right"].parameters["k5"] is None
    assert "signal_without_cycle" in codes(walk)


@pytest.mark.parametrize(
    ("files", "source", "cycles"),
    [
        ("emg/raw_*", "events", 5),
        ("opensim/opencap_walk.mot", "angles", 2),
        ("tables/nexus_layout.csv", "markers", 5),
        ("curves/TF01.csv", "normalised", 1),
    ],
)
def test_other_sources(load, files, source, cycles):
    leg = measure(load(files)).legs["right"]
    assert (leg.contact_source, len(leg.used)) == (source, cycles)


def test_step32s_coded_cycle_repeated_is_typical(load):
    (trial,) = load("footswitch/step32_one_cycle.csv")
    walk = measure([replace(trial, signals=mapped(trial.signals, lambda v: np.tile(v, 6)))])
    assert [cycle.type for cycle in walk.legs["left"].used] == ["HFPS"] * 4


@pytest.mark.parametrize(
    ("file", "words"),
    [
        ("footswitch/step32_one_cycle.csv", r"too short \(1\.1 s\) for one whole gait cycle"),
        ("opensim/rajagopal/coordinates.sto", r"too short \(1\.3 s\)"),
        ("opensim/camargo/levelground_grf.mot", "which foot is on which force plate"),
        ("emg/raw_right_leg.csv", "only EMG.*events table"),
    ],
)
def test_a_recording_without_a_cycle_says_why(load, file, words):
    with pytest.raises(AnalysisError, match=words):
        measure(load(file))


def test_strikes_from_markers_are_not_early_against_the_stored_ones_of_other_labs(load):
    errors_s = []
    for trial in load("c3d/*"):
        for side, foot in markers.feet(trial).items():
            stored_s = steps.stored(trial, side).strikes_s
            apart_s = np.subtract.outer(markers.steps(foot).strikes_s, stored_s)
            errors_s += [np.median(apart_s[np.abs(apart_s) < 0.2])] if len(stored_s) else []
    assert len(errors_s) == 16
    assert np.median(np.abs(errors_s)) <= 0.025


@pytest.mark.parametrize("pelvis", [True, False])
@pytest.mark.parametrize(("axis", "turn_deg"), [("z", 180), ("x", 90), ("x", 180), ("y", 90)])
def test_the_labs_axes_do_not_matter(load, axis, turn_deg, pelvis):
    (trial,) = load("c3d/PiG_Motion3_FF.c3d")
    upright = {name: path for name, path in trial.markers.items() if pelvis or name != "pelvis"}
    turned = mapped(upright, Rotation.from_euler(axis, turn_deg, degrees=True).apply)
    expected, found = (
        measure([replace(trial, markers=paths, plates=(), events=())]).legs["left"].parameters
        for paths in (upright, turned)
    )
    assert found == pytest.approx(expected)
