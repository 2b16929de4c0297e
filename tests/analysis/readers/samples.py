"""Small valid files of each text format, and a way to read bytes as an upload."""

import io
import tempfile
import zipfile
from contextlib import suppress
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from analysis.answers import NeedsInput
from analysis.errors import AnalysisError
from analysis.readers import load_trials
from analysis.readers.formats import detection
from analysis.readers.recording import Source

ROWS = 400
TIME = np.arange(ROWS) / 100
KNEE = np.round(25 + 32 * np.sin(5.5 * TIME), 2)
FORCE = np.round(700 + 650 * np.sin(5.5 * TIME + 1), 1)


def read_all(content, name="walk.csv"):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "upload")
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return detection.read(Source(path, name))


def read(content, name="walk.csv"):
    (recording,) = read_all(content, name)
    return recording


def refusal(content, name="walk.csv"):
    with pytest.raises(AnalysisError) as caught:
        read_all(content, name)
    assert name in caught.value.message
    return caught.value


def saver(path):
    """A function that puts bytes in this file, and gives it as a source."""

    def save(content):
        path.write_bytes(content)
        return Source(path, path.name)

    return save


def preview(sources):
    """What a person is shown of the files, whether or not they can be analysed yet."""
    seen = []
    with suppress(NeedsInput):
        load_trials(sources, seen=seen)
    return seen


def columns(recording):
    return {column.label: column for column in recording.columns}


def table(head="time,left_knee,left_vgrf", row="{t:.2f},{k},{f}", times=TIME):
    lines = [
        row.format(t=t, k=k, f=f, n=n + 1, ms=t * 1000)
        for n, (t, k, f) in enumerate(zip(times, KNEE, FORCE, strict=True))
    ]
    return "\n".join([head, *lines] if head else lines) + "\n"


def opensim(names="knee_angle_r\thip_flexion_r", flag="inDegrees=yes\n", values=(KNEE, KNEE / 2)):
    rows = "".join(
        "\t".join(f"{v:.8f}" for v in row) + "\n" for row in zip(TIME, *values, strict=True)
    )
    return f"Coordinates\nversion=1\nnRows={ROWS}\n{flag}endheader\ntime\t{names}\n{rows}"


def biometrics(note=""):
    head = (
        "File Name: walk.log\n"
        f"Channel 1: 'RF', {ROWS} values, engineering units: mV, no filters.\n"
        f"Channel 5: 'FX', {ROWS // 20 if note else ROWS} values, engineering units: deg{note}.\n"
    )
    return table(head, "{f}\t{k}") + "\t\n"


def nexus():
    devices = "".join(
        f"{11 + n // 4},{n % 4},1,2,{-f},{k}\n"
        for n, (f, k) in enumerate(zip(FORCE, KNEE, strict=True))
    )
    angles = "".join(f"{11 + n},0,{k},1,2\n" for n, k in enumerate(KNEE[: ROWS // 4]))
    return (
        "Events\n100\nSubject,Context,Name,Time (s),Description\n"
        "Ann Lee,Left,Foot Strike,0.2,The instant the heel strikes the ground\n"
        "Ann Lee,General,Event,0.3,\n"
        "Ann Lee,Right,Foot Off,0.35,The instant the toe leaves the ground\n\n"
        "Devices\n400\n,,AMTI 1 - Force,,,EMG - Voltage\nFrame,Sub Frame,Fx,Fy,Fz,R Tib Ant\n"
        f",,N,N,N,V\n{devices}\n"
        "Model Outputs\n100\n,,Ann Lee:LKneeAngles,,\nFrame,Sub Frame,X,Y,Z\n"
        f",,deg,deg,deg\n{angles}\n"
    )


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def sheet(times=TIME):
    return [["time", "left_knee", "left_vgrf"], *zip(times, KNEE, FORCE, strict=True)]
