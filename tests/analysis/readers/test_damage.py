"""Valid files, damaged at random, through the whole of loading."""

import tempfile
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analysis.answers import Answers
from analysis.errors import AnalysisError
from analysis.readers import Source, load_trials
from tests.analysis.readers.test_formats import FILES
from tests.analysis.readers.test_shapes import BOTH_KNEES

NAME = "upload.dat"
SHAPES = ("legs in turn", "a row for each channel", "all in one column", "names over axes")
EVERY = FILES | {shape: BOTH_KNEES[shape].encode() for shape in SHAPES}

pytestmark = pytest.mark.filterwarnings("error")
damage = given(
    place=st.floats(0, 1),
    lost=st.sampled_from([0, 1, 7, 200, 10**6]),
    gained=st.binary(max_size=20) | st.text('0123456789,.;\t\n\r"-e: ', max_size=8).map(str.encode),
)


def outcome(content):
    """The signals, or None after a refusal that names the file."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "upload")
        path.write_bytes(content)
        try:
            trials = load_trials([Source(path, NAME)], Answers({"side": "left", "rate_hz": 100}))
        except AnalysisError as error:
            message = error.message
        else:
            return {name: s.values for trial in trials for name, s in trial.signals.items()}
    assert NAME in message
    return None


@pytest.mark.parametrize("kind", EVERY)
@settings(max_examples=30)
@damage
def test_damage_gives_signals_or_a_refusal_that_names_the_file(kind, place, lost, gained):
    content = EVERY[kind]
    at = int(place**3 * len(content))  # Headers have the most ways to break.
    signals = outcome(content[:at] + gained + content[at + lost :]) or {}
    assert not any(np.isinf(values).any() for values in signals.values())


@pytest.mark.parametrize("kind", ["zip", "workbook"])
@settings(max_examples=40)
@given(place=st.floats(0, 1, exclude_max=True), bit=st.integers(0, 7))
def test_a_file_with_checksums_is_refused_or_unchanged(kind, place, bit):
    content = bytearray(FILES[kind])
    content[int(place * len(content))] ^= 1 << bit
    if (signals := outcome(content)) is not None:
        np.testing.assert_equal(signals, outcome(FILES[kind]))
