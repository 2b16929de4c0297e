import re
from fractions import Fraction

import numpy as np
import pytest

from patients.figures import Points, Rule, Strips
from patients.reports.gis import memberships, origins, parameters, rules, score
from patients.reports.gis.answer import answer
from patients.reports.stored import Stored
from tests.patients.figures.samples import marks
from tests.patients.records import analysed, walk_csv

KNEE = "joint_kinematics"


def stored_walk(patient, pattern, **options):
    return Stored.of(analysed(patient, {"w.csv": walk_csv(pattern, **options)}).current)


@pytest.fixture
def stiff(session):
    return Stored.of(session.current)


def test_the_printed_working_gives_the_score(stiff):
    total = score.total(stiff)
    vertices = {"0": 0, "⅓": Fraction(1, 3), "⅔": Fraction(2, 3), "1": 1}
    terms = [(float(a), vertices[at]) for a, at in re.findall(r"([\d.]+) × (.)", total.working)]
    mean = sum(a * at for a, at in terms) / sum(a for a, _ in terms)
    assert mean == pytest.approx(stiff.result["gis"]["score"], abs=0.01)


def test_one_bad_leg_is_named_beside_the_total_that_it_is_diluted_in(patient):
    told = answer(stored_walk(patient, "one_sided"))
    healthier, worse = sorted(told.total.parts, key=lambda leg: leg.score)
    assert told.worst_leg == worse
    assert told.worst_system.score > told.total.score > healthier.score
    assert told.diluted
    assert not told.legs_alike
    assert all(f"/{worse.side}/" in finding.url for finding in told.findings)


def test_a_partial_score_says_once_what_both_legs_lack(patient):
    total = score.total(stored_walk(patient, "shuffling", signals=("heel", "forefoot")))
    assert (total.complete, total.measured, total.inputs) == (False, 16, 36)
    assert total.verdict.endswith("in what was assessed")
    assert total.missing == ["The knee kinematics score needs each leg's knee flexion."]
    assert [degree for _, degree in total.parts[0].parts[1].activations] == [None] * 4


@pytest.mark.parametrize(("total", "place"), [(0.2, "within"), (0.21, "above")])
def test_the_total_is_placed_among_controls_only_where_they_were_scored_alike(stiff, total, place):
    spreads = stiff.evidence["reference"]["gis"]
    assert "total" not in spreads
    assert "score on knee kinematics" in answer(stiff).among_controls
    spreads["total"] = {"count": 30, "p5": 0, "p25": 0.02, "median": 0.05, "p75": 0.1, "p95": 0.2}
    stiff.result["gis"]["score"] = total
    assert f"is {place} the range of 30 healthy" in answer(stiff).among_controls


def test_the_leading_rules_are_the_strongest_of_each_level(stiff):
    ranking = rules.ranking(stiff, "left", KNEE)
    assert [rule.level for rule in ranking.leading] == ["severe", "moderate", "mild"]
    for rule in ranking.leading:
        assert rule.strength == max(r.strength for r in ranking.all if r.level == rule.level)


@pytest.mark.parametrize(
    ("value", "standing"),
    [
        (None, "Not measured"),
        (-1, "Low"),
        (0, "Slightly low"),
        (5, "Typical"),
        (15, "Typical"),
        (25, "Slightly high"),
        (26, "High"),
    ],
)
def test_a_value_stands_against_the_core_and_the_limits(value, standing):
    graded = {"value": value, "normal": [0, 5, 15, 25]}
    assert parameters.Measure("k1", "left", "", "", graded, None, None).standing == standing


def test_the_patients_point_lies_on_each_terms_line(stiff):
    for measure in parameters.measures(stiff, "left", KNEE):
        for term in measure.graded["terms"]:
            figure = memberships.figure(measure, term["name"])
            (point,), (upright,) = marks(figure, Points), marks(figure, Rule)
            on_line = np.interp(upright.at, term["x"], term["y"])
            assert upright.at == stiff.result["legs"]["left"]["parameters"][measure.name]
            assert point.y == [pytest.approx(on_line, abs=0.01)]


def test_the_figures_show_the_values_that_were_scored(stiff):
    values = stiff.result["legs"]["right"]["parameters"]
    knee, feet, cadence = origins.figures(
        stiff, "right", ["k2_minus_k3", "double_support", "cadence"]
    )
    filled = [point.y[0] for point in marks(knee, Points) if not point.hollow]
    assert filled == pytest.approx([values["k2"], values["k3"]], abs=0.01)

    (each,) = marks(cadence, Points)
    assert sum(each.y) / len(each.y) == pytest.approx(values["cadence"], abs=0.2)

    both = marks(feet, Strips)[-1]
    period_s = (sum(both.ends) - sum(both.starts)) / len(both.ends)
    share = 100 * 2 * period_s * values["cadence"] / 60
    assert share == pytest.approx(values["double_support"], abs=1.5)
