"""The built-in rules are complete, monotone and sensible under every built-in reference.

That they are also valid is measured on real people, in tests/analysis/validity.
"""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analysis import references
from analysis.methods import gis
from analysis.methods.gis.normals import healthy_range
from analysis.parameters import PARAMETERS, SYSTEMS
from tests.analysis.methods.gis.walks import PATTERNS, typical

#: Of each parameter, how many steps it lies from the core: negative below, 0 inside.
DEVIATIONS = st.dictionaries(st.sampled_from(list(PARAMETERS)), st.floats(-4, 4))
MISSING = st.sets(st.sampled_from(list(PARAMETERS)), max_size=4)


@pytest.fixture(scope="module", params=[k for k, r in references.builtin().items() if r.normals])
def normals(request):
    return references.load(request.param).normals


def score(walk, normals, system):
    return gis.scores({"left": walk}, normals).systems["left"][system]


def stepped(name, steps, normals):
    """An open side has no steps, so there the value goes the same way by plain units."""
    a, b, c, d = healthy_range(name, normals)
    below = b + steps * (b - a) if np.isfinite(a) else c + steps * 5
    above = c + steps * (d - c) if np.isfinite(d) else b + steps * 5
    return np.where(np.less(steps, 0), below, above)


@settings(max_examples=40)
@given(walk=st.fixed_dictionaries(dict.fromkeys(PARAMETERS, st.floats(-1e6, 1e6))))
def test_any_walk_gets_a_score(normals, walk):
    assert all(0 <= score(walk, normals, system) <= 1 for system in SYSTEMS)


def test_a_walk_in_the_normal_core_scores_exactly_0(normals):
    random = np.random.default_rng(0)
    walks = {}
    for name in PARAMETERS:
        low, high = np.nan_to_num(healthy_range(name, normals)[1:3], neginf=0, posinf=100)
        walks[name] = np.r_[low, high, random.uniform(low, high, 500)]
    assert all((score(walks, normals, system) == 0).all() for system in SYSTEMS)


def sweeps(name, normals):
    """Ever worse values. A one-sided parameter worsens one way, all along its range."""
    steps = np.linspace(-5, 5, 400)
    values = stepped(name, steps, normals)
    if name in gis.OPEN_BELOW:
        return [values]
    if name in gis.OPEN_ABOVE:
        return [values[::-1]]
    return [values[steps > 0], values[steps < 0][::-1]]


@settings(max_examples=40)
@given(deviations=DEVIATIONS, missing=MISSING)
def test_moving_further_from_normal_never_lowers_a_score(normals, deviations, missing):
    walk = typical(normals) | {n: stepped(n, steps, normals) for n, steps in deviations.items()}
    walk |= dict.fromkeys(missing)
    for name, parameter in PARAMETERS.items():
        for sweep in sweeps(name, normals):
            changes = np.diff(score(walk | {name: sweep}, normals, parameter.system))
            assert changes.min() >= -1e-12, name


@pytest.mark.parametrize("system", SYSTEMS)
def test_the_check_that_labs_rules_undergo_finds_no_fault(normals, system):
    assert gis.check_rules(gis.builtin_rules()[system], normals) == []


@pytest.mark.parametrize("pattern", PATTERNS)
def test_a_known_pattern_is_at_least_moderate(normals, pattern):
    system, altered = PATTERNS[pattern]
    assert score(typical(normals) | altered, normals, system) >= 2 / 3


@pytest.mark.parametrize("name", PARAMETERS)
def test_one_parameter_at_the_healthy_limit_is_no_impairment(normals, name):
    walk = typical(normals) | {name: stepped(name, np.array([-1, 1]), normals)}
    assert (score(walk, normals, PARAMETERS[name].system) < 1 / 6).all()


def test_forefoot_landings_count_only_among_more_than_a_few_atypical_cycles(normals):
    walk = typical(normals) | {"forefoot_cycles": 100, "atypical_cycles": [2, 30]}
    few, many = score(walk, normals, "gait_phases")
    assert few == 0
    assert many >= 1 / 6


def test_every_rule_has_its_own_sentence_and_a_reason():
    rules = [rule for base in gis.builtin_rules().values() for rule in base.definition.rules]
    assert len({rule.text for rule in rules}) == len(rules)
    assert all(rule.text and rule.reason for rule in rules)
