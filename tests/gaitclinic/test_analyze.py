import argparse
import json
import re
import shlex

import pandas as pd
import pytest

import analysis
from analysis.simulator import simulate
from gaitclinic import analyze
from tests.analysis.sessions import SCORED, saved


@pytest.fixture
def command(capsys):
    def run(*words):
        parser = argparse.ArgumentParser()
        analyze.add_arguments(parser)
        status = analyze.run(parser.parse_args([str(word) for word in words]))
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def walk(tmp_path):
    return saved(tmp_path, pattern="stiff_knee", signals=SCORED).path


def edited(path, change):
    other = path.with_name("edited.csv")
    change(pd.read_csv(path)).to_csv(other, index=False)
    return other


def knee_alone_as(label):
    return lambda table: table[["time", "left_knee"]].rename(columns={"left_knee": label})


def test_json_is_what_python_gets(command, walk):
    status, out, err = command(walk, "--json")
    assert (status, err) == (0, "")
    assert json.loads(out) == analysis.analyze(walk)


def test_the_summary_leads_with_the_score_and_ends_with_the_caveat(command, walk):
    lines = command(walk)[1].splitlines()
    score = analysis.analyze(walk)["gis"]["score"]
    assert lines[0].startswith(f"Gait Impairment Score: {score:.2f}")
    assert "PARTIAL" not in lines[0]
    assert "not clinically validated" in " ".join(lines[-2:])


def test_a_partial_score_says_so_and_what_it_lacks(command, tmp_path):
    out = command(saved(tmp_path, signals=["heel", "forefoot"]).path)[1]
    assert "PARTIAL" in out.splitlines()[0]
    assert "needs the left knee flexion" in out


@pytest.mark.parametrize(
    ("change", "answer"),
    [
        (lambda table: table.drop(columns="time"), ["--rate", "100"]),
        (knee_alone_as("ch 7"), ["--map", "ch 7=left_knee"]),
        (
            lambda table: table.filter(regex="time|left").rename(
                columns=lambda c: c.split("_")[-1]
            ),
            ["--side", "left"],
        ),
    ],
)
def test_a_refusal_names_the_flag_that_answers_it(command, walk, change, answer):
    other = edited(walk, change)
    status, out, err = command(other)
    assert (status, out) == (1, "")
    assert f"Answer with {answer[0]} " in err
    result = json.loads(command(other, "--json", *answer)[1])
    truth = simulate("stiff_knee", duration_s=15).truth["left"].parameters
    assert result["legs"]["left"]["parameters"]["k5"] == pytest.approx(truth["k5"], abs=1)


def test_the_flag_can_be_pasted_into_a_shell(command, walk):
    other = edited(walk, knee_alone_as("it's $ch"))
    flag = re.search(r"Answer with (.*), or ignore", command(other)[2])[1]
    assert command(other, *shlex.split(flag.replace("CHANNEL", "left_knee")))[0] == 0


def test_a_sign_can_be_stated(command, walk):
    other = edited(walk, lambda table: table.assign(left_knee=-table.left_knee))
    result = json.loads(command(other, "--json", "--sign", "left_knee=-1")[1])
    assert result["legs"] == analysis.analyze(walk)["legs"]
    assert "sign_inferred" not in [warning["code"] for warning in result["warnings"]]


def test_files_are_grouped_as_told(command, tmp_path):
    trials = {}
    for name, signals, seed in [("a", "hf", 1), ("b", "k", 1), ("c", "hf", 2), ("d", "k", 2)]:
        chosen = [signal for signal in SCORED if signal[0] in signals]
        trials[saved(tmp_path, f"{name}.csv", signals=chosen, seed=seed).path] = f"walk{seed}"
    told = [word for path, name in trials.items() for word in ("--trial", f"{path}={name}")]
    whole = [saved(tmp_path, f"{seed}.csv", signals=SCORED, seed=seed).path for seed in (1, 2)]
    result = json.loads(command(*trials, "--json", *told)[1])
    assert result["legs"] == analysis.analyze(whole)["legs"]


def test_each_goes_on_after_a_bad_file(command, walk, tmp_path):
    (empty := tmp_path / "empty.csv").touch()
    status, out, err = command("--each", empty, walk)
    first, second = map(json.loads, out.splitlines())
    assert (status, first["file"]) == (1, str(empty))
    assert "empty.csv" in first["error"]
    assert second == {"file": str(walk), **analysis.analyze(walk)}
    assert "1 of 2 files failed" in err


def test_a_reference_can_be_named_and_is_checked_against_the_age(command, walk):
    result = json.loads(command(walk, "--json", "--reference", "mocap-adults", "--age", 6)[1])
    assert "mocap-adults" in [reference["name"] for reference in result["references"]]
    assert result["warnings"][0]["code"] == "reference_not_for_children"


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["missing.csv"], "missing.csv does not exist"),
        (["."], "is a folder"),
        (["--reference", "nobody"], "rosati-2017"),
        (["--map", "left_knee"], "--map COLUMN=CHANNEL"),
        (["--map", "nothing=left_knee"], "no column “nothing”"),
        (["--sign", "left_knee=2"], "--sign takes"),
        (["--trial", "other.csv=a"], "other.csv"),
        (["--rate", "nan"], "--rate takes"),
        (["--age", "-1"], "--age takes"),
    ],
)
def test_a_mistake_gets_one_message(command, walk, words, message):
    status, out, err = command(walk, *words)
    assert (status, out, len(err.splitlines())) == (1, "", 1)
    assert message in err
