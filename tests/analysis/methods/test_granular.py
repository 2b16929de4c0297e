import json
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analysis.methods.granular import EDGES, compare, control_spread, granules

TIME = np.linspace(0, 1, 101)
WAVE = np.sin(2 * np.pi * TIME)
FORCE = np.sin(np.pi * np.minimum(TIME / 0.6, 1))


def random_curve(seed):
    """A random walk, rounded so that points often equal their median."""
    return np.random.default_rng(seed).normal(size=101).cumsum().round(seed % 3)


def noisy_forces(count):
    return FORCE + np.random.default_rng(0).normal(0, 0.004, (count, 101))


def matrix(cells):
    return np.array([cells[row] for row in "amb"])


curves = st.integers(0, 10**6).map(random_curve)


def test_granules_of_a_ramp_are_as_worked_out_by_hand():
    # Loading response is 0.00 ... 0.09: five points a side, 0.025 from the median on average.
    # Terminal swing is 0.85 ... 1.00: eight points a side, at 0.04. Both reach past 0-1.
    triangles = matrix(granules(40 * TIME - 7))
    assert triangles[:, 0] == pytest.approx([0, 0.045, 0.095])
    assert triangles[:, 1] == pytest.approx([0.095, 0.195, 0.295])
    assert triangles[:, 6] == pytest.approx([0.845, 0.925, 1])


@pytest.mark.parametrize("seed", range(6))
def test_exact_granules_are_as_good_as_any_found_by_brute_force(seed):
    curve = random_curve(seed)
    scaled = (curve - curve.min()) / np.ptp(curve)
    a, m, b = matrix(granules(curve, exact=True))

    def merit(distances, widths):
        return np.maximum(1 - distances / widths[:, None], 0).sum(axis=1) / widths

    checked = 0
    for phase, (start, end) in enumerate(pairwise([*EDGES[:-1], 101])):
        assert m[phase] == pytest.approx(np.median(scaled[start:end]))
        for sign, bound in ((-1, a[phase]), (1, b[phase])):
            distances = sign * (scaled[start:end] - m[phase])
            distances = distances[distances > 1e-9]
            if not distances.size:
                assert bound == m[phase]
            elif 0 < bound < 1:
                searched = merit(distances, np.geomspace(1e-7, 2, 20_000)).max()
                ours = merit(distances, np.array([abs(bound - m[phase])]))[0]
                assert ours == pytest.approx(searched, rel=1e-5)
                checked += 1
    assert checked >= 5


@settings(max_examples=40)
@given(curves, curves, st.booleans())
def test_similarity_is_symmetric_and_within_0_and_1(first, second, exact):
    forward, evidence = compare("vgrf", first, second, exact=exact)
    backward, _ = compare("vgrf", second, first, exact=exact)
    assert (forward["overall"], forward["cells"]) == (backward["overall"], backward["cells"])
    values = [forward["overall"], evidence["equal_parts_similarity"], *evidence["by_phase"]]
    assert all(0 <= value <= 1 for value in [*values, *matrix(forward["cells"]).flat])
    a, m, b = matrix(evidence["granules"])
    assert ((a >= 0) & (a <= m) & (m <= b) & (b <= 1)).all()


@settings(max_examples=40)
@given(curves, st.booleans())
def test_a_curve_is_wholly_similar_to_itself(curve, exact):
    similarity, evidence = compare("vgrf", curve, curve, exact=exact)
    assert (matrix(similarity["cells"]) == 1).all()
    assert similarity["overall"] == evidence["equal_parts_similarity"] == 1
    assert similarity["severity"] == 0


@pytest.mark.parametrize("unit", [1e-6, 700])
def test_units_and_offsets_do_not_matter(unit):
    similarity, _ = compare("emg_soleus", unit * (WAVE + 3), WAVE)
    assert similarity["overall"] == pytest.approx(1)


def test_overall_similarity_is_the_sum_of_minima_over_the_sum_of_maxima():
    both = np.array([matrix(granules(WAVE)), matrix(granules(FORCE))])
    similarity, _ = compare("vgrf", WAVE, FORCE)
    assert similarity["overall"] == pytest.approx(both.min(axis=0).sum() / both.max(axis=0).sum())


def test_severity_of_a_parabola_against_a_ramp_is_a_third():
    similarity, _ = compare("vgrf", TIME**2, TIME)
    assert similarity["severity"] == pytest.approx(1 / 3, abs=0.005)


def test_dissimilarity_approaches_severity_with_many_parts_and_small_differences():
    def gap(difference, parts):
        curve = WAVE + difference * np.sin(14 * np.pi * TIME)
        similarity, evidence = compare("vgrf", curve, WAVE, parts=parts)
        return abs((1 - evidence["equal_parts_similarity"]) / similarity["severity"] - 1)

    assert gap(0.02, 4) > gap(0.02, 50) > gap(0.02, 101)
    assert gap(0.2, 101) > gap(0.02, 101)
    assert gap(0.02, 101) < 0.01


@pytest.mark.parametrize("parts", [0, 102])
def test_an_impossible_number_of_parts_is_refused(parts):
    with pytest.raises(ValueError, match="cannot be cut"):
        compare("vgrf", WAVE, FORCE, parts=parts)


@pytest.mark.parametrize(
    "curve", [np.zeros(101), 5 + 1e-14 * WAVE, np.where(TIME == 0.5, np.nan, WAVE)]
)
def test_flat_or_gappy_curves_give_nothing(curve):
    assert compare("vgrf", curve, WAVE) is None
    assert compare("vgrf", WAVE, curve) is None
    assert granules(curve) is None


def test_a_joint_that_does_not_move_has_no_shape():
    assert compare("knee", 20 + 0.1 * WAVE, WAVE) is None


def test_noise_in_swing_is_at_rest_and_keeps_its_raw_value():
    walker, *controls = noisy_forces(21)
    similarity, evidence = compare(
        "vgrf", walker, np.mean(controls, axis=0), control_spread(np.array(controls))
    )
    assert evidence["phase_states"] == ["usual"] * 4 + ["at_rest"] * 3
    assert matrix(similarity["cells"])[:, 4:].min() < 0.5
    assert evidence["unusual"] == []
    assert "within the spread" in evidence["sentence"]


def test_a_foot_that_drags_is_named_although_controls_show_only_noise_there():
    dragging = FORCE + 0.4 * ((TIME > 0.695) & (TIME < 0.845))
    result = compare("vgrf", dragging, FORCE, control_spread(noisy_forces(20)))
    _, evidence = json.loads(json.dumps(result, allow_nan=False))
    assert evidence["phase_states"][4:] == ["at_rest", "unusual", "at_rest"]
    assert {(cell["phase"], cell["direction"]) for cell in evidence["unusual"]} == {(5, "higher")}
    assert "higher in mid-swing" in evidence["sentence"]


def test_without_controls_no_cell_is_called_usual():
    _, evidence = compare("vgrf", FORCE, FORCE)
    assert set(matrix(evidence["states"]).flat) == {"not_assessed", "at_rest"}


def test_a_persons_legs_are_left_out_together():
    people = np.array([random_curve(seed) for seed in range(5)])
    alone = [
        compare("vgrf", person, np.delete(people, index, axis=0).mean(axis=0))[0]["overall"]
        for index, person in enumerate(people)
    ]
    spread = control_spread(people.repeat(2, axis=0), "aabbccddee")
    assert spread["overall"][1] == pytest.approx(np.median(alone))


def test_too_few_usable_controls_give_no_spread():
    assert control_spread(noisy_forces(8), "aabbccdd") is None
    assert control_spread(np.vstack([noisy_forces(4), np.zeros(101)])) is None


def test_unseen_healthy_knees_have_few_unusual_cells_and_amputees_more(leg_curves):
    controls, unseen = np.split(leg_curves["control"]["knee"], [30])
    spread = control_spread(controls, np.arange(30) // 2)

    def share(knees):
        results = [compare("knee", knee, controls.mean(axis=0), spread) for knee in knees]
        return np.mean([len(evidence["unusual"]) for _, evidence in results]) / 21

    assert share(unseen) < 0.1
    assert share(leg_curves["amputee"]["knee"]) > 0.2


def test_an_empty_plate_in_swing_is_at_rest_beside_insoles_that_feel_the_next_strike():
    insoles = noisy_forces(30)
    insoles[:, -3:] += [0.02, 0.06, 0.2]
    reference, controls = insoles.mean(axis=0), control_spread(insoles)
    _, empty = compare("vgrf", FORCE, reference, controls)
    assert empty["reference_granules"]["b"][-1] > 0.05
    assert empty["phase_states"][-1] == "at_rest"
    assert not empty["unusual"]
    _, dragging = compare("vgrf", FORCE + 0.3 * (TIME > 0.85), reference, controls)
    assert dragging["phase_states"][-1] == "unusual"
