import json

import numpy as np
import pytest

from analysis import fuzzy
from analysis.fuzzy import RulesError
from analysis.methods import gis

NORMALS = gis.PUBLISHED_NORMALS
KNEE = gis.builtin_rules()["joint_kinematics"]

# In the paper's style: its names, ranges that start at 0, and a defuzzifier of the lab's own.
MATLAB = """[System]
Name='JK-FIS'
Type='mamdani'
Version=2.0
NumInputs=2
NumOutputs=1
NumRules=3
AndMethod='min'
OrMethod='max'
ImpMethod='min'
AggMethod='max'
DefuzzMethod='mydefuzz'

[Input1]
Name='K2-K1 (°)'
Range=[0 100]
NumMFs=2
MF1='Negative':'trapmf',[0 0 0 1]
MF2='Positive':'trapmf',[0 1 100 100]

[Input2]
Name='σK5'
Range=[0 20]
NumMFs=2
MF1='Normal':'trapmf',[0 0 1.8 3.3]
MF2='Highly Increased':'trapmf',[1.8 3.3 20 20]

[Output1]
Name='Impairment level'
Range=[0 1]
NumMFs=4
MF1='severe impairment':'trimf',[0.6667 1 1.333]
MF2='no impairment':'trimf',[-0.3333 0 0.3333]
MF3='mild impairment':'trimf',[0 0.3333 0.6667]
MF4='moderate impairment':'trimf',[0.3333 0.6667 1]

[Rules]
2 1, 2 (1) : 1
1 1, 4 (1) : 1
1 2, 3 (1) : 1
"""


def knee_score(rule_base, **parameters):
    return gis.scores({"left": parameters}, NORMALS, {rule_base.system: rule_base}).total


@pytest.mark.parametrize("ours", gis.builtin_rules().values(), ids=lambda base: base.system)
def test_a_fis_export_loads_back_to_the_same_scores_and_sentences(ours):
    theirs = gis.load_rules(fuzzy.to_fis(ours.engine(NORMALS).system).encode(), "rules.fis")
    random = np.random.default_rng(0)
    walks = {name: random.normal(n[1], n[1] - n[0] + 2, 500) for name, n in NORMALS.items()}
    np.testing.assert_array_equal(knee_score(theirs, **walks), knee_score(ours, **walks))
    assert [r.text for r in theirs.definition.rules] == [r.text for r in ours.definition.rules]
    assert gis.load_rules(theirs.text.encode(), "stored") == theirs


def test_a_matlab_file_in_the_papers_style():
    rules = gis.load_rules(MATLAB.encode(), "jk.fis")
    assert list(rules.definition.inputs) == ["k2_minus_k1", "sd_k5"]
    scores = knee_score(rules, k2_minus_k1=[5, 0.5, -4, 5], sd_k5=[1, 1, 1, 9])
    np.testing.assert_allclose(scores, [0, 1 / 3, 2 / 3, np.nan])


def one_input(name, limits, *terms):
    """A .fis file whose three terms conclude mild, none and moderate."""
    head = MATLAB[: MATLAB.index("[Input1]")].replace("NumInputs=2", "NumInputs=1")
    listed = "".join(f"MF{n}='t{n}':{term}\n" for n, term in enumerate(terms, 1))
    output = MATLAB[MATLAB.index("[Output1]") : MATLAB.index("[Rules]")]
    rules = "[Rules]\n1, 3 (1) : 1\n2, 2 (1) : 1\n3, 4 (1) : 1\n"
    text = f"{head}[Input1]\nName='{name}'\nRange={limits}\nNumMFs=3\n{listed}{output}{rules}"
    return gis.load_rules(text.encode(), "jk.fis")


@pytest.mark.parametrize(
    ("name", "limits", "corners", "values"),
    [
        ("K3", "[0 90]", ["-30 -30 -7 0", "-7 0 7 16", "7 16 90 90"], [-40, -10, 3, 95]),
        ("tK5", "[0 20]", ["0 0 64 67", "64 67 71 75", "71 75 100 100"], [10, 60, 69, 80]),
    ],
)
def test_table_i_ranges_that_exclude_their_own_terms(name, limits, corners, values):
    rules = one_input(name, limits, *(f"'trapmf',[{each}]" for each in corners))
    [(key, variable)] = rules.definition.inputs.items()
    np.testing.assert_allclose(knee_score(rules, **{key: values}), [1 / 3, 1 / 3, 0, 2 / 3])
    normal = variable.terms["t2"].points
    assert variable.range[0] <= normal[0] < normal[3] <= variable.range[1]


def test_matlabs_linear_ramps():
    rules = one_input("K1", "[0 90]", "'linzmf',[0 5]", "'trapmf',[0 5 15 25]", "'linsmf',[15 25]")
    np.testing.assert_allclose(knee_score(rules, k1=[-9, 2.5, 9, 99]), [1 / 3, 1 / 6, 0, 2 / 3])


def test_a_sigma_lost_in_saving_does_not_make_another_parameter():
    with pytest.raises(RulesError, match=r"“\?K5” is not a gait parameter.*sd_k5"):
        gis.load_rules(MATLAB.encode("cp1252", "replace"), "jk.fis")


def test_a_gap_in_a_labs_rules_gives_no_score():
    rules = {"joint_kinematics": gis.load_rules(MATLAB.encode(), "jk.fis")}
    result, evidence = gis.assess({"left": {"k2_minus_k1": 5, "sd_k5": 9}}, NORMALS, rules)
    knee = result["legs"]["left"]["systems"]["joint_kinematics"]
    assert (knee["score"], knee["complete"]) == (None, False)
    assert "this lab's own" in evidence["caveat"]
    json.dumps([result, evidence], allow_nan=False)


def test_the_check_gives_true_examples_of_gaps_and_falling_scores():
    rules = gis.load_rules(MATLAB.encode(), "jk.fis")
    problems = {problem["kind"]: problem for problem in gis.check_rules(rules, NORMALS)}
    assert set(problems) == {"gap", "non_monotone", "unused"}
    assert np.isnan(knee_score(rules, **problems["gap"]["example"]))
    worse = problems["non_monotone"]["example"]
    assert knee_score(rules, **worse) < knee_score(rules, **worse | {"sd_k5": 1})
    assert "as knee variability in swing (σK5) worsens" in problems["non_monotone"]["message"]


def test_the_check_finds_healthy_walks_that_score():
    text = KNEE.text.replace('if = "k5 is decreased"', 'if = "k5 is normal"')
    problems = gis.check_rules(gis.load_rules(text.encode(), "mine"), NORMALS)
    assert "healthy" in [problem["kind"] for problem in problems]


def test_the_version_follows_the_content_and_not_the_layout():
    assert gis.load_rules(f"# Ours\n{KNEE.text}".encode("utf-16"), "a").builtin
    assert not gis.load_rules(
        KNEE.text.replace("weight = 0.5", "weight = 0.4").encode(), "a"
    ).builtin


@pytest.mark.parametrize(
    ("text", "old", "new", "message"),
    [
        (MATLAB, "σK5", "Hip", "“Hip” is not a gait parameter"),
        (MATLAB, "σK5", "H-phase", "mixes gait phases with knee kinematics"),
        (MATLAB, "σK5", "k2 minus k1", "name the same gait parameter"),
        (MATLAB, "0 0.3333 0.6667", "0 0.2 0.6667", "must peak at 0, 1/3, 2/3 and 1"),
        (KNEE.text, "ranked_vertex", "centroid", "must be ranked_vertex or vertex"),
        (KNEE.text, "below_normal", "above_normal", "input k5: its normal range is open"),
    ],
    ids=lambda value: value[:12],
)
def test_what_cannot_give_a_gis_is_refused(text, old, new, message):
    with pytest.raises(RulesError, match=f"^mine: .*{message}"):
        gis.load_rules(text.replace(old, new).encode(), "mine")


def test_rules_are_described_with_the_references_numbers():
    described = fuzzy.describe(KNEE.engine(NORMALS).system)
    normal = next(term for term in described["inputs"][0]["terms"] if term["name"] == "normal")
    assert normal["text"] == "Fully from 5° to 15°, and not at all below 0° or above 25°"
    assert all(rule["text"] and rule["reason"] for rule in described["rules"])


def test_the_example_in_the_manual_loads_and_scores(pytestconfig):
    manual = (pytestconfig.rootpath / "docs" / "rules.md").read_text("utf-8")
    example = manual.split("```toml")[1].split("```")[0]
    rules = gis.load_rules(example.encode(), "example")
    np.testing.assert_allclose(knee_score(rules, k5=[60, 27, 10]), [0, 1 / 3, 1])
