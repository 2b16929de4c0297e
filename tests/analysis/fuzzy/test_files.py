import contextlib
import json
import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analysis import fuzzy
from tests.analysis.fuzzy.sample import TEXT

SAMPLE = fuzzy.loads(TEXT)
FIS = fuzzy.to_fis(SAMPLE)


def test_our_format_round_trips():
    assert fuzzy.loads(fuzzy.dumps(SAMPLE)) == SAMPLE


def test_a_fis_file_round_trips_to_the_same_outputs():
    cases = {"x": np.linspace(0, 10, 40), "y": np.linspace(2, -1, 40)}
    again = fuzzy.Engine(fuzzy.read_system(FIS.encode(), "sample.fis")).run(cases)
    for name, values in fuzzy.Engine(SAMPLE).run(cases).outputs.items():
        np.testing.assert_array_equal(again.outputs[name], values)


def test_a_fis_file_is_written_in_matlabs_order():
    assert "MF2='middle':'gaussmf',[1.5 5]" in FIS
    assert "\n1 -3, 1 1 (1) : 1\n2.2 2, 2 0 (0.6) : 2\n" in FIS


@pytest.mark.parametrize("text", [TEXT, FIS], ids=["toml", "fis"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_files_as_people_save_them(text, encoding, line_end):
    saved = text.replace("\n", line_end).encode(encoding)
    assert fuzzy.read_system(saved, "a") == fuzzy.read_system(text.encode(), "a")


@pytest.mark.parametrize("encoding", ["cp1252", "mac-roman"])
def test_a_code_page_is_taken_from_matlab_alone(encoding):
    fis, ours = "% Degrés\n" + FIS, "# Degrés\n" + TEXT
    assert fuzzy.read_system(fis.encode(encoding), "a") == fuzzy.read_system(FIS.encode(), "a")
    with pytest.raises(fuzzy.RulesError, match="not saved as UTF-8"):
        fuzzy.read_system(ours.encode(encoding, "replace"), "a")


def test_accents_are_the_same_composed_or_not():
    def named(name):
        return fuzzy.read_system(TEXT.replace('name = "', f'name = "{name}', 1).encode(), "a")

    assert named("\u00e9") == named("e\u0301") != named("e")


@pytest.mark.parametrize(
    ("text", "old", "new", "message"),
    [
        (TEXT, "x is low", "x is lo", "rule A: x has no term “lo”. It has low, middle, high"),
        (TEXT, "x is low", "z is low", "rule A: there is no input “z”"),
        (TEXT, "x is low", "x low", "rule A: “x low” should read"),
        (TEXT, "x is low", "x is low or x is high", "rule A: it mixes"),
        (TEXT, '"v is on"', '"v is not on"', "rule C: “then” takes one term"),
        (TEXT, 'id = "B"', 'id = "A"', "2 rules have the id A"),
        (TEXT, "weight = 0.6", "weight = 6", "rule B: its weight"),
        (TEXT, "weight", "wieght", "rule number 2: “wieght” is not known"),
        (TEXT, "[1, 6]", "[6, 1]", "input x: term low: its numbers must be in rising order"),
        (TEXT, "[1, 6]", "[nan, 6]", "term low: its numbers must be finite"),
        (TEXT, "[-inf, -inf,", "[-inf, 0,", "term small: its numbers must be finite"),
        (TEXT, "[5, 1.5]", "[5, 0]", "σ above 0"),
        (TEXT, "range = [0, 10]", "", "input x: “range” is missing"),
        (TEXT, "[inputs.y]", "[inputs.y", "not valid TOML.*line 14"),
        (FIS, "mamdani", "sugeno", "Type is 'sugeno'"),
        (FIS, "AndMethod='min'", "AndMethod='prod'", "only 'min' is supported"),
        (FIS, "gaussmf", "gbellmf", r"\[Input1\]: MF2: “gbellmf” is not supported"),
        (FIS, "NumRules=4", "NumRules=5", "announces 5 rules and holds 4"),
        (FIS, "1 -3,", "1 -4,", "rule 1: y has no term number -4"),
        (FIS, "1 -3,", "1,", "rule 1: it has 1 entries for 2"),
    ],
    ids=lambda value: value[:12],
)
def test_a_refusal_names_the_file_and_the_place(text, old, new, message):
    with pytest.raises(fuzzy.RulesError, match=f"^mine: .*{message}") as refusal:
        fuzzy.read_system(text.replace(old, new).encode(), "mine")
    assert pickle.loads(pickle.dumps(refusal.value)).message == refusal.value.message


@pytest.mark.parametrize("data", [b"", b"\x89PNG\0\1\2\3", b"#" * 2_000_000], ids=len)
def test_what_is_no_rule_file_is_refused(data):
    with pytest.raises(fuzzy.RulesError, match=r"^mine is"):
        fuzzy.read_system(data, "mine")


@settings(max_examples=300)
@given(
    st.sampled_from([TEXT, FIS]),
    st.integers(0, len(TEXT)),
    st.integers(0, 12),
    st.sampled_from(["", "inf", "nan", "-", "0", "[]", "'", '"', "\n", ".", "1e999", "true", "é"]),
)
def test_a_damaged_file_is_refused_or_runs(text, start, length, junk):
    with contextlib.suppress(fuzzy.RulesError):
        system = fuzzy.read_system((text[:start] + junk + text[start + length :]).encode(), "a")
        assert fuzzy.loads(fuzzy.dumps(system)) == system
        fuzzy.Engine(system).run(dict.fromkeys(system.inputs, 0.5))
        json.dumps(fuzzy.describe(system), allow_nan=False)


def test_a_system_is_described_in_words():
    described = fuzzy.describe(SAMPLE)
    assert described["rules"][1]["logic"] == (
        "If knee angle is very middle or y is some, then u is two (at 60% strength)."
    )
    assert described["inputs"][0]["terms"][0]["text"] == "Fully up to 1°, and not at all above 6°"
    small = described["inputs"][1]["terms"][0]
    assert small["points"] == [None, None, 0.2, 0.7]
    assert (small["x"], small["y"]) == ([0, 0.2, 0.7, 1], [1, 1, 0, 0])
