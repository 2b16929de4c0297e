"""Tables that are not one row a sample and one column a channel, and other programs' headings."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from analysis.answers import Answers
from analysis.readers import Source, load_trials
from analysis.trial import Event
from tests.analysis.readers.samples import TIME, columns, read, refusal, workbook

LEFT = np.round(5 + 55 * np.sin(np.pi * TIME) ** 8, 2)
RIGHT = np.roll(LEFT, 30)


def rows(form):
    samples = enumerate(zip(TIME, LEFT, RIGHT, strict=True), 1)
    return "".join(form.format(n=n, t=t, a=a, b=b) + "\n" for n, (t, a, b) in samples)


def across(**channels):
    return "".join(",".join([name, *map(str, row)]) + "\n" for name, row in channels.items())


PLAIN = "time,left_knee,right_knee\n" + rows("{t},{a},{b}")
ACROSS = across(time=TIME, left_knee=LEFT, right_knee=RIGHT)
BOTH_KNEES = {
    "legs in turn": "time,Side,knee\n" + rows("{t},L,{a}\n{t},R,{b}"),
    "leg after leg": "leg,time,knee\n" + rows("left,{t},{a}") + rows("right,{t},{b}"),
    "channel and value": "time,channel,value\n" + rows("{t},left_knee,{a}\n{t},right_knee,{b}"),
    "side and joint": "time,side,joint,angle\n" + rows("{t},left,knee,{a}\n{t},right,knee,{b}"),
    "the affected side": "time,side,left_knee,right_knee\n" + rows("{t},right,{a},{b}"),
    "the foot in stance": (
        ("time,foot,left_knee,right_knee\n" + rows("{t},R,{a},{b}")).replace(",R,", ",L,", 150)
    ),
    "a row for each channel": ACROSS,
    "all in one column": "".join(f'"{line}"\r\n' for line in PLAIN.split()),
    "wrapped headings": '"time\n(s)","left\r\nknee","right knee\n(deg)"\n' + rows("{t},{a},{b}"),
    "a sheet for each leg": workbook(
        Left=[["time", "knee"], *zip(TIME, LEFT, strict=True)],
        Right=[["time", "knee"], *zip(TIME, RIGHT, strict=True)],
    ),
    "names over axes": "".join(f"\t{cell}" for cell in ["walk.c3d"] * 6)
    + "\n\tLKneeAngle\tLKneeAngle\tLKneeAngle\tRKneeAngle\tRKneeAngle\tRKneeAngle\n"
    + ("\tLINK_MODEL_BASED" * 6 + "\n" + "\tORIGINAL" * 6 + "\nITEM\tX\tY\tZ\tX\tY\tZ\n")
    + rows("{n}\t{a}\t1\t2\t{b}\t1\t2"),
    "settings around the names": "Interval=\t0.01 s\nChannelTitle=\tLeft knee\tRight knee\n"
    + "Range=\t10.000 V\t2 V\n"
    + rows("{t}\t{a}\t{b}"),
    "x value": "Channels\t2\nDelta_X\t0.01\t0.01\n***End_of_Header***\n"
    + "X_Value\tLeft knee\tRight knee\tComment\n"
    + rows("{t}\t{a}\t{b}"),
    "french": "Temps (s);Flexion du genou gauche;Angle de genou droit\n" + rows("{t};{a};{b}"),
}


@pytest.fixture
def trials(tmp_path):
    def load(content, name="walk.txt"):
        path = tmp_path / "upload"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return load_trials([Source(path, name)], Answers({"rate_hz": 100}))

    return load


@pytest.mark.parametrize("shape", BOTH_KNEES)
def test_every_shape_gives_both_knees(trials, shape):
    (trial,) = trials(BOTH_KNEES[shape])
    assert set(trial.signals) == {"left_knee", "right_knee"}
    assert_allclose(trial.signals["left_knee"].values, LEFT)
    assert_allclose(trial.signals["right_knee"].values, RIGHT)
    assert {signal.rate_hz for signal in trial.signals.values()} == {100}


def test_a_column_that_names_one_leg_gives_the_side(trials):
    (trial,) = trials("subject,side,time,knee\n" + rows("Ann Lee,Right,{t},{b}"))
    assert [(o.channel, o.column) for o in trial.origins] == [("right_knee", "Right knee")]


def test_numbered_sensors_in_turn_are_kept_apart():
    found = columns(read("time,sensor,value\n" + rows("{t},1,{a}\n{t},2,{b}")))
    assert list(found) == ["sensor 1", "sensor 2"]
    assert_allclose(found["sensor 2"].values, RIGHT)


def test_rows_in_turn_never_pass_for_twice_the_rate():
    error = refusal("time,source,left_knee\n" + rows("{t},a,{a}\n{t},b,{b}"))
    assert "differ in column 2" in error.message


def test_a_cut_off_row_of_a_channel_is_refused():
    assert "differ in length" in refusal(ACROSS[:-500]).message


def test_markers_in_a_trc_file(trials):
    (trial,) = trials(
        "PathFileType\t4\t(X/Y/Z)\twalk.trc\nDataRate\tCameraRate\tNumFrames\tNumMarkers\tUnits\n"
        "100\t100\t400\t2\tmm\nFrame#\tTime\tLHEE\t\t\tLTOE\t\t\n\t\tX1\tY1\tZ1\tX2\tY2\tZ2\n\n"
        + rows("{n}\t{t}\t900\t{a}\t70\t1100\t{b}\t60")
    )
    assert_allclose(trial.markers["left_heel"].values[:, 1], LEFT)
    assert_allclose(trial.markers["left_toe"].values[:, 1], RIGHT)


def test_sheets_name_their_trials(trials):
    sheets = {
        title: [["time", "left_knee"], *zip(TIME, knee, strict=True)]
        for title, knee in [("Slow", LEFT), ("Fast", RIGHT)]
    }
    assert [t.name for t in trials(workbook(**sheets), "lab.xlsx")] == ["lab (Slow)", "lab (Fast)"]


@pytest.mark.parametrize(("on", "off"), [("ON", "OFF"), ("yes", "no"), ("True", "False")])
def test_a_switch_in_words(on, off):
    pressed = LEFT < 20
    lines = [f"{t},{on if is_on else off}\n" for t, is_on in zip(TIME, pressed, strict=True)]
    (heel,) = read("time,left_heel\n" + "".join(lines)).columns
    assert_allclose(heel.values, pressed)


@pytest.mark.parametrize("first", ["0.5", "3.1"], ids=["early", "late"])
@pytest.mark.parametrize("ending", [",", ""], ids=["regular", "ragged"])
def test_events_marked_beside_the_signals(first, ending):
    marks = {first: "LHS", "3.3": "turn to the left", "3.5": "Right Toe Off"}
    lines = [
        f"{t},{a},{marks[str(t)]}" if str(t) in marks else f"{t},{a}{ending}"
        for t, a in zip(TIME, LEFT, strict=True)
    ]
    recording = read("\n".join(["time,left_knee,note", *lines, ""]))
    assert recording.events == (Event(float(first), "left", "strike"), Event(3.5, "right", "off"))
    assert_allclose(recording.columns[0].values, LEFT)


@pytest.mark.parametrize("placeholder", [-999, -9999, 99999])
def test_a_placeholder_is_a_gap(placeholder):
    knee = np.where(TIME == 2, placeholder, LEFT)
    recording = read(across(time=TIME, left_knee=knee))
    assert_allclose(recording.columns[0].values, np.where(TIME == 2, np.nan, LEFT))
    assert f"{placeholder} in “left_knee”" in recording.notices[0].message


@pytest.mark.parametrize("values", [np.maximum(-20 * LEFT, -999), 9999.0 * (LEFT < 20)])
def test_a_force_or_a_switch_can_really_reach_it(values):
    assert_allclose(read(across(time=TIME, signal=values)).columns[0].values, values)
