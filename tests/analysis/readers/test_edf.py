import datetime

import edfio
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from analysis.errors import AnalysisError
from analysis.readers import load_trials
from analysis.readers.formats import detection, edf
from analysis.trial import Event
from tests.analysis.readers.samples import saver

KNEE = 5 + 55 * np.sin(np.pi * np.arange(400) / 100) ** 8
EMG = np.sin(np.arange(4000.0))


def written(kind=edfio.Edf, signal=edfio.EdfSignal):
    notes = {0.5: "Left heel strike", 1.1: "RTO", 2.0: "turn to the left", 3.0: "Jane Roe rests"}
    return kind(
        [
            signal(KNEE, 100, label="Knee L", physical_dimension="deg"),
            signal(EMG, 1000, label="EMG R Soleus", physical_dimension="mV"),
            signal(EMG, 1000, label="ECG"),
        ],
        patient=edfio.Patient(name="Jane_Roe", birthdate=datetime.date(1961, 2, 3)),
        annotations=[edfio.EdfAnnotation(onset, None, text) for onset, text in notes.items()],
    ).to_bytes()


WHOLE = written()


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    return saver(tmp_path_factory.mktemp("edf") / "walk.edf")


@pytest.mark.parametrize(
    "content", [WHOLE, written(edfio.Bdf, edfio.BdfSignal)], ids=["edf", "bdf"]
)
def test_signals_and_gait_annotations_are_read_and_identity_is_not(saved, content):
    (trial,) = load_trials([saved(content)])
    assert_allclose(trial.signals["left_knee"].values, KNEE, atol=0.01)
    assert {name: signal.rate_hz for name, signal in trial.signals.items()} == {
        "left_knee": 100,
        "right_emg_soleus": 1000,
    }
    assert trial.events == (Event(0.5, "left", "strike"), Event(1.1, "right", "off"))
    everything = repr([trial, detection.read(saved(content))])
    assert "Roe" not in everything
    assert "1961" not in everything


def test_a_paused_recording_is_refused(saved):
    paused = WHOLE.replace(b"EDF+C", b"EDF+D").replace(b"+3\x14\x14", b"+9\x14\x14")
    with pytest.raises(AnalysisError, match="paused"):
        edf.read(saved(paused))


def test_a_table_that_starts_like_edf_is_not_taken_for_it():
    assert not edf.sniff(b"0       1.5     2.5\n" * 50)


@given(st.integers(8, len(WHOLE) - 1))
def test_a_cut_off_file_is_refused(saved, length):
    with pytest.raises(AnalysisError, match=r"walk\.edf is (cut off|damaged)"):
        edf.read(saved(WHOLE[:length]))


@settings(max_examples=300)
@given(st.dictionaries(st.integers(8, 1400), st.sampled_from(b"019-. e\0\xff"), max_size=3))
def test_a_damaged_file_is_refused_or_read_whole(saved, damage):
    content = bytearray(WHOLE)
    for place, byte in damage.items():
        content[place] = byte
    try:
        recording = edf.read(saved(content))
    except AnalysisError as error:
        assert "Roe" not in error.message  # noqa: PT017
    else:
        assert [len(column.values) for column in recording.columns[:3]] == [400, 4000, 4000]
