import re
from datetime import datetime, timedelta

import numpy as np
import pytest

from analysis.readers.tables import grid
from tests.analysis.readers.samples import FORCE, KNEE, ROWS, TIME, columns, read, refusal, table

CLEAN = table()
SEMICOLONS = CLEAN.replace(",", ";")


def clock(start, form):
    first = datetime.fromisoformat(start)
    stamps = [(first + timedelta(seconds=t)).strftime(form) for t in TIME]
    return table(row="{t},{k},{f}", times=stamps)


def with_line(number, line, text=CLEAN):
    lines = text.split("\n")
    lines[number - 1] = line
    return "\n".join(lines)


SAVED = {
    "clean": CLEAN,
    **{
        encoding: CLEAN.replace("left_knee", "left_knee (°)").encode(encoding)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
    },
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "doubled cr": CLEAN.replace("\n", "\r\r\n"),
    "no last line end": CLEAN.rstrip(),
    "tabs": CLEAN.replace(",", "\t"),
    "pipes": CLEAN.replace(",", "|"),
    "spaces": table("  time (s)  left_knee [deg] left_vgrf", "{t:8.2f} {k:8} {f:8}"),
    "decimal comma": SEMICOLONS.replace(".", ","),
    "decimal comma and spaces": CLEAN.replace(",", " ").replace(".", ","),
    "quoted decimal comma": table(row='"{t:.2f}";"{k}";"{f}"').replace(".", ",").replace(";", ","),
    "marks by column": re.sub(r"(;-?\d+)\.", r"\1,", SEMICOLONS),
    "thousands": table(row='{t:.2f},{k},"{f:,}"'),
    "german thousands": table("time;left_knee;left_vgrf", "{t:.2f};{k};{f:_}")
    .replace(".", ",")
    .replace("1_", "1."),
    "swiss thousands": table(row="{t:.2f},{k},{f:_}").replace("1_", "1'"),
    "sep line": "sep=;\n" + SEMICOLONS,
    "unicode minus": CLEAN.replace("-", "−"),
    "titles": "Gait lab, room 2\nAge,54\nMass,80.5\nHeight,170\n2024-05-01\n100\n\n" + CLEAN,
    "metadata table": "age,mass,height\n54,80,170\n\n" + CLEAN,
    "long preamble": "".join(f"Setting {n}: on\n" for n in range(500)) + CLEAN,
    "comments": table("# made by a script\n# time,left_knee,left_vgrf"),
    "units row": table("time,left_knee,left_vgrf\ns,deg,N"),
    "title of full width": table("Name,Ann,Lee\ntime,left_knee,left_vgrf"),
    "summary rows": CLEAN + "\nMean,25.1,700\nSD,22.6,460\n,10040,280000\nEnd of export\n",
    "empty rows": CLEAN.replace("\n1.", "\n\n,,\n1.") + ",,\n" * 500,
    "empty columns": table(",time,,left_knee,left_vgrf,", ",{t:.2f},,{k},{f},"),
    "separator after values only": table(row="{t:.2f},{k},{f},"),
    "remarks": with_line(
        352, CLEAN.split("\n")[351] + ",turn", table("time,left_knee,left_vgrf,note")
    ),
    "milliseconds": table("Time [ms],left_knee,left_vgrf", "{ms:.0f},{k},{f}"),
    "milliseconds in the name": table("time_ms,left_knee,left_vgrf", "{ms:.0f},{k},{f}"),
    "milliseconds unsaid": table(row="{ms:.0f},{k},{f}"),
    "milliseconds with thousands": table("time (ms),left_knee,left_vgrf", '"{ms:,.0f}",{k},{f}'),
    "unix time": table(row="{t:.3f},{k},{f}", times=TIME + 1_714_557_600),
    "clock across midnight": clock("2024-05-01T23:59:58", "%H:%M:%S.%f"),
    "date and time": clock("2024-05-01T10:00:00", "%Y-%m-%dT%H:%M:%S.%fZ"),
    "minutes across the hour": clock("2024-05-01T10:59:58", "%M:%S.%f"),
    "frame and time": table("Frame,TIME,left_knee,left_vgrf", "{n},{t:.2f},{k},{f}"),
    "frame and stated rate": table(
        "Sampling rate: 100 Hz\nSample,left_knee,left_vgrf", "{n},{k},{f}"
    ),
    "pandas index": table(",time,left_knee,left_vgrf", "{n},{t:.2f},{k},{f}"),
    "r row names": table(row='"{n}",{t:.2f},{k},{f}'),
    "time last": table("left_knee,left_vgrf,time", "{k},{f},{t:.2f}"),
    "newest first": "\n".join([CLEAN.split()[0], *CLEAN.split()[:0:-1]]) + "\n",
    "repeated row": with_line(100, "\n".join([CLEAN.split()[99]] * 2)),
    "blank time": with_line(100, f",{KNEE[98]},{FORCE[98]}"),
    "coarse stamps": table(row="{t:.1f},{k},{f}", times=np.floor(TIME * 10 + 1e-9) / 10),
    "jitter": table(
        row="{t:.5f},{k},{f}", times=TIME + np.random.default_rng(1).uniform(0, 0.006, ROWS)
    ),
}


@pytest.mark.parametrize("form", SAVED)
def test_a_file_as_people_save_it_equals_the_clean_one(form):
    found = columns(read(SAVED[form]))
    assert list(found) == ["left_knee", "left_vgrf"]
    np.testing.assert_allclose(found["left_knee"].values, KNEE)
    np.testing.assert_allclose(found["left_vgrf"].values, FORCE)
    assert found["left_knee"].rate_hz == 100


@pytest.mark.parametrize(
    "form", ["clean", "crlf", "decimal comma", "titles", "empty columns", "spaces"]
)
def test_a_regular_table_is_not_read_cell_by_cell(form, monkeypatch):
    monkeypatch.delattr(grid, "_parse_carefully")
    assert len(read(SAVED[form]).columns[0].values) == ROWS


def test_units_and_the_subject_leave_the_label():
    recording = read(table("time,Ann Lee:Knee L [deg],Force (N)"))
    assert [(c.label, c.unit) for c in recording.columns] == [("Knee L", "deg"), ("Force", "N")]


@pytest.mark.parametrize(
    ("head", "labels"),
    [
        (",Left,Right\ntime,Knee,Knee", ["Left Knee", "Right Knee"]),
        ("time,Left,\n,Knee,Hip", ["Left Knee", "Left Hip"]),
        ("time,Knee,Hip\n,L,R\ns,deg,deg", ["Knee L", "Hip R"]),
        ("Patient,Ann Lee\ntime,knee,knee", ["knee", "knee (2)"]),
        ("time,Left:Knee,Right:Knee", ["Left:Knee", "Right:Knee"]),
        ("time,1,2", ["1", "2"]),
        ("", ["Column 2", "Column 3"]),
    ],
)
def test_headings(head, labels):
    recording = read(table(head))
    assert list(columns(recording)) == labels
    assert recording.columns[0].rate_hz == 100


@pytest.mark.parametrize("blank", ["", "NaN", "n/a", "#N/A", "null", "-", "inf", " "])
def test_a_blank_is_missing_and_never_zero(blank):
    knee = read(with_line(12, f"0.10,{blank},{FORCE[10]}")).columns[0].values
    assert np.flatnonzero(np.isnan(knee)).tolist() == [10]


def test_ragged_last_rows_are_missing_values():
    knee, force = read(CLEAN + "4.00,1.5\n4.01,2.5\n").columns
    assert knee.values[-1] == 2.5
    assert np.isnan(force.values[-2:]).all()


@pytest.mark.parametrize("text", [table("knee,force", "{k},{f}"), table(row="{n},{k},{f}")])
def test_a_rate_that_the_file_does_not_give_is_not_guessed(text):
    assert [column.rate_hz for column in read(text).columns] == [None, None]


def test_one_column_with_decimal_commas():
    (knee,) = read(table("knee", "{k}").replace(".", ",")).columns
    np.testing.assert_allclose(knee.values, KNEE)


@pytest.mark.parametrize(("rate_hz", "decimals"), [(60, 2), (120, 3), (148.148, 4), (1000, 2)])
def test_the_rate_comes_from_all_of_the_rounded_stamps(rate_hz, decimals):
    text = table(row=f"{{t:.{decimals}f}},{{k}},{{f}}", times=np.arange(ROWS) / rate_hz)
    knee = read(text).columns[0]
    assert knee.rate_hz == pytest.approx(rate_hz, rel=2e-3)
    np.testing.assert_allclose(knee.values, KNEE)


def test_a_dropped_sample_is_bridged_and_a_gap_is_not():
    lines = CLEAN.split("\n")
    recording = read("\n".join(lines[:51] + lines[52:201] + lines[231:]))
    expected = np.where((TIME > 1.995) & (TIME < 2.295), np.nan, KNEE)
    np.testing.assert_allclose(recording.columns[0].values, expected, atol=0.05)
    assert recording.columns[0].rate_hz == 100
    assert "1 gap was" in recording.notices[0].message


def test_uneven_samples_keep_their_times():
    times = np.cumsum(np.random.default_rng(2).uniform(0.004, 0.016, ROWS))
    knee = read("time,knee\n" + "".join(f"{t:.5f},{np.sin(5 * t):.5f}\n" for t in times)).columns[0]
    even = knee.start_s + np.arange(len(knee.values)) / knee.rate_hz
    np.testing.assert_allclose(knee.values[:-1], np.sin(5 * even[:-1]), atol=0.002)


@pytest.mark.parametrize("padding", [",", "0,0"])
def test_each_time_column_has_its_own_rate(padding):
    rows = [
        f"{n / 400},{FORCE[n]}," + (f"{TIME[n]},{KNEE[n]}" if n < 100 else padding)
        for n in range(ROWS)
    ]
    emg, knee = read("X[s],emg,X[s],knee\n" + "\n".join(rows) + "\n").columns
    assert (emg.rate_hz, knee.rate_hz) == (400, 100)
    np.testing.assert_allclose(knee.values, KNEE[:100])


def test_a_channel_on_every_fourth_row_has_its_own_rate():
    rows = [f"{TIME[n]},{FORCE[n]},{KNEE[n] if n % 4 == 1 else ''}\n" for n in range(ROWS)]
    knee = read("time,emg,knee\n" + "".join(rows)).columns[1]
    assert (knee.rate_hz, knee.start_s) == (25, 0.01)
    np.testing.assert_allclose(knee.values, KNEE[1::4])


@pytest.mark.parametrize(
    ("head", "form", "percents"),
    [
        ("percent", "{}", range(101)),
        ("% Gait Cycle", "{}%", range(0, 101, 2)),
        ("Cycle (%)", "{}", np.arange(101) / 100),
    ],
)
def test_a_normalised_cycle_runs_from_0_to_1(head, form, percents):
    recording = read(f"{head},knee\n" + "".join(f"{form.format(p)},5\n" for p in percents))
    knee = recording.columns[0]
    assert recording.normalised
    assert (knee.start_s, (len(knee.values) - 1) / knee.rate_hz) == (0, 1)


@pytest.mark.parametrize(
    ("text", "code", "words"),
    [
        ("", "empty_file", "is empty"),
        ("\ufeff\n \n", "empty_file", "is empty"),
        ("time,left_knee\n", "empty_file", "no values"),
        (CLEAN[: CLEAN.rindex(",")], "cut_off", "last line, 401"),
        (CLEAN[: CLEAN.rindex(",") + 1], "cut_off", "last line, 401"),
        (CLEAN.encode("utf-16")[:-1], "cut_off", "middle of a character"),
        ("percent,knee\n" + "".join(f"{p},5\n" for p in range(60)), "cut_off", "59%"),
        (with_line(2, "Ann Lee,1.5,2.5"), "damaged_file", "line 2"),
        (with_line(3, "Ann Lee"), "damaged_file", "line 3"),
        (with_line(350, "3.48,Ann Lee,2"), "damaged_file", "line 350"),
        (with_line(350, "3.48,12"), "damaged_file", "line 350"),
        (with_line(50, "0.48,12,7000.49,13,701"), "damaged_file", "line 50"),
        (with_line(350, "3.48,12,7003.49,13,701"), "damaged_file", "line 350"),
        (with_line(200, "\0" * 512), "damaged_file", "line 200"),
        (CLEAN + "\0" * 512, "damaged_file", "line 402"),
        (CLEAN + CLEAN, "damaged_file", "line 402"),
        (CLEAN + table(""), "unclear_file", "backwards at line 402"),
        (with_line(401, "9000,1,2"), "unclear_file", "leaps at line 401"),
        (
            table(row="{t:.2f};{k};{f}").replace(".", ",").replace(";", ","),
            "unclear_file",
            "semicolons",
        ),
        ("a;b\n" + "998;1\n1.002;2\n" * 20, "unclear_file", "1.002 on line 3"),
        (table("time (s),a,b", times=TIME * 100), "unclear_file", "1 s apart"),
        (
            "name,age\n" + "".join(f"Ann Lee {n},{n}\n" for n in range(40)),
            "not_a_recording",
            "list",
        ),
        ("Dear Ann Lee,\nwe met on 3 May at 10.\nYours\n", "not_a_recording", "not a gait"),
        (b"%PDF-1.7\n", "not_a_recording", "PDF"),
        (b"\x89PNG\r\n", "not_a_recording", "picture"),
        (",".join(["1"] * 5000), "too_large", "4096 channels"),
    ],
    ids=lambda value: str(value)[-20:],
)
def test_a_refusal_names_the_cause_and_no_person(text, code, words):
    error = refusal(text)
    assert (error.code, words in error.message) == (code, True), error.message
    assert "Ann" not in error.message
