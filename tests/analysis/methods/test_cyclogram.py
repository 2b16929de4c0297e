import json

import numpy as np
import pytest

from analysis import fuzzy
from analysis.methods.cyclogram import (
    LIMIT,
    control_spread,
    cyclogram,
    estimate_terrain,
    expected_shape,
    load_system,
    loop_shape,
    published_system,
)

TURN = np.linspace(0, 2 * np.pi, 101)
PUBLISHED = fuzzy.dumps(published_system())


def ellipse(inclination_deg, long=30, short=15):
    sin, cos = np.sin(np.radians(inclination_deg)), np.cos(np.radians(inclination_deg))
    along, across = long * np.cos(TURN), short * np.sin(TURN)
    return {"hip": 10 + along * sin + across * cos, "knee": 25 + along * cos - across * sin}


@pytest.mark.parametrize("direction", [1, -1])
@pytest.mark.parametrize("inclination", [-80, -30, 0, 22, 45, 70])
def test_a_rotated_ellipse_has_its_area_and_axis(inclination, direction):
    loop = ellipse(inclination)
    shape = loop_shape(hip=loop["hip"][::direction], knee=loop["knee"][::direction])
    assert shape["area"] == pytest.approx(np.pi * 30 * 15, rel=1e-3)
    assert shape["inclination"] == pytest.approx(inclination, abs=1e-6)
    assert shape["centroid"] == pytest.approx([10, 25])
    tips = np.array([[loop["hip"][point], loop["knee"][point]] for point in (50, 0)])
    assert np.array(shape["axis"]) == pytest.approx(tips, abs=0.02)


def test_both_lobes_of_a_bow_tie_count():
    shape = loop_shape(hip=np.array([0.0, 40, 40, 0]), knee=np.array([0.0, 10, 0, 10]))
    assert shape["area"] == pytest.approx(200)
    assert shape["centroid"] == pytest.approx([20, 5])
    assert abs(shape["inclination"]) == pytest.approx(90)


def test_an_inner_loop_counts_once():
    radius = 10 + 20 * np.cos(TURN)
    shape = loop_shape(hip=radius * np.cos(TURN), knee=radius * np.sin(TURN))
    assert shape["area"] == pytest.approx(100 * (2 * np.pi + 1.5 * np.sqrt(3)), rel=3e-3)


def test_a_round_loop_has_an_area_but_no_axis_and_no_estimate():
    summary, evidence = cyclogram(**ellipse(0, 20, 20))
    assert summary == {
        "area": pytest.approx(400 * np.pi, rel=1e-3),
        "inclination": None,
        "speed": None,
        "slope": None,
    }
    assert evidence["shape"]["axis"] is None


@pytest.mark.parametrize(
    "hip", [np.zeros(101), 20 * np.sin(TURN), np.where(TURN > 3, np.nan, 20 * np.cos(TURN))]
)
def test_a_line_or_a_gap_gives_nothing(hip):
    assert cyclogram(hip=hip, knee=30 * np.sin(TURN)) is None


def test_healthy_loops_match_an_independent_measurement(leg_curves):
    controls = leg_curves["control"]
    spread = control_spread(hips=controls["hip"], knees=controls["knee"])
    assert spread["area"] == pytest.approx([1260, 1680, 2130], rel=0.1)
    assert spread["inclination"] == pytest.approx([13, 22, 32], abs=2)


def test_a_loop_is_placed_among_controls():
    loops = [ellipse(angle, short=short) for angle, short in enumerate(range(13, 19), 20)]
    hips, knees = (np.array([loop[name] for loop in loops]) for name in ("hip", "knee"))
    controls = control_spread(hips=hips, knees=knees)
    small = json.loads(json.dumps(cyclogram(**ellipse(22, short=5), controls=controls)))
    assert small[1]["positions"] == {"area": "below", "inclination": "within"}
    assert cyclogram(**ellipse(35), controls=controls)[1]["positions"]["inclination"] == "above"
    assert cyclogram(**ellipse(22))[1]["positions"] == {"area": None, "inclination": None}
    assert control_spread(hips=hips[:4], knees=knees[:4]) is None


@pytest.mark.parametrize(
    ("area", "inclination", "speed", "slope"),
    [(770, 11, 3.6, 5), (938, 42, 4.1, 15), (986, 13, 4.9, 5), (1340, 40, 5.6, 15)],
)
def test_kutileks_table_4(area, inclination, speed, slope):
    terrain = estimate_terrain(area, inclination)
    assert terrain["speed"] == pytest.approx(speed, abs=0.65)
    assert terrain["slope"] == pytest.approx(slope, abs=0.6)


def test_the_trace_lists_fired_rules_strongest_first_and_inputs_out_of_range():
    terrain = estimate_terrain(1340, 42)
    assert [(rule["id"], rule["strength"]) for rule in terrain["rules"]] == [
        ("CY-9", pytest.approx(740 / 950)),
        ("CY-8", pytest.approx(210 / 950)),
    ]
    assert terrain["out_of_range"] == ["inclination"]
    assert terrain["limit"] == LIMIT


@pytest.mark.parametrize(("area", "inclination"), [(1000, 25), (2500, 45)])
def test_no_rule_gives_no_estimate(area, inclination):
    terrain = estimate_terrain(area, inclination)
    assert (terrain["speed"], terrain["slope"], terrain["rules"]) == (None, None, [])


def test_the_inverse_gives_the_centroids_of_the_one_rule_that_fires():
    expected = expected_shape(5, 0)
    assert expected["area"] == pytest.approx((600 + 1550 + 2000) / 3, abs=1)
    assert expected["inclination"] == pytest.approx(10, abs=0.01)
    assert expected_shape(12, 0)["area"] is None


def test_a_labs_own_terms_are_used_in_both_directions():
    own = load_system(PUBLISHED.replace("[-5, 10, 25]", "[5, 25, 45]"))
    assert cyclogram(**ellipse(26))[0]["slope"] == pytest.approx(15, abs=0.01)
    summary, evidence = cyclogram(**ellipse(26), system=own)
    assert summary["slope"] < 10
    assert evidence["expected"][0]["inclination"] > 20
    assert "lab's own" in evidence["terrain"]["limit"]


def test_rules_that_cannot_be_read_backwards_give_no_inverse():
    own = load_system(PUBLISHED.replace('"area is ', '"area is not '))
    assert expected_shape(5, 0, own)["area"] is None


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ("area", "size", "needs the inputs area and inclination"),
        ("speed", "pace", "needs the outputs speed and slope"),
        ("triangle = [600, 1550, 2000]", "normal = []", "its own numbers"),
    ],
)
def test_an_unfit_system_is_refused_by_name(old, new, complaint):
    with pytest.raises(fuzzy.RulesError, match=f"lab.toml: .*{complaint}"):
        load_system(PUBLISHED.replace(old, new), "lab.toml")
