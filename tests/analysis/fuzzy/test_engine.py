import numpy as np
import pytest

from analysis import fuzzy
from analysis.fuzzy.defuzzify import outrank
from analysis.methods import gis
from tests.analysis.fuzzy import oracle
from tests.analysis.fuzzy.sample import TEXT

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning:skfuzzy")
SAMPLE = fuzzy.loads(TEXT)


def random_cases(system, count):
    random = np.random.default_rng(1)
    return {name: random.uniform(*v.range, count) for name, v in system.inputs.items()}


def computed(simulation, cases, index):
    simulation.inputs({name: values[index] for name, values in cases.items()})
    simulation.compute()
    return simulation.output


@pytest.mark.parametrize("method", ["centroid", "mean_of_maximum"])
def test_outputs_match_scikit_fuzzy(method):
    system = fuzzy.loads(TEXT.replace("range = [0, 4]", f'range = [0, 4]\nmethod = "{method}"'))
    cases = random_cases(system, 25)
    ours = fuzzy.Engine(system).run(cases).outputs
    simulation, _ = oracle.simulation(system)
    for index in range(25):
        theirs = computed(simulation, cases, index)
        for name in system.outputs:
            expected = pytest.approx(theirs.get(name, np.nan), abs=0.005, nan_ok=True)
            assert ours[name][index] == expected


@pytest.mark.parametrize("name", ["gait_phases", "joint_kinematics"])
def test_strengths_of_our_rule_bases_match_scikit_fuzzy(name):
    engine = gis.builtin_rules()[name].engine(gis.PUBLISHED_NORMALS)
    cases = random_cases(engine.system, 4)
    simulation, rules = oracle.simulation(engine.system, cache=True)
    for index, ours in enumerate(engine.run(cases).strengths.T):
        computed(simulation, cases, index)
        theirs = [rule.consequent[0].activation[simulation] for rule in rules]
        assert ours == pytest.approx(theirs, abs=1e-9)


@pytest.mark.parametrize("missing", [{}, {"y": None}, {"y": np.nan}, {"y": np.inf}])
def test_a_missing_input_leaves_its_rules_unassessed(missing):
    inference = fuzzy.Engine(SAMPLE).run({"x": 2, **missing})
    assert np.isnan(inference.strengths[:, 0]).tolist() == [True, True, False, True]
    assert np.isnan(inference.activations["u"]).all()
    assert np.isnan(inference.outputs["u"][0])
    assert inference.outputs["v"][0] == pytest.approx(0.8, abs=0.01)


def test_no_rule_firing_gives_no_output():
    inference = fuzzy.Engine(SAMPLE).run({"x": 10, "y": 1})
    assert inference.activations["v"].tolist() == [[0], [0]]
    assert np.isnan(inference.outputs["v"][0])


def test_only_a_clamped_input_is_held_to_its_range():
    def strengths(system):
        return fuzzy.Engine(system).run({"x": [10, 14], "y": 1}).strengths[1]

    assert strengths(SAMPLE)[1] == strengths(SAMPLE)[0]
    free = strengths(fuzzy.loads(TEXT.replace("clamp = true", "")))
    assert free[1] < free[0]


def test_many_cases_equal_each_alone():
    engine, cases = fuzzy.Engine(SAMPLE), random_cases(SAMPLE, 150)
    alone = [
        engine.run({"x": x, "y": y}).outputs["u"][0] for x, y in zip(*cases.values(), strict=True)
    ]
    np.testing.assert_allclose(engine.run(cases).outputs["u"], alone)


def test_no_cases_give_no_outputs():
    assert fuzzy.Engine(SAMPLE).run({"x": [], "y": []}).outputs["u"].shape == (0,)


def test_shoulders_never_end_and_upright_edges_belong_to_the_term():
    assert SAMPLE.inputs["y"].terms["large"].degree([1e12, -1e12]).tolist() == [1, 0]
    box = fuzzy.Term("trapezoid", (0, 0, 1, 1))
    assert box.degree([-1e-9, 0, 1, 1 + 1e-9]).tolist() == [0, 1, 1, 0]


def test_a_severer_term_outranks_a_milder_one():
    strongest = np.array([[np.nan] * 3, [1, 0.2, np.nan], [0.7, np.nan, np.nan], [0, 0.4, np.nan]])
    expected = [[0, 0.6, np.nan], [0.3, 0.4, np.nan], [0.7, 0.4, np.nan], [0, 0.4, np.nan]]
    np.testing.assert_allclose(outrank(strongest), expected)


def test_terms_step_outward_by_the_slope_on_their_side():
    text = TEXT.replace("z = [1, 6]", "below_normal = [1, 2]").replace(
        "s = [4, 9]", "above_normal = [0, 0.5]"
    )
    with pytest.raises(fuzzy.RulesError, match="placed by a reference"):
        fuzzy.Engine(fuzzy.loads(text))
    terms = fuzzy.anchor(fuzzy.loads(text), {"x": (3, 4, 6, 10)}).inputs["x"].terms
    assert terms["low"].points == (-np.inf, -np.inf, 2, 3)
    assert terms["high"].points == (6, 8, np.inf, np.inf)
