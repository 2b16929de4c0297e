import io
import zipfile
from datetime import datetime, timedelta

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analysis.errors import AnalysisError
from analysis.readers import limits
from analysis.readers.formats import detection
from analysis.readers.recording import Source
from tests.analysis.readers.samples import (
    KNEE,
    TIME,
    biometrics,
    nexus,
    opensim,
    read,
    read_all,
    refusal,
    sheet,
    table,
    workbook,
    zipped,
)

TEXTS = {"table": table(), "opensim": opensim(), "nexus": nexus(), "biometrics": biometrics()}
FILES = {name: text.encode() for name, text in TEXTS.items()} | {
    "events": b"time,side,event\n1.4,left,strike\n2.0,left,off\n2.5,left,strike\n3.1,left,off\n",
    "zip": zipped({"walk.csv": table()}),
    "workbook": workbook(Walk=sheet()),
}


@pytest.mark.parametrize("format_name", TEXTS)
def test_the_content_decides_the_format(format_name):
    assert read(TEXTS[format_name], "walk.xlsx").format == format_name


def test_a_workbook_gives_each_sheet_of_data():
    start = datetime.fromisoformat("2024-05-01T10:00:00")
    clock = [(start + timedelta(seconds=t)).time() for t in TIME]
    content = workbook(Info=[["Age", 54]], Empty=[], A=sheet(), B=[["Walk"], [], *sheet(clock)])
    first, second = read_all(content, "lab.xlsx")
    assert (first.name, second.name) == ("lab.xlsx (A)", "lab.xlsx (B)")
    assert "the sheet Info" in first.notices[0].message
    for recording in (first, second):
        assert recording.columns[0].rate_hz == 100
        np.testing.assert_allclose(recording.columns[0].values, KNEE)


def test_an_opendocument_sheet():
    def cell(value):
        if isinstance(value, str):
            return f'<table:table-cell office:value-type="string" office:string-value="{value}"/>'
        return f'<table:table-cell office:value-type="float" office:value="{value}"/>'

    rows = "".join(f"<table:table-row>{''.join(map(cell, r))}</table:table-row>" for r in sheet())
    content = {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": "<manifest:manifest/>",
        "content.xml": f'<x><table:table table:name="Walk">{rows}</table:table></x>',
    }
    np.testing.assert_allclose(read(zipped(content), "walk.ods").columns[0].values, KNEE)


def test_a_far_off_cell_is_refused_before_the_sheet_is_loaded():
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(buffer)
    assert refusal(buffer.getvalue(), "far.xlsx").code == "too_large"


def test_a_zip_gives_its_recordings_and_names_what_it_left_out():
    content = {
        "Ann Lee/a/walk.csv": table(),
        "Ann Lee/b/walk.csv": table(),
        "Ann Lee/more.zip": zipped({"ik.mot": opensim()}),
        "Ann Lee/README.txt": "",
        "Ann Lee/photo.png": b"\x89PNG",
        "Ann Lee/.DS_Store": b"\0\0\0\1",
        "__MACOSX/Ann Lee/._walk.csv": b"\0\5\26\7",
    }
    recordings = read_all(zipped(content), "visit.zip")
    assert [r.name for r in recordings] == ["a/walk.csv", "b/walk.csv", "more.zip/ik.mot"]
    assert recordings[0].notices[0].message.endswith("README.txt, photo.png.")


@pytest.mark.parametrize(
    ("name", "content"),
    [("b.csv", table()[:-9]), ("b.csv", bytes(range(256))), ("b.csv", ""), ("b.c3d", "text")],
    ids=["cut", "garbage", "empty", "not c3d"],
)
def test_one_damaged_recording_refuses_the_zip(name, content):
    assert name in refusal(zipped({"a.csv": table(), name: content}), "visit.zip").message


def together(folder, files):
    for name, content in files.items():
        (folder / name).write_text(content)
    return detection.read_together([Source(folder / name, name) for name in files])


def test_paperwork_beside_a_recording_is_left_out_and_named(tmp_path):
    files = {"letter.pdf": "%PDF-1.4", "walk.csv": table(), "visit.txt": "Walked with a stick.\n"}
    (recording,) = together(tmp_path, files)
    assert recording.notices[-1].message.endswith("not a recording: letter.pdf, visit.txt.")


@pytest.mark.parametrize(
    ("files", "named"),
    [
        ({"a.csv": "", "b.csv": table(), "c.pdf": "%PDF", "d.trc": "text"}, ["a.csv", "d.trc"]),
        ({"a.pdf": "%PDF", "b.pdf": "%PDF"}, ["a.pdf", "b.pdf"]),
    ],
    ids=["damaged", "only paperwork"],
)
def test_every_file_at_fault_is_named_at_once(tmp_path, files, named):
    with pytest.raises(AnalysisError) as refused:
        together(tmp_path, files)
    assert [line.split()[0] for line in refused.value.message.splitlines()] == named


def test_a_locked_zip_says_so():
    content = bytearray(FILES["zip"])
    content[content.index(b"PK\1\2") + 8] |= 1
    assert refusal(bytes(content), "visit.zip").code == "encrypted"


def test_what_a_zip_unpacks_to_is_bounded_through_nested_zips(monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", int(2.5 * len(table())))
    inner = zipped({"a.csv": table(), "b.csv": table()})
    assert len(read_all(inner, "visit.zip")) == 2
    assert refusal(zipped({"1.zip": inner, "2.zip": inner}), "visit.zip").code == "too_large"


def test_too_many_files_are_refused_unread(monkeypatch):
    content = zipped({f"{n}.csv": "" for n in range(limits.MAX_FILES + 1)})
    monkeypatch.delattr(zipfile.ZipFile, "open")
    assert refusal(content, "visit.zip").code == "too_large"


def test_an_oversized_or_absent_file_is_refused(tmp_path):
    source = Source(tmp_path / "walk.csv", "walk.csv")
    with pytest.raises(AnalysisError, match="does not exist"):
        detection.read(source)
    with source.path.open("wb") as sparse:
        sparse.truncate(limits.MAX_FILE_BYTES + 1)
    with pytest.raises(AnalysisError, match="larger than 1 GB"):
        detection.read(source)


@pytest.mark.parametrize("kind", ["opensim", "biometrics", "zip", "workbook"])
@settings(max_examples=20)
@given(share=st.floats(0.05, 0.98))
def test_a_file_that_tells_its_length_is_never_half_read(kind, share):
    refusal(FILES[kind][: int(share * len(FILES[kind]))])


@pytest.mark.parametrize("kind", TEXTS)
@settings(max_examples=20)
@given(share=st.floats(0, 0.95), seed=st.integers(0, 1000), zeros=st.booleans())
def test_an_overwritten_block_is_always_refused(kind, share, seed, zeros):
    content, at = FILES[kind], int(share * len(FILES[kind]))
    block = bytes(64) if zeros else np.random.default_rng(seed).bytes(64)
    refusal(content[:at] + block + content[at + 64 :])
